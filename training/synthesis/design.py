"""What a sound designer does to a note: distorts it, sweeps it, shapes its level and bends it."""

from collections.abc import Callable

import numpy as np
import scipy.signal

from .basics import RATE_HZ, Rng, log_uniform, noise, normalised, pick, weighted
from .effects import distorted, filtered, resonance, through_a_pedal
from .synths import hertz

Effect = Callable[[Rng, np.ndarray], np.ndarray]


def _time(audio: np.ndarray) -> np.ndarray:
    return np.arange(len(audio), dtype=np.float32) / RATE_HZ


def _motion(rng: Rng, time: np.ndarray) -> np.ndarray:
    """A knob's way between 0 and 1."""
    turns = time * pick(rng, [log_uniform(rng, 0.5, 10), 1 / time[-1], 0.5 / time[-1]])
    shapes = [np.sin(np.pi * turns) ** 2, turns % 1, np.exp(-4 * (turns % 1))]
    return pick(rng, shapes).astype(np.float32)


def _read_at(audio: np.ndarray, places: np.ndarray) -> np.ndarray:
    fine = scipy.signal.resample_poly(audio, 4, 1)
    return np.interp(4 * places, np.arange(len(fine)), fine, 0, 0).astype(np.float32)


def _waveshaped(rng: Rng, audio: np.ndarray) -> np.ndarray:
    if rng.random() < 0.5:
        return distorted(audio, log_uniform(rng, 1, 20))
    fine = scipy.signal.resample_poly(normalised(audio), 3, 1) * log_uniform(rng, 0.7, 4)
    shaped = pick(rng, [np.sin(fine), np.clip(fine, -0.3, 1), abs(np.tanh(fine)) + fine / 8])
    return filtered(scipy.signal.resample_poly(shaped, 1, 3), 15, "highpass")


def _talking(rng: Rng, audio: np.ndarray) -> np.ndarray:
    """From one vowel's peaks to another's."""
    way, quality = _motion(rng, _time(audio)), rng.uniform(1.5, 6)
    low, high = (
        normalised(resonance(audio, log_uniform(rng, *hz), quality))
        for hz in ((100, 700), (400, 3500))
    )
    return rng.uniform(0, 1) * normalised(audio) + way * high + (1 - way) * low


def _flanged(rng: Rng, audio: np.ndarray) -> np.ndarray:
    lag = RATE_HZ * log_uniform(rng, 0.001, 0.02) * _motion(rng, _time(audio))
    delayed = _read_at(audio, np.arange(len(audio)) - scipy.signal.lfilter([0.01], [1, -0.99], lag))
    return audio + pick(rng, [-1, 1]) * delayed


def _metallic(rng: Rng, audio: np.ndarray) -> np.ndarray:
    """An echo so short that it rings, at a pitch of its own."""
    feedback = np.zeros(int(RATE_HZ * log_uniform(rng, 0.001, 0.03)))
    feedback[0], feedback[-1] = 1, pick(rng, [-1, 1]) * rng.uniform(0.4, 0.85)
    return scipy.signal.lfilter([1], feedback, audio).astype(np.float32)


def _shifted(rng: Rng, audio: np.ndarray) -> np.ndarray:
    """Its top moves by so many hertz, which leaves no harmonics there."""
    edge_hz, time = log_uniform(rng, 120, 900), _time(audio)
    hz = rng.normal(0, 40) * pick(rng, [np.ones_like(time), _motion(rng, time)])
    top = scipy.signal.hilbert(filtered(audio, edge_hz, "highpass"))
    moved = (top * np.exp(2j * np.pi * np.cumsum(hz) / RATE_HZ)).real.astype(np.float32)
    return filtered(audio, edge_hz, "lowpass") + moved


def _squashed(rng: Rng, audio: np.ndarray) -> np.ndarray:
    """A compressor in each of three bands, which brings up whatever is quiet."""
    low, high = filtered(audio, 120, "lowpass"), filtered(audio, 2000, "highpass")
    ratio, total = rng.uniform(0.15, 0.4), np.zeros_like(audio)
    for band in (low, audio - low - high, high):
        power = scipy.signal.lfilter([0.003], [1, -0.997], band * band)
        total += np.tanh(band * (power + 1e-4 * audio.var() + 1e-12) ** -ratio / 4)
    return total


def _noisy(rng: Rng, audio: np.ndarray) -> np.ndarray:
    hiss = filtered(noise(rng, len(audio)), log_uniform(rng, 60, 3000), "highpass")
    return audio + log_uniform(rng, 0.1, 1.2) * hiss * abs(audio)


