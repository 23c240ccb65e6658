"""What all of the synthesis shares."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

RATE_HZ = 11025
Rng = np.random.Generator
T = TypeVar("T")
# From a MIDI pitch and a length in seconds to samples.
Instrument = Callable[[int, float], np.ndarray]


class Note(NamedTuple):
    start: float  # in beats, as is the length
    length: float
    pitch: int
    velocity: float = 1.0


def pick(rng: Rng, options: Sequence[T]) -> T:
    return options[int(rng.integers(len(options)))]


def weighted(rng: Rng, options: Mapping[T, float]) -> T:
    totals = np.cumsum(list(options.values()))
    return list(options)[int(np.searchsorted(totals, rng.random() * totals[-1]))]


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def seconds(length_s: float) -> np.ndarray:
    return np.arange(max(2, int(length_s * RATE_HZ)), dtype=np.float32) / RATE_HZ


def noise(rng: Rng, count: int) -> np.ndarray:
    return rng.standard_normal(count, dtype=np.float32)


def normalised(audio: np.ndarray) -> np.ndarray:
    """Scaled to a root mean square of one."""
    return audio / np.float32(np.sqrt(np.mean(audio * audio)) + 1e-9)


def add(track: np.ndarray, start_s: float, sound: np.ndarray, gain: float) -> None:
    target = track[max(0, int(start_s * RATE_HZ)) :][: len(sound)]
    target += np.float32(gain) * sound[: len(target)]


def play(
    notes: Sequence[Note], instrument: Instrument, beat_s: float, length_s: float
) -> np.ndarray:
    track = np.zeros(int(length_s * RATE_HZ), np.float32)
    sounds: dict[tuple[int, float], np.ndarray] = {}
    for note in notes:
        if note.start * beat_s < length_s:
            kind = (note.pitch, round(note.length * beat_s, 2))
            if kind not in sounds:
                sounds[kind] = instrument(*kind)
            add(track, note.start * beat_s, sounds[kind], note.velocity)
    return track
