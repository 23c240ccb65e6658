"""Filters, rooms, echoes and distortion."""

import numpy as np
import pedalboard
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


def through_a_pedal(rng: Rng, audio: np.ndarray) -> np.ndarray:
    """One of JUCE's effects, which many real plugins are made of."""
    rate_hz, mix = log_uniform(rng, 0.1, 4), rng.uniform(0.3, 0.7)
    pedals = [
        pedalboard.Chorus(rate_hz, rng.uniform(0.05, 0.25), rng.uniform(2, 15), 0.2, mix),
        pedalboard.Phaser(rate_hz, rng.uniform(0.3, 0.9), log_uniform(rng, 300, 1500), 0.5, mix),
        pedalboard.LadderFilter(
            cutoff_hz=log_uniform(rng, 300, 4000), resonance=rng.uniform(0, 0.7), drive=2
        ),
        pedalboard.Reverb(rng.uniform(0.5, 0.98), rng.random(), mix, 1 - mix),
        pedalboard.Delay(log_uniform(rng, 0.02, 0.5), rng.uniform(0.2, 0.6), mix / 2),
        pedalboard.Compressor(-40, 8, 2, 60),
        pedalboard.Bitcrush(rng.uniform(4, 8)),
    ]
    return pick(rng, pedals)((normalised(audio) / 5).astype(np.float32), RATE_HZ)


def treated(rng: Rng, audio: np.ndarray, beat_s: float) -> np.ndarray:
    """One part through whatever a producer might put on its channel."""
    if rng.random() < 0.15:
        audio = distorted(audio, log_uniform(rng, 0.3, 3))
    if rng.random() < 0.2:
        audio = filtered(audio, log_uniform(rng, 500, 3000), "lowpass")
    if rng.random() < 0.25:
        audio = through_a_pedal(rng, audio)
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
