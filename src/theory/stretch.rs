use super::{Key, PitchClass, Tonality};

/// Repitching lands on a key when it comes this near.
const IN_TUNE_CENTS: f32 = 10.0;

/// The smallest change of speed that puts a sound in time with a project.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// The sound's own tempo.
    pub from_bpm: f32,
    /// The project's tempo, or half or double it when that is nearer.
    pub to_bpm: f32,
}

impl Stretch {
    /// Both tempos are above zero.
    pub fn new(bpm: f32, project_bpm: f32) -> Self {
        let octaves = (bpm / project_bpm).log2().round().clamp(-1.0, 1.0);
        Self { from_bpm: bpm, to_bpm: project_bpm * octaves.exp2() }
    }

    /// Above 1 for faster.
    pub fn speed(self) -> f32 {
        self.to_bpm / self.from_bpm
    }

    /// By how many semitones a sound moves when its pitch follows its speed, as on a turntable.
    ///
    /// None unless that leaves it in tune, at A = 440 Hz.
    pub fn repitched_semitones(self, tuning_cents: f32) -> Option<i32> {
        let cents = 1200.0 * self.speed().log2() + tuning_cents;
        let semitones = (cents / 100.0).round();
        ((cents - 100.0 * semitones).abs() <= IN_TUNE_CENTS).then_some(semitones as i32)
    }

    /// Where repitching takes music, if that is in tune and [mixes with](Key::mixes_with) `project`.
    pub fn repitched(self, music: Tonality, tuning_cents: f32, project: Key) -> Option<Tonality> {
        let landing = music.transposed(self.repitched_semitones(tuning_cents)?);
        landing.signature().mixes_with(project).then_some(landing)
    }

    /// Whether repitching takes a single note to the tonic of `project`.
    pub fn repitches_to_tonic(self, note: PitchClass, tuning_cents: f32, project: Key) -> bool {
        self.repitched_semitones(tuning_cents).map(|n| note.transposed(n)) == Some(project.tonic)
    }
}
