"""Noise, rain, wavetables, hum, sweeps and speech."""

import numpy as np
import scipy.signal

from .basics import RATE_HZ, Rng, add, log_uniform, noise, normalised, pick, seconds, weighted
from .effects import filtered, resonance
from .synths import HARMONICS, oscillator, vowel, waveform

# In semitones.
SWEEP_VOICES: list[list[float]] = [[0], [0], [0], [-0.2, 0, 0.2], [0, 7], [0, 12], [0, 3, 7]]


def hiss(rng: Rng, length_s: float) -> np.ndarray:
    """Coloured noise, steady or in swells, perhaps with crackle."""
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
    knots = np.linspace(0, length_s, pick(rng, [2, 4, 20]))
    return normalised(audio * np.exp(np.interp(time, knots, rng.normal(0, 1, len(knots)))))


def steady_noise(rng: Rng, length_s: float) -> np.ndarray:
    """White, pink or brown, and perhaps through a resonant filter that sweeps."""
    time = seconds(length_s)
    spectrum = np.fft.rfft(noise(rng, len(time)))
    spectrum /= np.maximum(np.fft.rfftfreq(len(time), 1 / RATE_HZ), 15) ** pick(rng, [0, 0, 0.5, 1])
    audio = normalised(np.fft.irfft(spectrum, len(time)).astype(np.float32))
    if rng.random() < 0.4:
        transform = scipy.signal.ShortTimeFFT.from_window("hann", RATE_HZ, 512, 384)
        frames = transform.stft(np.pad(audio, (0, 512)))
        first_hz, last_hz = log_uniform(rng, 100, 9000), log_uniform(rng, 100, 9000)
        centres_hz = np.geomspace(first_hz, last_hz, frames.shape[1])
        ratios = transform.f[:, None] / centres_hz
        frames *= 1 / abs(1 - ratios**2 + 1j * ratios / log_uniform(rng, 0.7, 8))
        audio = normalised(transform.istft(frames)[: len(time)].astype(np.float32))
    return audio * np.exp(pick(rng, [0, 0, 0, -4, 3]) * time / length_s)


def rain(rng: Rng, length_s: float) -> np.ndarray:
    """Drops, or a record's or a fire's crackle: small things that happen at random."""
    time = seconds(length_s)
    track, rings = np.zeros(len(time), np.float32), rng.random() < 0.5
    middle_hz, longest_s = log_uniform(rng, 400, 3000), log_uniform(rng, 0.002, 0.04)
    for start_s in rng.uniform(0, length_s, 1 + int(length_s * log_uniform(rng, 2, 150))):
        drop = seconds(4 * longest_s * rng.uniform(0.3, 1))
        phase = 2 * np.pi * min(middle_hz * rng.lognormal(0, 0.5), 4000) * drop * (1 + 2 * drop)
        body = np.sin(phase) if rings else noise(rng, len(drop))
        add(track, start_s, body * np.exp(-4 * drop / drop[-1]), rng.lognormal(0, 1))
    track = normalised(filtered(track, log_uniform(rng, 1000, 9000), "lowpass"))
    return track + steady_noise(rng, length_s) * log_uniform(rng, 0.01, 2)


