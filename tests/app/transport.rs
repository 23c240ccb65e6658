//! A host with bars and a tempo, whose output is recorded.

use super::counting::CALLS;
use super::*;

const BLOCK: usize = 256;

#[derive(Clone, Copy)]
pub struct Transport {
    pub bpm: f64,
    /// None while it stands.
    pub beat: Option<f64>,
    pub meter: [i32; 2],
    /// The bar's start and number, as of some beat.
    pub bar: fn(f64) -> (Option<f64>, Option<i32>),
    pub cycle: Option<[f64; 2]>,
}

impl Transport {
    pub fn new(bpm: f64, beat: Option<f64>) -> Self {
        Self { bpm, beat, meter: [4, 4], bar: |_| (None, None), cycle: None }
    }

    fn place(&self) -> SongPlace {
        let (bar_start, bar_number) = self.beat.map_or((None, None), self.bar);
        SongPlace {
            sample: self.beat.map(|beat| (beat * 60.0 / self.bpm * RATE_HZ) as i64),
            bpm: Some(self.bpm as f32),
            time_signature: self.meter.map(Some),
            // As Ardour rounds it.
            beat: self.beat.map(|beat| (1920.0 * beat).round() / 1920.0),
            bar_start,
            bar_number,
            cycle: self.cycle,
        }
    }
}

/// Each sample that was added to a silent track, with the host's beat there.
pub type Recording = Vec<(f32, Option<f64>)>;

impl Daw {
    /// The editor draws every 64 ms, and the rendering is waited for. The audio thread must not allocate.
    pub fn record(&mut self, host: &mut Transport, length_s: f64) -> Recording {
        let mut recording = Vec::new();
        for number in 0..(length_s * RATE_HZ) as usize / BLOCK {
            if number % 4 == 0 {
                self.app.tick(self.settings, self.now);
            }
            // A tape may be waiting for room that only the next block makes.
            let _ = (0..20_000).find(|_| {
                !self.app.is_rendering() || {
                    std::thread::sleep(Duration::from_micros(500));
                    false
                }
            });
            let (mut block, place, calls) = ([0.0; BLOCK], host.place(), CALLS.get());
            let time = self
                .listener
                .if_free(|own| own.process(&[&block], 0.0, &place, self.settings, self.now));
            self.output.add_to(&mut [&mut block], 0.0, time.unwrap(), true, self.now);
            assert_eq!(CALLS.get(), calls, "the audio thread has called the allocator");
            for sample in block {
                recording.push((sample, host.beat));
                host.beat = host.beat.map(|beat| beat + host.bpm / 60.0 / RATE_HZ).map(|beat| {
                    match host.cycle {
                        Some([start, end]) if beat >= end => beat - end + start,
                        _ => beat,
                    }
                });
            }
            self.now += Duration::from_secs_f64(BLOCK as f64 / RATE_HZ);
        }
        recording
    }

    /// With the project in A minor, and the host's tempo known.
    pub fn showing(path: &Path, host: &Transport) -> Self {
        let mut daw = Self::new();
        daw.act(Action::SetProjectKey("Am".parse().ok()));
        daw.record(&mut Transport { beat: None, ..*host }, 0.1);
        daw.drop_in(path);
        daw
    }
}

pub fn audio_of(recording: &[(f32, Option<f64>)]) -> Audio {
    Audio::mono(RATE_HZ, recording.iter().map(|own| own.0).collect())
}
