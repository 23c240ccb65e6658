//! Which files are listed, and the keys, tempos and chances that options take.

use std::convert::Infallible;
use std::fmt;
use std::ops::RangeInclusive;

use keyglass::analysis::Reading;
use keyglass::library::Query;
use keyglass::sound::Project;
use keyglass::theory::Key;

/// At each end of a range, so that 128 takes what rounds to 128.
const SPARE_BPM: f32 = 0.5;

#[derive(clap::Args)]
pub struct Filter {
    /// List only what the plugin's search finds: "bass fm 140". Without a PATH, in your library
    #[arg(long, value_name = "WORDS", value_parser = Search::of, allow_hyphen_values = true)]
    pub search: Option<Search>,

    /// List only what mixes with KEY: Am, "a minor", F#m, Gbmin, 8A or 1m
    #[arg(long, value_name = "KEY")]
    fits: Option<Key>,

    /// List only this tempo, or half or double it: 128 or 120-130
    #[arg(long, value_name = "BPM", value_parser = tempos, allow_hyphen_values = true)]
    pub bpm: Option<RangeInclusive<f32>>,

    /// List only keys with at least this confidence: 60%, 60 or 0.6
    #[arg(long, value_name = "CHANCE", value_parser = chance, allow_negative_numbers = true)]
    pub min_confidence: Option<f32>,
}

#[derive(Clone)]
pub struct Search {
    words: String,
    pub query: Query,
}

impl Search {
    fn of(words: &str) -> Result<Self, Infallible> {
        Ok(Self { words: words.to_owned(), query: Query::new(words, []) })
    }
}

impl Filter {
    /// All but the search. `reading` is None for a file that could not be read.
    pub fn passes(&self, reading: Option<&Reading>) -> bool {
        let key = reading.and_then(|reading| reading.verdict.key());
        let confidence = reading.and_then(Reading::confidence);
        let bpm = reading.and_then(|reading| reading.tempo).map_or(0.0, |tempo| tempo.bpm);
        let has_tempo = |wanted: &RangeInclusive<f32>| {
            [bpm, bpm / 2.0, bpm * 2.0].iter().any(|bpm| wanted.contains(bpm))
        };
        self.fits.is_none_or(|wanted| key.is_some_and(|key| key.mixes_with(wanted)))
            && self.bpm.as_ref().is_none_or(has_tempo)
            && self.min_confidence.is_none_or(|least| confidence.is_some_and(|c| c >= least))
    }

    /// Whether a match more likely clashes than fits. None without `--fits`, and from Classic.
    pub fn doubts(&self, reading: Option<&Reading>) -> Option<bool> {
        Some(reading?.chance_of_mixing_with(self.fits?)? < 0.5)
    }
}

/// As in "Nothing fits A minor and 120 to 130 BPM".
impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.search.as_ref().map(|search| format!("“{}”", search.words));
        let key = self.fits.map(|key| format!("{key} ({})", key.camelot()));
        let bpm =
            self.bpm.as_ref().map(|bpm| match (bpm.start() + SPARE_BPM, bpm.end() - SPARE_BPM) {
                (first, last) if first == last => format!("{first} BPM"),
                (first, last) => format!("{first} to {last} BPM"),
            });
        let sure =
            self.min_confidence.map(|least| format!("a confidence of {:.0}%", 100.0 * least));
        f.write_str(
            &[words, key, bpm, sure].into_iter().flatten().collect::<Vec<_>>().join(" and "),
        )
    }
}

/// `Am`, `Am,140` or `"A minor, 87,5 BPM"`.
pub fn project(text: &str) -> Result<Project, String> {
    let (key, bpm) = text.split_once([',', ';', '@']).unwrap_or((text, ""));
    let key: Key = key
        .trim()
        .parse()
        .map_err(|error| format!("{error}. Give a key and perhaps a tempo, as Am,140"))?;
    let bpm = Some(bpm).filter(|bpm| !bpm.trim().is_empty());
    let bpm = bpm.map(|bpm| tempo(bpm).ok_or("give one tempo after the key, as Am,140"));
    Ok(Project { pitch: key.into(), bpm: bpm.transpose()? })
}

fn tempo(text: &str) -> Option<f32> {
    let number = text.to_lowercase().replace("bpm", "").replace(',', ".");
    number.trim().parse().ok().filter(|bpm| (1.0..1000.0).contains(bpm))
}

fn tempos(text: &str) -> Result<RangeInclusive<f32>, &'static str> {
    let text = text.to_lowercase();
    let text = ["..", "to", "–", "—", "−"].iter().fold(text, |text, to| text.replace(to, "-"));
    let (first, last) = text.split_once('-').unwrap_or((&text, &text));
    let (first, last): (f32, f32) = tempo(first)
        .zip(tempo(last))
        .ok_or("give a tempo or a range of them, as 128 or 120-130")?;
    Ok(first.min(last) - SPARE_BPM..=first.max(last) + SPARE_BPM)
}

fn chance(text: &str) -> Result<f32, &'static str> {
    let (digits, has_sign) = text.trim().strip_suffix('%').map_or((text, false), |d| (d, true));
    let number = digits.trim().replace(',', ".").parse::<f32>().ok();
    let number = number.filter(|number| (0.0..=100.0).contains(number));
    let number = number.ok_or("give a chance from 0 to 100%, as 60%, 60 or 0.6")?;
    Ok(if has_sign || number > 1.0 { number / 100.0 } else { number })
}

#[test]
fn a_chance_is_read_as_people_write_it() {
    for text in ["60%", "60", "0.6", ".6", "0,6", " 60 % "] {
        assert_eq!(chance(text), Ok(0.6), "{text}");
    }
    assert_eq!([chance("1"), chance("1%")], [Ok(1.0), Ok(0.01)]);
    for text in ["", "%", "high", "101", "-1", "NaN"] {
        assert!(chance(text).is_err(), "{text}");
    }
}

#[test]
fn a_project_is_read_as_people_write_it() {
    let pitch = "Am".parse::<Key>().unwrap().into();
    for text in ["Am,87.5", "a minor, 87,5 BPM", "8A;87.5", "Am@87.5"] {
        assert_eq!(project(text), Ok(Project { pitch, bpm: Some(87.5) }), "{text}");
    }
    assert_eq!(project("Am"), Ok(Project { pitch, bpm: None }));
    for text in ["", "140", "Hm,140", "Am,0", "Am,NaN", "Am,120-130"] {
        assert!(project(text).is_err(), "{text}");
    }
}

#[test]
fn tempos_are_read_as_people_write_them() {
    for text in ["120-130", "120 - 130", "120–130", "120..130", "130-120", "120 to 130 BPM"] {
        assert_eq!(tempos(text), Ok(119.5..=130.5), "{text}");
    }
    assert_eq!([tempos("87,5"), tempos("87.5bpm")], [Ok(87.0..=88.0), Ok(87.0..=88.0)]);
    for text in ["", "fast", "0", "-128", "120-", "1-2-3", "NaN", "inf"] {
        assert!(tempos(text).is_err(), "{text}");
    }
}
