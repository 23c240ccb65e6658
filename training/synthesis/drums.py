"""Drum hits, fills and beats."""

import numpy as np

from .basics import RATE_HZ, Rng, add, log_uniform, noise, normalised, pick, seconds
from .effects import distorted, filtered, resonance
from .sampler import Sampler
from .synths import HARMONICS, oscillator


def _metal(rng: Rng) -> np.ndarray:
    """A drum machine's cymbal: six square waves that have nothing in common."""
    time = seconds(1.5)
    squares = [
        oscillator(HARMONICS % 2 / HARMONICS, rng.uniform(200, 900), 0 * time) for _ in range(6)
    ]
    clang = filtered(np.sum(squares, 0), rng.uniform(2000, 5000), "highpass")
    return normalised(clang) * np.exp(-time / log_uniform(rng, 0.02, 0.5)) / 3


def kick(rng: Rng, longest_s: float) -> np.ndarray:
    """A dance kick: a sine that falls fast and then slowly, is held a little, and is driven."""
    time, hz = seconds(1.5), rng.uniform(36, 70)
    punch = log_uniform(rng, 1, 12) * np.exp(-time / log_uniform(rng, 0.004, 0.025))
    sag = log_uniform(rng, 0.15, 2) * np.exp(-time / log_uniform(rng, 0.03, 0.25))
    hold_s, decay_s = rng.uniform(0, 0.8) * longest_s, log_uniform(rng, 0.02, longest_s)
    level = np.exp(-np.maximum(time - hold_s * rng.integers(2), 0) / decay_s)
    body = oscillator(HARMONICS == 1, hz, 12 * np.log2(1 + punch + sag)) * level
    click = noise(rng, len(time)) * np.exp(-time / log_uniform(rng, 0.002, 0.04))
    sound = np.tanh(log_uniform(rng, 0.5, 8) * (body + log_uniform(rng, 0.01, 0.5) * click))
    if rng.random() < 0.3:
        # Its room, or a real drum's shell.
        rumble = resonance(noise(rng, len(time)), log_uniform(rng, 45, 140), rng.uniform(1, 12))
        sound += normalised(rumble) * np.exp(-time / rng.uniform(0.05, 0.4)) * rng.uniform(0, 0.3)
    return sound.astype(np.float32)


def _drum_machine(rng: Rng, depth: float, longest_kick_s: float) -> np.ndarray:
    """A kick, a snare or a hat, as `depth` goes from 0 to 1."""
    time = seconds(0.9)
    hiss = noise(rng, len(time)) * np.exp(-time / log_uniform(rng, 0.01, 0.15))
    if depth > 0.85:
        return _metal(rng)
    if depth > 0.6:
        return filtered(hiss, rng.uniform(2000, 5000), "highpass") / 2
    hz = rng.uniform(38, 75) if depth < 0.15 else rng.uniform(130, 300)
    bend = rng.uniform(5, 36) * np.exp(-time / log_uniform(rng, 0.015, 0.12))
    decay_s = log_uniform(rng, 0.03, longest_kick_s if depth < 0.15 else 0.07)
    body = oscillator(HARMONICS == 1, hz, bend) * np.exp(-time / decay_s)
    return np.tanh(rng.uniform(1, 3) * body) + hiss * (0.02 if depth < 0.15 else 0.4)


def _faster(sample: np.ndarray, speed: float) -> np.ndarray:
    places = np.arange(0, len(sample) - 1, speed)
    return np.interp(places, np.arange(len(sample)), sample).astype(np.float32)


def hit(
    rng: Rng, sampler: Sampler, low: float = 0, high: float = 1, longest_kick_s: float = 0.09
) -> np.ndarray:
    """From between these shares of the way from the deepest drum to the brightest."""
    if rng.random() < 0.3:
        depth = rng.uniform(low, high)
        if depth < 0.15 and rng.random() < 0.6:
            return kick(rng, longest_kick_s)
        return _drum_machine(rng, depth, longest_kick_s)
    sample = _faster(sampler.drum(rng, low, high), 2 ** rng.normal(0, 0.15))
    time = np.arange(len(sample), dtype=np.float32) / RATE_HZ
    return sample * np.exp(-time / log_uniform(rng, 0.15, 5))


