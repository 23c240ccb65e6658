"""Filters, rooms, echoes and distortion."""

import numpy as np
import scipy.signal

from .basics import RATE_HZ, Rng, add, log_uniform, noise, normalised, pick, seconds


def filtered(audio: np.ndarray, cutoff_hz: float, kind: str) -> np.ndarray:
    sections = scipy.signal.butter(2, min(cutoff_hz, 5000), kind, fs=RATE_HZ, output="sos")
    return scipy.signal.sosfilt(sections, audio).astype(np.float32)


def resonance(audio: np.ndarray, centre_hz: float, quality: float) -> np.ndarray:
    numerator, denominator = scipy.signal.iirpeak(centre_hz, quality, fs=RATE_HZ)
    return scipy.signal.lfilter(numerator, denominator, audio).astype(np.float32)


def distorted(audio: np.ndarray, drive: float) -> np.ndarray:
    """Oversampled, or the new harmonics would fold back out of tune."""
    fine = scipy.signal.resample_poly(normalised(audio), 3, 1)
    return scipy.signal.resample_poly(np.tanh(np.float32(drive) * fine + 0.2) - np.tanh(0.2), 1, 3)


def reverb(rng: Rng, audio: np.ndarray) -> np.ndarray:
    time = seconds(log_uniform(rng, 0.3, 3))
    room = noise(rng, len(time)) * np.exp(-6 * time / time[-1])
    room *= log_uniform(rng, 0.1, 1.2) / np.linalg.norm(room)
    room[0] = 1
    return scipy.signal.oaconvolve(audio, room)[: len(audio)]


def _wavering(rng: Rng, audio: np.ndarray) -> np.ndarray:
    """A worn tape, or with the dry sound, a chorus."""
    places, rate = np.arange(len(audio)), 2 * np.pi * log_uniform(rng, 0.3, 4) / RATE_HZ
    lag = rng.uniform(0.002, 0.012) / rate * (1 - np.cos(rate * places))
    return np.interp(places - lag, places, audio).astype(np.float32) + audio * int(rng.integers(2))


def treated(rng: Rng, audio: np.ndarray, beat_s: float) -> np.ndarray:
    """One part through whatever a producer might put on its channel."""
    if rng.random() < 0.15:
        audio = distorted(audio, log_uniform(rng, 0.3, 3))
    if rng.random() < 0.2:
        audio = filtered(audio, log_uniform(rng, 500, 3000), "lowpass")
    if rng.random() < 0.08:
        audio = _wavering(rng, audio)
    if rng.random() < 0.15:
        add(audio, beat_s * pick(rng, [0.5, 0.75, 1]), audio.copy(), rng.uniform(0.2, 0.5))
    if rng.random() < 0.1:
        beat = np.arange(len(audio), dtype=np.float32) / (RATE_HZ * beat_s) % 1
        audio = audio * np.minimum(1, 0.1 + 2 * beat)
    return normalised(audio)


def detuned(audio: np.ndarray, cents: float) -> np.ndarray:
    places = np.arange(0, len(audio) - 1, 2 ** (cents / 1200))
    fine = scipy.signal.resample_poly(audio, 4, 1)
    return np.interp(4 * places, np.arange(len(fine)), fine).astype(np.float32)
