"""One chord, or one note."""

from collections.abc import Callable

import numpy as np

import labels

from . import basses, drums, effects, harmony, parts, synths, voice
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
    play,
    seconds,
    weighted,
)
from .clip import Clip
from .studio import Part, Score, Studio, moved_keys

# The keys that a chord on C suggests when it is heard alone: C major is 0, and C minor 12.
KEYS_OF_A_CHORD: dict[str, dict[int, float]] = {
    "maj": {0: 1},
    "min": {12: 1},
    "7": {0: 0.65, 5: 0.28, 17: 0.07},
    "maj7": {0: 0.75, 16: 0.15, 21: 0.1},
    "min7": {12: 1},
    "dim": {12: 0.45, 1: 0.15, 13: 0.2, 22: 0.2},
    "aug": {0: 0.5, 21: 0.25, 17: 0.25},
    "sus4": {0: 0.4, 12: 0.45, 5: 0.05, 17: 0.1},
    "sus2": {0: 0.4, 12: 0.5, 7: 0.05, 19: 0.05},
}
PLAYERS = (
    "keys",
    "piano",
    "guitar",
    "guitar",
    "string",
    "string",
    "pad",
    "synth pad",
    "synth pad",
    "synth pluck",
    "synth lead",
)


def chord(studio: Studio, rng: Rng) -> Clip:
    """One chord, struck, held or arpeggiated."""
    beat_s, chords = log_uniform(rng, 0.1, 1.5), [harmony.any_chord(rng, 0, 4)]
    voicing = pick(rng, ["close", "close", "rooted", "stacked", "open", "spread", "spread"])
    notes, delay_s = parts.comping(rng, chords, int(rng.integers(48, 72)), voicing, 0.2), 0.0
    if beat_s > 0.3 and rng.random() < 0.15:
        notes, delay_s = parts.arpeggio(rng, chords, int(rng.integers(45, 68))), beat_s
    # The chord is still that chord while it dies away.
    ringing = [chords[0]._replace(beats=100)]
    band = [Part(notes, studio.instrument(rng, *PLAYERS))]
    score = Score(band, beat_s, 4 * beat_s + rng.uniform(0.1, 0.6), {}, ringing, delay_s)
    quality, root = divmod(score.chord_spans()[0].column - labels.CHORDS.start, 12)
    score = score._replace(keys=moved_keys(list(KEYS_OF_A_CHORD.values())[quality], root))
    clip = studio.mix(rng, score.in_any_key(rng))
    return _knocked(studio, rng, clip, 0.1, 0.5) if rng.random() < 0.2 else clip


def cadence(studio: Studio, rng: Rng) -> Clip:
    """I IV V I."""
    minor = rng.random() < 0.5
    scale = labels.SCALES[minor][0]
    triads = [(0, scale[2], 7), (5, scale[5], 12), (7, pick(rng, [11, scale[6]]), 14)]
    chords = [harmony.Chord(4, tones, scale) for tones in (*triads, triads[0])]
    voicing = pick(rng, ["close", "rooted", "stacked", "open", "spread"])
    notes = parts.comping(rng, chords, int(rng.integers(48, 66)), voicing, 0.3)
    band, beat_s = [Part(notes, studio.instrument(rng, *PLAYERS))], log_uniform(rng, 0.12, 0.6)
    score = Score(band, beat_s, 16 * beat_s + 0.2, {12 * minor: 1}, chords)
    return studio.mix(rng, score.in_any_key(rng))


def _knocked(studio: Studio, rng: Rng, clip: Clip, softest: float, loudest: float) -> Clip:
    """With the knock of a hammer or a pick, or a kick that is layered on a bass."""
    knock = drums.hit(rng, studio.sampler)
    if rng.random() < 0.5 or loudest > 2:
        time = seconds(0.8)
        thud = noise(rng, len(time)) * np.exp(-time / log_uniform(rng, 0.02, 0.15))
        knock = effects.filtered(thud, log_uniform(rng, 200, 3000), "lowpass")
        for _ in range(3):
            knock += 3 * effects.resonance(thud, log_uniform(rng, 70, 1200), rng.uniform(5, 30))
    gain = log_uniform(rng, softest, loudest) * abs(clip.audio).max() / abs(knock).max()
    add(clip.audio, 0, knock, gain)
    return clip


