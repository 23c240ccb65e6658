"""What is known about each frame: a row of chances, in the columns below.

A group of columns that is all zeros is unknown, and teaches nothing.
"""

import numpy as np

Scale = tuple[int, ...]
MAJOR: Scale = (0, 2, 4, 5, 7, 9, 11)
LYDIAN: Scale = (0, 2, 4, 6, 7, 9, 11)
MIXOLYDIAN: Scale = (0, 2, 4, 5, 7, 9, 10)
MINOR: Scale = (0, 2, 3, 5, 7, 8, 10)
HARMONIC: Scale = (0, 2, 3, 5, 7, 8, 11)
DORIAN: Scale = (0, 2, 3, 5, 7, 9, 10)
PHRYGIAN: Scale = (0, 1, 3, 5, 7, 8, 10)
# For a major and for a minor key, with the plain scale first.
SCALES = ((MAJOR, LYDIAN, MIXOLYDIAN), (MINOR, HARMONIC, DORIAN, PHRYGIAN))
QUALITIES = {
    "maj": (0, 4, 7),
    "min": (0, 3, 7),
    "7": (0, 4, 7, 10),
    "maj7": (0, 4, 7, 11),
    "min7": (0, 3, 7, 10),
    "dim": (0, 3, 6),
    "aug": (0, 4, 8),
    "sus4": (0, 5, 7),
    "sus2": (0, 2, 7),
}

# Each twelve of the first columns go from C to B.
KEYS = slice(0, 24)  # major, then minor
ROOTS = slice(24, 36)  # of a single note
CHORDS = slice(36, 144)
SUSPENDED = range(120, 144)  # the last of the chords: sus4, then sus2
SOUNDING = slice(144, 156)  # the notes that are being played
NO_KEY, NO_CHORD, PITCHED, UNPITCHED, SOUNDING_IS_KNOWN = range(156, 161)
COLUMNS = 161
CHORDS_OR_NONE = [*range(CHORDS.start, CHORDS.stop), NO_CHORD]
# The other columns are about the whole clip.
OF_THE_FRAME = [*range(CHORDS.start, SOUNDING.stop), *range(NO_CHORD, COLUMNS)]
CHORD_NOTES = np.array(
    [
        np.roll(np.isin(range(12), tones), root)
        for tones in QUALITIES.values()
        for root in range(12)
    ],
    np.float32,
)


def transposed(rows: np.ndarray, semitones: int) -> np.ndarray:
    columns = np.arange(COLUMNS)
    columns[:NO_KEY] = np.roll(columns[:NO_KEY].reshape(-1, 12), semitones, axis=1).ravel()
    return rows[..., columns]


def chord_column(tones: tuple[int, ...]) -> int | None:
    """`tones` has the root first. Ninths and sixths change no chord's name."""
    steps = {(tone - tones[0]) % 12 for tone in tones}
    fitting = [i for i, quality in enumerate(QUALITIES.values()) if steps >= set(quality)]
    if not fitting:
        return None
    quality = max(fitting, key=lambda i: len(list(QUALITIES.values())[i]))
    return CHORDS.start + 12 * quality + tones[0] % 12


def suspended_column(column: int, lowest_pitch: int) -> int:
    """The name of a suspended chord's notes: sus2 if that one's root is lowest, and else sus4."""
    quality, root = divmod(column - SUSPENDED.start, 12)
    sus4_root = (root + 7 * quality) % 12
    is_sus2 = (lowest_pitch - sus4_root) % 12 == 5
    return SUSPENDED.start + (12 + lowest_pitch % 12 if is_sus2 else sus4_root)


def scale_of(key: int, frames_of_each_note: np.ndarray) -> int:
    """A place in SCALES[key // 12]: the plain one, unless the notes clearly need another."""
    counts = np.roll(frames_of_each_note, -key)
    plain, *others = SCALES[key // 12]
    for index, scale in enumerate(others, 1):
        (telling,) = set(scale) - set(plain)
        outside = counts.sum() - counts[list(scale)].sum()
        if counts[telling] >= max(1, 0.012 * counts.sum()) and outside <= 0.2 * counts[telling]:
            return index
    return 0
