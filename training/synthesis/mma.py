"""Accompaniments in some 300 styles, as Bob van der Poel's MMA arranges them."""

import functools
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import mido

import labels

from .basics import Note, Rng, pick
from .harmony import Chord

PROGRAM, HOME = "mma/usr/bin/mma", "mma/usr/share/mma"
ROOTS = ("C", "Db", "D", "Eb", "E", "F", "Gb", "G", "Ab", "A", "Bb", "B")
# MMA's names for labels.QUALITIES.
QUALITIES = ("", "m", "7", "M7", "m7", "mb5", "aug", "sus4", "sus2")
# These are no styles, or their beat is not the one that is felt.
LEFT_OUT = "metronome|count|none|intro|end|fill|break|68|128|54|arpeggio|reggae|quando"
# By a word in a style's name: the slowest, the commonest and the fastest that it is played at.
TEMPOS = {
    "slow|bal|lullaby|hymn|serenade|ambient|trip|nite|mellow|bolero": (54, 72, 104),
    "fast|quick|bebop|charleston|dixie|jive|gypsy|showtune|broadway|vienese|dnb": (145, 185, 225),
    "bluegrass|ska|punk|thr|twist|ogg?ie|zydeco|50s|western": (115, 155, 195),
    "house|techno|trance|dance|rave|disco|boney|polka|march|merengue|2beat": (106, 123, 140),
    "hip|rb|rnb|r\\+b|funk|soul|16|fus|samba": (76, 100, 124),
    "swing|jazz|band|foxtrot|waltz|34": (90, 135, 215),
    "": (80, 118, 170),
}
DRUM_CHANNEL = 9
# The first General MIDI program of each family of studio.instrument.
FAMILIES = {
    0: "keys",
    8: "pluck",
    16: "keys",
    24: "guitar",
    29: "heavy",
    32: "bass",
    40: "pad",
    56: "horn",
    80: "synth lead",
    88: "synth pad",
    104: "pluck",
}


class Arrangement(NamedTuple):
    """Its notes and chords are in beats."""

    bpm: float
    drums: list[Note]
    parts: list[tuple[str, list[Note]]]  # each with its family
    chords: list[Chord]


@functools.cache
def _styles(packages: Path) -> list[tuple[Path, list[str]]]:
    """Each file, with its grooves."""
    styles = []
    for file in sorted((packages / HOME / "lib").glob("*/*.mma")):
        names = re.findall(r"(?im)^\s*DefGroove\s+(\S+)", file.read_text("latin-1"))
        grooves = [name for name in names if not re.search(LEFT_OUT, f"{file.stem} {name}", re.I)]
        styles += [(file, grooves)] * bool(grooves)
    return styles


def _midi(packages: Path, lines: Sequence[str]) -> mido.MidiFile | None:
    """None for the few styles that it refuses."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "song.mma").write_text("\n".join(lines))
        settings = {"MMA_HOME": str(packages / HOME), "HOME": folder, "PYTHONHASHSEED": "0"}
        command: list[str | Path] = [sys.executable, "-SB", packages / PROGRAM, "song.mma"]
        run = subprocess.run(command, cwd=folder, env=os.environ | settings, capture_output=True)
        file = Path(folder, "song.mid")
        return mido.MidiFile(file) if run.returncode == 0 and file.exists() else None


def _tracks(midi: mido.MidiFile) -> dict[tuple[int, int], list[Note]]:
    """By channel and program."""
    tracks, programs, beat = defaultdict(list), {}, 0.0
    held: dict[tuple[int, int], tuple[float, float]] = {}
    for message in midi.merged_track:
        beat += message.time / midi.ticks_per_beat
        if message.type == "program_change":
            programs[message.channel] = message.program
        elif message.type in ("note_on", "note_off"):
            channel, pitch = key = message.channel, message.note
            if key in held:
                start, velocity = held.pop(key)
                note = Note(start, round(max(beat - start, 0.1), 1), pitch, velocity)
                tracks[channel, programs.get(channel, 0)].append(note)
            if message.type == "note_on" and message.velocity:
                held[key] = beat, (message.velocity / 100) ** 2
    return tracks


def _symbol(chord: Chord) -> str:
    column = labels.chord_column(chord.tones)
    quality = "5" if column is None else QUALITIES[(column - labels.CHORDS.start) // 12]
    return ROOTS[chord.tones[0] % 12] + quality


def arrange(packages: Path, rng: Rng, chords: Sequence[Chord], bars: int) -> Arrangement:
    """In any style. Each chord lasts whole bars, and they go round."""
    played = [chord for chord in chords for _ in range(max(1, round(chord.beats / 4)))]
    played = (played * bars)[:bars]
    while True:
        file, grooves = pick(rng, _styles(packages))
        groove = pick(rng, grooves)
        lines = [f"RndSeed {rng.integers(1, 2**30)}", f"Use {file}", f"Groove {groove}"]
        midi = _midi(packages, [*lines, *map(_symbol, played)])
        if midi and (tracks := _tracks(midi)):
            break
    bar = round(max(note.start for notes in tracks.values() for note in notes) / bars + 0.1)
    tempos = next(bpm for words, bpm in TEMPOS.items() if re.search(words, file.stem, re.I))
    drums = [note for (c, _), notes in tracks.items() if c == DRUM_CHANNEL for note in notes]
    parts = [
        (FAMILIES[max(first for first in FAMILIES if first <= program)], sorted(notes))
        for (channel, program), notes in tracks.items()
        if channel != DRUM_CHANNEL
    ]
    in_bars = [chord._replace(beats=bar) for chord in played]
    return Arrangement(rng.triangular(*tempos), sorted(drums), parts, in_bars)
