//! The key and tempo in a file's name. A false label is worse than none, so a spelling that could
//! be something else, such as a bare letter or number, counts only with a sign that it is not.

mod key;
mod tempo;
#[cfg(test)]
mod tests;
mod vocabulary;
mod words;

pub use self::words::Contents;
use self::words::Name;
use crate::analysis::Verdict;

pub fn names_drums(file_name: &str) -> bool {
    let contents = Contents { is_one_note: false, may_loop: true, duration_s: 0.0 };
    Name::new(file_name, contents).has(vocabulary::is_drum)
}

pub fn read(file_name: &str, contents: Contents) -> (Option<Verdict>, Option<f32>) {
    let name = Name::new(file_name, contents);
    let key = key::read(&name);
    let bpm = tempo::read(&name, key.is_some());
    (key, bpm)
}
