//! Shortens a name so that it can still be told from those round it.

/// So that a name without spaces can be cut too.
const LONGEST_PIECE: usize = 10;

/// `name` with an ellipsis for the words that tell least. The word in which it first differs from each
/// of the `others` stays, as far as there is room. So does the last one, with `keeps_the_end`.
pub fn shortened(
    name: &str,
    others: &[&str],
    keeps_the_end: bool,
    fits: impl Fn(&str) -> bool,
) -> String {
    if fits(name) {
        return name.to_owned();
    }
    let starts = piece_starts(name);
    let piece_at = |byte: usize| starts.partition_point(|&start| start <= byte).saturating_sub(1);
    let in_common =
        |other: &&str| name.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let mut telling =
        Vec::from_iter(others.iter().filter(|&&other| other != name).map(in_common).map(piece_at));
    telling.extend(keeps_the_end.then(|| piece_at(name.len())));
    telling.sort_unstable_by(|a, b| b.cmp(a));
    telling.dedup();
    let from = telling.first().copied().unwrap_or(0);
    let mut kept = vec![false; starts.len()];
    let mut keep = |piece: usize| {
        let was_kept = std::mem::replace(&mut kept[piece], true);
        kept[piece] = was_kept || fits(&joined(name, &starts, &kept));
        kept[piece]
    };
    telling.iter().for_each(|&piece| _ = keep(piece));
    (from..starts.len()).all(&mut keep);
    (0..from).rev().all(&mut keep);
    joined(name, &starts, &kept)
}

/// A piece is a word or a number, with the marks after it.
fn piece_starts(name: &str) -> Vec<usize> {
    let (mut starts, mut before, mut length) = (vec![0], ' ', 0);
    for (index, c) in name.char_indices() {
        let is_new = c.is_alphanumeric()
            && (!before.is_alphanumeric()
                || c.is_numeric() != before.is_numeric()
                || c.is_uppercase() && before.is_lowercase());
        if index > 0 && (is_new || length >= LONGEST_PIECE) {
            starts.push(index);
            length = 0;
        }
        (before, length) = (c, length + 1);
    }
    starts
}

fn joined(name: &str, starts: &[usize], kept: &[bool]) -> String {
    let mut text = String::new();
    for (piece, &start) in starts.iter().enumerate() {
        if kept[piece] {
            text += &name[start..starts.get(piece + 1).copied().unwrap_or(name.len())];
        } else if piece == 0 || kept[piece - 1] {
            text.truncate(text.trim_end_matches([' ', '_', '-', '/']).len());
            text.push('…');
        }
    }
    text
}

#[test]
fn neighbours_stay_apart_wherever_they_differ() {
    let kinds = ["growl 1", "growl 2", "reese 1", "reese 12", "reese 1b", "wobble 1"];
    for shape in [
        "shizo - bass loop {} wet mix key f 150",
        "{} shizo - bass loop wet mix",
        "ShizoBassLoopWetMixKeyF150{}",
    ] {
        let names = kinds.map(|kind| shape.replace("{}", kind));
        let all = names.each_ref().map(String::as_str);
        let short = all.map(|name| shortened(name, &all, false, |text| text.chars().count() <= 20));
        assert!(short.iter().all(|name| (12..=20).contains(&name.chars().count())), "{short:?}");
        assert_eq!(std::collections::HashSet::<_>::from_iter(&short).len(), 6, "{short:?}");
    }
    assert_eq!(
        shortened("Samples / Pack / Bass", &[], true, |text| text.len() < 16),
        "…Pack / Bass"
    );
    assert_eq!(shortened("ベースベースベースベース", &["ベーズ"], false, str::is_empty), "…");
}
