use crate::analysis::ChordSpan;
use crate::theory::HeardChord;

const MOST_CHORDS: usize = 12;
/// Turns must cover this share of the changes, which leaves room for an intro and for mistakes.
const LEAST_SHARE: f32 = 0.6;
/// Leaving a chord out is as bad as showing this many more.
const LEFT_OUT_COST: usize = 3;

/// The chords in order, each once however long it is held, and without the rests.
pub fn chord_sequence(spans: &[ChordSpan]) -> Vec<HeardChord> {
    let mut held: Vec<(HeardChord, f32)> = Vec::new();
    for (chord, length_s) in spans.iter().filter_map(|s| Some((s.chord?, s.length_s()))) {
        match held.last_mut() {
            // A seventh that comes and goes is no new chord. The longer form names it.
            Some(last) if last.0.triad() == chord.triad() => {
                *last = if length_s > last.1 { (chord, length_s) } else { *last };
            }
            _ => held.push((chord, length_s)),
        }
    }
    held.into_iter().map(|(chord, _)| chord).collect()
}

/// One turn of the chords, if they go round, or all of them if they are few. It allocates.
pub fn progression(spans: &[ChordSpan]) -> Option<Vec<HeardChord>> {
    let chords = chord_sequence(spans);
    let triads: Vec<_> = chords.iter().map(|chord| chord.triad()).collect();
    let is_few = (1..=MOST_CHORDS).contains(&chords.len());
    let turns = (2..=MOST_CHORDS).flat_map(|length| triads.windows(length).take(4 * MOST_CHORDS));
    let best = turns.filter_map(|turn| {
        let (starts, covered) = turns_of(turn, &triads);
        let cost = turn.len() + LEFT_OUT_COST * (triads.len() - covered);
        let repeats =
            covered >= turn.len() + 2 && covered as f32 >= LEAST_SHARE * triads.len() as f32;
        (repeats && (!is_few || cost < triads.len())).then_some((cost, starts, turn.len()))
    });
    let Some((_, starts, length)) = best.min_by_key(|turn| turn.0) else {
        return is_few.then_some(chords);
    };
    let commonest_form = |place: usize| {
        let forms = || starts.iter().map(|start| chords[start + place]);
        forms().max_by_key(|form| (forms().filter(|f| f == form).count(), *form == form.triad()))
    };
    // The turn that recurs most may begin anywhere, but the music began at the right place.
    let turn = &triads[starts[0]..][..length];
    let place_of =
        |pair: &[HeardChord]| (0..length).find(|&i| pair == [turn[i], turn[(i + 1) % length]]);
    let first = triads.windows(2).find_map(place_of).unwrap_or(0);
    (first..first + length).map(|place| commonest_form(place % length)).collect()
}

/// Where each whole turn starts, and how many chords they cover with an unfinished last one.
fn turns_of(turn: &[HeardChord], all: &[HeardChord]) -> (Vec<usize>, usize) {
    let (mut starts, mut place) = (Vec::new(), 0);
    while place < all.len() {
        if all[place..].starts_with(turn) {
            starts.push(place);
            place += turn.len();
        } else if turn.starts_with(&all[place..]) {
            break;
        } else {
            place += 1;
        }
    }
    let covered = starts.len() * turn.len() + all.len() - place;
    (starts, covered)
}

#[test]
fn a_turn_is_found_despite_an_intro_a_mistake_and_an_unfinished_end() {
    let found = |played: &str| {
        let span = |label: &str| ChordSpan { chord: label.parse().ok(), ..ChordSpan::default() };
        let chords = progression(&played.split(' ').map(span).collect::<Vec<_>>())?;
        Some(chords.iter().map(|c| c.spelled(None).to_string()).collect::<Vec<_>>().join(" "))
    };
    for (played, expected) in [
        ("A:min F C G", "Am F C G"),
        ("A:min F C G A:min F", "Am F C G"),
        ("A:min F N F C G A:min F C G A:min F C G A:min F C G", "Am F C G"),
        ("E A:min F C G:7 A:min F D C G A:min F C G:7 A:min7 F C G:7 A:min", "Am F C G7"),
        ("C G C F C G C F", "C G C F"),
        ("C G A:min F C G A:min E", "C G Am F C G Am E"),
        ("C F G C", "C F G C"),
        ("D:min7 G:7 D:min7 G:7", "Dm7 G7"),
    ] {
        assert_eq!(found(played).as_deref(), Some(expected), "{played}");
    }
    assert_eq!([found("N"), found("C D E F G A B Db Eb Gb Ab Bb C:min")], [None, None]);
}
