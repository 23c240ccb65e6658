"""Sounds that lie near the border between a key, a single note and drums."""

import numpy as np

import labels

from . import design, drums, effects, oneshots, synths, voice
from .basics import RATE_HZ, Note, Rng, add, log_uniform, normalised, pick, seconds
from .clip import Clip, unpitched_clip
from .studio import Studio


def _one_note(audio: np.ndarray, pitch: int, length_s: float) -> Clip:
    return Clip(audio, {labels.ROOTS.start + pitch % 12: 1}, [Note(0, length_s, pitch)])


def sung_note(studio: Studio, rng: Rng) -> Clip:
    """It passes other notes on its way up, and a poor recording adds faint tones of its own."""
    pitch, length_s = int(rng.integers(42, 88)), log_uniform(rng, 0.8, 6)
    scoop = rng.normal(-1.5, 2) * np.exp(-seconds(length_s) / rng.uniform(0.05, 0.25))

    def steady(needed_s: float) -> np.ndarray:
        return voice.sing(rng, [Note(0, needed_s, pitch)], 1, needed_s + 0.1)

    audio = design.bent(steady, scoop)
    time = seconds(length_s + 0.1)[: len(audio)]
    for _ in range(pick(rng, [0, 1, 1, 2])):
        drift = rng.uniform(0.3, 3) * voice.wander(rng, time, log_uniform(rng, 0.1, 0.8))
        hz = synths.hertz(pitch - int(rng.integers(7, 36)))
        add(
            audio,
            0,
            synths.oscillator(synths.HARMONICS == 1, hz, drift),
            log_uniform(rng, 0.004, 0.08),
        )
    return _one_note(audio, pitch, length_s)


def between_notes(studio: Studio, rng: Rng) -> Clip:
    """So far off tune that its maker may have given it either name."""
    clip, semitones = oneshots.note(studio, rng), rng.uniform(0.3, 0.7)
    lower, upper = (labels.ROOTS.start + (clip.notes[0].pitch + up) % 12 for up in (0, 1))
    as_upper = 1 / (1 + np.exp((0.5 - semitones) / 0.07))
    clip = clip._replace(answer={lower: 1 - as_upper, upper: as_upper})
    return clip.faster(effects.detuned(clip.audio, 100 * semitones))


def sinking_bass(studio: Studio, rng: Rng) -> Clip:
    """An 808 that falls as a kick does, but for seconds."""
    pitch, length_s = int(rng.integers(22, 34)), log_uniform(rng, 1.2, 4)
    time = seconds(length_s)
    fall = rng.uniform(6, 24) * np.exp(-time / log_uniform(rng, 0.08, 0.5))
    sag = rng.uniform(0, 3) * (0.35 - time / length_s)
    tone = synths.oscillator(synths.HARMONICS == 1, synths.hertz(pitch), fall + sag)
    tone *= np.exp(-time / log_uniform(rng, 1, 10))
    audio = effects.distorted(tone, log_uniform(rng, 0.1, 8))
    return _one_note(audio * synths.envelope(time, length_s - 0.1, 0.002, 0.1), pitch, length_s)


def pulsing_bass(studio: Studio, rng: Rng) -> Clip:
    """One note whose level and tone an oscillator opens and shuts, so that no frame is steady."""
    pitch, length_s = int(rng.integers(24, 52)), log_uniform(rng, 1.5, 6)
    time = seconds(length_s)
    opening = 0.5 - 0.5 * np.cos(2 * np.pi * log_uniform(rng, 1.5, 10) * time)
    phase = 2 * np.pi * synths.hertz(pitch) * time.astype(np.float64)
    depth = log_uniform(rng, 0.5, 7) * opening
    tone = np.sin(phase + depth * np.sin(int(rng.integers(1, 5)) * phase))
    audio = (tone * (1 + rng.uniform(0.5, 1) * (opening - 1))).astype(np.float32)
    return _one_note(
        design.mangled(rng, audio, 2) if rng.random() < 0.3 else audio, pitch, length_s
    )


def sparse_beat(studio: Studio, rng: Rng) -> Clip:
    """Trap's kick and snare. The silence between them is not heard, and their rolls buzz."""
    step_s, length_s = 15 / rng.uniform(120, 185), log_uniform(rng, 3, 12)
    is_made = rng.random() < 0.6
    kick = drums.kick(rng, 0.2) if is_made else drums.hit(rng, studio.sampler, 0, 0.14, 0.2)
    snare = drums.hit(rng, studio.sampler, 0.2, 0.75)
    kick, snare = (_cut_short(rng, hit) for hit in (kick, snare))
    kicks, rolls = rng.random(32) < rng.uniform(0.05, 0.25), rng.random(32) < pick(rng, [0, 0.3])
    track, snare_gain = np.zeros(int(length_s * RATE_HZ), np.float32), log_uniform(rng, 0.3, 1.2)
    for step in range(int(length_s / step_s)):
        if step % 16 == 8:
            add(track, step * step_s, snare, snare_gain)
        elif kicks[step % 32] or step % 32 == 0:
            strokes = pick(rng, [3, 4, 6, 8]) if rolls[step % 32] else 1
            for stroke in range(strokes):
                add(track, (step + 2 * stroke / strokes) * step_s, kick, 1)
    return unpitched_clip(effects.distorted(track, log_uniform(rng, 0.1, 3)))


def _cut_short(rng: Rng, hit: np.ndarray) -> np.ndarray:
    time = seconds(rng.uniform(0.08, 0.35))[: len(hit)]
    return hit[: len(time)] / abs(hit).max() * synths.envelope(time, time[-1] - 0.03, 1e-4, 0.03)


def ringing_drum(studio: Studio, rng: Rng) -> Clip:
    """A snare, struck once or rolled, whose shell rings at several unrelated pitches."""
    if rng.random() < 0.5:
        audio = drums.roll(rng, studio.sampler, log_uniform(rng, 1, 8))
    else:
        audio = normalised(np.pad(drums.hit(rng, studio.sampler, 0.2, 0.7), (0, RATE_HZ)))
    lowest_hz, rung = rng.uniform(150, 320), audio.copy()
    for ratio in [1, *rng.uniform(1.3, 5, rng.integers(1, 6))]:
        ring = effects.resonance(audio, lowest_hz * ratio, log_uniform(rng, 8, 120) * ratio)
        rung += normalised(ring) * log_uniform(rng, 0.15, 1) / ratio
    return unpitched_clip(rung)
