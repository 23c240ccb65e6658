"""Where the beats of a performance really fall."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from synthesis.basics import Note, Rng, log_uniform

from .styles import Style

KNOTS = np.arange(0, 400, 4)


class Feel(NamedTuple):
    bpm: float
    pair: float  # the length in beats of two steps
    swing: float
    drift: np.ndarray  # in beats, at each of KNOTS
    looseness_s: float

    @property
    def beat_s(self) -> float:
        return 60 / self.bpm

    def played(self, rng: Rng, beats: np.ndarray) -> np.ndarray:
        """Notes that are written together stay together."""
        written, places = np.unique(beats, return_inverse=True)
        pairs, within = np.divmod(written / self.pair, 1)
        swung = self.pair * (pairs + np.interp(within, [0, 0.5, 1], [0, self.swing, 1]))
        errors = rng.normal(0, self.looseness_s / self.beat_s, len(swung))
        return np.maximum(swung + np.interp(swung, KNOTS, self.drift) + errors, 0)[places]

    def notes(self, rng: Rng, notes: Sequence[Note]) -> list[Note]:
        starts = self.played(rng, np.array([note.start for note in notes]))
        return [note._replace(start=float(s)) for note, s in zip(notes, starts, strict=True)]


def feel_of(rng: Rng, style: Style, bpm: float, has_a_click: bool) -> Feel:
    is_played = rng.random() < style.played
    swing = rng.uniform(*style.swing) if style.swing[0] > 0.5 or rng.random() < 0.5 else 0.5
    # Fast players even their swing out.
    swing -= (swing - 0.5) * max(0, bpm - 160) / 160
    wander = log_uniform(rng, 0.002, 0.012) * (is_played and not has_a_click)
    speeds = np.convolve(rng.normal(0, wander / 2, len(KNOTS) + 3), np.ones(4), "valid")
    looseness_s = log_uniform(rng, 0.003, 0.02) * is_played
    return Feel(bpm, 2 / style.steps, swing, 4 * (np.cumsum(speeds) - speeds[0]), looseness_s)
