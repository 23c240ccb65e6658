//! Words that tell what the letter or number beside them means.

/// Sounds that have a pitch.
const PITCHED: &str = "808 acid arp atmos atmosphere bass bell brass cello choir chop chord drone \
    flute guitar gtr harp hook horn key kick lead mallet melodic melody note oneshot organ pad piano \
    pluck reese rhodes riff sax shot stab string sub synth tom tone trumpet violin vocal voice vox";
/// Sounds that have a tempo.
const RHYTHMIC: &str = "bar beat break breakbeat drum fill groove hat kit loop lp perc percussion \
    shaker songstarter stem top";
const DRUMS: &str = "beat break breakbeat clap cymbal drum drumloop fill groove hat hihat kick perc \
    percussion ride shaker snare top";
/// What follows these counts a part, a version or a machine.
const COUNTERS: &str = "alt bank blink cam chapter chorus class disc dx ep episode grade group id \
    juno jupiter layer level mic mix model no nr number of option page part patch pattern plan preset \
    pt room route rr sample scene section series set sh side size take track tx type var variation \
    vel velocity ver verse version vitamin vol volume";
/// A number before these is a measure.
const UNITS: &str = "bar beat bit cent db hz k kb kbps khz min ms percent sec second";
/// These make "Em" a word.
const BEFORE_EM: &str = "beat bring catch get give got hit keep kill knock let love make rock send \
    shoot show take tell";
const AFTER_EM: &str = "all down off out up";
/// And these "Am".
const BEFORE_AM: &str = "i pan pro trans";

fn lists(list: &str, word: &str) -> bool {
    let singular = word.strip_suffix('s').unwrap_or(word);
    list.split_whitespace().any(|known| known == word || known == singular)
}

// Each takes a word in small letters.

pub fn is_pitched(word: &str) -> bool {
    lists(PITCHED, word) || word.contains("bass")
}

pub fn is_rhythmic(word: &str) -> bool {
    lists(RHYTHMIC, word) || word.contains("loop") || word.ends_with("hats")
}

pub fn is_drum(word: &str) -> bool {
    lists(DRUMS, word)
}

pub fn is_musical(word: &str) -> bool {
    is_pitched(word) || is_rhythmic(word)
}

pub fn is_counter(word: &str) -> bool {
    COUNTERS.split_whitespace().any(|known| known == word)
}

pub fn is_unit(word: &str) -> bool {
    lists(UNITS, word)
}

/// Whether `word`, which spells a minor key, is English between these two.
pub fn is_english(before: &str, word: &str, after: &str) -> bool {
    match word {
        "am" => lists(BEFORE_AM, before) || after == "i",
        "em" => lists(BEFORE_EM, before) && before != "beat" || lists(AFTER_EM, after),
        _ => false,
    }
}
