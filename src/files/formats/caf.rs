//! Apple's Core Audio Format.

use crate::files::bytes::{Bytes, Endian, after, big, part};
use crate::files::codecs::pcm::{self, Form, Number};
use crate::files::codecs::{codes, flac, opus, symphonia};
use crate::files::error::Error;
use crate::files::framing::chunks::Style;
use crate::files::limits::MOST_PACKET_BYTES;
use crate::files::source::{Block, Container, Decoder, Opened, Step};
use crate::files::uniform::Uniform;

const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;
const EDIT_COUNT_BYTES: u64 = 4;
const TABLE_HEADER_BYTES: usize = 24;

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let first = start + 8;
    let description = Style::Caf.find(bytes, first, b"desc")?.body(bytes)?;
    let form = Form::new(f64::from_bits(big(&description, 0..8)?), big(&description, 24..28)?)?;
    let (packet_bytes, packet_frames) = (big(&description, 16..20)?, big(&description, 20..24)?);
    let mut body = |id| Style::Caf.find(bytes, first, id)?.body(bytes);
    let decoder = match part(&description, 8..12)? {
        b"lpcm" => {
            let flags = big(&description, 12..16)?;
            let number = if flags & IS_FLOAT == 0 { Number::Signed } else { Number::Float };
            let endian = if flags & IS_LITTLE_ENDIAN == 0 { Endian::Big } else { Endian::Little };
            pcm::decoder(form, number, packet_bytes / form.channels as u64, endian)
        }
        b"alac" => symphonia::alac(&body(b"kuki")?),
        b"aac " | b"aach" | b"aacp" => codes::mpeg4(&body(b"kuki")?, form),
        b"flac" => flac::decoder(after(&body(b"kuki")?, 8)),
        b"opus" => opus::mono_or_stereo(form.channels as u64),
        code => codes::apple(code, form, big(&description, 28..32)?),
    }?;
    let table = decoder.unit().is_none().then(|| body(b"pakt")).transpose()?;
    let audio = Style::Caf.find(bytes, first, b"data")?.audio(EDIT_COUNT_BYTES, bytes);
    let Some(table) = table else { return Ok(Uniform::new(decoder, audio).into()) };
    Ok(Packets {
        decoder,
        next: audio.start,
        left: big(&table, 0..8)?,
        skip_frames: big(&table, 16..20)?,
        last_frames: packet_frames.checked_sub(big(&table, 20..24)?).filter(|&frames| frames > 0),
        table: after(&table, TABLE_HEADER_BYTES).to_vec().into_iter(),
        packet_bytes,
        packet_frames,
    }
    .into())
}

struct Packets {
    decoder: Box<dyn Decoder>,
    next: u64,
    left: u64,
    skip_frames: u64,
    last_frames: Option<u64>,
    table: std::vec::IntoIter<u8>,
    /// Each is zero where the table has it for each packet.
    packet_bytes: u64,
    packet_frames: u64,
}

impl Packets {
    fn field(&mut self, fixed: u64) -> Option<u64> {
        let (mut number, mut goes_on) = (fixed, fixed == 0);
        while goes_on {
            let byte = self.table.next()?;
            (number, goes_on) = (number << 7 | u64::from(byte & 0x7f), byte >= 0x80);
        }
        Some(number)
    }
}

impl Container for Packets {
    fn read(&mut self, bytes: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        if self.left == 0 {
            return Ok(Step::End);
        }
        let fields = self.field(self.packet_bytes).zip(self.field(self.packet_frames));
        let Some((length @ ..MOST_PACKET_BYTES, _)) = fields else { return Ok(Step::CutShort) };
        let packet = bytes.at(self.next, length as usize)?;
        if packet.len() < length as usize {
            return Ok(Step::CutShort);
        }
        (self.next, self.left) = (self.next + length, self.left - 1);
        block.packets.extend(packet);
        let step = self.decoder.decode(packet, block);
        block.truncate(self.last_frames.filter(|_| self.left == 0).unwrap_or(u64::MAX));
        block.skip(&mut self.skip_frames);
        Ok(step)
    }
}
