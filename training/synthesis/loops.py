"""What a sample pack holds: bass lines, chords, arpeggios and melodies."""

from collections.abc import Sequence

import numpy as np

import labels

from . import effects, harmony, hits, parts
from .basics import Instrument, Note, Rng, log_uniform, pick, weighted
from .clip import Clip
from .harmony import Chord
from .studio import Part, Score, Studio

BASSES = ("808", "808", "synth bass", "synth bass", "synth bass", "bass", "bass", "growl")
POLYPHONIC = (
    "keys",
    "keys",
    "guitar",
    "string",
    "pad",
    "synth pad",
    "synth pad",
    "synth pluck",
    "synth lead",
)
PLUCKED = ("pluck", "pluck", "guitar", "synth pluck", "synth pluck", "voice")
LEADS = ("pluck", "keys", "lead", "synth lead", "synth pluck", "synth pluck", "voice")
VOICINGS = ("close", "close", "rooted", "rooted", "stacked", "open", "spread", "spread")
# Bass, chords, arpeggio and melody, and how often each set of them makes a loop.
ROLES = {"b": 4, "c": 5, "a": 2, "m": 3, "cm": 2.5, "bc": 1.5, "bm": 1, "bcm": 2, "bca": 1, "am": 1}


def players(studio: Studio, rng: Rng, chords: list[Chord], roles: str) -> list[Part]:
    band = []
    if "b" in roles:
        busy = rng.uniform(0.05, 0.7) if roles == "b" else rng.uniform(0, 0.3)
        notes = parts.bass(rng, chords, int(rng.integers(26, 39)), busy)
        band.append(Part(notes, studio.instrument(rng, *BASSES)))
    if "c" in roles:
        notes = parts.comping(rng, chords, int(rng.integers(48, 65)), pick(rng, VOICINGS))
        band.append(Part(notes, studio.instrument(rng, *POLYPHONIC)))
    if "a" in roles:
        notes = parts.arpeggio(rng, chords, int(rng.integers(45, 72)))
        band.append(Part(notes, studio.instrument(rng, *PLUCKED), 0.8))
    if "m" in roles:
        notes = parts.melody(rng, chords, int(rng.integers(52, 78)))
        band.append(Part(notes, studio.instrument(rng, *LEADS), 0.8))
    return band


def _round_and_round(
    studio: Studio,
    rng: Rng,
    band: list[Part],
    chords: list[Chord],
    roles: str,
    keys: dict[int, float],
) -> Clip:
    beat_s, period = 60 / rng.uniform(75, 170), sum(chord.beats for chord in chords)
    length_s = float(np.clip(period * beat_s * pick(rng, [1, 1, 2]), 4, 18))
    turns = np.arange(0, length_s / beat_s, period).tolist()

    def repeated(notes: Sequence[Note]) -> list[Note]:
        return [note._replace(start=note.start + turn) for turn in turns for note in notes]

    # A tune over a bass may or may not be heard as chords. "q" is an arpeggio in quarter notes.
    played = chords * len(turns) if set("caq") & set(roles) else None if len(roles) == 1 else []
    band = [part._replace(notes=repeated(part.notes)) for part in band]
    score = Score(
        band, beat_s, length_s, keys, played, 0.8 * beat_s * ("a" in roles and "c" not in roles)
    )
    drums_gain = log_uniform(rng, 0.4, 2) * (rng.random() < 0.12 * len(roles))
    return studio.mix(rng, score.in_any_key(rng), drums_gain)


def loop(studio: Studio, rng: Rng) -> Clip:
    """Some of a kit's parts, in the whole kit's key, however little of it they show."""
    roles = weighted(rng, ROLES)
    minor = rng.random() < (0.82 if "c" in roles else 0.9)
    chords = hits.loop(studio.hits, rng, minor) if rng.random() < 0.2 else harmony.loop(rng, minor)
    band = players(studio, rng, chords, roles.replace("m", "") if rng.random() < 0.25 else roles)
    if len(band) < len(roles):
        scale, beats = chords[0].scale, sum(chord.beats for chord in chords)
        notes = parts.riff(rng, scale, beats, int(rng.integers(55, 74)), None)
        band.append(Part(notes, studio.instrument(rng, *LEADS), 0.8))
    return _round_and_round(studio, rng, band, chords, roles, {12 * minor: 1})


def turnaround(studio: Studio, rng: Rng) -> Clip:
    """Where the cadence shows the key, and the first chord does not."""
    minor, roles = rng.random() < 0.25, weighted(rng, {"c": 5, "bc": 3, "cm": 1, "bcm": 1, "a": 1})
    chords = harmony.turnaround(rng, minor)
    band = players(studio, rng, chords, roles)
    return _round_and_round(studio, rng, band, chords, roles, {12 * minor: 1})


def two_chords(studio: Studio, rng: Rng) -> Clip:
    """Two chords that go round have their home in one of them, as two of a longer loop need not."""
    minor, roles = rng.random() < 0.55, weighted(rng, {"c": 5, "bc": 3, "cm": 1, "bcm": 1, "a": 1})
    chords = harmony.two_chords(rng, minor)
    band = players(studio, rng, chords, roles)
    return _round_and_round(studio, rng, band, chords, roles, {12 * minor: 1})


