//! Lays chords on a grid of eighth notes: the host's where it rolled, and else the sound's own.
//!
//! A later take of the same bars replaces the earlier, and bars that go round are written once.

use std::collections::BTreeMap;

use super::as_played::{self, LONGEST_REST_S};
use super::clip::{Clip, TICKS_PER_BEAT};
use super::grid::{CELLS_PER_BEAT, Grid};
use crate::analysis::{Anchor, ChordSpan, HostBars, Meters, chord_sequence, progression};
use crate::theory::HeardChord;

/// Beyond this, a tempo's own error has moved the grid away from a song's beats.
const LONGEST_LOOP_S: f32 = 64.0;
/// With this much of the chords under a rolling transport, the rest are left out.
const ENOUGH_ROLLING_S: f32 = 8.0;
const LONGEST_TURN_BARS: i64 = 32;
/// The share of the cells that must come again, and how far below the best a shorter turn may be.
const LEAST_AGREEMENT: f32 = 0.8;
const AGREEMENT_SLACK: f32 = 0.04;
/// A change is heard late far more often than early: the old chord rings on, or the new one is an
/// arpeggio. These are the costs of each second of that.
const LATE_COST: f32 = 0.85;
const EARLY_COST: f32 = 2.4;
/// But where chords die away, as a piano's do, the new one wins the frame that both share. So it is
/// heard about this early, while an organ's is on time and a pad's is late.
const STRUCK_EARLY_S: f32 = 0.08;
/// Four hours at 140 BPM.
const MOST_CELLS: i64 = 1 << 16;

/// The chord of each cell of the grid.
type Cells = BTreeMap<i64, HeardChord>;

pub fn arrange(spans: &[ChordSpan], host: &HostBars, bpm: Option<f32>) -> Clip {
    let played_s: f32 = spans.iter().filter(|s| s.chord.is_some()).map(ChordSpan::length_s).sum();
    let rolled_s: f32 = pieces(spans, host.anchors()).map(|piece| piece.1.length_s()).sum();
    if let Some(rolling) = host.anchors().iter().rfind(|anchor| anchor.is_rolling())
        && rolled_s >= (played_s / 2.0).min(ENOUGH_ROLLING_S)
        && let Some((clip, _)) = on_grid(spans, host.anchors(), &host.meters, rolling.bpm)
    {
        return clip;
    }
    let Some(bpm) = bpm else { return as_played::arrange(one_turn(spans), None) };
    match on_grid(spans, &own_anchors(spans, bpm), &Meters::default(), bpm) {
        Some((clip, goes_round)) if goes_round || played_s <= LONGEST_LOOP_S => {
            Clip { first_bar: None, ..clip }
        }
        _ => as_played::arrange(spans, Some(bpm)),
    }
}

/// The first sound is on a bar's first beat, and so is each one after a stop.
fn own_anchors(spans: &[ChordSpan], bpm: f32) -> Vec<Anchor> {
    let mut anchors =
        vec![Anchor { at_s: spans.first().map_or(0.0, |s| s.start_s), beat: 0.0, bpm }];
    for (index, gap) in spans.iter().enumerate() {
        if gap.is_gap && (index == 0 || gap.length_s() > LONGEST_REST_S) {
            let ended = anchors.last().map_or(0.0, |last| last.beat_at(gap.start_s));
            let beat = ((ended - 1.0) / 4.0).ceil() * 4.0;
            anchors.push(Anchor { at_s: gap.end_s, beat, bpm });
        }
    }
    anchors
}

/// Each chord's part within each rolling anchor's time, with whether it began and ended there.
fn pieces(
    spans: &[ChordSpan],
    anchors: &[Anchor],
) -> impl Iterator<Item = (Anchor, ChordSpan, [bool; 2])> {
    let ends = anchors.iter().skip(1).map(|next| next.at_s).chain([f32::INFINITY]);
    anchors.iter().zip(ends).filter(|(anchor, _)| anchor.is_rolling()).flat_map(
        |(&anchor, until_s)| {
            spans.iter().filter(|span| span.chord.is_some()).filter_map(move |span| {
                let (start_s, end_s) = (span.start_s.max(anchor.at_s), span.end_s.min(until_s));
                let are_changes = [span.start_s > anchor.at_s + 0.05, span.end_s < until_s];
                (start_s < end_s).then_some((
                    anchor,
                    ChordSpan { start_s, end_s, ..*span },
                    are_changes,
                ))
            })
        },
    )
}

