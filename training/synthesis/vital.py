"""Random patches for Vital, a wavetable synthesiser like those that made today's packs."""

import base64
import functools
import json
from typing import NamedTuple

import numpy as np
import scipy.signal
import vita

from .basics import RATE_HZ, Instrument, Rng, log_uniform, pick, weighted
from .synths import HARMONICS, waveform

OVERSAMPLING, TABLE_SAMPLES, RELEASE_S = 4, 2048, 0.12
# Vital's numbers for these choices, with how often each is made.
WARPS = {0: 5, 1: 1.5, 2: 1, 3: 0.5, 4: 1.5, 5: 1, 6: 1, 7: 6, 10: 1}
MORPHS = {0: 10, 1: 1, 2: 1, 3: 0.7, 4: 0.3, 5: 1, 7: 1, 8: 1, 9: 1.5}
FILTERS = {0: 2, 1: 2, 2: 1, 3: 2, 5: 2, 6: 2, 7: 1.5}
DISTORTIONS = {0: 4, 1: 3, 2: 1, 3: 1, 4: 0.3, 5: 0.5}
DIRECT_OUT = 4
SWEPT = ("osc_1_wave_frame", "osc_1_distortion_amount", "osc_1_spectral_morph_amount")
SWEPT_IN_FILTER = ("filter_1_cutoff", "filter_1_formant_x", "filter_1_blend")
Controls = dict[str, float]


class Patch(NamedTuple):
    preset: str  # the wavetables
    controls: Controls
    sweeps: list[tuple[str, str, float]]  # what moves, what it moves, and how far


@functools.cache
def _synth() -> tuple[vita.Synth, str]:
    """With its first preset."""
    synth = vita.Synth()
    synth.set_sample_rate(OVERSAMPLING * RATE_HZ)
    return synth, synth.to_json()


def _cycle(amplitudes: np.ndarray) -> str:
    cycle = np.fft.irfft(-1j * np.append(0, amplitudes), TABLE_SAMPLES)
    return base64.b64encode((cycle / abs(cycle).max()).astype("<f4").tobytes()).decode()


def _odd_wave(rng: Rng) -> np.ndarray:
    """A plain one, or one with a vowel's peak, or with its harmonics turned at random."""
    peak = pick(rng, [0, 0, 3, 15]) / (1 + (5 * np.log(HARMONICS / log_uniform(rng, 2, 40))) ** 2)
    turns = rng.random(len(HARMONICS)) * (rng.random() < 0.4)
    return waveform(rng) * (1 + peak) * np.exp(2j * np.pi * turns)


def _wavetables(rng: Rng) -> str:
    preset, sine = json.loads(_synth()[1]), 1.0 * (HARMONICS == 1)
    first = [sine if rng.random() < 0.25 else _odd_wave(rng), _odd_wave(rng), _odd_wave(rng)]
    tables = [first, [pick(rng, [sine, waveform(rng)])], [sine]]
    for table, waves in zip(preset["settings"]["wavetables"], tables, strict=True):
        table["groups"][0]["components"][0]["keyframes"] = [
            {"position": 128 * index, "wave_data": _cycle(wave)} for index, wave in enumerate(waves)
        ]
    return json.dumps(preset)


def _oscillators(rng: Rng, is_bass: bool) -> Controls:
    """The second modulates the first or is a layer, and the third is the sub."""
    warp = weighted(rng, WARPS)
    is_layer = warp < 7 and rng.random() < 0.4
    steps = [0, 0, 12, -12, 24] if is_layer else [0, 0, 12, 12, 19, 24, 24, 31, 36, 48, -12]
    return {
        "osc_1_transpose": pick(rng, [0, 0, 0, 0, 12, -12, -24]) * is_bass,
        "osc_1_wave_frame": 200 * rng.random() ** 2,
        "osc_1_distortion_type": warp,
        "osc_1_distortion_amount": rng.uniform(0, 0.6),
        "osc_1_spectral_morph_type": weighted(rng, MORPHS),
        "osc_1_spectral_morph_amount": rng.uniform(0.3, 0.7),
        "osc_1_unison_voices": weighted(rng, {1: 6, 2: 3, 3: 1.5, 5: 1, 7: 1}),
        "osc_1_unison_detune": rng.uniform(1.5, 6.5 if is_bass else 5),
        "osc_1_stereo_spread": rng.random(),
        "osc_2_on": 1,
        "osc_2_destination": 0,
        "osc_2_level": rng.uniform(0.3, 0.7) * is_layer,
        "osc_2_transpose": pick(rng, steps),
        "osc_2_tune": rng.normal(0, 0.2) * (rng.random() < 0.4),
        "osc_3_on": is_bass and rng.random() < 0.4,
        "osc_3_destination": pick(rng, [DIRECT_OUT, 3]),
        "osc_3_level": rng.uniform(0.4, 1),
        "sample_on": rng.random() < 0.25,
        "sample_level": rng.uniform(0.1, 0.5),
    }


