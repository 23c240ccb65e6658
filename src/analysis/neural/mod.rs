//! What the networks for key and tempo are built from.

pub mod dense;
pub mod layer;
pub mod ring;

/// The weights in a file that training wrote: little-endian `f32`, layer after layer.
pub fn values(bytes: &[u8]) -> impl Iterator<Item = f32> {
    bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes))
}

/// The next few of them.
pub fn take<const N: usize>(values: &mut impl Iterator<Item = f32>) -> [f32; N] {
    std::array::from_fn(|_| values.next().unwrap_or(0.0))
}