/// Also says whether the bars go round.
fn on_grid(
    spans: &[ChordSpan],
    anchors: &[Anchor],
    meters: &Meters,
    bpm: f32,
) -> Option<(Clip, bool)> {
    let (grid, mut cells) = (Grid::new(meters), Cells::new());
    for (anchor, span, are_changes) in pieces(spans, anchors) {
        let [start, end] = [0, 1].map(|side| {
            let cell = grid.cell_at(anchor.beat_at([span.start_s, span.end_s][side]));
            let cell = cell.clamp(-MOST_CELLS as f32, MOST_CELLS as f32);
            if are_changes[side] {
                place_of_change(cell, &grid, anchor.bpm)
            } else {
                cell.round() as i64
            }
        });
        cells.extend((start..end).zip(span.chord.into_iter().cycle()));
    }
    let (first, last) = (*cells.first_key_value()?.0, *cells.last_key_value()?.0);
    let has_one_meter = grid.meters_in(first..last + 1).len() == 1;
    let turn = turn_cells(&cells, grid.span_of(first).bar_cells()).filter(|_| has_one_meter);
    let start = match turn {
        // Whoever starts within a bar of a loop wants it from the loop's top.
        Some(turn) if grid.place_in_bar(first) != 0 => top_of_turn(&grid, first, turn),
        _ => first - grid.place_in_bar(first),
    };
    let length = turn.unwrap_or(grid.next_bar(last) - start);
    let mut chords: Vec<(HeardChord, std::ops::Range<u32>)> = Vec::new();
    let tick = |place: i64| {
        let beats = grid.beat_of(start + place) - grid.beat_of(start);
        (beats * f32::from(TICKS_PER_BEAT)).round() as u32
    };
    for place in 0..length {
        let turns = (start + place..=last).step_by(length as usize);
        let Some(chord) = commonest(&Vec::from_iter(turns.filter_map(|cell| cells.get(&cell))))
        else {
            continue;
        };
        match chords.last_mut() {
            Some((held, ticks)) if *held == chord && ticks.end == tick(place) => {
                ticks.end = tick(place + 1)
            }
            _ => chords.push((chord, tick(place)..tick(place + 1))),
        }
    }
    let first_bar = grid.span_of(start).section.bar_at(grid.beat_of(start));
    let meters = grid.meters_in(start..start + length);
    let clip = Clip {
        chords,
        end: tick(length),
        bpm,
        meters: meters.into_iter().map(|(cell, meter)| (tick(cell - start), meter)).collect(),
        first_bar: first_bar.map(|bar| bar.saturating_add(1)),
        signature: None,
    };
    Some((clip, turn.is_some()))
}

/// Turns are taken to run from the top of the song, or else from the last change of meter.
fn top_of_turn(grid: &Grid, cell: i64, turn: i64) -> i64 {
    let section = grid.span_of(cell).section;
    let origin = grid.cell_at(section.beat).round() as i64;
    let is_first = grid.span_of(i64::MIN).section == section;
    let bars_before = section.bar.filter(|_| is_first && section.has_bar_line_at(0.0));
    let origin = origin - i64::from(bars_before.unwrap_or(0)) * grid.span_of(cell).bar_cells();
    cell - (cell - origin).rem_euclid(turn)
}

/// The cell where a change most likely was, if it was heard at `heard`.
fn place_of_change(heard: f32, grid: &Grid, bpm: f32) -> i64 {
    let cost = |cell: i64| {
        let late_s = (heard - cell as f32) / CELLS_PER_BEAT * 60.0 / bpm;
        let bar = grid.span_of(cell).bar_cells();
        let is_half = |place: i64| 2 * place == bar && bar != 6;
        let weakness = match grid.place_in_bar(cell) {
            0 => 0.0,
            place if is_half(place) => 0.15,
            // Pushed ahead of one of those two.
            place if place + 1 == bar || is_half(place + 1) => 0.3,
            place if place % 2 == 0 => 0.4,
            _ => 0.55,
        };
        weakness + (LATE_COST * late_s).max(-EARLY_COST * (late_s + STRUCK_EARLY_S)).max(0.0)
    };
    let near = heard.round() as i64;
    (near - 2..=near + 1).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(near)
}

