//! Cuts a spectrum into its peaks.

use std::ops::Range;

/// A peak, with its slopes down to the lowest bin on either side.
pub struct Partial {
    pub peak: usize,
    pub bins: Range<usize>,
}

/// Each bin is in one of them.
pub fn find_partials(powers: &[f32], into: &mut Vec<Partial>) {
    into.clear();
    let mut start = 0;
    while start < powers.len() {
        let slope = |from: usize, goes_on: fn(f32, f32) -> bool| {
            from + powers[from..].windows(2).take_while(|pair| goes_on(pair[0], pair[1])).count()
        };
        let peak = slope(start, |own, next| next > own);
        let end = slope(peak, |own, next| next <= own) + 1;
        into.push(Partial { peak, bins: start..end });
        start = end;
    }
}
