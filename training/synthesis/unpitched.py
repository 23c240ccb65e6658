"""Drums, noise and speech."""

import numpy as np

from .basics import RATE_HZ, Rng, add, log_uniform, noise, normalised, pick, seconds
from .effects import filtered, resonance
from .sampler import Sampler
from .synths import HARMONICS, oscillator, vowel


def _drum_machine(rng: Rng, depth: float) -> np.ndarray:
    """A kick, a snare or a hat, as `depth` goes from 0 to 1."""
    time = seconds(0.7)
    hiss = noise(rng, len(time)) * np.exp(-time / log_uniform(rng, 0.01, 0.15))
    if depth > 0.6:
        return filtered(hiss, rng.uniform(2000, 5000), "highpass") / 2
    hz = rng.uniform(38, 75) if depth < 0.15 else rng.uniform(130, 300)
    bend = rng.uniform(5, 36) * np.exp(-time / log_uniform(rng, 0.015, 0.12))
    decay_s = log_uniform(rng, 0.03, 0.16 if depth < 0.15 else 0.07)
    body = oscillator(HARMONICS == 1, hz, bend) * np.exp(-time / decay_s)
    return np.tanh(rng.uniform(1, 3) * body) + hiss * (0.02 if depth < 0.15 else 0.4)


def hit(rng: Rng, sampler: Sampler, low: float = 0, high: float = 1) -> np.ndarray:
    if rng.random() < 0.3:
        return _drum_machine(rng, rng.uniform(low, high))
    sample = sampler.drum(rng, low, high)
    places = np.arange(0, len(sample) - 1, 2 ** rng.normal(0, 0.15))
    retuned = np.interp(places, np.arange(len(sample)), sample).astype(np.float32)
    return retuned * np.exp(
        -np.arange(len(places), dtype=np.float32) / RATE_HZ / log_uniform(rng, 0.15, 3)
    )


def beat(rng: Rng, sampler: Sampler, beat_s: float, length_s: float) -> np.ndarray:
    steps = np.arange(32)
    voices = [
        (hit(rng, sampler, 0, 0.14), steps % pick(rng, [4, 8, 16]) == 0, 1.0),
        (hit(rng, sampler, 0.25, 0.75), steps % 8 == 4, 0.7),
        (hit(rng, sampler, 0.75, 1), steps % pick(rng, [1, 2, 2, 4]) == 0, 0.25),
    ]
    voices = [voice for voice in voices if rng.random() < 0.85]
    extras = pick(rng, [0, 0, 1, 2, 4]) if voices else 3
    voices += [(hit(rng, sampler), steps == rng.integers(32), 0.5) for _ in range(extras)]
    track = np.zeros(int(length_s * RATE_HZ), np.float32)
    for sound, pattern, gain in voices:
        pattern = pattern | (rng.random(32) < rng.uniform(0, 0.2))
        gain *= log_uniform(rng, 0.5, 2)
        for step in range(int(4 * length_s / beat_s)):
            if pattern[step % 32]:
                add(track, step * beat_s / 4, sound, gain * rng.uniform(0.6, 1))
    return normalised(track)


def hiss(rng: Rng, length_s: float) -> np.ndarray:
    """Coloured noise, steady or in swells, perhaps with crackle or a sweep."""
    time = seconds(length_s)
    audio = noise(rng, len(time))
    if rng.random() < 0.25:
        audio *= 0.05 + 10 * (rng.random(len(time)) < log_uniform(rng, 3e-4, 1e-2))
    spectrum = np.fft.rfft(audio)
    octaves = np.log2(np.maximum(np.fft.rfftfreq(len(time), 1 / RATE_HZ), 20) / 20)
    gains = np.interp(octaves, np.arange(9), np.cumsum(rng.normal(-0.25, 0.6, 9)))
    audio = normalised(np.fft.irfft(spectrum * np.exp(gains), len(time)).astype(np.float32))
    if rng.random() < 0.2:
        audio += 2 * resonance(audio, log_uniform(rng, 100, 4000), rng.uniform(1, 8))
    if rng.random() < 0.2:
        sweep = time / length_s * rng.uniform(20, 50) * pick(rng, [-1, 1])
        audio += oscillator(1 / HARMONICS**2, log_uniform(rng, 150, 600), sweep) * rng.uniform(0, 3)
    knots = np.linspace(0, length_s, pick(rng, [2, 4, 20]))
    return normalised(audio * np.exp(np.interp(time, knots, rng.normal(0, 1, len(knots)))))


def speech(rng: Rng, length_s: float, whispered: bool) -> np.ndarray:
    track = np.zeros(int(length_s * RATE_HZ), np.float32)
    start_s, hz = 0.0, log_uniform(rng, 90, 240)
    while start_s < length_s:
        time = seconds(log_uniform(rng, 0.08, 0.5 if whispered else 0.28))
        if whispered or rng.random() < 0.2:
            spectrum = np.fft.rfft(noise(rng, len(time)))
            gains = vowel(rng, np.fft.rfftfreq(len(time), 1 / RATE_HZ))
            syllable = np.fft.irfft(spectrum * gains, len(time))
        else:
            bend = rng.normal(0, 2) + time / time[-1] * rng.normal(-1, 3)
            syllable = oscillator(vowel(rng, HARMONICS * hz) / HARMONICS, hz, bend)
        add(
            track, start_s, normalised(syllable * np.hanning(len(time)) ** 0.5), rng.uniform(0.3, 1)
        )
        start_s += time[-1] + pick(rng, [0, 0, 0.03, 0.2])
    return normalised(track)
