//! Measuring in turns, so that a busy machine slows each side alike.

use anyhow::Result;

/// The median of each of the figures.
pub fn medians<const N: usize>(
    turns: usize,
    mut measure: impl FnMut() -> Result<[f64; N]>,
) -> Result<[f64; N]> {
    let runs: Vec<_> = (0..turns).map(|_| measure()).collect::<Result<_>>()?;
    Ok(std::array::from_fn(|figure| {
        let mut values: Vec<_> = runs.iter().map(|run| run[figure]).collect();
        values.sort_by(f64::total_cmp);
        values[turns / 2]
    }))
}
