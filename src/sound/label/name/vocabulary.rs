//! Words that tell what a sound is, or what the letter or number beside them means. Each function takes
//! a word in small letters.

use crate::sound::instrument::Instrument::{self, *};

/// They are also found at either end of a longer word, as in "tapesnare".
const STEMS: [&str; 12] = [
    "snare", "kick", "hihat", "clap", "drum", "perc", "bass", "vocal", "voice", "synth", "piano",
    "guitar",
];

#[derive(Clone, Copy)]
pub struct Mention {
    pub instrument: Instrument,
    /// Whether its word can mean nothing else.
    pub is_firm: bool,
}

fn singular(word: &str) -> &str {
    if word.ends_with("ss") { word } else { word.strip_suffix('s').unwrap_or(word) }
}

#[rustfmt::skip]
pub fn is_one_drum(word: &str) -> bool {
    matches!(
        singular(word),
        "kick" | "kik" | "bassdrum" | "kickdrum" | "snare" | "snr" | "clap" | "hat" | "hihat"
            | "openhat" | "closedhat" | "cymbal" | "rimshot" | "floortom" | "shaker"
            | "tambourine" | "tamb" | "conga" | "bongo" | "cowbell" | "clave" | "djembe" | "tabla"
            | "taiko" | "timbale" | "cajon" | "darbuka" | "woodblock" | "maraca" | "cabasa"
            | "guiro" | "agogo"
    ) || matches!(word, "toms" | "rims" | "crashes" | "rides")
}

/// What a word names, whatever stands beside it.
fn firm(word: &str) -> Option<Instrument> {
    Some(match singular(word) {
        _ if is_one_drum(word) => Drums,
        "drum" | "perc" | "percussion" | "breakbeat" => Drums,
        "bass" | "basse" | "808" | "reese" | "bassline" | "subbass" | "contrabass" => Bass,
        "vocal" | "vox" | "voice" | "choir" | "acapella" | "acappella" | "adlib" | "vocoder" => {
            Vocal
        }
        "pad" | "drone" => Pad,
        "guitar" | "gtr" | "ukulele" | "banjo" | "mandolin" | "sitar" | "oud" => Guitar,
        "piano" | "epiano" | "rhode" | "organ" | "wurli" | "wurlitzer" | "keyboard"
        | "clavinet" | "harpsichord" | "accordion" => Keys,
        "key" if word == "keys" => Keys,
        "string" | "violin" | "viola" | "cello" | "harp" | "koto" | "pizzicato" => Strings,
        "brass" | "horn" | "trumpet" | "trombone" | "tuba" => Brass,
        "flute" | "sax" | "saxophone" | "clarinet" | "oboe" | "bassoon" | "woodwind" => Woodwind,
        "marimba" | "vibraphone" | "xylophone" | "glockenspiel" | "kalimba" | "mallet"
        | "steeldrum" | "handpan" | "timpani" => Mallets,
        "fx" | "sfx" | "riser" | "uplifter" | "downlifter" | "foley" | "whoosh" => Fx,
        "synth" | "synthesizer" => Synth,
        _ => return None,
    })
}

/// What a word names unless another says otherwise, or it is just a word.
fn loose(word: &str) -> Option<Instrument> {
    Some(match singular(word) {
        "beat" | "break" | "fill" | "groove" | "top" | "tom" | "rim" | "ride" | "crash"
        | "snap" | "bd" | "sd" | "hh" | "amen" | "drumkit" | "909" => Drums,
        "sub" | "growl" | "wobble" | "wub" => Bass,
        "chant" | "whisper" => Vocal,
        "atmo" | "atmosphere" | "texture" => Pad,
        "bell" | "chime" => Mallets,
        "whistle" => Woodwind,
        "impact" | "sweep" | "noise" | "transition" | "effect" | "ambience" | "vinyl"
        | "scratch" => Fx,
        "lead" | "arp" | "pluck" | "stab" | "acid" | "saw" | "sequence" => Synth,
        "melody" | "melodie" | "melodic" | "chord" | "riff" | "tonal" | "songstarter" | "chop"
        | "hook" | "instrument" | "tone" => Melody,
        _ => return None,
    })
}

pub fn mention(word: &str) -> Option<Mention> {
    let stem = ["loop", "loops", "shot", "shots"].iter().find_map(|end| word.strip_suffix(end));
    let whole = [Some(word), stem].into_iter().flatten().find_map(|word| {
        firm(word).map(|instrument| (instrument, true)).or_else(|| Some((loose(word)?, false)))
    });
    let in_part = || {
        let has = |stem: &&&str| word.starts_with(**stem) || singular(word).ends_with(**stem);
        Some((firm(STEMS.iter().find(has)?)?, false))
    };
    whole.or_else(in_part).map(|(instrument, is_firm)| Mention { instrument, is_firm })
}

pub fn is_pitched(word: &str) -> bool {
    // Kicks and toms are sold by their note too.
    matches!(singular(word), "kick" | "tom" | "note" | "shot" | "oneshot" | "key")
        || mention(word).is_some_and(|mention| mention.instrument.has_pitch())
}

pub fn is_rhythmic(word: &str) -> bool {
    matches!(singular(word), "bar" | "kit" | "lp" | "stem" | "songstarter")
        || word.contains("loop")
        || mention(word).is_some_and(|mention| mention.instrument == Drums)
}

pub fn is_musical(word: &str) -> bool {
    is_pitched(word) || is_rhythmic(word)
}

/// It names a folder that sorts a kit's files.
pub fn is_heading(word: &str) -> bool {
    matches!(
        singular(word),
        "wav" | "aiff" | "midi" | "audio" | "dry" | "wet" | "one" | "part" | "bit"
    )
}

/// What follows it counts a part, a version or a machine.
#[rustfmt::skip]
pub fn is_counter(word: &str) -> bool {
    matches!(
        word,
        "alt" | "bank" | "bwv" | "cam" | "cd" | "chapter" | "chorus" | "disc" | "disk" | "drive"
            | "dx" | "ep" | "episode" | "group" | "id" | "juno" | "jupiter" | "kv" | "layer"
            | "level" | "mic" | "mix" | "model" | "no" | "nr" | "number" | "of" | "op" | "option"
            | "opus" | "page" | "part" | "patch" | "pattern" | "preset" | "pt" | "room" | "rr"
            | "sample" | "scene" | "section" | "series" | "set" | "sh" | "side" | "take" | "track"
            | "tx" | "type" | "var" | "variation" | "vel" | "velocity" | "ver" | "verse"
            | "version" | "vol" | "volume"
    )
}

/// A number before it is a measure.
#[rustfmt::skip]
pub fn is_unit(word: &str) -> bool {
    matches!(word, "ms" | "beats")
        || matches!(
            singular(word),
            "bar" | "bit" | "cent" | "db" | "hz" | "k" | "kb" | "kbp" | "khz" | "min" | "percent"
                | "sec" | "second"
        )
}

/// Whether `word`, which spells a minor key, is English between these two.
#[rustfmt::skip]
pub fn is_english(before: &str, word: &str, after: &str) -> bool {
    let takes_an_object = matches!(
        singular(before),
        "bring" | "catch" | "get" | "give" | "got" | "hit" | "keep" | "kill" | "knock" | "let"
            | "love" | "make" | "rock" | "send" | "shoot" | "show" | "take" | "tell"
    );
    match word {
        "am" => matches!(before, "i" | "pan" | "pro" | "trans") || after == "i",
        "em" => takes_an_object || matches!(after, "all" | "down" | "off" | "out" | "up"),
        _ => false,
    }
}
