//! Serves the product's front ends to the training code.

use std::io::{self, ErrorKind, Read, Write};

use anyhow::{Result, bail};
use keyglass::analysis::{tempo_training_features, training_features};

/// Answers requests on standard input until it ends.
///
/// A request is a kind (0 for the key, 1 for a stream's tempo, 2 for a file's), a sample rate, and
/// a count of takes, each a list of mono samples. An answer is a list of values. A list is a count
/// and that many `f32`. The rest are `u32`, and all are little-endian.
pub fn serve() -> Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    loop {
        let kind = match read_u32(&mut input) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Ok(()),
            kind => kind?,
        };
        let rate_hz = f64::from(read_u32(&mut input)?);
        let takes = (0..read_u32(&mut input)?).map(|_| read_list(&mut input));
        let takes = takes.collect::<io::Result<Vec<_>>>()?;
        let rows = match kind {
            0 => training_features(&takes.concat(), rate_hz),
            1 | 2 => tempo_training_features(&takes, rate_hz, kind == 2),
            _ => bail!("there are no features of kind {kind}"),
        };
        output.write_all(&u32::try_from(rows.len())?.to_le_bytes())?;
        output.write_all(&rows.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())?;
        output.flush()?;
    }
}

fn read_list(input: &mut impl Read) -> io::Result<Vec<f32>> {
    let mut bytes = vec![0; 4 * read_u32(input)? as usize];
    input.read_exact(&mut bytes)?;
    Ok(bytes.as_chunks().0.iter().map(|&b| f32::from_le_bytes(b)).collect())
}

fn read_u32(input: &mut impl Read) -> io::Result<u32> {
    let mut bytes = [0; 4];
    input.read_exact(&mut bytes).map(|()| u32::from_le_bytes(bytes))
}
