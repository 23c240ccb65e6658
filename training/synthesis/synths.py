"""Random synthesiser patches, a struck string, and a singer."""

from collections.abc import Callable

import numpy as np
import scipy.signal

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


def hertz(pitch: float) -> float:
    return float(440 * 2 ** ((pitch - 69) / 12))


def oscillator(amplitudes: np.ndarray, hz: float, bend: np.ndarray, start: float = 0) -> np.ndarray:
    """`bend` is in semitones, for each sample."""
    spectrum = np.concatenate([[0], amplitudes * (HARMONICS * hz < 0.48 * RATE_HZ)])
    table = (np.fft.irfft(-1j * spectrum, TABLE) * TABLE / 2).astype(np.float32)
    cycles = start + np.cumsum(np.exp2(bend / 12), dtype=np.float64) * (hz / RATE_HZ)
    return table[(cycles * TABLE).astype(np.int64) & (TABLE - 1)]


def envelope(time: np.ndarray, length_s: float, attack_s: float, release_s: float) -> np.ndarray:
    return np.minimum(1, time / attack_s) * np.clip(1 - (time - length_s) / release_s, 0, 1) ** 2


def waveform(rng: Rng) -> np.ndarray:
    n = HARMONICS
    shapes: list[Callable[[], np.ndarray]] = [
        lambda: 1 / n,
        lambda: 1 / n,
        lambda: n % 2 / n,
        lambda: n % 2 / n**2,
        lambda: np.sin(np.pi * n * rng.uniform(0.1, 0.45)) / n,
        lambda: rng.lognormal(0, 1, len(n)) / n ** rng.uniform(0.7, 2.5),
        lambda: rng.uniform(0.3, 0.85) ** n,
        lambda: (n == 1) + np.isin(n, [2, 3, 4, 6, 8]) * rng.random(len(n)) ** 2,
    ]
    return pick(rng, shapes)()


def synth(rng: Rng, role: str) -> Instrument:
    """`role` is bass, pad, pluck or lead."""
    wave = waveform(rng)
    cutoff_hz = log_uniform(rng, 100, 4000) if role == "bass" else log_uniform(rng, 500, 9000)
    voices = weighted(rng, {1: 5, 2: 2, 3: 4 if role == "pad" else 1})
    spread = np.linspace(-1, 1, voices) * log_uniform(rng, 0.03, 0.35) * (voices > 1)
    attack_s = log_uniform(rng, 0.02, 0.6) if role == "pad" else 0.004
    release_s = log_uniform(rng, 0.02, 0.1 if role == "bass" else 0.7)
    decay_s = log_uniform(rng, 0.1, 1) if role == "pluck" else log_uniform(rng, 0.6, 30)
    vibrato = rng.uniform(0, 0.25) * (role != "bass" and rng.random() < 0.3)
    vibrato_hz = log_uniform(rng, 0.7, 7)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time, hz = seconds(length_s + release_s), hertz(pitch)
        amplitudes = wave / np.sqrt(1 + (HARMONICS * hz / max(cutoff_hz, hz)) ** 4)
        bend = np.float32(vibrato) * np.sin(2 * np.pi * vibrato_hz * time)
        tone = np.sum(
            [oscillator(amplitudes, hertz(pitch + d), bend, rng.random()) for d in spread], 0
        )
        return tone * envelope(time, length_s, attack_s, release_s) * np.exp(-time / decay_s)

    return sound


def unison(rng: Rng, widest: float = 0.5) -> Instrument:
    """Detuned copies of one wave, which beat like clockwork: a Reese bass, or a supersaw."""
    wave = waveform(rng) * (pick(rng, [1, 6, 30, 128, 128]) >= HARMONICS)
    voices = weighted(rng, {2: 6, 3: 2, 5: 1, 7: 1})
    spread = np.linspace(-1, 1, voices) * log_uniform(rng, 0.02, widest)
    phases = rng.random(len(spread)) * rng.integers(2)
    cutoff_hz, decay_s = log_uniform(rng, 200, 20000), log_uniform(rng, 3, 300)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time, hz = seconds(length_s + 0.02), hertz(pitch)
        amplitudes = wave / np.sqrt(1 + (HARMONICS * hz / max(cutoff_hz, hz)) ** 4)
        voices = zip(pitch + spread, phases, strict=True)
        tone = np.sum([oscillator(amplitudes, hertz(p), 0 * time, phase) for p, phase in voices], 0)
        return tone * envelope(time, length_s, 0.005, 0.02) * np.exp(-time / decay_s)

    return sound