def toms(rng: Rng, sampler: Sampler) -> list[np.ndarray]:
    """A set of them, from the highest down."""
    speeds = 2 ** (rng.uniform(0, 0.5) - np.cumsum(rng.uniform(0.15, 0.5, rng.integers(1, 6))))
    if rng.random() < 0.25:
        return [sampler.any_of(rng, "toms") for _ in speeds]
    if rng.random() < 0.5:
        tom = sampler.any_of(rng, "toms")
    else:
        time, hz = seconds(0.9), rng.uniform(110, 240)
        bend = rng.uniform(0.8, 6) * np.exp(-time / rng.uniform(0.05, 0.3))
        tom = oscillator(HARMONICS == 1, hz, bend) * np.exp(-time / rng.uniform(0.08, 0.35))
        # The other modes of a drum's skin.
        for ratio in (1.59, 2.14, 2.65)[: rng.integers(1, 4)]:
            mode = oscillator(HARMONICS == 1, hz * ratio * rng.uniform(0.95, 1.05), bend)
            tom += mode * np.exp(-time / rng.uniform(0.04, 0.15)) * rng.uniform(0.05, 0.5)
        tom += (
            noise(rng, len(time)) * np.exp(-time / rng.uniform(0.005, 0.04)) * rng.uniform(0, 0.5)
        )
    return [_faster(tom, speed) for speed in speeds]


def fill(rng: Rng, sampler: Sampler, length_s: float) -> np.ndarray:
    """Toms or hand drums, in a run down or in a pattern."""
    drums, step_s = toms(rng, sampler), log_uniform(rng, 0.08, 0.35)
    order = np.repeat(np.arange(len(drums)), pick(rng, [1, 2, 3, 4, 4]))
    if rng.random() < 0.4:
        order = rng.integers(len(drums) + 1, size=8) - 1
    track = np.zeros(int((length_s + 0.5) * RATE_HZ), np.float32)
    for step in range(int(length_s / step_s) + 1):
        if (drum := order[step % len(order)]) >= 0 or step == 0:
            add(track, step * step_s, drums[drum], rng.uniform(0.6, 1))
    return normalised(track)


def roll(rng: Rng, sampler: Sampler, length_s: float) -> np.ndarray:
    """One or two drums, struck so fast and unevenly that they ring on."""
    struck = [hit(rng, sampler, 0.15, 0.8) for _ in range(pick(rng, [1, 1, 2]))]
    track, step_s = np.zeros(int(length_s * RATE_HZ), np.float32), log_uniform(rng, 0.035, 0.15)
    for start_s in np.arange(0, length_s, step_s).tolist():
        add(track, start_s + step_s * rng.uniform(0, 0.3), pick(rng, struck), rng.uniform(0.5, 1))
    return normalised(track)


def _break(rng: Rng, sampler: Sampler, length_s: float) -> np.ndarray:
    recorded = np.trim_zeros(_faster(sampler.any_of(rng, "breaks"), 2 ** rng.normal(0, 0.25)))
    return normalised(np.resize(recorded, int(length_s * RATE_HZ)))


def beat(rng: Rng, sampler: Sampler, beat_s: float, length_s: float) -> np.ndarray:
    if rng.random() < 0.06:
        return _break(rng, sampler, length_s)
    steps = np.arange(32)
    voices = [
        (hit(rng, sampler, 0, 0.14, 0.22), steps % pick(rng, [4, 8, 16]) == 0, 1.0),
        (hit(rng, sampler, 0.25, 0.75), steps % 8 == 4, 0.7),
        (hit(rng, sampler, 0.75, 1), steps % pick(rng, [1, 2, 2, 4]) == 0, 0.25),
    ]
    voices = [voice for voice in voices if rng.random() < 0.85]
    extras = [hit(rng, sampler) for _ in range(pick(rng, [0, 0, 1, 2, 4]) if voices else 3)]
    extras += toms(rng, sampler) if rng.random() < 0.15 else []
    voices += [(sound, steps == rng.integers(32), 0.5) for sound in extras]
    if rng.random() < 0.1:
        # A band of hand drums and bells, as in samba.
        players = toms(rng, sampler)[:3] + [hit(rng, sampler, 0.1, 0.9) for _ in range(3)]
        voices = [(sound, np.tile(rng.random(8) < 0.3, 4), 0.7) for sound in players] + voices[:1]
    track = np.zeros(int(length_s * RATE_HZ), np.float32)
    for sound, pattern, gain in voices:
        pattern = pattern | (rng.random(32) < rng.uniform(0, 0.2))
        gain *= log_uniform(rng, 0.5, 2)
        for step in range(int(4 * length_s / beat_s)):
            if pattern[step % 32]:
                add(track, step * beat_s / 4, sound, gain * rng.uniform(0.6, 1))
    if rng.random() < 0.15:
        track = distorted(track, log_uniform(rng, 0.3, 3))
    return normalised(track)