def wavetable(rng: Rng) -> np.ndarray:
    """A synthesiser's table, played as if it were a sound: each cycle a little unlike the last."""
    size = pick(rng, [512, 512, 512, 470, 256, 1024])  # 2048 at 44.1 kHz is the usual one
    count = int(weighted(rng, {256: 5, 128: 2, 64: 2, 32: 1, 16: 1, 8: 1}))
    n, way = np.arange(1, size // 2 + 1), np.linspace(0, 1, count)[:, None]
    if rng.random() < 0.35:
        # Frequency modulation or hard sync, more and more.
        turn, ratio = np.arange(8 * size) / (8 * size), rng.integers(1, 24)
        bent = pick(rng, [way * np.sin(2 * np.pi * ratio * turn), way * ratio * turn])
        spectra = np.fft.rfft(np.sin(2 * np.pi * (turn + bent * rng.uniform(0.3, 3))))[:, n]
    else:
        knots = pick(rng, [2, 3, 5, 16])
        shapes = rng.lognormal(0, rng.uniform(0, 2.5), (knots, len(n))) / n ** rng.uniform(0.3, 1.8)
        shapes *= rng.random(shapes.shape) < pick(rng, [1, 1, 0.5, 0.1]) + (n == 1)
        spectra = np.maximum(1 - abs(way * (knots - 1) - np.arange(knots)), 0) @ shapes
        formant = log_uniform(rng, 2, 60) * log_uniform(rng, 0.2, 5) ** way
        spectra *= 1 + pick(rng, [0, 3, 20]) / (1 + (6 * np.log(n / formant)) ** 2)
        spectra = spectra * np.exp(2j * np.pi * rng.random(len(n)) * rng.integers(2))
    cycles = np.fft.irfft(np.pad(spectra, ((0, 0), (1, 0))), size)
    return (cycles / abs(cycles).max(1, keepdims=True)).astype(np.float32).ravel()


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


def hum(rng: Rng, length_s: float) -> np.ndarray:
    """What a recording holds after its sound has died away: the mains, a fan, and hiss."""
    time = seconds(length_s)
    slope = rng.lognormal(0, rng.uniform(0, 1.2), len(HARMONICS)) / HARMONICS ** rng.uniform(0.5, 3)
    amplitudes = slope * (pick(rng, [1, 3, 6, 12, 12, 40]) >= HARMONICS)
    audio = normalised(oscillator(amplitudes, pick(rng, [50, 50, 60, 60, 100, 120]), 0 * time))
    for _ in range(pick(rng, [0, 0, 1, 3])):
        audio += np.sin(2 * np.pi * log_uniform(rng, 30, 2000) * time) * log_uniform(rng, 0.05, 1)
    return audio + hiss(rng, length_s) * log_uniform(rng, 0.003, 1.5)


def sweep(rng: Rng, length_s: float) -> np.ndarray:
    """A riser, a fall, a siren or a test sweep, whose pitch never rests."""
    time = seconds(length_s)
    semitones = min(110, max(8, length_s * log_uniform(rng, 1.5, 30)))
    progress = (time / length_s) ** pick(rng, [1, 1, 1, rng.uniform(0.7, 1.6)])
    if rng.random() < 0.12:
        progress = abs(2 * (time / log_uniform(rng, 0.4, 3) % 1) - 1)
        semitones = rng.uniform(6, 24)
    elif rng.random() < 0.35:
        progress = 1 - progress
    # What never leaves the bass is a bass that dives.
    lowest_hz = max(20, log_uniform(rng, 400, 2500) * 2 ** (-semitones / 12))
    wave = waveform(rng) if rng.random() < 0.7 else 1.0 * (HARMONICS == 1)
    intervals = pick(rng, SWEEP_VOICES)
    audio = np.zeros(len(time), np.float32)
    for interval in intervals:
        hz = lowest_hz * np.exp2((interval + semitones * progress) / 12)
        phase = 2 * np.pi * (np.cumsum(hz, dtype=np.float64) / RATE_HZ % 1).astype(np.float32)
        # Harmonic by harmonic, so that each stops before it would alias.
        for n in np.flatnonzero(wave[:16]) + 1:
            audio += wave[n - 1] * np.sin(int(n) * phase) * np.clip((5400 - n * hz) / 400, 0, 1)
    if rng.random() < 0.2:
        audio *= 0.55 + 0.45 * np.sin(2 * np.pi * rng.uniform(2, 12) * time)
    audio = normalised(audio) + hiss(rng, length_s) * log_uniform(rng, 0.1, 2) * rng.integers(2)
    return audio * np.exp(pick(rng, [0, 0, -2, 3]) * time / length_s)
