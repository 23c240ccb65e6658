"""Loops and songs whose tempo is known, and sounds that have none."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from synthesis import (
    designed,
    effects,
    harmony,
    loops,
    midi,
    mma,
    noises,
    oneshots,
    parts,
    songs,
    unpitched,
    voice,
)
from synthesis.basics import (
    RATE_HZ,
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
from synthesis.clip import Clip
from synthesis.studio import Part, Score, Studio

from .drummer import drum_track
from .feel import Feel, feel_of
from .styles import STYLES, Style

# What the key's network should make of a piece.
IN_A_KEY, ONE_NOTE, NEITHER = range(3)
TAIL_S, SONG_S = 3, 25
# Its files all say this, whatever the song's own tempo.
POP909_BEAT_S = 0.6


class Piece(NamedTuple):
    audio: np.ndarray
    sort: int
    bpm: float | None
    loop_s: float | None = None  # a loop's whole bars, which its tail follows


def _loop_style(rng: Rng) -> tuple[Style, Feel]:
    style = STYLES[weighted(rng, {name: style.in_loops for name, style in STYLES.items()})]
    bpm = rng.triangular(*style.bpm)
    bpm = weighted(rng, {bpm: 1, round(bpm): 8, 5 * round(bpm / 5): 3, 10 * round(bpm / 10): 3})
    return style, feel_of(rng, style, float(np.clip(bpm, 50, 220)), has_a_click=True)


def _song_style(rng: Rng) -> tuple[Style, Feel]:
    style = STYLES[weighted(rng, {name: style.in_songs for name, style in STYLES.items()})]
    bpm = float(np.clip(rng.triangular(*style.bpm), 50, 220))
    return style, feel_of(rng, style, round(bpm) if rng.random() < 0.3 else bpm, has_a_click=False)


def _repeated(notes: Sequence[Note], period: float, beats: float) -> list[Note]:
    turns = np.arange(0, beats, period).tolist()
    return [n._replace(start=n.start + t) for t in turns for n in notes if n.start + t < beats]


def _slower(notes: Sequence[Note], times: float) -> list[Note]:
    return [note._replace(start=times * note.start, length=times * note.length) for note in notes]


def _in_three(notes: Sequence[Note]) -> list[Note]:
    """Each bar loses its last beat."""
    return [n._replace(start=n.start - n.start // 4) for n in notes if n.start % 4 < 3]


def _band(
    studio: Studio, rng: Rng, band: Sequence[Part], style: Style, feel: Feel, length_s: float
) -> np.ndarray:
    played = []
    for part in band:
        notes = part.notes
        if style.steps == 3:
            notes = [n._replace(start=round(3 * n.start + 0.01) / 3) for n in notes]
        if style.steps == 2:
            notes = [n for n in notes if (n.start + 0.01) % 0.5 < 0.2 or rng.random() < 0.1]
        if notes := _in_three(notes) if style.bar == 3 else notes:
            played.append(part._replace(notes=feel.notes(rng, notes)))
    if not played:
        return np.zeros(int(length_s * RATE_HZ), np.float32)
    score = Score(played, feel.beat_s, length_s, {}, None).in_any_key(rng)
    return normalised(studio.mix(rng, score).audio)


def drum_loop(studio: Studio, rng: Rng) -> Piece:
    style, feel = _loop_style(rng)
    beats = style.bar * weighted(rng, {1: 1, 2: 3, 4: 5, 8: 4 if feel.bpm > 100 else 1})
    loop_s = beats * feel.beat_s
    audio = drum_track(rng, studio.sampler, style, feel, beats, loop_s + TAIL_S)
    return Piece(audio, NEITHER, feel.bpm, loop_s)


def tonal_loop(studio: Studio, rng: Rng) -> Piece:
    style, feel = _loop_style(rng)
    feel = feel._replace(swing=feel.swing if style.steps == 2 or rng.random() < 0.4 else 0.5)
    if rng.random() < 0.25:
        feel = feel._replace(looseness_s=log_uniform(rng, 0.004, 0.025))
    chords, roles = harmony.loop(rng, rng.random() < 0.8), weighted(rng, loops.ROLES)
    # Over a half-time beat, tunes often move at half speed too.
    stretch = 2 if style.is_half_time and rng.random() < 0.4 else 1
    period = stretch * sum(chord.beats for chord in chords)
    long_bars = {8: 6 if feel.bpm > 100 else 2, 16: 0.4 * (feel.bpm > 130)}
    bars = weighted(rng, {1: 0.6, 2: 2, 4: 5, **long_bars})
    loop_s, band = bars * style.bar * feel.beat_s, []
    for part in loops.players(studio, rng, chords, roles):
        band.append(part._replace(notes=_repeated(_slower(part.notes, stretch), period, 4 * bars)))
    audio = _band(studio, rng, band, style, feel, loop_s + TAIL_S)
    if rng.random() < 0.06:
        notes = feel.notes(rng, parts.melody(rng, chords * 4, int(rng.integers(50, 64))))
        sung = voice.sing(rng, notes, feel.beat_s, loop_s)
        audio = np.pad(sung, (0, TAIL_S * RATE_HZ))
    elif rng.random() < 0.2:
        beat = drum_track(rng, studio.sampler, style, feel, bars * style.bar, loop_s + TAIL_S)
        audio += beat * log_uniform(rng, 0.2, 1.5)
    return Piece(audio, IN_A_KEY, feel.bpm, loop_s)


def note_loop(studio: Studio, rng: Rng) -> Piece:
    """One pitch, in a rhythm."""
    style, feel = _loop_style(rng)
    bars, home = pick(rng, [1, 2, 2, 4, 4]), harmony.loop(rng, True)[0]
    chords = [home._replace(beats=4 * bars)]
    notes = [n._replace(pitch=36) for n in parts.bass(rng, chords, 30, 0.7)]
    player = Part(notes, studio.instrument(rng, *loops.BASSES))
    loop_s = bars * style.bar * feel.beat_s
    audio = _band(studio, rng, [player], style, feel, loop_s + TAIL_S)
    return Piece(audio, ONE_NOTE, feel.bpm, loop_s)


def pad_loop(studio: Studio, rng: Rng) -> Piece:
    """Held chords or bass notes, with nothing but their few changes to tell the time by."""
    style, feel = _loop_style(rng)
    beats, count = pick(rng, [(4, 4), (4, 8), (8, 2), (8, 4), (8, 4), (16, 2)])
    chords = [chord._replace(beats=beats) for chord in harmony.loop(rng, rng.random() < 0.8) * 2]
    notes = parts.comping(
        rng, chords[:count], int(rng.integers(48, 64)), pick(rng, loops.VOICINGS), 0
    )
    player = Part(notes, studio.instrument(rng, "synth pad", "synth pad", "synth pad", "voice"))
    if rng.random() < 0.2:
        roots = [Note(beats * n, beats, 30 + chords[n].tones[0] % 12) for n in range(count)]
        player = Part(roots, studio.instrument(rng, "synth bass"))
    loop_s = beats * count * feel.beat_s
    audio = _band(studio, rng, [player], style._replace(bar=4), feel, loop_s + TAIL_S)
    return Piece(audio, IN_A_KEY, feel.bpm, loop_s)


def _free_time(studio: Studio, rng: Rng, length_s: float) -> np.ndarray:
    """A singer or a soloist who follows no beat."""
    if rng.random() < 0.3:
        return noises.speech(rng, length_s, whispered=False)
    spacing_s = log_uniform(rng, 0.2, 1.5)
    steps = spacing_s * rng.lognormal(0, 0.7, int(length_s / spacing_s) + 1)
    pitches = rng.integers(52, 74, len(steps))
    starts = np.cumsum(steps) - steps
    notes = [Note(*note) for note in zip(starts, steps, pitches.tolist(), strict=True)]
    soloist = studio.instrument(rng, "voice", "horn", "lead", "piano", "pad", "guitar")
    return studio.mix(rng, Score([Part(notes, soloist)], 1, length_s, {}, None)).audio


def _players(studio: Studio, rng: Rng, style: Style, beats: int) -> list[Part]:
    is_jazz = style.steps < 4 and rng.random() < 0.75
    chords: list[harmony.Chord] = []
    while sum(chord.beats for chord in chords) < beats:
        chords += harmony.jazz(rng, False) if is_jazz else harmony.song(rng, rng.random() < 0.4)
    bass = parts.bass(rng, chords, 31, rng.uniform(0, 0.5))
    lines = [
        (parts.walking_bass(rng, chords, 31), ("upright",)) if is_jazz else (bass, ("bass",)),
        (parts.melody(rng, chords, int(rng.integers(50, 68))), ("voice", "horn", "lead", "piano")),
    ]
    for _ in range(pick(rng, [1, 1, 2])):
        notes = parts.comping(rng, chords, int(rng.integers(50, 62)), "close", 0.8)
        if not is_jazz and rng.random() < 0.25:
            notes = parts.arpeggio(rng, chords, int(rng.integers(48, 64)))
        lines.append((notes, ("keys", "piano", "guitar", "guitar", "pad", "heavy")[: 6 - is_jazz]))
    # Improvisers never play one rhythm round and round.
    lines[1:] = [(_improvised(rng, n) if is_jazz else n, kinds) for n, kinds in lines[1:]]
    stretch = 2 if style.is_half_time and rng.random() < 0.7 else 1
    band = [Part(_slower(n, stretch), studio.instrument(rng, *kinds)) for n, kinds in lines]
    if is_jazz and rng.random() < 0.25:
        # A rhythm guitar, or a pianist's left hand.
        strums = [Note(beat, 0.6, pitch) for beat in range(beats) for pitch in (52, 58, 62)]
        band.append(Part(strums, studio.instrument(rng, "guitar", "piano")))
    band = [band[0], *(part for part in band[1:] if rng.random() < 0.85)]
    return [part._replace(gain=log_uniform(rng, 0.4, 1.5)) for part in band]


def _improvised(rng: Rng, notes: list[Note]) -> list[Note]:
    shifts = rng.choice([0, 0, 0, 0.5, -0.5, 1, np.nan], 2 * int(notes[-1].start) + 40)
    moved = [n._replace(start=n.start + shifts[int(2 * n.start)]) for n in notes]
    return [note for note in moved if note.start >= 0]


def song(studio: Studio, rng: Rng) -> Piece:
    style, feel = _song_style(rng)
    beats = int(SONG_S / feel.beat_s) + 1
    players = _players(studio, rng, style, 4 * beats // style.bar)
    audio = _band(studio, rng, players, style, feel, SONG_S)
    if rng.random() < 0.88:
        loudest = 0.7 if style.steps < 4 else 1.5
        beat = drum_track(rng, studio.sampler, style, feel, beats, SONG_S)
        audio += beat * log_uniform(rng, loudest / 6, loudest)
    for _ in range(pick(rng, [0, 1, 1, 2])):
        add(audio, 0, _free_time(studio, rng, SONG_S), log_uniform(rng, 0.3, 2.5))
    return Piece(audio, IN_A_KEY, feel.bpm)


def produced_song(studio: Studio, rng: Rng) -> Piece:
    """A producer's track: loops that go round over a beat, perhaps under a voice."""
    style, feel = _loop_style(rng)
    chords, beats = harmony.loop(rng, rng.random() < 0.8), int(SONG_S / feel.beat_s) + 1
    stretch = 2 if style.is_half_time and rng.random() < 0.6 else 1
    period, band = stretch * sum(chord.beats for chord in chords), []
    for part in loops.players(studio, rng, chords, pick(rng, ["bc", "bm", "bcm", "bca"])):
        notes = _repeated(_slower(part.notes, stretch), period, 4 * beats // style.bar)
        band.append(part._replace(notes=notes))
    audio = _band(studio, rng, band, style, feel, SONG_S)
    drums = drum_track(rng, studio.sampler, style, feel, beats, SONG_S)
    # The drums may come in after an introduction.
    drums[: int(pick(rng, [0, 0, 16, 32]) * min(feel.beat_s, 0.5) * RATE_HZ)] = 0
    audio += drums * log_uniform(rng, 0.3, 1.5)
    if rng.random() < 0.4:
        add(audio, 0, _free_time(studio, rng, SONG_S), log_uniform(rng, 0.3, 1.5))
    return Piece(audio, IN_A_KEY, feel.bpm)


def accompanied_song(studio: Studio, rng: Rng) -> Piece:
    """In a style that a musician has written out."""
    arranged = mma.arrange(studio.packages, rng, harmony.song(rng, rng.random() < 0.4), 24)
    # MMA has swung the notes already.
    style = STYLES["rock"]
    bpm = round(arranged.bpm) if rng.random() < 0.3 else arranged.bpm
    feel = feel_of(rng, style, float(min(bpm, 220)), has_a_click=False)
    length_s = min(SONG_S, feel.beat_s * sum(chord.beats for chord in arranged.chords))
    players = songs.accompanists(studio, rng, arranged)
    players = [part._replace(gain=log_uniform(rng, 0.4, 1.5)) for part in players]
    audio = _band(studio, rng, players, style, feel, length_s)
    if arranged.drums and rng.random() < 0.9:
        kit = play(feel.notes(rng, arranged.drums), studio.sampler.kit(rng), feel.beat_s, length_s)
        audio += normalised(kit) * log_uniform(rng, 0.15, 1.3)
    for _ in range(pick(rng, [0, 1, 1, 2])):
        add(audio, 0, _free_time(studio, rng, length_s), log_uniform(rng, 0.3, 2))
    return Piece(audio, IN_A_KEY, feel.bpm)


def piano_song(studio: Studio, rng: Rng) -> Piece:
    """A stretch of POP909, whose songs are mostly ballads."""
    style = STYLES["ballad"]
    feel = feel_of(rng, style, rng.triangular(56, 80, 135), has_a_click=False)
    whole = midi.read(studio.data / pick(rng, studio.arrangements)["path"])
    notes = [
        note._replace(start=note.start / POP909_BEAT_S, length=note.length / POP909_BEAT_S)
        for note in midi.stretch(rng, whole, SONG_S * POP909_BEAT_S / feel.beat_s)
    ]
    player = Part(notes, studio.instrument(rng, "piano", "keys", "guitar", "pluck"))
    audio = _band(studio, rng, [player], style, feel._replace(looseness_s=0), SONG_S)
    return Piece(audio, IN_A_KEY, feel.bpm)


def _sort(clip: Clip) -> int:
    return NEITHER if not clip.notes else IN_A_KEY if clip.several_notes_s < np.inf else ONE_NOTE


def _pulseless(studio: Studio, rng: Rng) -> tuple[np.ndarray, int]:
    odds = {"note": 8, "designed": 2, "chord": 2, "noise": 5, "hiss": 3, "drone": 5, "free": 2.5}
    kind = weighted(rng, odds)
    if kind == "hiss":
        length_s = log_uniform(rng, 1.5, 20)
        hisses = [noises.hiss(rng, length_s), noise(rng, int(length_s * RATE_HZ))]
        return pick(rng, hisses), NEITHER
    if kind == "free":
        return _free_time(studio, rng, log_uniform(rng, 2, SONG_S)), pick(rng, [IN_A_KEY, NEITHER])
    if kind == "drone":
        length_s = log_uniform(rng, 3, 20)
        notes = parts.comping(rng, [harmony.any_chord(rng, 0, 1)], 52, "spread", 0)
        holder = studio.instrument(rng, "synth pad", "growl", "voice", "string")
        held = Part([n._replace(start=0) for n in notes[: pick(rng, [1, 2, 3, 5])]], holder)
        clip = studio.mix(rng, Score([held], length_s, length_s, {}, None).in_any_key(rng))
        return clip.audio, _sort(clip)
    recipes = {"designed": designed.one_shot, "noise": unpitched.noise, "chord": oneshots.chord}
    while True:
        clip = recipes.get(kind, oneshots.note)(studio, rng)
        if all(note.start < 0.2 for note in clip.notes):
            return clip.audio, _sort(clip)


def no_pulse(studio: Studio, rng: Rng) -> Piece:
    audio, sort = _pulseless(studio, rng)
    audio = normalised(audio)
    if rng.random() < 0.15:
        # A voice's vibrato or an organ's tremolo, which is never quite regular.
        time = seconds(len(audio) / RATE_HZ + 0.01)[: len(audio)]
        turns = rng.uniform(3.5, 7) * time + 0.3 * np.sin(rng.uniform(0.5, 3) * time)
        audio = audio * (1 + rng.uniform(0.1, 0.5) * np.sin(2 * np.pi * turns))
    if rng.random() < 0.4:
        # A recording that nobody trimmed.
        audio = np.pad(audio, [int(log_uniform(rng, 0.02, s) * RATE_HZ) for s in (0.8, 2)])
        audio = audio + noise(rng, len(audio)) * log_uniform(rng, 0.0003, 0.02)
    return Piece(audio, sort, None)


def false_pulse(studio: Studio, rng: Rng) -> Piece:
    """What repeats and is no rhythm: a held note's beating, a wavetable's cycles, or crackle."""
    clip = pick(rng, [oneshots.held_note, oneshots.held_note, unpitched.texture])(studio, rng)
    return Piece(clip.audio, _sort(clip), None)


def in_a_room(rng: Rng, piece: Piece) -> Piece:
    """With reverberation and a noise floor, each by chance."""
    audio = effects.reverb(rng, piece.audio) if rng.random() < 0.55 else piece.audio
    if rng.random() < 0.3:
        floor = noises.hiss(rng, len(audio) / RATE_HZ + 0.01)[: len(audio)]
        audio = normalised(audio) + floor * log_uniform(rng, 0.002, 0.1)
    return piece._replace(audio=normalised(audio) / 20)
