"""Real progressions and real arrangements, from the hit records."""

import itertools
from collections.abc import Iterator

import numpy as np
import scipy.ndimage

from billboard import Hits
from front_end import HOP_S
from labels import SCALES

from .basics import Note, Rng, pick
from .harmony import Chord

PROGRESSION_FRAMES = 160
# Above a chord's root, in the order in which they are looked for.
THIRDS, FIFTHS = (4, 3, 5, 2), (7, 6, 8)
# A sampled note lasts no longer than this.
LONGEST_NOTE_FRAMES = 10


def stretch(hits: Hits, rng: Rng, minor: bool, frames: int) -> np.ndarray:
    """The rows of some part of a record, which mostly has chords."""
    while True:
        for rows in hits.stretches(frames, rng.integers(len(hits.key), size=8)):
            if hits.key[rows[0]] // 12 == minor and (hits.root[rows] >= 0).mean() > 0.5:
                return rows


def _chord(root: int, tones: np.ndarray, beats: float, minor: bool) -> Chord:
    """`root` and `tones` count from the tonic."""
    steps = set(((np.flatnonzero(tones) - root) % 12).tolist())
    third = next((step for step in THIRDS if step in steps), 12)
    fifth = next((step for step in FIFTHS if step in steps), 7)
    others = sorted(step + 12 * (step < 9) for step in steps - {0, third, fifth})
    stacked = tuple(root + step for step in (0, third, fifth, *others[:2]))
    held = {tone % 12 for tone in stacked}
    scale = max(SCALES[minor] + SCALES[not minor], key=lambda scale: len(held & set(scale)))
    return Chord(beats, stacked, scale)


def chords(hits: Hits, rows: np.ndarray) -> list[Chord]:
    """On C, with a frame as the beat."""
    key = int(hits.key[rows[0]])
    runs = itertools.groupby(rows, lambda row: (int(hits.root[row]), *hits.tones[row]))
    return [
        _chord((root - key) % 12, np.roll(tones, -key), len(list(run)), key >= 12)
        for (root, *tones), run in runs
    ]


def progression(hits: Hits, rng: Rng, minor: bool) -> list[Chord]:
    """Half a minute of some record's chords, with the usual one lasting a bar."""
    rows = stretch(hits, rng, minor, PROGRESSION_FRAMES)
    played = chords(hits, rows[hits.root[rows] >= 0])
    beat = np.clip(np.median([chord.beats for chord in played]) / 4, 0.3 / HOP_S, 4)
    return [c._replace(beats=float(np.clip(2 * round(c.beats / beat / 2), 2, 16))) for c in played]


def loop(hits: Hits, rng: Rng, minor: bool) -> list[Chord]:
    """Up to four chords of a record, which have home among them, and mostly set out from it."""
    homes: list[int] = []
    while not homes:
        played = progression(hits, rng, minor)
        homes = [place for place, chord in enumerate(played) if chord.tones[0] == 0]
    first = homes[0] if rng.random() < 0.7 else max(0, pick(rng, homes) - int(rng.integers(1, 4)))
    return [chord._replace(beats=min(chord.beats, 8)) for chord in (played * 2)[first:][:4]]


def blueness(hits: Hits, rows: np.ndarray) -> float:
    """From 0 to 1, as a stretch's minor third comes to outweigh its major third."""
    treble = np.roll(hits.chroma[rows, 1].mean(0), -int(hits.key[rows[0]]))
    return float(np.interp(treble[3] / (treble[3] + treble[4] + 1e-6), [0.35, 0.6], [0, 1]))


def _notes(rng: Rng, strengths: np.ndarray) -> Iterator[Note]:
    """A note, of a pitch class alone, for each run of frames that are not zero."""
    for pitch, column in enumerate(strengths.T):
        for (run,) in scipy.ndimage.find_objects(scipy.ndimage.label(column)[0]):
            step = int(rng.integers(2, LONGEST_NOTE_FRAMES + 1))
            for start in range(run.start, run.stop, step):
                held = column[start : min(start + step, run.stop)]
                yield Note(start, len(held), pitch, float(held.mean()))


def transcribed(hits: Hits, rng: Rng, rows: np.ndarray) -> list[list[Note]]:
    """What the chroma shows of a bass, an accompaniment and a tune. On C, as `chords` are."""
    key = int(hits.key[rows[0]])
    bass, treble = np.roll(hits.chroma[rows], -key, axis=2).swapaxes(0, 1)
    bass = bass * (bass == bass.max(1, keepdims=True)) * (bass > 0.5)
    # The treble's window reaches down to the bass.
    treble = treble - 0.3 * bass
    treble = treble * (treble > np.maximum(0.4, rng.uniform(0.2, 0.4) * treble.max(1)[:, None]))
    passing = treble * ~np.roll(hits.tones[rows], -key, axis=1).astype(bool)
    tune = passing * (passing == passing.max(1, keepdims=True))
    return [list(_notes(rng, strengths)) for strengths in (bass, treble - tune, tune)]
