"""What each player does with a progression. Pitches are MIDI notes for a tonic of C."""

import math
from collections.abc import Iterator

import numpy as np

from labels import Scale

from .basics import Note, Rng, pick, weighted
from .harmony import Chord

Rhythm = list[tuple[float, float]]  # starts and lengths within a pattern of eight beats
# How much melodies like each note above the tonic, where the scale has it.
LIKING = [2.2, 0.6, 1.1, 1.5, 1.5, 1.0, 0.4, 1.8, 0.6, 0.9, 1.0, 0.6]


def _rhythm(rng: Rng, density: float) -> Rhythm:
    grid = pick(rng, [0.25, 0.5, 0.5, 0.5, 0.75, 1.0])
    period = pick(rng, [4, 4, 8])
    steps = [step * grid for step in range(math.ceil(period / grid))]
    starts = [s for s in steps if rng.random() < (0.92 if s % 4 == 0 else density)] or [0.0]
    starts += [start + 4 for start in starts if period == 4]
    legato = pick(rng, [0.4, 0.7, 0.95, 1.0])
    return [(a, (b - a) * legato) for a, b in zip(starts, [*starts[1:], 8], strict=True)]


def _hits(chords: list[Chord], rhythm: Rhythm | None) -> Iterator[tuple[float, float, Chord, bool]]:
    """Each start and length, its chord, and whether it is that chord's first."""
    begin = 0.0
    for chord in chords:
        end = begin + chord.beats
        bars = range(int(begin // 8) * 8, math.ceil(end), 8)
        pattern = [(bar + start, length) for bar in bars for start, length in rhythm or []]
        inside = [hit for hit in pattern if begin <= hit[0] < end] or [(begin, chord.beats)]
        for index, (start, length) in enumerate(inside):
            yield start, min(length, end - start), chord, index == 0
        begin = end


def above(tone: int, lowest: int) -> int:
    return lowest + (tone - lowest) % 12


def bass(rng: Rng, chords: list[Chord], lowest: int, busy: float) -> list[Note]:
    rhythm = _rhythm(rng, rng.uniform(0.1, 0.95)) if rng.random() < 0.6 + busy else None
    notes = []
    for start, length, chord, first in _hits(chords, rhythm):
        root = above(chord.tones[0], lowest)
        pitch = root
        if not first and rng.random() < busy:
            passing = weighted(rng, {tone: LIKING[tone] for tone in chord.scale})
            fifth, third = (root + chord.tones[i] - chord.tones[0] for i in (2, 1))
            pitch = pick(rng, [root + 12, fifth, fifth, third, *[above(passing, root - 4)] * 3])
        notes.append(Note(start, length, pitch, rng.uniform(0.8, 1)))
    return notes


def walking_bass(rng: Rng, chords: list[Chord], lowest: int) -> list[Note]:
    step = pick(rng, [1, 1, 1, 2])
    notes, pitch, begin = [], lowest + 7, 0.0
    for chord, following in zip(chords, [*chords[1:], chords[0]], strict=True):
        for beat in range(0, int(chord.beats), step):
            tone = pick(rng, [*chord.tones[:3], chord.tones[2], pick(rng, chord.scale)])
            if beat == 0 and rng.random() < 0.85:
                tone = chord.tones[0]
            elif beat == chord.beats - 1 and rng.random() < 0.5:
                tone = following.tones[0] + pick(rng, [-1, 1, 7])
            pitch = above(tone, min(max(pitch - 6, lowest), lowest + 10))
            notes.append(Note(begin + beat, 0.95 * step, pitch, rng.uniform(0.7, 1)))
        begin += chord.beats
    return notes


def _is_ambiguous(chord: Chord) -> bool:
    """Inverted, an augmented chord is another chord."""
    return [tone - chord.tones[0] for tone in chord.tones[:3]] == [0, 4, 8]


def comping(
    rng: Rng, chords: list[Chord], lowest: int, voicing: str, rhythmic: float = 0.55
) -> list[Note]:
    rhythm = _rhythm(rng, rng.uniform(0.1, 0.8)) if rng.random() < rhythmic else None
    strum = pick(rng, [0, 0, 0.02, 0.05])
    # For the spread voicing: which of the chord's tones are doubled, and how far up each lies.
    doubled, lifts = rng.integers(3, size=rng.integers(4)), rng.integers(0, 12, 9)
    bass_drop = pick(rng, [0, 0, 0, 12])
    notes = []
    for start, length, chord, _ in _hits(chords, rhythm):
        root = above(chord.tones[0], lowest - 12)
        close = sorted(above(tone, lowest) for tone in chord.tones)
        stacked = [root + tone - chord.tones[0] for tone in chord.tones]
        upper = [*chord.tones[1:], *(chord.tones[index] for index in doubled)]
        spread = {above(t, root + 3 + int(lift)) for t, lift in zip(upper, lifts, strict=False)}
        if _is_ambiguous(chord):
            close = [pitch + 12 for pitch in stacked]
        pitches = {
            "spread": [root - bass_drop * (root > 40), *sorted(spread)],
            "close": close,
            "rooted": [root, *close],
            "stacked": [pitch + 12 for pitch in stacked],
            "open": [root, stacked[2], root + 12, stacked[1] + 12, *(p + 12 for p in stacked[3:])],
            "rootless": [above(tone, lowest) for tone in chord.tones[1:]],
            "power": [root, root + 7, root + 12],
        }[voicing]
        notes += [
            Note(start + strum * index, length, pitch, rng.uniform(0.6, 1))
            for index, pitch in enumerate(pitches)
        ]
    return notes


def arpeggio(rng: Rng, chords: list[Chord], lowest: int, grid: float | None = None) -> list[Note]:
    """`grid` is each note's time in beats."""
    grid, ring = grid or pick(rng, [0.25, 0.25, 0.5, 0.5, 0.5]), pick(rng, [0.6, 1, 1, 2, 4])
    order = [0, *rng.permutation([1, 2, 3, *rng.integers(5, size=pick(rng, [0, 2, 4]))])]
    order = pick(rng, [order, order, [0, 1, 2, 3], [0, 1, 2, 3, 2, 1], [3, 2, 1, 0], [0, 2, 3, 1]])
    notes, index = [], 0
    for start, _, chord, first in _hits(chords, [(n * grid, grid) for n in range(int(8 / grid))]):
        index = 0 if first else index + 1
        ladder = [*chord.tones[:4], chord.tones[0] + 12, chord.tones[1] + 12]
        pitch = above(ladder[0], lowest) - ladder[0] + ladder[order[index % len(order)]]
        notes.append(Note(start, grid * ring, pitch, rng.uniform(0.6, 1)))
    return notes


def broken_chords(rng: Rng, chords: list[Chord], lowest: int) -> list[Note]:
    """A note to each beat: the root, and then a close voicing above it, as a left hand plays."""
    gap, ring = int(rng.integers(3, 17)), pick(rng, [0.7, 1, 1, 1, 2])
    order, notes, index = pick(rng, [[0, 1, 2], [0, 1, 2], [2, 1, 0], [0, 2, 1]]), [], 0
    for start, _, chord, first in _hits(chords, [(beat, 1) for beat in range(8)]):
        index, root = 0 if first else (index + 1) % 4, above(chord.tones[0], lowest)
        upper = sorted(above(tone, max(lowest + gap, root + 1)) for tone in chord.tones[:3])
        pitch = upper[order[index - 1]] if index else root
        notes.append(Note(start, ring, pitch, rng.uniform(0.7, 1)))
    return notes


def melody(rng: Rng, chords: list[Chord], lowest: int, chromatic: float = 0.0) -> list[Note]:
    """A walk by small steps that favours chord notes on strong beats."""
    rhythm = _rhythm(rng, rng.uniform(0.3, 0.85))
    span, leap, loyalty = pick(rng, [9, 12, 16]), rng.uniform(2, 6), rng.uniform(1, 5)
    pentatonic = rng.random() < 0.35
    notes: list[Note] = []
    pitch = lowest + span // 2
    for start, length, chord, first in _hits(chords, rhythm):
        options = {}
        for option in range(lowest, lowest + span + 1):
            tone = option % 12
            weight = LIKING[tone] if tone in chord.scale else chromatic
            if pentatonic and tone in ((1, 2, 8, 9) if 3 in chord.scale else (5, 11)):
                weight *= 0.1
            if tone in [t % 12 for t in chord.tones[:3]]:
                weight *= loyalty * (2 if first or length >= 1 else 1)
            if not notes and tone == chord.tones[0] % 12:
                weight *= 2
            distance = abs(option - pitch) if option != pitch else 2
            options[option] = weight * (math.exp(-distance / leap) if notes else 1)
        pitch = weighted(rng, options)
        if first or rng.random() < 0.9:
            notes.append(Note(start, length, pitch, rng.uniform(0.7, 1)))
    return notes


def riff(rng: Rng, scale: Scale, beats: float, lowest: int, telling: int | None) -> list[Note]:
    """A figure that sets out from the tonic and keeps coming back to it, whatever the chords do.

    It has the note `telling`, if one is given.
    """
    tonic, grid = above(0, lowest), pick(rng, [0.25, 0.5, 0.5, 0.5, 1.0, 1.0])
    count, pull = min(int(beats / grid), pick(rng, [8, 16, 16, 32])), rng.uniform(0.05, 0.5)
    reach = pick(rng, [(-2, 4), (-3, 5), (0, 7), (0, 7), (-1, 6)])
    degrees = [0]
    while len(degrees) < count:
        step = weighted(rng, {-3: 0.4, -2: 1.5, -1: 3, 1: 3, 2: 1.5, 3: 0.4, 4: 0.5})
        degrees.append(0 if rng.random() < pull else int(np.clip(degrees[-1] + step, *reach)))
    if rng.random() < 0.12:
        top = pick(rng, [4, 5, 7, 7])
        run = [*range(top), *range(top, 0, -1)] if rng.random() < 0.6 else [*range(top + 1)]
        degrees, telling = (run * count)[:count], None
    if rng.random() < 0.6:
        degrees[-1] = 0
    if telling is not None:
        for place in rng.integers(1, max(2, count - 1), max(1, count // 8)):
            degrees[place] = scale.index(telling) - 7 * (scale.index(telling) > reach[1])
    rests = rng.random(count) < pick(rng, [0, 0, 0.2])
    length = grid * pick(rng, [0.6, 0.95, 1.0, 1.0, 2.0])
    return [
        Note(step * grid, length, tonic + scale[d % 7] + 12 * (d // 7), rng.uniform(0.75, 1))
        for step in range(int(beats / grid))
        if (d := degrees[step % count]) == 0 or not rests[step % count]
    ]