def modulated(rng: Rng) -> Instrument:
    """FM: a chain of sines, each of which bends the next one's phase. It has any harmonics."""
    ratios = [pick(rng, [1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 12]) for _ in range(pick(rng, [1, 1, 2]))]
    depths = [log_uniform(rng, 0.7, 8) for _ in ratios]
    wobble_hz, decay_s = log_uniform(rng, 0.5, 9), log_uniform(rng, 0.05, 2)
    shape, least, is_gated = rng.integers(3), rng.random() ** 3, rng.random() < 0.4

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time = np.arange(4 * len(seconds(length_s + 0.02))) / (4 * RATE_HZ)
        ways = np.sin(np.pi * wobble_hz * time) ** 2, np.exp(-time / decay_s), np.ones_like(time)
        way, phase = least + (1 - least) * ways[shape], 2 * np.pi * hertz(pitch) * time
        bend = np.zeros_like(time)
        for ratio, depth in zip(ratios, depths, strict=True):
            bend = depth * way * np.sin(ratio * phase + bend / 3)
        tone = np.sin(phase + bend) * envelope(time, length_s, 0.003, 0.02) * way**is_gated
        return scipy.signal.resample_poly(tone, 1, 4).astype(np.float32)

    return sound


def struck_string(rng: Rng) -> Instrument:
    """A piano or a guitar: partials that run sharp, beat, and die away from the top."""
    stiffness, place = log_uniform(rng, 2e-5, 5e-4), rng.uniform(0.08, 0.3)
    tilt, sustain_s = rng.uniform(0.6, 2), log_uniform(rng, 0.6, 4)
    body_hz = log_uniform(rng, 50, 200)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        # Pianos are tuned wide, to suit their sharp partials.
        time, hz = seconds(length_s + 0.08), hertz(pitch + ((pitch - 64) / 44) ** 3 * 0.3)
        n = HARMONICS[:24]
        partials_hz = hz * n * np.sqrt(1 + stiffness * max(1, hz / 260) ** 1.5 * (n * n - 1))
        levels = np.sin(np.pi * n * place) / n**tilt * rng.lognormal(0, 0.4, len(n))
        levels /= 1 + (body_hz / partials_hz) ** 4
        tone = np.zeros(len(time), np.float32)
        for partial_hz, level in zip(partials_hz.tolist(), levels.tolist(), strict=True):
            if partial_hz < 0.48 * RATE_HZ:
                beating = 1 + 0.4 * np.cos(rng.uniform(0.5, 8) * time)
                fade = np.exp(-time * (0.5 + (partial_hz + hz) / 1000) / sustain_s)
                tone += level * beating * fade * np.sin(2 * np.pi * partial_hz * time)
        return tone / float(np.linalg.norm(levels)) * envelope(time, length_s, 0.002, 0.08)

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
        time, hz = seconds(length_s + 0.06), hertz(pitch + rng.normal(0, error))
        knots = np.arange(0, time[-1] + 0.2, 0.15)
        bend = np.interp(time, knots, rng.normal(0, error, len(knots))).astype(np.float32)
        bend += rng.normal(-0.6, 1) * np.exp(-time / 0.05)
        bend += rng.normal(-0.4, 0.8) * np.exp((time - time[-1]) / 0.05)
        bend += vibrato * np.minimum(1, time / 0.5) * np.sin(2 * np.pi * vibrato_hz * time)
        amplitudes = vowel(rng, HARMONICS * hz) / HARMONICS**tilt
        tone = oscillator(amplitudes / np.linalg.norm(amplitudes), hz, bend)
        tone += breath * noise(rng, len(time)) * (1 + 8 * np.exp(-time / 0.03))
        return tone * envelope(time, length_s, 0.03, 0.06)

    return sound
