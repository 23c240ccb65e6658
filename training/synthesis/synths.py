"""Random synthesiser patches, and a singer."""

from collections.abc import Callable

import numpy as np

from .basics import RATE_HZ, Instrument, Rng, log_uniform, noise, pick, seconds, weighted

TABLE = 4096
HARMONICS = np.arange(1, 129)
VOWELS_HZ = [
    (750, 1200, 2600),
    (500, 1900, 2600),
    (320, 2300, 3000),
    (480, 850, 2600),
    (340, 750, 2400),
]


def _hz(pitch: float) -> float:
    return float(440 * 2 ** ((pitch - 69) / 12))


def oscillator(amplitudes: np.ndarray, hz: float, bend: np.ndarray, start: float = 0) -> np.ndarray:
    """`bend` is in semitones, for each sample."""
    spectrum = np.concatenate([[0], amplitudes * (HARMONICS * hz < 0.48 * RATE_HZ)])
    table = (np.fft.irfft(-1j * spectrum, TABLE) * TABLE / 2).astype(np.float32)
    cycles = start + np.cumsum(np.exp2(bend / 12), dtype=np.float64) * (hz / RATE_HZ)
    return table[(cycles * TABLE).astype(np.int64) & (TABLE - 1)]


def _envelope(time: np.ndarray, length_s: float, attack_s: float, release_s: float) -> np.ndarray:
    return np.minimum(1, time / attack_s) * np.clip(1 - (time - length_s) / release_s, 0, 1) ** 2


def _waveform(rng: Rng) -> np.ndarray:
    n = HARMONICS
    shapes: list[Callable[[], np.ndarray]] = [
        lambda: 1 / n,
        lambda: 1 / n,
        lambda: n % 2 / n,
        lambda: n % 2 / n**2,
        lambda: np.sin(np.pi * n * rng.uniform(0.1, 0.45)) / n,
        lambda: rng.lognormal(0, 1, len(n)) / n ** rng.uniform(0.7, 2.5),
        lambda: (n == 1) + np.isin(n, [2, 3, 4, 6, 8]) * rng.random(len(n)) ** 2,
    ]
    return pick(rng, shapes)()


def synth(rng: Rng, role: str) -> Instrument:
    """`role` is bass, pad, pluck or lead."""
    wave = _waveform(rng)
    cutoff_hz = log_uniform(rng, 100, 2500) if role == "bass" else log_uniform(rng, 500, 6000)
    voices = weighted(rng, {1: 5, 2: 2, 3: 4 if role == "pad" else 1})
    spread = np.linspace(-1, 1, voices) * rng.uniform(0.03, 0.25) * (voices > 1)
    attack_s = log_uniform(rng, 0.02, 0.6) if role == "pad" else 0.004
    release_s = log_uniform(rng, 0.02, 0.1 if role == "bass" else 0.7)
    decay_s = log_uniform(rng, 0.1, 1) if role == "pluck" else log_uniform(rng, 0.6, 30)
    vibrato = rng.uniform(0, 0.25) * (role != "bass" and rng.random() < 0.3)
    vibrato_hz = log_uniform(rng, 0.7, 7)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time, hz = seconds(length_s + release_s), _hz(pitch)
        amplitudes = wave / np.sqrt(1 + (HARMONICS * hz / max(cutoff_hz, hz)) ** 4)
        bend = np.float32(vibrato) * np.sin(2 * np.pi * vibrato_hz * time)
        tone = np.sum(
            [oscillator(amplitudes, _hz(pitch + d), bend, rng.random()) for d in spread], 0
        )
        return tone * _envelope(time, length_s, attack_s, release_s) * np.exp(-time / decay_s)

    return sound


def sub_bass(rng: Rng) -> Instrument:
    """An 808: a sine that drops onto its pitch, more or less saturated."""
    drop, drop_s = rng.uniform(0, 24), log_uniform(rng, 0.005, 0.05)
    sag = rng.uniform(0, 0.6) * (rng.random() < 0.4)
    decay_s, drive, bias = log_uniform(rng, 0.3, 4), log_uniform(rng, 0.2, 8), rng.uniform(0, 0.4)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time = seconds(length_s + 0.03)
        bend = drop * np.exp(-time / drop_s) + sag * np.exp(-time / 0.25)
        tone = oscillator(HARMONICS == 1, _hz(pitch), bend) * np.exp(-time / decay_s)
        shaped = np.tanh(drive * tone + bias) - np.float32(np.tanh(bias))
        return shaped * _envelope(time, length_s, 0.002, 0.03)

    return sound


def vowel(rng: Rng, hz: np.ndarray) -> np.ndarray:
    """The gain of a random vowel at each frequency."""
    formants = np.array(pick(rng, VOWELS_HZ)) * rng.uniform(0.85, 1.2)
    peaks = 1 / (1 + ((hz[:, None] - formants) / [70, 100, 150]) ** 2)
    return peaks @ [1, rng.uniform(0.2, 1), rng.uniform(0.05, 0.5)] + 0.05


def singer(rng: Rng) -> Instrument:
    error = pick(rng, [0.02, 0.06, 0.12, 0.18])
    vibrato, vibrato_hz = rng.uniform(0, 0.9) ** 2, rng.uniform(4.5, 6.5)
    tilt, breath = rng.uniform(0.4, 1.6), log_uniform(rng, 0.003, 0.08)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time, hz = seconds(length_s + 0.06), _hz(pitch + rng.normal(0, error))
        knots = np.arange(0, time[-1] + 0.2, 0.15)
        bend = np.interp(time, knots, rng.normal(0, error, len(knots))).astype(np.float32)
        bend += rng.normal(-0.6, 1) * np.exp(-time / 0.05)
        bend += rng.normal(-0.4, 0.8) * np.exp((time - time[-1]) / 0.05)
        bend += vibrato * np.minimum(1, time / 0.5) * np.sin(2 * np.pi * vibrato_hz * time)
        amplitudes = vowel(rng, HARMONICS * hz) / HARMONICS**tilt
        tone = oscillator(amplitudes / np.linalg.norm(amplitudes), hz, bend)
        tone += breath * noise(rng, len(time)) * (1 + 8 * np.exp(-time / 0.03))
        return tone * _envelope(time, length_s, 0.03, 0.06)

    return sound
