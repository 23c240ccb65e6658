"""The right answers about the first frames of a crop."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

import labels

Array = TypeVar("Array")
# The labelling models are timid, and take many a major song for its relative minor.
LABEL_SHARPNESS = 2.0
MAJOR_BONUS = 3.3
RELATIVES = np.r_[12 + (np.arange(12) - 3) % 12, (np.arange(12) + 3) % 12]
# What it costs to miss each sort in a sound this long: a key, a single note, and neither.
LONG_FRAMES, LONG_SORT_COSTS = 16, np.array([1.3, 0.7, 2], np.float32)
# The share of a stretch's label that comes from its whole track.
TRACK_SHARE = 0.35


class Known(NamedTuple):
    """About a whole crop."""

    answer: np.ndarray  # a row of labels
    telling_frames: int = 0  # how many it takes to show its sort
    is_exact: bool = True  # or else model-labelled
    is_song: bool = False
    is_whole: bool = False


class Asked(NamedTuple, Generic[Array]):
    """Chances, shaped as model.Answers. Zeros mean unknown."""

    keys: Array
    roots: Array
    sorts: Array
    song: Array
    major_scales: Array
    minor_scales: Array
    only_chord: Array


def recording_keys(crop: np.ndarray, track: np.ndarray) -> np.ndarray:
    """From the labelling models' mean chances over a crop and over its whole track."""
    keys = ((1 - TRACK_SHARE) * crop + TRACK_SHARE * track) ** LABEL_SHARPNESS
    leaning = keys * np.repeat([MAJOR_BONUS, 1], 12) + 1e-12
    keys = (keys + keys[RELATIVES]) * leaning / (leaning + leaning[RELATIVES])
    return keys / keys.sum()


def _only_chord(truth: np.ndarray, is_exact: bool) -> np.ndarray:
    chords = truth[:, labels.CHORDS_OR_NONE].sum(0)
    answer = np.zeros(len(chords), np.float32)
    shares = chords[:-1] / max(chords.sum(), 1e-3)
    if is_exact and shares.max() > 0.93:
        answer[shares.argmax()] = 1
    elif chords.sum() > 0 and shares.max() < (0.8 if is_exact else 0.3):
        answer[-1] = 1
    return answer


def right_answers(known: Known, truth: np.ndarray) -> Asked[np.ndarray]:
    """`truth` has a row of labels for each frame heard."""
    answer, is_exact = known.answer, known.is_exact
    keys, roots = answer[labels.KEYS], answer[labels.ROOTS]
    sorts = np.array([keys.sum(), roots.sum(), answer[labels.NO_KEY]])
    sorts *= len(truth) >= known.telling_frames
    sorts *= LONG_SORT_COSTS if len(truth) >= LONG_FRAMES else 1
    song = np.array([not known.is_song, known.is_song]) * keys.sum()
    scales = [np.zeros((12, len(group)), np.float32) for group in labels.SCALES]
    notes = truth[:, labels.SOUNDING].sum(0)
    if not is_exact:
        notes = (truth[:, labels.CHORDS] > 0.4).sum(0) @ labels.CHORD_NOTES
    if notes.any():
        for key in np.flatnonzero(keys > 0.2).tolist():
            scales[key // 12][key % 12, labels.scale_of(key, notes)] = keys[key]
    return Asked(keys, roots, sorts, song, scales[0], scales[1], _only_chord(truth, is_exact))