def _thinned(rng: Rng, audio: np.ndarray) -> np.ndarray:
    return filtered(audio, log_uniform(rng, 70, 900), "highpass")


def _dulled(rng: Rng, audio: np.ndarray) -> np.ndarray:
    return filtered(audio, log_uniform(rng, 90, 1500), "lowpass")


EFFECTS: dict[Effect, float] = {
    _waveshaped: 6,
    _talking: 3,
    _flanged: 2.5,
    _metallic: 1.5,
    _shifted: 1.5,
    _squashed: 3,
    _noisy: 2,
    _thinned: 1.5,
    _dulled: 2,
    through_a_pedal: 2,
}


def mangled(rng: Rng, audio: np.ndarray, most: int) -> np.ndarray:
    """Through a chain of up to `most` effects."""
    for _ in range(rng.integers(most + 1)):
        audio = normalised(weighted(rng, EFFECTS)(rng, audio))
    return audio


def periodicity(audio: np.ndarray, pitch: int) -> float:
    """From 0 to 1: how well it matches itself after one, two or four of that pitch's cycles."""
    match = scipy.signal.fftconvolve(audio, audio[::-1])[len(audio) - 1 :]
    match = scipy.signal.resample_poly(match[: RATE_HZ // 4], 4, 1) / (match[0] + 1e-12)
    lags = 4 * RATE_HZ / hertz(pitch) * np.outer([1, 2, 4], np.linspace(0.98, 1.02, 9))
    return float(np.interp(lags, np.arange(len(match)), match, right=0).max())


def bend(rng: Rng, length_s: float, depth: float) -> np.ndarray:
    """In semitones from the key that is held, for each sample. `depth` is 1 for a bass."""
    time = np.arange(int(length_s * RATE_HZ) + 1) / RATE_HZ
    way, start = time / length_s, rng.uniform(0.3, 0.85)
    late = np.clip((way - start) / (1 - start), 0, 1) ** pick(rng, [1, 2])
    settling = np.exp(-time / min(log_uniform(rng, 0.01, 0.3), length_s / 4))
    wobble = np.sin(2 * np.pi * log_uniform(rng, 1, 9) * time + pick(rng, [0, rng.uniform(0, 6)]))
    arch = np.sin(np.pi * way) ** 2
    gestures = [
        (9, 0 * time),
        (3, log_uniform(rng, 1, 36) * settling),
        (1, -log_uniform(rng, 1, 12) * settling),
        (2, -log_uniform(rng, 1, 24) * late),
        (0.5, log_uniform(rng, 1, 12) * late),
        (1.5, log_uniform(rng, 0.2, 2) * wobble),
        (1.5 * depth, log_uniform(rng, 0.5, 6) * (rng.uniform(0.4, 1.1) - way)),
        (0.5 * depth, log_uniform(rng, 0.5, 5) * (way - rng.uniform(0.4, 1))),
        (0.7, rng.normal(0, 2) * (arch - rng.integers(2))),
        (0.6 * depth, 12.0 * (abs(way - start) < 0.25)),
        (depth, rng.uniform(6, 26) * np.exp(-rng.uniform(3, 9) * way) - rng.uniform(0, 5) * way),
    ]
    odds = np.array([odds for odds, _ in gestures])
    chosen = rng.choice(len(gestures), pick(rng, [1, 1, 1, 2]), False, odds / odds.sum())
    semitones = np.sum([gestures[index][1] for index in chosen], axis=0)
    # No jump is quite at once.
    return scipy.signal.filtfilt([0.01], [1, -0.99], semitones)


def bent(source: Callable[[float], np.ndarray], semitones: np.ndarray) -> np.ndarray:
    """`source` gives a steady sound of at least so many seconds."""
    places = np.cumsum(np.exp2(semitones / 12))
    return _read_at(source(float(places[-1] / RATE_HZ)), places)


def shaped(rng: Rng, audio: np.ndarray, is_pluck: bool) -> np.ndarray:
    """With the level of a pluck, or of a note that is held, swells or stutters."""
    time = _time(audio)
    if is_pluck:
        level = np.exp(-time / log_uniform(rng, 0.03, 0.3)) + log_uniform(rng, 0.001, 0.1)
    else:
        held = np.ones_like(time)
        swell = np.sin(np.pi * (time / time[-1]) ** log_uniform(rng, 0.4, 2)).clip(0) ** 0.7
        level = pick(rng, [held, held, swell, 0.03 + _motion(rng, time), 1 - time / time[-1]])
    edges = np.minimum(time / 0.002, (time[-1] - time) / log_uniform(rng, 0.005, 0.06))
    return audio * level * edges.clip(0, 1)
