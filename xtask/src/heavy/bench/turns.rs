//! Measuring in turns, so that a busy machine slows each side alike.

use anyhow::Result;

/// The median of each of the figures.
pub fn medians<const N: usize>(
    turns: usize,
    mut measure: impl FnMut() -> Result<[f64; N]>,
) -> Result<[f64; N]> {
    let runs: Vec<_> = (0..turns).map(|_| measure()).collect::<Result<_>>()?;
    Ok(std::array::from_fn(|figure| median(runs.iter().map(|run| run[figure]))))
}

/// Zero for no values.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
