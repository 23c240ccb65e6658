"""Clips that have no key."""

import numpy as np

from . import design, drums, effects, harmony, mma, noises
from .basics import RATE_HZ, Rng, add, log_uniform, normalised, pick, play, weighted
from .clip import Clip, unpitched_clip
from .studio import Studio


def percussion(studio: Studio, rng: Rng) -> Clip:
    beat_s = 60 / rng.uniform(70, 175)
    if rng.random() < 0.2:
        return unpitched_clip(drums.fill(rng, studio.sampler, log_uniform(rng, 0.5, 8)))
    if rng.random() < 0.08:
        return unpitched_clip(drums.roll(rng, studio.sampler, log_uniform(rng, 1, 8)))
    audio = drums.beat(rng, studio.sampler, beat_s, log_uniform(rng, 1.5, 11))
    if rng.random() < 0.15:
        groove = mma.arrange(studio.packages, rng, harmony.blues(rng), 4).drums
        played = play(groove, studio.sampler.kit(rng), beat_s, len(audio) / RATE_HZ)
        audio = normalised(played) if played.any() else audio
    for _ in range(pick(rng, [0, 0, 0, 1, 3])):
        # Real shells and rooms ring.
        ring = effects.resonance(audio, log_uniform(rng, 50, 500), log_uniform(rng, 5, 40))
        audio = audio + log_uniform(rng, 0.2, 0.9) * normalised(ring)
    return unpitched_clip(effects.treated(rng, audio, beat_s))


def noise(studio: Studio, rng: Rng) -> Clip:
    kind = weighted(rng, {"hit": 5, "hiss": 2.5, "speech": 1.7, "sweep": 3})
    length_s = log_uniform(rng, 0.6, 10)
    if kind == "hit":
        return unpitched_clip(drums.hit(rng, studio.sampler))
    if kind == "hiss":
        return unpitched_clip(noises.hiss(rng, length_s))
    if kind == "sweep":
        return unpitched_clip(noises.sweep(rng, max(length_s, log_uniform(rng, 1, 10))))
    return unpitched_clip(noises.speech(rng, length_s, whispered=rng.random() < 0.7))


def _echoed(rng: Rng, hit: np.ndarray) -> np.ndarray:
    """Through a tape delay, which dulls each repeat."""
    track = np.pad(hit, (0, 2 * RATE_HZ))
    delay_s, feedback = log_uniform(rng, 0.08, 0.5), rng.uniform(0.2, 0.7)
    for turn in range(1, 7):
        hit = effects.filtered(hit, 2000, "lowpass") * feedback
        add(track, turn * delay_s, hit, 1)
    return track


def kick(studio: Studio, rng: Rng) -> Clip:
    """A pack has hundreds, and each is nearly a bass."""
    is_made = rng.random() < 0.5
    audio = drums.kick(rng, 0.16) if is_made else drums.hit(rng, studio.sampler, 0, 0.15)
    if rng.random() < 0.3:
        add(audio, 0, drums.hit(rng, studio.sampler, 0, 0.5), rng.uniform(0.2, 1))
    audio = design.mangled(rng, audio, 2) if rng.random() < 0.5 else audio
    audio = _echoed(rng, audio) if rng.random() < 0.12 else audio
    return unpitched_clip(audio[: int(log_uniform(rng, 0.15, 4) * RATE_HZ)])


def designed(studio: Studio, rng: Rng) -> Clip:
    """Drums and noise through the effects that basses get, which so say nothing of a pitch."""
    kind = weighted(rng, {"hit": 4, "beat": 6, "noise": 2})
    length_s = log_uniform(rng, 0.2, 4)
    if kind == "beat":
        audio = drums.beat(rng, studio.sampler, 60 / rng.uniform(80, 178), 1.5 + length_s)
        return unpitched_clip(design.mangled(rng, audio, 2))
    if kind == "hit":
        return unpitched_clip(design.mangled(rng, drums.hit(rng, studio.sampler), 2))
    audio = design.mangled(rng, pick(rng, [noises.hiss, noises.steady_noise])(rng, length_s), 3)
    return unpitched_clip(design.shaped(rng, audio, rng.random() < 0.5))


def texture(studio: Studio, rng: Rng) -> Clip:
    """What goes on for long enough to seem to have a key or a pulse by chance."""
    length_s = log_uniform(rng, 2, 20)
    kind = pick(rng, [noises.steady_noise, noises.rain, None])
    audio = kind(rng, length_s) if kind else noises.wavetable(rng)
    if kind and rng.random() < 0.3:
        # A turntable's rumble.
        low = effects.resonance(noises.steady_noise(rng, length_s), log_uniform(rng, 20, 120), 3)
        audio = normalised(audio) + log_uniform(rng, 0.3, 5) * normalised(low)
    return unpitched_clip(audio)


def hum(studio: Studio, rng: Rng) -> Clip:
    """Only ever heard faintly, behind another clip."""
    return unpitched_clip(noises.hum(rng, 6))
