//! Uncompressed files, byte by byte. All hold an A minor cadence.

use xtask::synth;

#[derive(Clone, Copy, Debug)]
pub struct Form {
    pub rate_hz: u32,
    pub channels: u16,
    pub bits: u16,
    pub float: bool,
}

pub const PLAIN: Form = Form { rate_hz: 8000, channels: 1, bits: 16, float: false };

impl Form {
    fn frame_bytes(self) -> u16 {
        self.channels * self.bits / 8
    }

    /// Signed, with the music in the last channel alone.
    pub fn samples(self, big_endian: bool) -> Vec<u8> {
        let mut bytes = Vec::new();
        for &sample in &synth::music("Am".parse().unwrap(), self.rate_hz.into(), 1).channels[0] {
            bytes.resize(bytes.len() + usize::from(self.frame_bytes() - self.bits / 8), 0);
            let start = bytes.len();
            match (self.float, self.bits) {
                (true, 64) => bytes.extend(f64::from(sample).to_le_bytes()),
                (true, _) => bytes.extend(sample.to_le_bytes()),
                _ => bytes.extend(
                    &((sample * 2e9) as i32).to_le_bytes()[4 - usize::from(self.bits / 8)..],
                ),
            }
            if big_endian {
                bytes[start..].reverse();
            }
        }
        bytes
    }

    pub fn format_chunk(self, extensible: bool) -> Vec<u8> {
        let tag: u16 = if self.float { 3 } else { 1 };
        let mut body =
            [if extensible { 0xfffe } else { tag }, self.channels].map(u16::to_le_bytes).concat();
        body.extend(
            [self.rate_hz, self.rate_hz.wrapping_mul(self.frame_bytes().into())]
                .map(u32::to_le_bytes)
                .concat(),
        );
        body.extend([self.frame_bytes(), self.bits].map(u16::to_le_bytes).concat());
        if extensible {
            body.extend([22, self.bits, 0, 0, tag].map(u16::to_le_bytes).concat());
            body.extend(b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71");
        }
        chunk(b"fmt ", &body)
    }

    pub fn data_chunk(self) -> Vec<u8> {
        let offset = if self.bits == 8 { 0x80 } else { 0 };
        chunk(b"data", &self.samples(false).iter().map(|byte| byte ^ offset).collect::<Vec<_>>())
    }

    pub fn wav(self) -> Vec<u8> {
        riff(&[self.format_chunk(false), self.data_chunk()])
    }

    pub fn rf64(self) -> Vec<u8> {
        let samples = self.samples(false);
        let sizes =
            [samples.len() as u64 + 72, samples.len() as u64, 0].map(u64::to_le_bytes).concat();
        let ds64 = chunk(b"ds64", &[&sizes[..], &[0; 4]].concat());
        [
            b"RF64\xff\xff\xff\xffWAVE",
            &ds64[..],
            &self.format_chunk(false),
            b"data\xff\xff\xff\xff",
            &samples,
        ]
        .concat()
    }

    pub fn wave64(self) -> Vec<u8> {
        let chunk = |id: &[u8], body: &[u8]| {
            let guid = b"\xf3\xac\xd3\x11\x8c\xd1\0\xc0\x4f\x8e\xdb\x8a";
            [id, guid, &(body.len() as u64 + 24).to_le_bytes(), body].concat()
        };
        let format = chunk(b"fmt ", &self.format_chunk(false)[8..]);
        let body = [&chunk(b"wave", &[])[..16], &format, &chunk(b"data", &self.samples(false))];
        patched(chunk(b"riff", &body.concat()), 4, b"\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\0\0")
    }

    pub fn au(self) -> Vec<u8> {
        let fields =
            [24, u32::MAX, 1 + u32::from(self.bits / 8), self.rate_hz, self.channels.into()];
        [b".snd", &fields.map(u32::to_be_bytes).concat()[..], &self.samples(true)].concat()
    }

    /// AIFC if there is a `compression`.
    pub fn aiff(self, compression: Option<&[u8; 4]>) -> Vec<u8> {
        let chunk =
            |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_be_bytes(), body].concat();
        let samples = self.samples(compression != Some(b"sowt"));
        let frames = samples.len() as u32 / u32::from(self.frame_bytes());
        let exponent = self.rate_hz.ilog2();
        let mut common =
            [&self.channels.to_be_bytes()[..], &frames.to_be_bytes(), &self.bits.to_be_bytes()]
                .concat();
        common.extend((16_383 + exponent as u16).to_be_bytes());
        common.extend((u64::from(self.rate_hz) << (63 - exponent)).to_be_bytes());
        common.extend(compression.iter().flat_map(|code| [&code[..], &[0, 0]].concat()));
        let kind = if compression.is_some() { b"AIFC" } else { b"AIFF" };
        let sound = chunk(b"SSND", &[&[0; 8], &samples[..]].concat());
        chunk(b"FORM", &[kind, &chunk(b"COMM", &common)[..], &sound].concat())
    }

