"""Whole clips, each of one kind, with their labels."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import mido
import numpy as np

from sources import key_index, rows

from . import effects, harmony, parts, synths, unpitched, voice
from .basics import (
    RATE_HZ,
    Instrument,
    Note,
    Rng,
    add,
    log_uniform,
    normalised,
    pick,
    play,
    weighted,
)
from .sampler import Sampler

Part = tuple[list[Note], Instrument, float]  # and its gain
FIRST_NOTE, NO_KEY = 24, 36


class Clip(NamedTuple):
    audio: np.ndarray
    label: int  # a key's index, FIRST_NOTE plus a pitch class, or NO_KEY
    several_notes_s: float = 0  # before this, a clip in a key is still a single note


@functools.cache
def _midi_notes(path: Path) -> list[Note]:
    """With a second as the beat."""
    now_s, notes = 0.0, []
    held: dict[int, tuple[float, float]] = {}
    for message in mido.MidiFile(path):
        now_s += message.time
        if message.type in ("note_on", "note_off"):
            if message.note in held:
                start_s, velocity = held.pop(message.note)
                notes.append(Note(start_s, now_s - start_s, message.note, velocity))
            if message.type == "note_on" and message.velocity:
                held[message.note] = (now_s, message.velocity / 100)
    return sorted(notes)


def _repeated(notes: list[Note], period: float, beats: float) -> list[Note]:
    turns = np.arange(0, beats, period)
    return [note._replace(start=note.start + float(turn)) for turn in turns for note in notes]


def _labelled(audio: np.ndarray, notes: list[Note], key: int, beat_s: float, drums: bool) -> Clip:
    """In `key`, unless it ends before a second pitch comes."""
    length_s = len(audio) / RATE_HZ
    others = (note.start * beat_s for note in notes if (note.pitch - notes[0].pitch) % 12)
    several_notes_s = next(others, length_s)
    if several_notes_s >= length_s and notes and not drums:
        return Clip(audio, FIRST_NOTE + notes[0].pitch % 12)
    return Clip(audio, key, several_notes_s)


class Studio:
    def __init__(self, data: Path, library: Path) -> None:
        self.data = data
        self.sampler = Sampler(library)
        self.arrangements = rows(data / "pop909.tsv")
        self.progressions = rows(data / "progressions.tsv")

    def record(self, kind: str, rng: Rng) -> Clip:
        recipe: Callable[[Rng], Clip] = getattr(self, kind)
        clip = recipe(rng)
        audio = clip.audio
        if rng.random() < 0.55:
            audio = effects.reverb(rng, audio)
        if rng.random() < 0.3:
            floor = unpitched.hiss(rng, len(audio) / RATE_HZ + 0.01)[: len(audio)]
            audio = normalised(audio) + floor * log_uniform(rng, 0.002, 0.06)
        if rng.random() < 0.15:
            audio = effects.detuned(audio, rng.uniform(-35, 35))
        return clip._replace(audio=normalised(audio) / 10)

    def _instrument(self, rng: Rng, *families: str) -> Instrument:
        family = pick(rng, families)
        if family == "voice":
            return synths.singer(rng)
        if family == "808":
            return synths.sub_bass(rng)
        if family.startswith("synth "):
            return synths.synth(rng, family.removeprefix("synth "))
        return self.sampler.instrument(rng, family)

    def _mix(
        self, rng: Rng, band: list[Part], key: int, beat_s: float, length_s: float, drums: float
    ) -> Clip:
        audio = np.zeros(int(length_s * RATE_HZ), np.float32)
        for notes, instrument, gain in band:
            track = effects.treated(rng, play(notes, instrument, beat_s, length_s), beat_s)
            audio += track * gain * log_uniform(rng, 0.6, 1.6)
        if drums:
            audio += unpitched.beat(rng, self.sampler, beat_s, length_s) * drums
        notes = sorted(note for part in band for note in part[0])
        return _labelled(audio, notes, key, beat_s, drums > 0)

    def _play_in_any_key(
        self, rng: Rng, band: list[Part], minor: bool, beat_s: float, length_s: float, drums: float
    ) -> Clip:
        shift = int(rng.integers(-5, 7))
        band = [
            ([n._replace(pitch=n.pitch + shift) for n in notes], instrument, gain)
            for notes, instrument, gain in band
        ]
        return self._mix(rng, band, shift % 12 + 12 * minor, beat_s, length_s, drums)

    def loop(self, rng: Rng) -> Clip:
        """What a sample pack holds: a bass line, chords, an arpeggio or a melody, or several."""
        minor = rng.random() < 0.76
        chords = harmony.loop(rng, minor)
        beat_s, period = 60 / rng.uniform(75, 170), sum(chord.beats for chord in chords)
        length_s = float(np.clip(period * beat_s * pick(rng, [1, 1, 2]), 4, 20))
        roles = weighted(
            rng,
            {
                "b": 4,
                "c": 5,
                "a": 2,
                "m": 3,
                "cm": 2.5,
                "bc": 1.5,
                "bm": 1,
                "bcm": 2,
                "bca": 1,
                "am": 1,
            },
        )
        band: list[Part] = []
        families: tuple[str, ...]
        if "b" in roles:
            busy = rng.uniform(0.1, 0.7) if roles == "b" else rng.uniform(0, 0.3)
            notes = parts.bass(rng, chords, int(rng.integers(27, 39)), busy)
            band.append(
                (notes, self._instrument(rng, "808", "synth bass", "synth bass", "bass"), 1)
            )
        if "c" in roles:
            voicing = pick(rng, ["close", "rooted", "rooted", "stacked", "open"])
            notes = parts.comping(rng, chords, int(rng.integers(48, 63)), voicing)
            families = ("keys", "keys", "guitar", "pad", "synth pad", "synth pad", "synth pluck")
            band.append((notes, self._instrument(rng, *families), 1))
        if "a" in roles:
            notes = parts.arpeggio(rng, chords, int(rng.integers(45, 68)))
            band.append((notes, self._instrument(rng, "pluck", "guitar", "synth pluck"), 0.8))
        if "m" in roles:
            notes = parts.melody(rng, chords, int(rng.integers(52, 74)))
            families = ("pluck", "keys", "lead", "synth lead", "synth pluck", "voice")
            band.append((notes, self._instrument(rng, *families), 0.8))
        band = [(_repeated(notes, period, length_s / beat_s), i, gain) for notes, i, gain in band]
        drums = log_uniform(rng, 0.4, 2) * (rng.random() < 0.12 * len(roles))
        return self._play_in_any_key(rng, band, minor, beat_s, length_s, drums)

    def vocal(self, rng: Rng) -> Clip:
        """A line sung alone, or doubled."""
        minor, tonic = rng.random() < 0.48, int(rng.integers(12))
        chords = harmony.loop(rng, minor) * 3
        notes = parts.melody(rng, chords, int(rng.integers(48, 64)) - tonic)
        notes = [note._replace(pitch=note.pitch + tonic) for note in notes]
        beat_s, length_s = 60 / rng.uniform(80, 150), log_uniform(rng, 2, 9)
        takes = [voice.sing(rng, notes, beat_s, length_s) for _ in range(pick(rng, [1, 1, 2]))]
        audio = effects.treated(rng, np.sum(takes, axis=0), beat_s)
        return _labelled(audio, notes, tonic + 12 * minor, beat_s, False)

    def band(self, rng: Rng) -> Clip:
        """Pop, rock, metal and hip hop."""
        style = weighted(rng, {"pop": 5, "metal": 1.5, "rap": 1.2})
        minor = rng.random() < (0.42 if style == "pop" else 0.8)
        chords = harmony.song(rng, minor) if rng.random() < 0.5 else harmony.loop(rng, minor) * 8
        bass = parts.bass(rng, chords, int(rng.integers(30, 36)), rng.uniform(0, 0.5))
        band: list[Part] = [(bass, self._instrument(rng, "bass", "bass", "synth bass"), 0.9)]
        if style == "metal":
            band.append(
                (parts.comping(rng, chords, 52, "power"), self._instrument(rng, "heavy"), 1)
            )
        for _ in range(pick(rng, [1, 2]) if style == "pop" else int(style == "rap")):
            notes = parts.comping(
                rng, chords, int(rng.integers(50, 62)), pick(rng, ["close", "open"])
            )
            band.append((notes, self._instrument(rng, "keys", "guitar", "guitar", "pad"), 0.5))
        if style != "rap" and rng.random() < 0.85:
            notes = parts.melody(rng, chords, int(rng.integers(50, 66)), 0.03)
            band.append((notes, self._instrument(rng, "voice", "voice", "voice", "lead"), 0.9))
        drums = log_uniform(rng, 0.4, 1.6) * (2 if style == "rap" else 1)
        clip = self._play_in_any_key(rng, band, minor, 60 / rng.uniform(75, 165), 20, drums)
        if style == "rap":
            clip.audio[:] += unpitched.speech(rng, 20, whispered=False) * rng.uniform(0.7, 2)
        return clip

    def jazz(self, rng: Rng) -> Clip:
        minor = rng.random() < 0.38
        chords = harmony.jazz(rng, minor) * 2
        voicing = pick(rng, ["rootless", "rootless", "close", "rooted", "open"])
        comping = parts.comping(rng, chords, int(rng.integers(50, 58)), voicing)
        solo = parts.melody(rng, chords, int(rng.integers(53, 68)), rng.uniform(0.03, 0.35))
        band: list[Part] = [
            (parts.walking_bass(rng, chords, 31), self._instrument(rng, "upright"), 0.8),
            (comping, self._instrument(rng, "keys", "keys", "guitar"), 0.7),
            (solo, self._instrument(rng, "horn", "horn", "horn", "voice"), 1),
        ]
        drums = log_uniform(rng, 0.1, 0.6) * (rng.random() < 0.7)
        return self._play_in_any_key(rng, band, minor, 60 / log_uniform(rng, 70, 230), 26, drums)

    def arrangement(self, rng: Rng) -> Clip:
        """A stretch of a POP909 song, with its top and bottom lines given to other players."""
        row = pick(rng, self.arrangements)
        song = _midi_notes(self.data / row["path"])
        first_s = pick(rng, song[: len(song) * 4 // 5]).start
        notes = [n._replace(start=n.start - first_s) for n in song if 0 <= n.start - first_s < 16]

        def sounding(note: Note) -> list[int]:
            return [
                n.pitch for n in notes if -0.03 < note.start - n.start <= max(n.length - 0.05, 0.03)
            ]

        top = [note for note in notes if note.pitch >= max(60, *sounding(note))]
        low = [
            n._replace(pitch=n.pitch - 12 * (n.pitch > 42))
            for n in notes
            if n.pitch <= min(52, *sounding(n))
        ]
        chords = self._instrument(rng, "keys", "keys", "guitar", "pad", "pluck", "synth pluck")
        band: list[Part] = [(notes, chords, 1)]
        if top and rng.random() < 0.6:
            top = [note._replace(pitch=note.pitch - 12 * (top[0].pitch > 72)) for note in top]
            band.append((top, self._instrument(rng, "voice", "voice", "lead", "synth lead"), 0.9))
        if low and rng.random() < 0.5:
            band.append((low, self._instrument(rng, "bass", "synth bass", "808"), 0.8))
        clip = self._mix(rng, band, key_index(row["key"]), 1, 16, 0)
        if rng.random() < 0.5:
            clip.audio[:] += unpitched.beat(rng, self.sampler, rng.uniform(0.4, 0.8), 16)
        return clip

    def progression(self, rng: Rng) -> Clip:
        row = pick(rng, self.progressions)
        notes, key = _midi_notes(self.data / row["path"]), key_index(row["key"])
        notes = [note._replace(pitch=note.pitch - (key + 6) % 12 + 6) for note in notes]
        instrument = self._instrument(rng, "keys", "guitar", "pad", "synth pad", "synth lead")
        beat_s = log_uniform(rng, 0.4, 1.3)
        length_s = min(16, (notes[-1].start + notes[-1].length) * beat_s)
        return self._play_in_any_key(rng, [(notes, instrument, 1)], key >= 12, beat_s, length_s, 0)

    def chord(self, rng: Rng) -> Clip:
        """One chord, which names its own key, or a plain cadence."""
        minor = rng.random() < 0.5
        scale = harmony.MINOR if minor else harmony.MAJOR
        chords = [harmony.Chord(4, (0, scale[2], 7, scale[6])[: pick(rng, [3, 3, 4])], scale)]
        if rng.random() < 0.3:
            home, fifth = (
                chords[0]._replace(tones=(0, scale[2], 7)),
                (7, pick(rng, [11, scale[6]]), 14),
            )
            chords = [
                home,
                home._replace(tones=(5, scale[5], 12)),
                home._replace(tones=fifth),
                home,
            ]
        voicing = pick(rng, ["close", "rooted", "stacked", "open"])
        notes = parts.comping(rng, chords, int(rng.integers(48, 66)), voicing)
        families = ("keys", "guitar", "pad", "synth pad", "synth pluck", "synth lead")
        band, beat_s = [(notes, self._instrument(rng, *families), 1.0)], log_uniform(rng, 0.12, 0.8)
        return self._play_in_any_key(rng, band, minor, beat_s, 4 * len(chords) * beat_s + 0.2, 0)

    def note(self, rng: Rng) -> Clip:
        """One pitch, once or repeated."""
        lowest, highest, families = pick(
            rng,
            [
                (23, 48, ("808", "808", "synth bass", "synth bass", "bass")),
                (41, 86, ("voice",)),
                (30, 96, ("keys", "keys", "pluck", "synth pluck", "synth lead", "synth pad")),
                (42, 84, ("guitar", "horn", "lead", "pad", "heavy")),
            ],
        )
        pitch, length_s = int(rng.integers(lowest, highest)), log_uniform(rng, 0.25, 5)
        count = pick(rng, [1, 1, 1, 1, 4, 8])
        step_s = length_s if count == 1 else rng.uniform(0.25, 1)
        notes = [Note(turn * step_s, 0.9 * step_s, pitch) for turn in range(count)]
        band = [(notes, self._instrument(rng, *families), 1.0)]
        length_s = count * step_s + rng.uniform(0, 0.6)
        if families == ("voice",) and rng.random() < 0.5:
            return Clip(
                voice.sing(rng, notes, 1, length_s, widest_vibrato=1.3), FIRST_NOTE + pitch % 12
            )
        clip = self._mix(rng, band, NO_KEY, 1, length_s, 0)
        if families != ("voice",) and rng.random() < 0.15:
            # Many patches have a second oscillator a fifth up, which is still not major or minor.
            fifths = [note._replace(pitch=pitch + pick(rng, [7, 19])) for note in notes]
            layer = normalised(play(fifths, band[0][1], 1, length_s))
            add(clip.audio, 0, layer, rng.uniform(0.15, 0.7) * float(clip.audio.std()))
        if rng.random() < 0.3:
            # The knock of a hammer or a pick, or a kick that is layered on a bass.
            knock = normalised(unpitched.hit(rng, self.sampler))
            add(clip.audio, 0, knock, log_uniform(rng, 0.03, 0.5) * float(clip.audio.std()))
        return clip

    def drums(self, rng: Rng) -> Clip:
        beat_s = 60 / rng.uniform(70, 175)
        audio = unpitched.beat(rng, self.sampler, beat_s, rng.uniform(2, 11))
        return Clip(effects.treated(rng, audio, beat_s), NO_KEY)

    def noise(self, rng: Rng) -> Clip:
        kind, length_s = weighted(rng, {"hit": 5, "hiss": 3, "speech": 2}), log_uniform(rng, 0.6, 9)
        if kind == "hit":
            return Clip(unpitched.hit(rng, self.sampler), NO_KEY)
        if kind == "hiss":
            return Clip(unpitched.hiss(rng, length_s), NO_KEY)
        return Clip(unpitched.speech(rng, length_s, whispered=rng.random() < 0.7), NO_KEY)
