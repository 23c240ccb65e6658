"""Whole bands, composed here or arranged from MIDI files."""

from front_end import HOP_S
from sources import key_index

from . import drums, harmony, hits, midi, mma, noises, parts
from .basics import Note, Rng, log_uniform, normalised, pick, play, weighted
from .clip import Clip
from .studio import Part, Score, Studio


def band(studio: Studio, rng: Rng) -> Clip:
    """Pop, rock, metal and hip hop."""
    style = weighted(rng, {"pop": 5, "metal": 1.5, "rap": 1.2})
    minor = rng.random() < (0.42 if style == "pop" else 0.8)
    chords = harmony.song(rng, minor) if rng.random() < 0.5 else harmony.loop(rng, minor) * 8
    if style == "pop" and rng.random() < 0.75:
        chords = hits.progression(studio.hits, rng, minor)
    bass = parts.bass(rng, chords, int(rng.integers(30, 36)), rng.uniform(0, 0.5))
    players = [Part(bass, studio.instrument(rng, "bass", "bass", "synth bass"), 0.9)]
    if style == "metal":
        notes = parts.comping(rng, chords, 52, "power")
        players.append(Part(notes, studio.instrument(rng, "heavy")))
    for _ in range(pick(rng, [1, 2]) if style == "pop" else int(style == "rap")):
        voicing = pick(rng, ["close", "open", "spread"])
        notes = parts.comping(rng, chords, int(rng.integers(50, 62)), voicing)
        players.append(Part(notes, studio.instrument(rng, "keys", "guitar", "guitar", "pad"), 0.5))
    if style != "rap" and rng.random() < 0.85:
        notes = parts.melody(rng, chords, int(rng.integers(50, 66)), 0.03)
        players.append(Part(notes, studio.instrument(rng, "voice", "voice", "voice", "lead"), 0.9))
    score = Score(players, 60 / rng.uniform(75, 165), 20, {12 * minor: 1}, chords)
    drums_gain = log_uniform(rng, 0.4, 1.6) * (2 if style == "rap" else 1)
    clip = studio.mix(rng, score.in_any_key(rng), drums_gain)
    if style == "rap":
        clip.audio[:] += noises.speech(rng, 20, whispered=False) * rng.uniform(0.7, 2)
    return clip


def accompanists(studio: Studio, rng: Rng, arranged: mma.Arrangement) -> list[Part]:
    """With a singer or a soloist, mostly."""
    players = [
        Part(notes, studio.instrument(rng, family), 0.9 if family == "bass" else 0.5)
        for family, notes in arranged.parts
    ]
    if not players:
        bass = parts.bass(rng, arranged.chords, 31, rng.uniform(0, 0.5))
        comping = parts.comping(rng, arranged.chords, int(rng.integers(50, 62)), "open", 0.8)
        players = [Part(bass, studio.instrument(rng, "bass"))]
        players.append(Part(comping, studio.instrument(rng, "keys", "guitar", "heavy"), 0.6))
    if rng.random() < 0.85:
        tune = parts.melody(rng, arranged.chords, int(rng.integers(50, 66)), 0.05)
        players.append(Part(tune, studio.instrument(rng, "voice", "voice", "voice", "horn"), 0.9))
    return players


def accompanied(studio: Studio, rng: Rng) -> Clip:
    """A record's chords or a jazz standard's, in a style that a musician has written out."""
    minor = rng.random() < 0.42
    is_jazz = rng.random() < 0.25
    chords = harmony.jazz(rng, minor) if is_jazz else hits.progression(studio.hits, rng, minor)
    arranged = mma.arrange(studio.packages, rng, chords, 16)
    beat_s = 60 / arranged.bpm
    length_s = min(22, beat_s * sum(chord.beats for chord in arranged.chords))
    players = accompanists(studio, rng, arranged)
    score = Score(players, beat_s, length_s, {12 * minor: 1}, arranged.chords)
    clip = studio.mix(rng, score.in_any_key(rng))
    kit = normalised(play(arranged.drums, studio.sampler.kit(rng), beat_s, length_s))
    clip.audio[:] += kit * log_uniform(rng, 0.2, 1.3)
    return clip


