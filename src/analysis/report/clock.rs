use std::fmt;

/// A time in seconds, which displays as `1:05` or `1:02:05`, and with `{:.1}` as `1:05.3`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock(pub f64);

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(0).min(6);
        let per_second = 10u64.pow(digits as u32);
        let parts = (self.0 * per_second as f64).round() as u64;
        let seconds = parts / per_second;
        match seconds / 3600 {
            0 => write!(f, "{}:{:02}", seconds / 60, seconds % 60)?,
            hours => write!(f, "{hours}:{:02}:{:02}", seconds / 60 % 60, seconds % 60)?,
        }
        if digits > 0 { write!(f, ".{:0digits$}", parts % per_second) } else { Ok(()) }
    }
}

#[test]
fn times_are_rounded_and_carry_over() {
    assert_eq!([65.0, 3725.0, 59.7].map(|s| Clock(s).to_string()), ["1:05", "1:02:05", "1:00"]);
    assert_eq!([65.34, 59.97].map(|s| format!("{:.1}", Clock(s))), ["1:05.3", "1:00.0"]);
}
