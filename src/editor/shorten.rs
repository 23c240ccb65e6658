//! Shortens a name so that it can still be told from those round it.

/// So that a name without spaces can be cut too.
const LONGEST_PIECE: usize = 10;

/// `name` with an ellipsis for the words that tell least. The word in which it first differs from each
/// of the `others` stays, as far as there is room.
pub fn shortened(name: &str, others: &[&str], fits: impl Fn(&str) -> bool) -> String {
    if fits(name) {
        return name.to_owned();
    }
    let starts = piece_starts(name);
    let piece_at = |byte: usize| starts.partition_point(|&start| start <= byte).saturating_sub(1);
    let in_common =
        |other: &&str| name.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let mut telling =
        Vec::from_iter(others.iter().filter(|&&other| other != name).map(in_common).map(piece_at));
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

/// Of a folder's `names`, the outermost first: the last, and those at which it parts from the `others`.
/// `share` gives the share of the room that a text takes.
pub fn shortened_folder(
    names: &[String],
    others: &[Vec<String>],
    share: impl Fn(&str) -> f32,
) -> String {
    let Some(last) = names.len().checked_sub(1) else { return String::new() };
    let parting = |other: &Vec<String>| names.iter().zip(other).position(|(a, b)| a != b);
    let mut telling =
        Vec::from_iter(others.iter().filter_map(parting).filter(|&level| level < last));
    telling.sort_unstable_by(|a, b| b.cmp(a));
    let mut shown = vec![None; names.len()];
    // These two are cut to fit, and the rest are whole or left out.
    let needed = [
        Some((last, if telling.is_empty() { 1.0 } else { 0.55 })),
        telling.first().map(|&level| (level, 1.0)),
    ];
    for (level, most) in needed.into_iter().flatten() {
        let beside = others.iter().filter(|other| other.starts_with(&names[..level]));
        let beside = Vec::from_iter(beside.filter_map(|other| Some(other.get(level)?.as_str())));
        let fits = |name: &str| share(&with_name(&shown, level, name)) <= most;
        shown[level] = Some(shortened(&names[level], &beside, fits));
    }
    for level in telling.into_iter().chain((0..=last).rev()) {
        if share(&with_name(&shown, level, &names[level])) <= 1.0 {
            shown[level] = Some(names[level].clone());
        }
    }
    with_name(&shown, last, shown[last].as_deref().unwrap_or_default())
}

fn with_name(shown: &[Option<String>], level: usize, name: &str) -> String {
    let names = shown
        .iter()
        .enumerate()
        .filter_map(|(at, own)| if at == level { Some(name) } else { own.as_deref() });
    Vec::from_iter(names).join(" / ")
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
        let short = all.map(|name| shortened(name, &all, |text| text.chars().count() <= 20));
        assert!(short.iter().all(|name| (12..=20).contains(&name.chars().count())), "{short:?}");
        assert_eq!(std::collections::HashSet::<_>::from_iter(&short).len(), 6, "{short:?}");
    }
    assert_eq!(shortened("ベースベースベースベース", &["ベーズ"], str::is_empty), "…");
}

#[test]
fn a_folder_shows_its_last_name_and_the_one_that_sets_it_apart() {
    let all = [
        "Samples/Dark Trap Essentials Vol 1/WAV/Loops/Bass",
        "Samples/Dark Trap Essentials Vol 2/WAV/Loops/Bass",
        "Samples/Lofi/Wet/Bass",
        "Samples/Lofi/Dry/Bass",
        "Samples",
    ]
    .map(|path| Vec::from_iter(path.split('/').map(str::to_owned)));
    let short = |room: f32| {
        all.each_ref()
            .map(|own| shortened_folder(own, &all, |text| text.chars().count() as f32 / room))
    };
    assert_eq!(
        short(19.0),
        [
            "Dark… Vol 1 / Bass",
            "Dark… Vol 2 / Bass",
            "Lofi / Wet / Bass",
            "Lofi / Dry / Bass",
            "Samples"
        ]
    );
    assert_eq!(short(80.0), all.each_ref().map(|own| own.join(" / ")));
}
