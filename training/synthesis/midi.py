"""Notes from the data folder's MIDI files, with a second as the beat."""

import functools
from pathlib import Path

import mido

from .basics import Note, Rng, pick


@functools.cache
def read(path: Path) -> list[Note]:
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


def stretch(rng: Rng, song: list[Note], length_s: float) -> list[Note]:
    first_s = pick(rng, song[: len(song) * 4 // 5]).start
    return [n._replace(start=n.start - first_s) for n in song if 0 <= n.start - first_s < length_s]


def _sounding_with(note: Note, notes: list[Note]) -> list[int]:
    return [n.pitch for n in notes if -0.03 < note.start - n.start <= max(n.length - 0.05, 0.03)]


def top_line(notes: list[Note]) -> list[Note]:
    return [note for note in notes if note.pitch >= max(60, *_sounding_with(note, notes))]


def bottom_line(notes: list[Note]) -> list[Note]:
    return [note for note in notes if note.pitch <= min(52, *_sounding_with(note, notes))]
