//! The instruments and the kind that a name mentions.

use super::vocabulary::{Mention, is_one_drum, mention};
use super::words::Name;
use crate::sound::instrument::Instrument;

#[derive(Default)]
pub struct Mentions {
    pub drums: Option<Mention>,
    /// Whether that is a drum by name, as a snare is.
    pub is_one_drum: bool,
    pub other: Option<Mention>,
    /// 1 for a loop, -1 for a one-shot, and 0 for both or neither.
    pub loop_sign: f32,
}

impl Name {
    pub fn mentions(&self) -> Mentions {
        let mut found = Mentions::default();
        let (mut says_loop, mut says_shot) = (false, false);
        for place in self.places() {
            let word = self.at(place).small.trim_end_matches('s');
            says_loop |= word.ends_with("loop");
            says_shot |= matches!(word, "shot" | "oneshot") || self.at(place).small == "hits";
            let Some(mention) = self.mention_at(place) else { continue };
            let is_drums = mention.instrument == Instrument::Drums;
            let kept = if is_drums { &mut found.drums } else { &mut found.other };
            let order = |mention: Mention| (!mention.is_firm, mention.instrument);
            if kept.is_none_or(|kept| order(mention) < order(kept)) {
                *kept = Some(mention);
            }
            found.is_one_drum |= is_one_drum(self.at(place).small);
        }
        found.loop_sign = f32::from(says_loop) - f32::from(says_shot);
        found
    }

    fn mention_at(&self, place: usize) -> Option<Mention> {
        let found = mention(self.at(place).small)?;
        let word = |offset: isize| self.at(place.wrapping_add_signed(offset)).small;
        let is_drum_and_bass = |at: isize| {
            let is_and = matches!(word(at + 1), "and" | "n");
            word(at) == "drum" && word(at + 1 + isize::from(is_and)) == "bass"
        };
        let is_firm_drum =
            |word| mention(word).is_some_and(|it| it.is_firm && it.instrument == Instrument::Drums);
        match (word(-1), word(0), word(1)) {
            ("no" | "without", ..) => None,
            // Styles of music.
            ("future", "bass", _) | (_, "bass", "house" | "music") => None,
            _ if (-2..=0).any(is_drum_and_bass) && matches!(word(0), "drum" | "bass") => None,
            ("steel" | "hang" | "tongue", "drum" | "drums", _) => {
                Some(Mention { instrument: Instrument::Mallets, ..found })
            }
            ("tr", "808", _) => Some(Mention { instrument: Instrument::Drums, ..found }),
            // Any pack of samples is sold as one.
            (_, "drum", "kit" | "kits") => Some(Mention { is_firm: false, ..found }),
            // As in "bass drum" and "808 snare", the last word says what it is.
            (.., next) if is_firm_drum(next) && found.instrument != Instrument::Drums => None,
            _ => Some(found),
        }
    }
}
