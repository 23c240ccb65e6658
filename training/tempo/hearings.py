"""The ways in which a piece reaches Keyglass: as a file that someone cut, or played in a host."""

from typing import NamedTuple

import numpy as np

from synthesis.basics import RATE_HZ, Rng, log_uniform, pick, weighted

from .pieces import Piece


class Hearing(NamedTuple):
    takes: list[np.ndarray]
    is_file: bool


def _fitted(audio: np.ndarray, length_s: float) -> np.ndarray:
    samples = round(length_s * RATE_HZ)
    return np.pad(audio[:samples], (0, max(0, samples - len(audio))))


def _loop_file(rng: Rng, audio: np.ndarray, loop_s: float, beat_s: float) -> np.ndarray:
    loop = _fitted(audio, loop_s)
    if rng.random() < 0.4:
        # Its tail is folded round to its start.
        loop = loop + _fitted(audio[len(loop) :], loop_s)
    cut = weighted(rng, {"exact": 12, "padded": 4.5, "tail": 2, "bars": 0.5, "anywhere": 1})
    if cut == "padded":
        padding_s = rng.uniform(-0.012, pick(rng, [0.04, 0.1]))
        lead = np.zeros(int(max(0, padding_s) * rng.random() * RATE_HZ))
        return _fitted(np.concatenate([lead, loop]), loop_s + padding_s)
    if cut == "exact":
        return loop
    spare_s = {
        "tail": log_uniform(rng, 0.1, 3),
        "bars": beat_s * pick(rng, [1, 2, 4, 4, 8]),
        "anywhere": -rng.uniform(0, 0.4) * loop_s,
    }
    return _fitted(audio, loop_s + spare_s[cut])


def as_a_file(rng: Rng, piece: Piece) -> Hearing:
    audio, length_s = piece.audio, len(piece.audio) / RATE_HZ
    if piece.bpm and piece.loop_s:
        return Hearing([_loop_file(rng, audio, piece.loop_s, 60 / piece.bpm)], True)
    if piece.bpm:
        length_s = min(length_s, log_uniform(rng, 8, 60))
    elif rng.random() < 0.4:
        # Sound designers render one-shots and noise to whole bars too.
        bar_s = 240 / pick(rng, [120, 128, 140, 150, int(rng.integers(80, 175))])
        return Hearing(
            [_fitted(audio, bar_s * 2 ** max(0, round(np.log2(length_s / bar_s) - 0.25)))], True
        )
    length_s *= rng.uniform(0.9, 1)
    return Hearing([_fitted(audio, np.ceil(length_s) if rng.random() < 0.3 else length_s)], True)


def in_a_host(rng: Rng, piece: Piece) -> Hearing:
    """Up to some moment. A loop goes round, by itself or because the playhead jumps."""
    audio, samples = piece.audio, int(log_uniform(rng, 1.5, 40) * RATE_HZ)
    if piece.bpm is None:
        return Hearing([audio[: pick(rng, [samples // 2, len(audio)])]], False)
    if piece.loop_s is None:
        return Hearing([audio[rng.integers(max(1, len(audio) - samples)) :][:samples]], False)
    way = weighted(rng, {"in time": 6, "as it was cut": 2, "cycled": 2})
    loop = _fitted(audio, piece.loop_s)
    if way == "cycled":
        loop = loop[: max(len(loop) // pick(rng, [1, 2, 4]), int(1.4 * RATE_HZ))]
        return Hearing([loop[: samples - start] for start in range(0, samples, len(loop))], False)
    if way == "as it was cut":
        loop = as_a_file(rng, piece).takes[0]
    start = int(rng.integers(len(loop))) * (rng.random() < 0.3)
    return Hearing([np.resize(np.roll(loop, -start), samples)], False)
