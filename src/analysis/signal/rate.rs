use std::fmt;
use std::ops::RangeInclusive;

/// The sample rates that an [`Analyzer`](crate::analysis::Analyzer) takes.
pub const SAMPLE_RATES_HZ: RangeInclusive<f64> = 1_000.0..=768_000.0;

/// A sample rate outside [`SAMPLE_RATES_HZ`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnsupportedRate(f64);

impl UnsupportedRate {
    pub(crate) fn check(rate_hz: f64) -> Result<(), Self> {
        if SAMPLE_RATES_HZ.contains(&rate_hz) { Ok(()) } else { Err(Self(rate_hz)) }
    }
}

impl fmt::Display for UnsupportedRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lowest, highest) = SAMPLE_RATES_HZ.into_inner();
        write!(f, "a sample rate of {} Hz is outside {lowest} to {highest} Hz", self.0)
    }
}

impl std::error::Error for UnsupportedRate {}