def _soloist(studio: Studio, rng: Rng, kind: str) -> tuple[int, Instrument]:
    """A pitch, and what plays it."""
    if kind == "bass":
        made = basses.sub_bass(rng, 0.5) if rng.random() < 0.45 else basses.growl(rng, 0.3)
        other = studio.instrument(rng, "synth bass", "synth bass", "bass")
        return int(rng.integers(23, pick(rng, [33, 44]))), pick(rng, [made, made, made, other])
    if kind == "kick":
        return int(rng.integers(25, 40)), basses.tuned_kick(rng)
    lowest, highest, families = {
        "voice": (40, 88, ("voice", "choir")),
        "piano": (21, 109, ("piano", "string")),
        "high piano": (94, 109, ("piano", "string")),
        "synth": (30, 100, ("keys", "pluck", "synth pluck", "synth lead", "synth pad")),
        "played": (42, 84, ("guitar", "horn", "lead", "pad", "heavy")),
    }[kind]
    return int(rng.integers(lowest, highest)), studio.instrument(rng, *families)


def held_note(studio: Studio, rng: Rng) -> Clip:
    """One pitch for many seconds, which beats, wobbles or is swept."""
    length_s, pitch = log_uniform(rng, 2.5, 12), int(rng.integers(28, pick(rng, [44, 76])))
    kind = weighted(rng, {"preset": 5, "unison": 4, "fm": 3, "growl": 1.5})
    if kind == "preset":
        semitones = int(rng.integers(-5, 6))
        audio = effects.detuned(studio.presets.held(rng), 100 * semitones)
        audio, pitch = audio[: int(length_s * RATE_HZ)], 48 + semitones
    else:
        makers: dict[str, Callable[[Rng], Instrument]] = {
            "unison": synths.unison,
            "fm": synths.modulated,
            "growl": basses.growl,
        }
        audio = makers[kind](rng)(pitch, length_s)
    if rng.random() < 0.3:
        audio = effects.through_a_pedal(rng, audio)
    if rng.random() < 0.2:
        audio = effects.distorted(audio, log_uniform(rng, 0.5, 6))
    return Clip(audio, {labels.ROOTS.start + pitch % 12: 1}, [Note(0, length_s, pitch)])


def note(studio: Studio, rng: Rng) -> Clip:
    """One pitch, once or repeated."""
    kinds = {
        "bass": 10,
        "kick": 1,
        "voice": 6,
        "piano": 3,
        "high piano": 1.6,
        "synth": 3,
        "played": 3,
    }
    kind = weighted(rng, kinds)
    pitch, instrument = _soloist(studio, rng, kind)
    count = 1 if kind == "kick" else pick(rng, [1, 1, 1, 1, 1, 1, 4, 8])
    step_s = (
        log_uniform(rng, 0.25, 3 if kind == "bass" else 6) if count == 1 else rng.uniform(0.25, 1)
    )
    if kind == "synth" and count == 1 and rng.random() < 0.25:
        step_s = rng.uniform(0.08, 0.25)
    notes = [Note(turn * step_s, 0.9 * step_s, pitch) for turn in range(count)]
    length_s = count * step_s + rng.uniform(0, 0.6)
    score = Score([Part(notes, instrument)], 1, length_s, {}, None)
    if kind == "voice" and rng.random() < 0.65:
        singers = range(pick(rng, [1, 1, 1, 2, 4, 6]))
        takes = [voice.sing(rng, notes, 1, length_s, widest_vibrato=1.3) for _ in singers]
        lowest_hz = pick(rng, [60, 60, log_uniform(rng, 150, 600)])
        return score.clip(effects.filtered(np.sum(takes, 0), lowest_hz, "highpass"))
    clip = studio.mix(rng, score)
    if kind == "bass" and rng.random() < 0.3:
        crushed = effects.distorted(
            effects.through_a_pedal(rng, clip.audio), log_uniform(rng, 1, 20)
        )
        clip.audio[:] = normalised(crushed) + clip.audio * rng.uniform(0, 1.5)
    if kind in ("bass", "synth", "played") and rng.random() < 0.15:
        # A power chord, or a second oscillator a fifth up, is still not major or minor.
        fifths = [note._replace(pitch=pitch + pick(rng, [7, 19])) for note in notes]
        layer = normalised(play(fifths, instrument, 1, length_s))
        add(clip.audio, 0, layer, rng.uniform(0.15, 1) * float(clip.audio.std()))
    if kind == "high piano":
        return _knocked(studio, rng, clip, 0.4, 12)
    return _knocked(studio, rng, clip, 0.1, 1.2) if kind != "kick" and rng.random() < 0.35 else clip
