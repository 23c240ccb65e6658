//! What the words in a file's name and its folders' say of its instrument and its kind.
//!
//! Odds here are logarithms, so that those of each sign add up. The sound adds its own later.

use super::name::{Mention, Mentions, Name};
use crate::sound::instrument::Instrument;

/// For a word that is firm, and for one that may mean something else.
const DRUMS_IN_NAME: [f32; 2] = [6.0, 2.5];
const OTHER_IN_NAME: [f32; 2] = [5.0, 2.5];
/// The same in the file's own folder. Further up, only a firm word counts.
const IN_FOLDER: [f32; 2] = [5.0, 2.5];
const FURTHER_UP: f32 = 3.0;
/// For "loop" or "one shot" in the name, in the file's own folder, and further up.
const KIND: [f32; 3] = [4.5, 3.0, 1.5];

#[derive(Clone, Copy, Default)]
pub struct Words {
    pub drum_odds: f32,
    /// Against a one-shot.
    pub loop_odds: f32,
    /// What it is, if it is not drums.
    pub instrument: Option<Instrument>,
}

/// From the nearest folder that says anything.
#[derive(Default)]
pub struct FolderWords {
    drum_odds: f32,
    /// Whether it says "drums", where packs also keep their 808s, and not "snares".
    is_general: bool,
    loop_odds: f32,
    other: Option<Mention>,
}

fn weight(mention: Option<Mention>, [firm, loose]: [f32; 2]) -> f32 {
    mention.map_or(0.0, |mention| if mention.is_firm { firm } else { loose })
}

impl FolderWords {
    /// The nearest first.
    pub fn of(names: &[Name]) -> Self {
        let mut words = Self::default();
        let mut has_spoken = false;
        for (depth, name) in names.iter().enumerate() {
            let Mentions { drums, other, is_one_drum, loop_sign } = name.mentions();
            let weights = if depth == 0 { IN_FOLDER } else { [FURTHER_UP, 0.0] };
            let [for_drums, against] = [drums, other].map(|mention| weight(mention, weights));
            if !has_spoken && for_drums + against > 0.0 {
                (words.drum_odds, words.is_general) = (for_drums - against, !is_one_drum);
                words.other = other;
                has_spoken = true;
            }
            if words.loop_odds == 0.0 {
                words.loop_odds = loop_sign * KIND[1 + depth.min(1)];
            }
        }
        words
    }
}

impl Words {
    pub fn of(name: &Name, folder: &FolderWords) -> Self {
        let Mentions { drums, other, loop_sign, .. } = name.mentions();
        let firm = other.filter(|other| other.is_firm);
        let is_overruled = firm.is_some() && drums.is_none() && folder.is_general;
        let by_folder = if is_overruled { folder.drum_odds.min(0.0) } else { folder.drum_odds };
        let by_name = weight(drums, DRUMS_IN_NAME) - weight(other, OTHER_IN_NAME);
        // A snare in a folder of basses is a snare.
        let is_plain_drum = drums.is_some_and(|drums| drums.is_firm) && firm.is_none();
        let firm_in_folder = folder.other.filter(|other| other.is_firm);
        Self {
            drum_odds: by_name + if is_plain_drum { by_folder.max(-1.0) } else { by_folder },
            loop_odds: if loop_sign == 0.0 { folder.loop_odds } else { loop_sign * KIND[0] },
            instrument: firm.or(firm_in_folder).or(other).or(folder.other).map(|it| it.instrument),
        }
    }

    pub fn is_pitched(&self) -> bool {
        self.drum_odds <= 0.0 && self.instrument.is_some_and(Instrument::has_pitch)
    }
}