def cover(studio: Studio, rng: Rng) -> Clip:
    """A hit record's own bass line, chords and passing notes, played again from its chroma."""
    minor, frames = rng.random() < 0.42, 90
    rows = hits.stretch(studio.hits, rng, minor, frames)
    bass, harmony_notes, tune = hits.transcribed(studio.hits, rng, rows)

    def player(notes: list[Note], lowest: int, gain: float, *families: str) -> Part:
        lowest += int(rng.integers(7))
        placed = [note._replace(pitch=parts.above(note.pitch, lowest)) for note in notes]
        return Part(placed, studio.instrument(rng, *families), gain)

    players = [
        player(bass, 29, 0.8, "bass", "bass", "upright", "synth bass"),
        player(harmony_notes, 48, 0.7, "keys", "piano", "guitar", "guitar", "heavy"),
        player(harmony_notes, 58, 0.5, "keys", "guitar", "pad", "horn", "synth pad"),
        player(tune, 54, 0.4, "voice", "voice", "horn"),
    ]
    frame_s, chords = HOP_S * rng.uniform(0.85, 1.15), hits.chords(studio.hits, rows)
    # The records' modes come from their chords, but a tune may be minor over those, as in a blues.
    minor_chance = 1 if minor else 0.8 * hits.blueness(studio.hits, rows)
    keys = {0: 1 - minor_chance, 12: minor_chance}
    score = Score(players, frame_s, frames * frame_s, keys, chords)
    clip = studio.mix(rng, score.in_any_key(rng))
    beat = drums.beat(rng, studio.sampler, rng.uniform(0.35, 0.8), score.length_s)
    clip.audio[:] += beat * log_uniform(rng, 0.2, 1.5)
    return clip


def blues(studio: Studio, rng: Rng) -> Clip:
    """Its chords are major and its tune is minor. To sing or solo over it, minor is what fits."""
    chords = harmony.blues(rng)
    bass = parts.bass(rng, chords, 30, rng.uniform(0.2, 0.7))
    voicing = pick(rng, ["close", "rooted", "open", "power"])
    comping = parts.comping(rng, chords, int(rng.integers(50, 58)), voicing, 0.8)
    tune = parts.riff(rng, harmony.BLUES, 64, int(rng.integers(52, 66)), None)
    players = [
        Part(bass, studio.instrument(rng, "bass", "upright", "guitar"), 0.7),
        Part(comping, studio.instrument(rng, "guitar", "guitar", "keys", "piano"), 0.6),
        Part(tune, studio.instrument(rng, "voice", "voice", "guitar", "heavy", "horn")),
    ]
    score = Score(players, 60 / log_uniform(rng, 60, 160), 22, {0: 0.25, 12: 0.75}, chords)
    return studio.mix(rng, score.in_any_key(rng), log_uniform(rng, 0.1, 1) * (rng.random() < 0.7))


def jazz(studio: Studio, rng: Rng) -> Clip:
    minor = rng.random() < 0.38
    chords = harmony.jazz(rng, minor) * 2
    voicing = pick(rng, ["rootless", "rootless", "close", "rooted", "open"])
    comping = parts.comping(rng, chords, int(rng.integers(50, 58)), voicing)
    solo = parts.melody(rng, chords, int(rng.integers(53, 68)), rng.uniform(0.03, 0.35))
    players = [
        Part(parts.walking_bass(rng, chords, 31), studio.instrument(rng, "upright"), 0.8),
        Part(comping, studio.instrument(rng, "keys", "piano", "guitar"), 0.7),
        Part(solo, studio.instrument(rng, "horn", "horn", "horn", "voice")),
    ]
    score = Score(players, 60 / log_uniform(rng, 70, 230), 26, {12 * minor: 1}, chords)
    drums_gain = log_uniform(rng, 0.1, 0.6) * (rng.random() < 0.7)
    return studio.mix(rng, score.in_any_key(rng), drums_gain)


def arrangement(studio: Studio, rng: Rng) -> Clip:
    """A stretch of a POP909 song, with its top and bottom lines given to other players."""
    row = pick(rng, studio.arrangements)
    notes = midi.stretch(rng, midi.read(studio.data / row["path"]), 16)
    top = midi.top_line(notes)
    low = [n._replace(pitch=n.pitch - 12 * (n.pitch > 42)) for n in midi.bottom_line(notes)]
    families = ("keys", "piano", "guitar", "pad", "pluck", "synth pluck")
    players = [Part(notes, studio.instrument(rng, *families))]
    if top and rng.random() < 0.6:
        top = [note._replace(pitch=note.pitch - 12 * (top[0].pitch > 72)) for note in top]
        players.append(
            Part(top, studio.instrument(rng, "voice", "voice", "lead", "synth lead"), 0.9)
        )
    if low and rng.random() < 0.5:
        players.append(Part(low, studio.instrument(rng, "bass", "synth bass", "808"), 0.8))
    clip = studio.mix(rng, Score(players, 1, 16, {key_index(row["key"]): 1}, []))
    if rng.random() < 0.5:
        clip.audio[:] += drums.beat(rng, studio.sampler, rng.uniform(0.4, 0.8), 16)
    return clip


def progression(studio: Studio, rng: Rng) -> Clip:
    row = pick(rng, studio.progressions)
    notes, key = midi.read(studio.data / row["path"]), key_index(row["key"])
    instrument = studio.instrument(rng, "keys", "guitar", "pad", "synth pad", "synth lead")
    beat_s = log_uniform(rng, 0.4, 1.3)
    length_s = min(16, (notes[-1].start + notes[-1].length) * beat_s)
    score = Score([Part(notes, instrument)], beat_s, length_s, {key: 1}, [])
    return studio.mix(rng, score.transposed(6 - (key + 6) % 12).in_any_key(rng))
