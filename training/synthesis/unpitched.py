"""Clips that have no key."""

from . import drums, effects, noises
from .basics import Rng, log_uniform, pick, weighted
from .clip import Clip, unpitched_clip
from .studio import Studio


def percussion(studio: Studio, rng: Rng) -> Clip:
    beat_s = 60 / rng.uniform(70, 175)
    if rng.random() < 0.2:
        return unpitched_clip(drums.fill(rng, studio.sampler, log_uniform(rng, 0.5, 8)))
    audio = drums.beat(rng, studio.sampler, beat_s, rng.uniform(2, 11))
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


def texture(studio: Studio, rng: Rng) -> Clip:
    """What goes on for long enough to seem to have a key or a pulse by chance."""
    length_s = log_uniform(rng, 2, 20)
    kind = pick(rng, [noises.steady_noise, noises.rain, None])
    return unpitched_clip(kind(rng, length_s) if kind else noises.wavetable(rng))


def hum(studio: Studio, rng: Rng) -> Clip:
    """Only ever heard faintly, behind another clip."""
    return unpitched_clip(noises.hum(rng, 6))
