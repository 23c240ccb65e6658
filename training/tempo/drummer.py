"""Plays a style's patterns on a random kit."""

import numpy as np

from synthesis import drums, effects
from synthesis.basics import RATE_HZ, Rng, add, log_uniform, normalised, pick
from synthesis.sampler import Sampler

from .feel import Feel
from .styles import Style

VELOCITIES = {"X": 1.0, "x": 0.65, "o": 0.3, ".": 0.0}


def _varied(rng: Rng, patterns: str, steps: int, freedom: float) -> np.ndarray:
    """Some changes come round with the pattern, and some happen once."""
    pattern = np.array([VELOCITIES[letter] for letter in pick(rng, patterns.split())])
    pattern = np.tile(pattern, pick(rng, [1, 2, 2, 4]))
    for length in (len(pattern), steps):
        pattern = np.resize(pattern, length)
        chance = freedom * rng.random() ** 2
        # Extra hits fall more often on the eighths.
        extra = rng.random(length) < chance * np.where(np.arange(length) % 2, 0.5, 1)
        pattern = np.maximum(pattern * (rng.random(length) > chance), extra * rng.uniform(0.3, 0.8))
    return pattern


def _percussion(rng: Rng, bar_steps: int, steps: int) -> np.ndarray:
    length = pick(rng, [bar_steps // 2, bar_steps, bar_steps, 2 * bar_steps])
    pattern = (rng.random(length) < rng.uniform(0.05, 0.5)) * rng.uniform(0.4, 1, length)
    return np.resize(pattern, steps)


def _trap_kicks(rng: Rng, steps: int) -> np.ndarray:
    """Two or four bars of syncopated eighths, which keep clear of the snare."""
    eighths = np.arange(pick(rng, [16, 16, 32]))
    hits = (rng.random(len(eighths)) < rng.uniform(0.12, 0.4)) & (eighths % 8 != 4)
    return np.resize(np.kron(hits | (eighths == 0), [1.0, 0]), steps)


def drum_track(
    rng: Rng, sampler: Sampler, style: Style, feel: Feel, beats: int, length_s: float
) -> np.ndarray:
    steps, is_jazz = beats * style.steps, style.steps == 2
    voices = [
        (drums.hit(rng, sampler, 0, 0.14, 0.22), _varied(rng, style.kicks, steps, 0.15), 1.0),
        (drums.hit(rng, sampler, 0.25, 0.75), _varied(rng, style.snares, steps, 0.1), 0.8),
        (drums.hit(rng, sampler, 0.75, 1), _varied(rng, style.hats, steps, 0.2), 0.3),
    ]
    if style.is_half_time and rng.random() < 0.6:
        voices[0] = (voices[0][0], _trap_kicks(rng, steps), 1.0)
    voices = [voice for voice in voices if rng.random() < 0.9] or voices
    if is_jazz:
        comping = (rng.random(steps) < rng.uniform(0, 0.3)) * rng.uniform(0.2, 1, steps)
        voices.append((drums.hit(rng, sampler, 0.1, 0.7), comping, 0.5))
    extras = [drums.hit(rng, sampler, 0.1, 1) for _ in range(pick(rng, [0, 0, 1, 2, 3]))]
    extras += drums.toms(rng, sampler)[:3] if rng.random() < 0.12 else []
    voices += [(sound, _percussion(rng, style.bar * style.steps, steps), 0.4) for sound in extras]
    if style.is_half_time and rng.random() < 0.7:
        # At this speed, all but the rolls are on the eighths.
        voices = [(sound, np.resize([1, 0], steps) * hits, gain) for sound, hits, gain in voices]
    track = np.zeros(int(length_s * RATE_HZ), np.float32)
    for sound, velocities, gain in voices:
        gain *= log_uniform(rng, 0.4, 2.5)
        hits = np.flatnonzero(velocities)
        unevenness = rng.lognormal(0, 0.03 + 20 * feel.looseness_s, len(hits))
        starts_s = feel.played(rng, hits / style.steps) * feel.beat_s
        for start_s, velocity in zip(starts_s, velocities[hits] * unevenness, strict=True):
            add(track, start_s, sound, gain * velocity)
    if style.is_half_time and rng.random() < 0.6:
        # Trap's rolls.
        for beat in rng.integers(beats, size=rng.integers(beats // 4 + 1)):
            count = pick(rng, [3, 4, 4, 6, 8])
            for step in range(count):
                add(track, (beat + step / count) * feel.beat_s, voices[-1][0][:1500], 0.12)
    return effects.treated(rng, normalised(track), feel.beat_s)