/// The fewest whole bars after which the chords come again.
fn turn_cells(cells: &Cells, bar: i64) -> Option<i64> {
    let agreement = |turn: i64| {
        let pairs =
            cells.iter().filter_map(|(cell, chord)| Some((chord, cells.get(&(cell + turn))?)));
        let same = pairs.clone().filter(|(a, b)| a.triad() == b.triad()).count();
        let count = pairs.count();
        (count as i64 >= (turn / 2).max(2 * bar) - 2).then(|| (turn, same as f32 / count as f32))
    };
    let turns: Vec<_> = (1..=LONGEST_TURN_BARS).filter_map(|bars| agreement(bars * bar)).collect();
    let best = turns.iter().map(|turn| turn.1).fold(0.0, f32::max);
    let least = LEAST_AGREEMENT.max(best - AGREEMENT_SLACK);
    turns.into_iter().find(|turn| turn.1 >= least).map(|turn| turn.0)
}

/// By its triad first, so that a seventh that comes and goes splits no vote. The latest wins a tie.
fn commonest(chords: &[&HeardChord]) -> Option<HeardChord> {
    let votes = |chord: &HeardChord| {
        let alike = chords.iter().filter(|other| other.triad() == chord.triad());
        (alike.clone().count(), alike.filter(|&&other| other == chord).count())
    };
    // No more than these can change the outcome much, and a long loop has thousands.
    chords.iter().rev().take(16).rev().max_by_key(|chord| votes(chord)).map(|&&chord| chord)
}

