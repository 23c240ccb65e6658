"""The one-shots and one-note loops of today's packs: growls, reeses, screams, plucks and 808s."""

import numpy as np

import labels

from . import basses, design, drums, effects, synths, vital
from .basics import (
    RATE_HZ,
    Instrument,
    Note,
    Rng,
    add,
    log_uniform,
    noise,
    normalised,
    pick,
    seconds,
    weighted,
)
from .clip import Clip
from .studio import Studio

# A chain of effects that leaves less of the pitch than this has made noise.
LEAST_PERIODICITY = 0.3
BEND_DEPTHS = {"bass": 1.0, "lead": 0.3, "pluck": 0.1}


def _pitch(rng: Rng, role: str) -> int:
    """Most basses are written where a sub is both heard and felt."""
    if role == "bass":
        return round(rng.triangular(22, 28, 37) if rng.random() < 0.8 else rng.uniform(33, 48))
    return int(rng.integers(34, 88))


def _source(studio: Studio, rng: Rng, role: str) -> Instrument:
    is_bass = role == "bass"
    odds = {"vital": 10, "preset": 5, "fm": 4, "unison": 2, "808": 2 * is_bass, "played": 1}
    kind = weighted(rng, odds)
    if kind == "fm":
        return synths.modulated(rng)
    if kind == "vital":
        return vital.instrument(rng, is_bass)
    if kind == "unison":
        return synths.unison(rng, 0.8 if is_bass else 0.4)
    if kind == "808":
        return basses.sub_bass(rng, 0)
    if kind == "preset":
        return studio.presets.instrument(rng, role)
    return studio.instrument(rng, *(["bass"] if is_bass else ["pluck", "voice", "lead", "heavy"]))


def _steady(studio: Studio, rng: Rng, role: str, pitch: int, length_s: float) -> np.ndarray:
    samples = int(length_s * RATE_HZ) + 2
    while True:
        audio = _source(studio, rng, role)(pitch, length_s)[:samples]
        audio = normalised(np.pad(audio, (0, samples - len(audio))))
        audio = design.mangled(rng, audio, 4 if role == "bass" else 2)
        if design.periodicity(audio, pitch) > LEAST_PERIODICITY:
            return audio


def _sound(studio: Studio, rng: Rng, role: str, pitch: int, length_s: float) -> np.ndarray:
    semitones = design.bend(rng, length_s, BEND_DEPTHS[role])
    audio = design.bent(lambda needed_s: _steady(studio, rng, role, pitch, needed_s), semitones)
    if role == "bass" and rng.random() < 0.35:
        # A clean sub in place of its own, which need not follow the bend.
        follows = semitones * (rng.random() < 0.6)
        sub = synths.oscillator(synths.HARMONICS == 1, synths.hertz(pitch), follows)
        top = effects.filtered(audio, log_uniform(rng, 70, 250), "highpass")
        audio = normalised(top) + log_uniform(rng, 0.7, 8) * sub
    if role == "bass" and rng.random() < 0.2:
        audio = design.mangled(rng, audio, 2)
    audio = normalised(design.shaped(rng, audio, role == "pluck"))
    if rng.random() < (0.5 if role == "pluck" else 0.15):
        time = seconds(0.3)
        click = noise(rng, len(time)) * np.exp(-time / log_uniform(rng, 0.004, 0.05))
        attack = pick(rng, [click, drums.hit(rng, studio.sampler)])
        add(audio, 0, attack / abs(attack).max(), log_uniform(rng, 0.2, 2) * abs(audio).max())
    return audio


def _on_one_root(rng: Rng, audio: np.ndarray, notes: list[Note]) -> Clip:
    if rng.random() < 0.3:
        # Makers tune by ear, and name the key that they held.
        audio = effects.detuned(audio, rng.normal(0, 28))
    return Clip(audio, {labels.ROOTS.start + notes[0].pitch % 12: 1}, notes)


def one_shot(studio: Studio, rng: Rng) -> Clip:
    role = weighted(rng, {"bass": 6, "lead": 2, "pluck": 2})
    pitch = _pitch(rng, role)
    length_s = log_uniform(rng, 0.2, 1.2 if role == "pluck" else pick(rng, [1.5, 1.5, 5]))
    length_s = max(length_s, 0.3) if role == "bass" else length_s
    audio = _sound(studio, rng, role, pitch, length_s)
    audio = np.pad(audio, (0, int(rng.integers(RATE_HZ // 3))))
    return _on_one_root(rng, audio, [Note(0, length_s, pitch)])


def riddim(studio: Studio, rng: Rng) -> Clip:
    """A few sounds on one pitch, which take turns in a rhythm."""
    role, beat_s = weighted(rng, {"bass": 8, "lead": 1.2, "pluck": 0.8}), 60 / rng.uniform(85, 178)
    pitch, length_s, sounds = _pitch(rng, role), log_uniform(rng, 1.5, 7), []
    for _ in range(pick(rng, [1, 1, 2, 3])):
        step_s = beat_s * weighted(rng, {0.25: 1, 0.5: 3, 2 / 3: 1, 0.75: 1, 1: 5, 1.5: 1, 2: 1.5})
        held_s = max(0.09, step_s * rng.uniform(0.45, 1))
        sounds.append((step_s, _sound(studio, rng, role, pitch, held_s)))
    audio, notes, start_s = np.zeros(int(length_s * RATE_HZ), np.float32), [], 0.0
    while start_s < length_s:
        step_s, sound = pick(rng, sounds)
        for _ in range(pick(rng, [1, 2, 3, 4])):
            add(audio, start_s, sound, 1)
            notes.append(Note(start_s, len(sound) / RATE_HZ, pitch))
            start_s += step_s
        start_s += beat_s * pick(rng, [0, 0, 0, 0.5, 1])
    if rng.random() < 0.08:
        # The whole line slides away from its root.
        slide = np.linspace(0, length_s * rng.normal(-0.5, 1), len(audio))
        audio = design.bent(lambda _: audio, slide)
    return _on_one_root(rng, audio, notes)
