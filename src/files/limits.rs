//! How much a file may ask of us. A failed allocation cannot be caught, and would abort a host.
//! docs/cli.md states these.

use std::ops::ControlFlow;

use super::error::Error;

/// Of one header, index or tag. The index of ten hours of video is smaller.
pub const MOST_HEADER_BYTES: u64 = 256 << 20;
/// Of the index of one audio track: about four days of AAC.
pub const MOST_INDEX_BYTES: u64 = 64 << 20;
/// Of one packet, one fragment's index, or a list of tracks. No encoder's comes near it.
pub const MOST_PACKET_BYTES: u64 = 16 << 20;
/// A symphony has a quarter of these bytes. Each hour takes seconds to play.
pub const MOST_MIDI_BYTES: u64 = 4 << 20;
pub const MOST_MIDI_S: f64 = 2.0 * 3600.0;
pub const MOST_TRACKS: usize = 256;
/// Of a tag that is read for its label, and of its frames or comments. A larger one gives none.
pub const MOST_TAG_BYTES: u64 = 64 << 20;
pub const MOST_TAG_PARTS: usize = 2 << 20;

/// Sound files take about two passes, and badly damaged ones six.
const MOST_PASSES: u64 = 16;
const SPARE_BYTES: u64 = 64 << 20;
/// Steps that read nothing new are so short that the watcher hears of few of them.
const STEPS_PER_REPORT: u32 = 256;

/// `what` is as in "its index".
pub fn check_size(what: &str, bytes: u64, most: u64) -> Result<(), Error> {
    if bytes > most {
        let most = most >> 20;
        return Err(Error::TooLarge(format!("{what} takes {bytes} bytes; {most} MB can be read")));
    }
    Ok(())
}

/// All of `tracks`, unless there are too many.
pub fn few_tracks<T>(tracks: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
    let tracks: Vec<_> = tracks.take(MOST_TRACKS + 1).collect();
    if tracks.len() > MOST_TRACKS {
        return Err(Error::TooLarge(format!("it has more than {MOST_TRACKS} tracks")));
    }
    Ok(tracks)
}

/// Is told the share of a file that is done, and may call the work off.
pub type Watcher<'a> = &'a mut dyn FnMut(f32) -> ControlFlow<()>;

/// The work that has gone into a file. Once that has been stopped, every further step fails.
pub struct Effort<'a> {
    watcher: Option<Watcher<'a>>,
    pub share: f32,
    steps: u32,
    /// None once a file whose parts overlap has used them up.
    bytes_left: Option<u64>,
    is_cancelled: bool,
}

impl<'a> Effort<'a> {
    pub fn unlimited() -> Self {
        Self::for_decoding(u64::MAX, None)
    }

    pub fn for_decoding(file_bytes: u64, watcher: Option<Watcher<'a>>) -> Self {
        let bytes_left = Some(file_bytes.saturating_mul(MOST_PASSES).saturating_add(SPARE_BYTES));
        Self { watcher, share: 0.0, steps: 0, bytes_left, is_cancelled: false }
    }

    #[inline]
    pub fn step(&mut self) -> Result<(), Error> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(STEPS_PER_REPORT) { self.report() } else { self.check() }
    }

    /// Counts `bytes` that are read, copied or searched.
    pub fn spend(&mut self, bytes: u64) -> Result<(), Error> {
        self.bytes_left = self.bytes_left.and_then(|left| left.checked_sub(bytes));
        self.report()
    }

    pub fn report(&mut self) -> Result<(), Error> {
        if let Some(watcher) = self.watcher.as_mut().filter(|_| !self.is_cancelled) {
            self.is_cancelled = watcher(self.share).is_break();
        }
        self.check()
    }

    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        match self.bytes_left {
            _ if self.is_cancelled => Err(Error::Cancelled),
            None => Err(Error::damaged("its parts overlap, and would be read over and over")),
            Some(_) => Ok(()),
        }
    }
}