/// Without a tempo: the spans of the progression's first whole turn, or all if it does not go round.
fn one_turn(spans: &[ChordSpan]) -> &[ChordSpan] {
    let Some(turn) = progression(spans).filter(|turn| turn.len() < chord_sequence(spans).len())
    else {
        return spans;
    };
    let mut starts: Vec<_> = spans
        .iter()
        .enumerate()
        .filter_map(|(index, span)| Some((span.chord?.triad(), index)))
        .collect();
    starts.dedup_by_key(|start| start.0);
    let is_turn =
        |window: &&[(HeardChord, usize)]| window.iter().zip(&turn).all(|(a, b)| a.0 == b.triad());
    starts
        .windows(turn.len() + 1)
        .find(is_turn)
        .map_or(spans, |found| &spans[found[0].1..found[turn.len()].1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Section;

    /// Each chord with its start in beats at 120 BPM, and last the end.
    fn spans(played: &str) -> Vec<ChordSpan> {
        let words: Vec<_> = played.split_whitespace().collect();
        let time_s = |word: &str| word.parse::<f32>().unwrap() / 2.0;
        let span = |three: &[&str]| ChordSpan {
            chord: three[1].parse().ok(),
            start_s: time_s(three[0]),
            end_s: time_s(three[2]),
            ..ChordSpan::default()
        };
        words.windows(3).step_by(2).map(span).collect()
    }

    /// Each anchor is a time and the host's place then, both in beats.
    fn laid_out(played: &str, anchors: &[(f32, f32)], meter: [u8; 2], bpm: Option<f32>) -> String {
        let anchor = |&(at, beat): &(f32, f32)| Anchor { at_s: at / 2.0, beat, bpm: 120.0 };
        let meters = Meters::of([Section { meter, ..Section::COMMON_TIME }]);
        let clip = arrange(&spans(played), &HostBars::of(anchors.iter().map(anchor), meters), bpm);
        let beat = |tick: u32| tick as f32 / 480.0;
        let chords = clip
            .chords
            .iter()
            .map(|(c, ticks)| format!("{} {} ", beat(ticks.start), c.spelled(None)));
        let bar = clip.first_bar.map(|bar| format!(" at {bar}")).unwrap_or_default();
        format!("{}{}{bar}", String::from_iter(chords), beat(clip.end))
    }

    #[test]
    fn a_loop_is_written_once_and_late_changes_go_back_to_their_bar() {
        let played = "0 A:min 4.6 F 8.1 C 12.7 G 15.9 A:min 20.2 F 24.5 C 28 G 32";
        assert_eq!(laid_out(played, &[], [4, 4], Some(120.0)), "0 Am 4 F 8 C 12 G 16");
        let pushed = "0 A:min 3.5 F 6.1 C 9 G 12";
        assert_eq!(laid_out(pushed, &[], [4, 4], Some(120.0)), "0 Am 3.5 F 6 C 9 G 12");
        let free = "0 A:min 3 F 7 C 9 A:min 12 F 16 C 18 A:min 21";
        assert_eq!(laid_out(free, &[], [4, 4], None), "0 Am 3 F 7 C 9");
    }

    #[test]
    fn playback_from_within_a_bar_still_lies_on_the_host_s_bars() {
        let round = "0 F 2.7 C 6.7 G 10.7 A:min 14.7 F 18.7 C 22.7 G 26.7";
        assert_eq!(laid_out(round, &[(0.0, 21.3)], [4, 4], None), "0 Am 4 F 8 C 12 G 16 at 5");
        let waltz = "0 F 2 C 5 G 8";
        assert_eq!(laid_out(waltz, &[(0.0, 7.0)], [3, 4], None), "1 F 3 C 6 G 9 at 3");
    }

    #[test]
    fn a_rewind_replaces_the_bars_that_it_plays_again() {
        let played = "0 A:min 4 F 8 C 12 G 14.4 A:min 18 D:min 22";
        let anchors = [(0.0, 0.0), (14.0, 0.0)];
        assert_eq!(laid_out(played, &anchors, [4, 4], None), "0 Am 4 Dm 8 C 12 G 16 at 1");
    }

    /// A new chord for each of these beats but the last, in an order that never comes again.
    fn changing_at(beats: &[f32], time_s: impl Fn(f32) -> f32) -> Vec<ChordSpan> {
        let (mut rng, mut root) = (fastrand::Rng::with_seed(3), 0);
        let span = |&[start, end]: &[f32; 2]| {
            root = (root + rng.usize(1..7)) % 7;
            let chord = ["C", "D", "E", "F", "G", "A", "B"][root].parse().ok();
            ChordSpan { chord, start_s: time_s(start), end_s: time_s(end), ..ChordSpan::default() }
        };
        beats.array_windows().map(span).collect()
    }

    fn starts(clip: &Clip) -> Vec<f32> {
        clip.chords.iter().map(|chord| chord.1.start as f32 / 480.0).collect()
    }

    #[test]
    fn bars_of_sixteenths_do_not_drift() {
        for count in [5, 7] {
            let beats = Vec::from_iter((0..=40).map(|bars| (bars * 2 * count) as f32 / 4.0));
            let meters = Meters::of([Section { meter: [count as u8, 16], ..Section::COMMON_TIME }]);
            let host = HostBars::of([Anchor { at_s: 0.0, beat: 0.0, bpm: 120.0 }], meters);
            let clip = arrange(&changing_at(&beats, |beat| beat / 2.0), &host, None);
            assert_eq!(starts(&clip), beats[..40]);
            assert_eq!(clip.end as f32 / 480.0, beats[40]);
        }
    }

    #[test]
    fn a_clip_has_the_song_s_changes_of_meter_and_its_bar_s_number() {
        let sections = [(0.0, 0, [4, 4]), (8.0, 2, [3, 4]), (17.0, 5, [5, 4])];
        let meters =
            Meters::of(sections.map(|(beat, bar, meter)| Section { beat, bar: Some(bar), meter }));
        let host = HostBars::of([Anchor { at_s: 0.0, beat: 11.0, bpm: 120.0 }], meters);
        let beats = [0.0, 3.0, 6.0, 11.0, 16.0];
        let clip = arrange(&changing_at(&beats, |beat| beat / 2.0), &host, None);
        assert_eq!((starts(&clip), clip.first_bar), (beats[..4].to_vec(), Some(4)));
        assert_eq!(clip.meters, [(0, [3, 4]), (6 * 480, [5, 4])]);
    }

    #[test]
    fn a_song_whose_tempo_changes_on_every_beat_keeps_all_its_chords_on_their_bars() {
        let (mut rng, mut at_s) = (fastrand::Rng::with_seed(4), 0.0);
        let anchors = Vec::from_iter((0..=600).map(|beat| {
            let bpm = 110.0 + 15.0 * (beat as f32 / 30.0).sin() + 12.0 * rng.f32();
            at_s += 60.0 / bpm;
            Anchor { at_s: at_s - 60.0 / bpm, beat: beat as f32, bpm }
        }));
        let beats = Vec::from_iter((0..=150).map(|bar| 4.0 * bar as f32));
        let spans = changing_at(&beats, |beat| anchors[beat as usize].at_s);
        let clip = arrange(&spans, &HostBars::of(anchors, Meters::default()), None);
        assert_eq!((starts(&clip), clip.first_bar), (beats[..150].to_vec(), Some(1)));
    }
}
