"""Instruments and a mixing desk, which turn parts into a clip."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import billboard
import labels
from sources import fetch_packages, rows

from . import basses, drums, effects, noises, synths
from .basics import RATE_HZ, Instrument, Note, Rng, log_uniform, normalised, pick, play
from .clip import ALWAYS_NO_CHORD, Clip, Span
from .harmony import Chord
from .presets import Presets, build_presets
from .sampler import Sampler, build_library


class Part(NamedTuple):
    notes: Sequence[Note]
    instrument: Instrument
    gain: float = 1


class Score(NamedTuple):
    parts: Sequence[Part]
    beat_s: float
    length_s: float
    keys: Mapping[int, float]  # chances, by the key's index
    chords: Sequence[Chord] | None  # None where the parts play no chords, and empty if unknown
    chord_delay_s: float = 0  # how long a new chord takes to show itself

    def transposed(self, semitones: int) -> "Score":
        parts = [
            part._replace(notes=[n._replace(pitch=n.pitch + semitones) for n in part.notes])
            for part in self.parts
        ]
        keys = {key // 12 * 12 + (key + semitones) % 12: c for key, c in self.keys.items()}
        chords = self.chords and [
            chord._replace(tones=tuple(tone + semitones for tone in chord.tones))
            for chord in self.chords
        ]
        return self._replace(parts=parts, keys=keys, chords=chords)

    def in_any_key(self, rng: Rng) -> "Score":
        return self.transposed(int(rng.integers(-5, 7)))

    def chord_spans(self) -> Sequence[Span]:
        if self.chords is None:
            return ALWAYS_NO_CHORD
        spans, start_s, last = [], 0.0, None
        for chord in self.chords:
            end_s, column = start_s + chord.beats * self.beat_s, labels.chord_column(chord.tones)
            if column is not None:
                spans.append(Span(start_s + self.chord_delay_s * (column != last), end_s, column))
            start_s, last = end_s, column
        return spans

    def clip(self, audio: np.ndarray) -> Clip:
        """In its key, unless it ends before a second pitch comes."""
        notes = sorted(
            note._replace(start=note.start * self.beat_s, length=note.length * self.beat_s)
            for part in self.parts
            for note in part.notes
            if note.start * self.beat_s < self.length_s
        )
        clip = Clip(audio, self.keys, notes, self.chord_spans())
        if clip.several_notes_s > self.length_s:
            return Clip(audio, {labels.ROOTS.start + notes[0].pitch % 12: 1}, notes)
        return clip


def stocked_library(data: Path, cache: Path) -> Path:
    """The folder of the samples that a Studio plays. They are fetched and rendered once."""
    packages, library = cache / "debian", cache / "samples"
    fetch_packages(data, packages)
    build_library(packages, library)
    build_presets(packages, library)
    return library


class Studio:
    def __init__(self, data: Path, library: Path) -> None:
        self.data = data
        self.sampler, self.presets = Sampler(library), Presets(library)
        self.hits = billboard.read(data)
        self.arrangements = rows(data / "pop909.tsv")
        self.progressions = rows(data / "progressions.tsv")

    def instrument(self, rng: Rng, *families: str) -> Instrument:
        family = pick(rng, families)
        made = {
            "voice": synths.singer,
            "string": synths.struck_string,
            "808": basses.sub_bass,
            "growl": basses.growl,
        }
        if family in made:
            return made[family](rng)
        if family.startswith("synth "):
            player = pick(rng, [synths.synth, self.presets.instrument])
            return player(rng, family.removeprefix("synth "))
        return self.sampler.instrument(rng, family)

    def mix(self, rng: Rng, score: Score, drums_gain: float = 0) -> Clip:
        audio = np.zeros(int(score.length_s * RATE_HZ), np.float32)
        for notes, instrument, gain in score.parts:
            track = play(notes, instrument, score.beat_s, score.length_s)
            audio += effects.treated(rng, track, score.beat_s) * gain * log_uniform(rng, 0.6, 1.6)
        if drums_gain:
            audio += drums.beat(rng, self.sampler, score.beat_s, score.length_s) * drums_gain
        return score.clip(audio)


def mastered(rng: Rng, clip: Clip) -> Clip:
    """In a room, over a noise floor, and off tune, each by chance."""
    audio = clip.audio
    if rng.random() < 0.55:
        audio = effects.reverb(rng, audio)
    if rng.random() < 0.3:
        floor = noises.hiss(rng, len(audio) / RATE_HZ + 0.01)[: len(audio)]
        audio = normalised(audio) + floor * log_uniform(rng, 0.002, 0.06)
    if rng.random() < 0.15:
        audio = effects.detuned(audio, rng.uniform(-35, 35))
    return clip.faster(normalised(audio) / 20)
