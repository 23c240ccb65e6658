//! Where the host is in its music. A beat is a quarter note.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct HostTime {
    pub bpm: Option<f64>,
    /// None unless the transport rolls.
    pub beat: Option<Beat>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beat {
    /// From the top of the song, as if all bars so far had been as long as this one.
    pub count: f64,
    pub bar_beats: f64,
    /// The start and the end of the host's own loop, counted likewise.
    pub cycle: Option<[f64; 2]>,
}

impl HostTime {
    /// Some hosts go round their loop within a block.
    pub fn after(self, time_s: f64) -> Self {
        let later = |(beat, bpm): (Beat, f64)| {
            let count = beat.count + time_s * bpm / 60.0;
            let passed =
                beat.cycle.filter(|&[start, end]| start < end && beat.count < end && end <= count);
            Beat { count: passed.map_or(count, |[start, end]| count - end + start), ..beat }
        };
        Self { beat: self.beat.zip(self.bpm).map(later), ..self }
    }
}