    pub fn caf(self) -> Vec<u8> {
        let fields =
            [self.float.into(), self.frame_bytes(), 1, self.channels, self.bits].map(u32::from);
        let rate = f64::from(self.rate_hz).to_be_bytes();
        let description =
            [&32u64.to_be_bytes()[..], &rate, b"lpcm", &fields.map(u32::to_be_bytes).concat()]
                .concat();
        [b"caff\0\x01\0\0desc", &description[..], b"data", &[0xff; 8], &[0; 4], &self.samples(true)]
            .concat()
    }
}

pub fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

pub fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

pub fn patched(mut bytes: Vec<u8>, offset: usize, patch: &[u8]) -> Vec<u8> {
    bytes[offset..][..patch.len()].copy_from_slice(patch);
    bytes
}

pub fn id3(version: u8, flags: u8, body: &[u8]) -> Vec<u8> {
    let size = [21, 14, 7, 0].map(|shift| (body.len() >> shift & 0x7f) as u8);
    [&[b'I', b'D', b'3', version, 0, flags], &size[..], body].concat()
}

/// Of ID3v2.3, or of 2.4 if it is short.
pub fn id3_frame(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_be_bytes(), &[0, 0][..], body].concat()
}

pub fn id3v1() -> Vec<u8> {
    patched([b"TAG", &[0; 125][..]].concat(), 3, b"An old title")
}

pub fn ape_tag() -> Vec<u8> {
    ape(&[("Title", "One")])
}

/// With a footer alone, as most are.
pub fn ape(items: &[(&str, &str)]) -> Vec<u8> {
    let item = |&(name, text): &(&str, &str)| {
        [&(text.len() as u64).to_le_bytes(), name.as_bytes(), &[0], text.as_bytes()].concat()
    };
    let body: Vec<_> = items.iter().flat_map(item).collect();
    let fields = [2000, body.len() as u32 + 32, items.len() as u32, 0, 0, 0].map(u32::to_le_bytes);
    [&body, &b"APETAGEX"[..], &fields.concat()].concat()
}

/// `flac` with one more metadata block, after its first.
pub fn with_flac_block(flac: &[u8], kind: u8, body: &[u8]) -> Vec<u8> {
    [&flac[..42], &[kind], &(body.len() as u32).to_be_bytes()[1..], body, &flac[42..]].concat()
}

/// The plain WAV, with `chunks` after its audio.
pub fn wav_with(chunks: &[Vec<u8>]) -> Vec<u8> {
    riff(&[&[PLAIN.format_chunk(false), PLAIN.data_chunk()], chunks].concat())
}

pub fn acid(flags: u8, root: u8, bpm: f32) -> Vec<u8> {
    chunk(
        b"acid",
        &patched(patched(vec![0; 24], 0, &[flags, 0, 0, 0, root]), 20, &bpm.to_le_bytes()),
    )
}

pub fn info(texts: &[(&[u8; 4], &str)]) -> Vec<u8> {
    let texts = texts.iter().flat_map(|(id, text)| chunk(id, format!("{text}\0").as_bytes()));
    chunk(b"LIST", &Vec::from_iter(b"INFO".iter().copied().chain(texts)))
}

/// A Vorbis comment without a vendor.
pub fn comments(list: &[&str]) -> Vec<u8> {
    let sized = |text: &&str| [&(text.len() as u32).to_le_bytes(), text.as_bytes()].concat();
    [vec![0, 0, 0, 0, list.len() as u8, 0, 0, 0], list.iter().flat_map(sized).collect()].concat()
}
