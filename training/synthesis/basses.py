"""The basses of trap and dance music, whose pitch is often bent or buried."""

import numpy as np

from .basics import RATE_HZ, Instrument, Rng, log_uniform, noise, normalised, pick, seconds
from .effects import distorted, filtered, resonance
from .synths import HARMONICS, envelope, hertz, oscillator, waveform


def _dive(rng: Rng, chance: float) -> tuple[float, float]:
    """How far through a note it begins to slide, and by how many semitones."""
    semitones = -rng.uniform(3, 24) if rng.random() < 0.8 else rng.uniform(3, 12)
    return rng.uniform(0.25, 0.85), semitones * (rng.random() < chance)


def _slide(time: np.ndarray, dive: tuple[float, float]) -> np.ndarray:
    start, semitones = dive
    # A short note has no time to state its pitch and then leave it.
    return semitones * (time[-1] > 0.55) * np.clip((time / time[-1] - start) / (1 - start), 0, 1)


def sub_bass(rng: Rng, dives: float = 0.05) -> Instrument:
    """An 808: a sine that drops onto its pitch, more or less saturated."""
    drop, drop_s = rng.uniform(0, 30), log_uniform(rng, 0.005, 0.06)
    sag, sag_s = log_uniform(rng, 0.2, 4) * (rng.random() < 0.4), rng.uniform(0.08, 0.25)
    decay_s, drive = log_uniform(rng, 0.3, 4), log_uniform(rng, 0.2, 20)
    bias, dive = rng.uniform(0, 0.4) * (rng.random() < 0.7), _dive(rng, dives)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time = seconds(length_s + 0.03)
        settling = min(sag, 2 * length_s) * np.exp(-time / sag_s)
        bend = drop * np.exp(-time / drop_s) + settling + _slide(time, dive)
        tone = oscillator(HARMONICS == 1, hertz(pitch), bend) * np.exp(-time / decay_s)
        shaped = np.tanh(drive * tone + bias) - np.float32(np.tanh(bias))
        return shaped * envelope(time, length_s, 0.002, 0.03)

    return sound


def tuned_kick(rng: Rng) -> Instrument:
    """A kick whose tail rings for long enough to have a pitch."""
    punch_hz, punch_s = rng.uniform(40, 300), log_uniform(rng, 0.008, 0.04)
    decay_s, drive = log_uniform(rng, 0.13, 0.4), log_uniform(rng, 0.1, 4)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time, hz = seconds(max(0.4, min(length_s, 5 * decay_s))), hertz(pitch)
        bend = 12 * np.log2(1 + punch_hz / hz * np.exp(-time / punch_s))
        tone = np.tanh(drive * oscillator(HARMONICS == 1, hz, bend) * np.exp(-time / decay_s))
        return tone * envelope(time, time[-1] - 0.02, 0.001, 0.02)

    return sound


def growl(rng: Rng, dives: float = 0.05) -> Instrument:
    """A steady sub under detuned or modulated waves, distorted and swept by moving formants."""
    wave, detune = waveform(rng), log_uniform(rng, 0.02, 0.9)
    octave, ratio = pick(rng, [1, 1, 2]), pick(rng, [1, 2, 3, 4, rng.uniform(1, 12)])
    depth, grit = rng.uniform(0, 1) ** 2, log_uniform(rng, 0.02, 4)
    sub, drive = log_uniform(rng, 0.3, 5), log_uniform(rng, 0.5, 10)
    wobble_hz, dive = log_uniform(rng, 0.5, 12), _dive(rng, dives)
    formants_hz = [log_uniform(rng, 100, 700), log_uniform(rng, 300, 3000)]
    # Vocoders and frequency shifters can leave the sub as the only thing that is in tune.
    unsteadiness = log_uniform(rng, 0.3, 6) * (rng.random() < 0.5)
    sub_cents = rng.normal(0, 12)
    sub_share = rng.uniform(0.4, 1) if rng.random() < 0.3 else 1

    def sound(pitch: int, length_s: float) -> np.ndarray:
        time, hz = seconds(length_s + 0.03), hertz(pitch)
        wobble = 0.5 + 0.5 * np.sin(2 * np.pi * wobble_hz * time + rng.uniform(0, 6))
        bend = _slide(time, dive)
        modulation = 12 * np.log2(1 + 0.9 * depth * wobble * np.sin(2 * np.pi * ratio * hz * time))
        top_bend = bend + modulation + unsteadiness * (2 * wobble - 1)
        amplitudes = wave * (HARMONICS * hz * octave < 0.3 * RATE_HZ)
        voices = [oscillator(amplitudes, hz * octave, top_bend + d) for d in (-detune, 0, detune)]
        top = distorted(normalised(np.sum(voices, 0)) + grit * noise(rng, len(time)), drive)
        low, high = (normalised(resonance(top, centre, 2)) for centre in formants_hz)
        top = filtered(0.3 * top + wobble * high + (1 - wobble) * low, 1.5 * hz, "highpass")
        middle = rng.uniform(sub_share / 2, 1 - sub_share / 2 + 1e-6)
        inside = (sub_share / 2 - abs(time / time[-1] - middle)) * time[-1]
        is_on = np.clip(1 + inside / 0.03, 0, 1) if length_s > 0.7 else 1
        level = max(sub, 1.5) if unsteadiness > 1 else sub
        tone = normalised(top) + level * is_on * oscillator(
            HARMONICS == 1, hz, bend + sub_cents / 100
        )
        return tone * envelope(time, length_s, 0.004, 0.03)

    return sound
