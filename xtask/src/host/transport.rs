//! Where the host is in its song.

#[derive(Clone, Copy)]
pub struct Transport {
    pub bpm: f64,
    /// None while it is stopped.
    pub position_s: Option<f64>,
    /// Each time signature, after the number of its first bar. Bars count from 0.
    pub meters: &'static [(i32, [u16; 2])],
}

/// In quarter notes.
#[derive(Default)]
pub struct Place {
    pub beat: f64,
    pub bar_start: f64,
    pub bar: i32,
    pub meter: [u16; 2],
}

impl Transport {
    /// In 4/4.
    pub fn new(bpm: f64, position_s: Option<f64>) -> Self {
        Self { bpm, position_s, meters: &[(0, [4, 4])] }
    }

    /// As if the whole song were at its present tempo.
    pub fn place(self) -> Place {
        let (beat, mut start) = (self.position_s.unwrap_or(0.0) * self.bpm / 60.0, 0.0);
        let ends = self.meters.iter().skip(1).map(|next| next.0).chain([i32::MAX]);
        for (&(first, meter), end) in self.meters.iter().zip(ends) {
            let bar_beats = 4.0 * f64::from(meter[0]) / f64::from(meter[1]);
            let bars = ((beat - start) / bar_beats).floor();
            if bars < f64::from(end - first) {
                let bar = first.saturating_add(bars as i32);
                return Place { beat, bar_start: start + bars * bar_beats, bar, meter };
            }
            start += f64::from(end - first) * bar_beats;
        }
        Place { beat, ..Place::default() }
    }
}
