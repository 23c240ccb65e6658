"""A voice with no band."""

import itertools

import numpy as np

from sources import key_index

from . import effects, harmony, midi, parts, voice
from .basics import Note, Rng, log_uniform, pick
from .clip import Clip
from .studio import Part, Score, Studio


def _real_tune(studio: Studio, rng: Rng, minor: bool, length_s: float) -> list[Note]:
    """A stretch of a POP909 song's melody, on C. Empty if the piano had none there."""
    while (key := key_index((row := pick(rng, studio.arrangements))["key"])) // 12 != minor:
        pass
    top = midi.top_line(midi.stretch(rng, midi.read(studio.data / row["path"]), length_s + 2))
    # The melody is played louder than what fills its rests.
    loudest = max((note.velocity for note in top), default=0)
    top = [note for note in top if note.velocity > 0.8 * loudest]
    return [
        Note(a.start - top[0].start, min(b.start - a.start, a.length + 0.5), a.pitch - key % 12)
        for a, b in itertools.pairwise(top)
        if b.start - a.start > 0.08
    ]


def _sung(studio: Studio, rng: Rng, minor: bool, length_s: float) -> Clip:
    notes = _real_tune(studio, rng, minor, length_s) if rng.random() < 0.55 else []
    beat_s = rng.uniform(0.75, 1.15)
    if len(notes) < 3:
        notes = parts.melody(rng, harmony.loop(rng, minor) * 6, int(rng.integers(48, 60)))
        beat_s = 60 / rng.uniform(80, 170)
    shift = int(rng.integers(52, 72) - np.median([note.pitch for note in notes]))
    notes = [note._replace(pitch=note.pitch + shift) for note in notes]
    takes = [voice.sing(rng, notes, beat_s, length_s) for _ in range(pick(rng, [1, 1, 2]))]
    audio = effects.treated(rng, np.sum(takes, axis=0), beat_s)
    part = Part(notes, studio.instrument(rng, "voice"))
    return Score([part], beat_s, length_s, {shift % 12 + 12 * minor: 1}, None).clip(audio)


def vocal(studio: Studio, rng: Rng) -> Clip:
    """A line of a song, or a pack's whole loop, which is nearly always minor."""
    if rng.random() < 0.7:
        return _sung(studio, rng, rng.random() < 0.42, log_uniform(rng, 1.5, 5.5))
    return _sung(studio, rng, rng.random() < 0.82, log_uniform(rng, 6, 15))