def riff(studio: Studio, rng: Rng) -> Clip:
    """A loop that leaves no doubt of its tonic, in any of the scales."""
    minor = rng.random() < 0.55
    plain, scale = labels.SCALES[minor][0], pick(rng, labels.SCALES[minor])
    telling = min(set(scale) - set(plain), default=None)
    chords = harmony.vamp(rng, scale)
    roles = weighted(rng, {"": 4, "b": 2, "c": 2, "bc": 2.5, "ba": 0.7})
    if not {"c", "a"} & set(roles) and rng.random() < 0.7:
        chords = [chords[0]] * 4
    band = players(studio, rng, chords, roles)
    if not roles or len(set(chords)) == 1 or rng.random() < 0.8:
        low = not roles and rng.random() < 0.4
        lowest = int(rng.integers(30, 42) if low else rng.integers(52, 76))
        notes = parts.riff(rng, scale, 4 * chords[0].beats, lowest, telling)
        band.append(Part(notes, studio.instrument(rng, *(BASSES if low else LEADS))))
        roles += "m"
    return _round_and_round(studio, rng, band, chords, roles, {12 * minor: 1})


def slow_arpeggio(studio: Studio, rng: Rng) -> Clip:
    """In quarter notes, so that no two frames show the chord."""
    minor, lowest = rng.random() < 0.7, int(rng.integers(43, 66))
    chords = [Chord(4, chord.tones[:3], chord.scale) for chord in harmony.loop(rng, minor)]
    notes = parts.broken_chords(rng, chords, lowest)
    if rng.random() < 0.4:
        notes = parts.arpeggio(rng, chords, lowest, 1)
    band = [Part(notes, studio.instrument(rng, *PLUCKED[:-1], "piano", "string"))]
    return _round_and_round(studio, rng, band, chords, "q", {12 * minor: 1})


def slow_tune(studio: Studio, rng: Rng) -> Clip:
    """As slow as that arpeggio, and as fond of thirds, but its passing notes make it no chord."""
    minor, tonic = rng.random() < 0.7, 12 * int(rng.integers(4, 7))
    scale, degrees = labels.SCALES[minor][0], [0]
    for _ in range(14):
        step = weighted(rng, {-4: 0.5, -2: 2, -1: 4, 1: 3, 2: 2.5, 3: 0.4, 5: 0.4})
        degrees.append(degrees[-1] + (step if -2 <= degrees[-1] + step <= 8 else -step))
    pitches = [tonic + scale[degree % 7] + 12 * (degree // 7) for degree in [*degrees, 0]]
    notes = [Note(beat, 1, pitch, rng.uniform(0.7, 1)) for beat, pitch in enumerate(pitches)]
    band = [Part(notes, studio.instrument(rng, *PLUCKED[:-1], "piano", "string"))]
    return _round_and_round(studio, rng, band, [Chord(16, (0,), scale)], "m", {12 * minor: 1})


def drone(studio: Studio, rng: Rng) -> Clip:
    """A held or pulsing tonic, with its third or a little of its scale far behind it."""
    minor, root = rng.random() < 0.85, pick(rng, [36, 36, 48, 48, 60])
    scale, step = labels.SCALES[minor][0], pick(rng, [16, 16, 16, 4, 1, 0.5])
    pitches = [root, *(root + interval for interval in (7, 12, 19) if rng.random() < 0.4)]
    tonic = [
        Note(start, step, pitch) for start in np.arange(0, 16, step).tolist() for pitch in pitches
    ]
    above = root + pick(rng, [12, 12, 24])
    colour = [Note(0, 16, above + scale[2])]
    if rng.random() < 0.5:
        colour = parts.riff(rng, scale, 16, above, scale[2])
    band = [
        Part(tonic, studio.instrument(rng, "synth pad", "synth pad", "synth lead", "voice", "pad")),
        Part(colour, studio.instrument(rng, "synth pad", *LEADS), log_uniform(rng, 0.12, 0.6)),
    ]
    chords = [Chord(16, (0, scale[2], 7), scale)]
    return _round_and_round(studio, rng, band, chords, "bm", {12 * minor: 1})


def changes(studio: Studio, rng: Rng) -> Clip:
    """Chords in no key, so that a chord is heard and not guessed."""
    beats = pick(rng, [2.0, 4.0, 4.0])
    chords = [harmony.any_chord(rng, int(rng.integers(12)), beats) for _ in range(4)]
    roles = pick(rng, ["c", "c", "c", "bc", "bc", "a", "ba", "bcm"])
    return _round_and_round(studio, rng, players(studio, rng, chords, roles), chords, roles, {})


def at_random(studio: Studio, rng: Rng) -> Clip:
    """Lines, chimes or chords at random, of which every key is as true as any other."""
    length_s, step_s = rng.uniform(3, 10), log_uniform(rng, 0.15, 0.6)
    kind, lowest = weighted(rng, {"lines": 5, "chimes": 3, "chords": 2}), int(rng.integers(42, 70))
    starts = np.arange(0, length_s, step_s * (2 if kind == "chords" else 1))
    player, band = studio.instrument(rng, *LEADS[:-1], "string"), []
    for _ in range(1 if kind == "chords" else pick(rng, [1, 2, 2, 3])):
        if kind == "chimes":
            starts = np.sort(rng.uniform(0, length_s, len(starts)))
        notes, held_s = [], rng.uniform(0.5, 2) if kind == "chimes" else step_s
        for start in starts.tolist():
            pitch = lowest + int(rng.integers(24 if kind == "chords" else 30))
            tones = harmony.any_chord(rng, pitch, 1).tones if kind == "chords" else (pitch,)
            notes += [Note(start, held_s, tone) for tone in tones]
        band.append(Part(notes, _off_tune(rng, player) if kind == "chimes" else player))
    return studio.mix(rng, Score(band, 1, length_s, dict.fromkeys(range(24), 1 / 24), []))


def _off_tune(rng: Rng, instrument: Instrument) -> Instrument:
    cents = pick(rng, [0, 50])
    return lambda *note: effects.detuned(instrument(*note), rng.uniform(-cents, cents))
