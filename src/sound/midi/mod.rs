//! A sound's chords as a MIDI `Clip`: `on_bars` where those are known, and else `as_played`.

mod as_played;
mod clip;
mod grid;
mod on_bars;

pub use self::clip::Clip;
use super::analysed::Sound;
use crate::theory::Tonality;

impl Sound {
    /// In the key and at the tempo in use.
    pub fn chord_clip(&self) -> Clip {
        let (used, bars) = (self.in_use().reading, self.bars.clone().unwrap_or_default());
        let bpm = used.tempo.map(|tempo| tempo.bpm);
        let mut clip = on_bars::arrange(&self.chords, &bars, bpm);
        clip.signature = used.tonality().map(Tonality::signature);
        // A file has no place in the song.
        if self.name().is_some() {
            (clip.bpm, clip.first_bar) = (bpm.unwrap_or(clip.bpm), None);
        }
        clip
    }
}
