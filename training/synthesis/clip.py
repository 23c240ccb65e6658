"""A finished sound, and what is known about it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

import labels

from .basics import Note


class Span(NamedTuple):
    start_s: float
    end_s: float
    column: int  # a chord's, or labels.NO_CHORD


ALWAYS_NO_CHORD = (Span(0, np.inf, labels.NO_CHORD),)


class Clip(NamedTuple):
    audio: np.ndarray
    answer: Mapping[int, float]  # chances, by the column of a key, a root or no key
    notes: Sequence[Note] = ()  # with a second as the beat, and the earliest first
    chords: Sequence[Span] = ALWAYS_NO_CHORD

    @property
    def several_notes_s(self) -> float:
        """Before this, a clip in a key is still a single note."""
        others = (note.start for note in self.notes if (note.pitch - self.notes[0].pitch) % 12)
        return next(others, np.inf)

    def faster(self, audio: np.ndarray) -> "Clip":
        """For `audio`, which is this clip at another speed."""
        scale = len(audio) / len(self.audio)
        notes = [n._replace(start=n.start * scale, length=n.length * scale) for n in self.notes]
        chords = [Span(start * scale, end * scale, column) for start, end, column in self.chords]
        return Clip(audio, self.answer, notes, chords)

    def truth(self, centres_s: np.ndarray) -> np.ndarray:
        """A row of labels for each frame."""
        rows = np.zeros((len(centres_s), labels.COLUMNS), np.float32)
        rows[:, list(self.answer)] = list(self.answer.values())
        for start_s, end_s, column in self.chords:
            rows[(centres_s >= start_s - 0.01) & (centres_s < end_s - 0.01), column] = 1
        for note in self.notes:
            near = (centres_s > note.start - 0.1) & (centres_s < note.start + note.length + 0.1)
            rows[near, labels.SOUNDING.start + note.pitch % 12] = 1
        rows[:, labels.PITCHED] = rows[:, labels.SOUNDING].any(axis=1)
        rows[:, labels.UNPITCHED] = not self.notes
        # A rest may hold the last notes' echoes.
        rows[:, labels.SOUNDING_IS_KNOWN] = rows[:, labels.PITCHED] + rows[:, labels.UNPITCHED]
        return rows


def unpitched_clip(audio: np.ndarray) -> Clip:
    return Clip(audio, {labels.NO_KEY: 1})
