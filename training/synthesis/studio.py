"""Instruments and a mixing desk, which turn parts into a clip."""

import copy
import functools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import billboard
import labels
from sources import fetch_packages, rows, share

from . import basses, design, drums, effects, noises, synths
from .basics import RATE_HZ, Instrument, Note, Rng, log_uniform, normalised, pick, play
from .clip import ALWAYS_NO_CHORD, Clip, Span
from .harmony import Chord
from .presets import Presets
from .sampler import Sampler, build_library


def moved_keys(keys: Mapping[int, float], semitones: int) -> dict[int, float]:
    return {key // 12 * 12 + (key + semitones) % 12: chance for key, chance in keys.items()}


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
        chords = self.chords and [
            chord._replace(tones=tuple(tone + semitones for tone in chord.tones))
            for chord in self.chords
        ]
        return self._replace(parts=parts, keys=moved_keys(self.keys, semitones), chords=chords)

    def in_any_key(self, rng: Rng) -> "Score":
        return self.transposed(int(rng.integers(-5, 7)))

    def _column(self, chord: Chord, start: float) -> int | None:
        """Csus2 has the notes of Gsus4, and the lowest that is played chooses the name."""
        column = labels.chord_column(chord.tones)
        if column is None or column not in labels.SUSPENDED:
            return column
        tones = {tone % 12 for tone in chord.tones}
        played = [
            note.pitch
            for part in self.parts
            for note in part.notes
            if start <= note.start < start + chord.beats and note.pitch % 12 in tones
        ]
        return labels.suspended_column(column, min(played, default=chord.tones[0]))

    def chord_spans(self) -> Sequence[Span]:
        if self.chords is None:
            return ALWAYS_NO_CHORD
        spans, start_s, last = [], 0.0, None
        for chord in self.chords:
            end_s = start_s + chord.beats * self.beat_s
            column = self._column(chord, start_s / self.beat_s - 1e-6)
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


class Studio:
    """Its samples are fetched and rendered once, into `cache`."""

    def __init__(self, data: Path, cache: Path) -> None:
        packages, library = cache / "debian", cache / "samples"
        fetch_packages(data, packages)
        build_library(packages, library)
        self.data, self.packages = data, packages
        self.sampler, self.presets = Sampler(library), Presets(packages, library)
        self.hits = billboard.read(data)
        self.arrangements = rows(data / "pop909.tsv")
        self.progressions = rows(data / "progressions.tsv")

    def share(self, is_held_out: bool) -> "Studio":
        """With only those songs that are kept apart, or only the others."""
        own = copy.copy(self)
        own.hits = self.hits.share(is_held_out)
        own.arrangements = share(self.arrangements, is_held_out)
        own.progressions = share(self.progressions, is_held_out)
        return own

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
            is_bass = max((note.pitch for note in notes), default=127) < 55
            if rng.random() < (0.25 if is_bass else 0.06):
                track = design.mangled(rng, normalised(track), 2)
            audio += effects.treated(rng, track, score.beat_s) * gain * log_uniform(rng, 0.6, 1.6)
        if drums_gain:
            audio += drums.beat(rng, self.sampler, score.beat_s, score.length_s) * drums_gain
        return score.clip(audio)


@functools.cache
def _whole_studio(data: Path, cache: Path) -> Studio:
    return Studio(data, cache)


@functools.cache
def shared_studio(data: Path, cache: Path, is_held_out: bool) -> Studio:
    """Ask for it before forking, and the workers share it."""
    return _whole_studio(data, cache).share(is_held_out)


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
