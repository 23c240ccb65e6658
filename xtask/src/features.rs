//! Serves the Learned method's front end to the training code.

use std::io::{self, ErrorKind, Read, Write};

use anyhow::Result;
use keyglass::analysis::training_features;

/// Answers requests on standard input until it ends.
///
/// A request is a sample rate, a count and that many mono samples. An answer is a count and that
/// many values. Rates and counts are `u32`, the rest `f32`, and all are little-endian.
pub fn serve() -> Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    loop {
        let rate_hz = match read_u32(&mut input) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Ok(()),
            rate_hz => rate_hz?,
        };
        let mut bytes = vec![0; 4 * read_u32(&mut input)? as usize];
        input.read_exact(&mut bytes)?;
        let mono: Vec<f32> = bytes.as_chunks().0.iter().map(|&b| f32::from_le_bytes(b)).collect();
        let rows = training_features(&mono, f64::from(rate_hz));
        output.write_all(&u32::try_from(rows.len())?.to_le_bytes())?;
        output.write_all(&rows.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())?;
        output.flush()?;
    }
}

fn read_u32(input: &mut impl Read) -> io::Result<u32> {
    let mut bytes = [0; 4];
    input.read_exact(&mut bytes).map(|()| u32::from_le_bytes(bytes))
}