def _effects(rng: Rng, is_bass: bool) -> Controls:
    return {
        "filter_1_on": rng.random() < 0.75,
        "filter_1_model": weighted(rng, FILTERS),
        "filter_1_style": int(rng.integers(4)),
        "filter_1_cutoff": rng.uniform(35, 85) if is_bass else rng.uniform(55, 100),
        "filter_1_blend": pick(rng, [0, 0, rng.uniform(0, 2)]),
        "filter_1_resonance": rng.uniform(0, 0.75),
        "filter_1_drive": 20 * rng.random() ** 2,
        "filter_1_formant_y": rng.random(),
        "filter_1_mix": pick(rng, [1, rng.uniform(0.5, 1)]),
        "distortion_on": rng.random() < (0.7 if is_bass else 0.3),
        "distortion_type": weighted(rng, DISTORTIONS),
        "distortion_drive": rng.uniform(0, 24),
        "distortion_mix": pick(rng, [1, rng.uniform(0.3, 1)]),
        "compressor_on": rng.random() < 0.5,
        "chorus_on": rng.random() < 0.2,
        "chorus_dry_wet": rng.uniform(0.1, 0.5),
        "flanger_on": rng.random() < 0.15,
        "flanger_center": rng.uniform(40, 90),
        "phaser_on": rng.random() < 0.2,
        "phaser_center": rng.uniform(50, 95),
        "phaser_tempo": int(rng.integers(3, 9)),
        "effect_chain_order": int(rng.integers(362880)) * (rng.random() < 0.5),
    }


def _patch(rng: Rng, is_bass: bool) -> Patch:
    # An envelope's times are given as their fourth roots, and a rate as its logarithm.
    motion = {
        "env_1_attack": 0.002**0.25,
        "env_1_release": log_uniform(rng, 0.02, RELEASE_S) ** 0.25,
        "env_2_decay": log_uniform(rng, 0.05, 1.5) ** 0.25,
        "env_2_sustain": 0,
        "lfo_1_sync": 0,
        "lfo_1_frequency": np.log2(log_uniform(rng, 0.4, 12)),
        "lfo_1_phase": pick(rng, [0, rng.random()]),
    }
    source = pick(rng, ["lfo_1", "lfo_1", "env_2"] if is_bass else ["lfo_1", "env_2", "env_2"])
    swept = [name for name in SWEPT + SWEPT_IN_FILTER if rng.random() < 0.5]
    sweeps = [(source, name, rng.uniform(-0.15, 0.45)) for name in swept]
    controls = _oscillators(rng, is_bass) | _effects(rng, is_bass) | motion
    return Patch(_wavetables(rng), controls, sweeps)


def instrument(rng: Rng, is_bass: bool) -> Instrument:
    patch = _patch(rng, is_bass)

    def sound(pitch: int, length_s: float) -> np.ndarray:
        synth, _ = _synth()
        synth.load_json(patch.preset)
        controls = synth.get_controls()
        for name, value in patch.controls.items():
            controls[name].set(float(value))
        for number, (source, name, amount) in enumerate(patch.sweeps, 1):
            synth.connect_modulation(source, name)
            controls[f"modulation_{number}_amount"].set(amount)
        left, _ = synth.render(pitch, 0.8, length_s, length_s + RELEASE_S)
        return scipy.signal.resample_poly(left, 1, OVERSAMPLING).astype(np.float32)

    return sound
