"""A sung line as one unbroken contour, with the slides and breaths of a real take."""

import numpy as np
import scipy.ndimage

from .basics import RATE_HZ, Note, Rng, add, log_uniform, noise, normalised, pick, seconds
from .synths import HARMONICS, oscillator, vowel


def wander(rng: Rng, time: np.ndarray, step_s: float) -> np.ndarray:
    knots = np.arange(0, time[-1] + 2 * step_s, step_s)
    return np.interp(time, knots, rng.normal(0, 1, len(knots)))


def _scoop_s(rng: Rng, notes: list[Note]) -> float:
    """A note that stands alone is often found slowly."""
    return rng.uniform(0.03, 0.35 if len(notes) == 1 and notes[0].length > 1 else 0.1)


def _contour(
    rng: Rng, notes: list[Note], beat_s: float, time: np.ndarray, widest_vibrato: float
) -> np.ndarray:
    """The MIDI pitch at each moment."""
    starts_s = np.array([note.start * beat_s for note in notes])
    index = np.maximum(np.searchsorted(starts_s, time, side="right") - 1, 0)
    age_s = np.maximum(time - starts_s[index], 0)
    error, looseness = pick(rng, [0.03, 0.1, 0.18, 0.25]), rng.uniform(0, 1)
    targets = np.array([note.pitch for note in notes]) + rng.normal(0, error, len(notes))
    scoops = rng.normal(-1, 2, len(notes)) * looseness
    pitch = targets[index] + scoops[index] * np.exp(-age_s / _scoop_s(rng, notes))
    pitch = scipy.ndimage.uniform_filter1d(pitch, int(log_uniform(rng, 0.02, 0.22) * RATE_HZ))
    vibrato = np.minimum(1, age_s / 0.4) * np.sin(2 * np.pi * rng.uniform(4.5, 6.5) * time)
    pitch += widest_vibrato * rng.random() ** 2 * vibrato
    if len(notes) == 1:
        # With no other note to tune to, a singer drifts.
        pitch += rng.normal(0, 0.15) * wander(rng, time, 1.5)
    return pitch + error * (wander(rng, time, 0.12) + 0.5 * wander(rng, time, 0.02))


def sing(
    rng: Rng, notes: list[Note], beat_s: float, length_s: float, widest_vibrato: float = 0.72
) -> np.ndarray:
    """`widest_vibrato` is in semitones either way."""
    time = seconds(length_s)
    pitch, track = (
        _contour(rng, notes, beat_s, time, widest_vibrato),
        np.zeros(len(time), np.float32),
    )
    tilt, breath = rng.uniform(0, 1.8), log_uniform(rng, 0.005, 0.2)
    for note in notes:
        start_s = note.start * beat_s
        first = int(start_s * RATE_HZ)
        bend = pitch[first : first + int((note.length * beat_s + 0.05) * RATE_HZ)] - note.pitch
        if len(bend) < 2:
            break
        age_s, hz = time[: len(bend)], 440 * 2 ** ((note.pitch - 69) / 12)
        left_s = age_s[-1] - age_s
        bend = bend - (rng.random() < 0.3) * rng.uniform(0, 3) * np.exp(-left_s / 0.06)
        amplitudes = vowel(rng, HARMONICS * hz) / HARMONICS**tilt
        tone = oscillator(amplitudes / np.linalg.norm(amplitudes), hz, bend)
        consonant = np.exp(-age_s / 0.04) * (rng.random() < 0.5)
        sound = tone * (1 - consonant) + noise(rng, len(tone)) * (breath + 0.3 * consonant)
        add(track, start_s, sound * np.minimum(1, np.minimum(age_s, left_s) / 0.04), note.velocity)
    return normalised(track)
