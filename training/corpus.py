"""All of the training audio as features and labels, cached in one file for each kind."""

import functools
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.ndimage

import chord_labels
import labels
import stems
from caching import cached
from front_end import Features, features
from recordings import Recording, cached_chords, recordings
from synthesis import loops, oneshots, songs, unpitched, vocals
from synthesis.basics import RATE_HZ, Rng
from synthesis.clip import Clip
from synthesis.studio import Studio, mastered, stocked_library

# Each kind's recipe, and how many clips of it are made.
SYNTHESISED: dict[str, tuple[Callable[[Studio, Rng], Clip], int]] = {
    "loop": (loops.loop, 7000),
    "riff": (loops.riff, 5000),
    "changes": (loops.changes, 1600),
    "slow arpeggio": (loops.slow_arpeggio, 1000),
    "drone": (loops.drone, 1000),
    "vocal": (vocals.vocal, 4000),
    "band": (songs.band, 1600),
    "cover": (songs.cover, 4000),
    "blues": (songs.blues, 500),
    "jazz": (songs.jazz, 900),
    "arrangement": (songs.arrangement, 1200),
    "progression": (songs.progression, 300),
    "chord": (oneshots.chord, 4000),
    "cadence": (oneshots.cadence, 300),
    "note": (oneshots.note, 10000),
    "held note": (oneshots.held_note, 1200),
    "drums": (unpitched.percussion, 3500),
    "noise": (unpitched.noise, 3000),
    "texture": (unpitched.texture, 1200),
    "hum": (unpitched.hum, 300),
}


class Example(NamedTuple):
    spectra: np.ndarray  # as in Features
    largest_samples: np.ndarray
    truth: np.ndarray  # (frames, labels.COLUMNS)
    several_notes_frame: int  # before this, what has a key may be a single note or drums


def _example(heard: Features, truth: np.ndarray, several_notes_s: float) -> Example:
    first = int(np.searchsorted(heard.centres_s, several_notes_s + 0.2))
    return Example(
        heard.spectra.astype(np.float16), heard.largest_samples, truth.astype(np.float16), first
    )


def _recording(recording: Recording, index: int, cache: Path) -> Example:
    heard = features(*recording.audio())
    chords = cached_chords(recording, index, cache / "chords").astype(np.float32)
    steps = np.minimum(heard.centres_s / chord_labels.STEP_S, len(chords) - 1).astype(int)
    chords = scipy.ndimage.uniform_filter1d(chords, 8, axis=0)[steps]
    truth = np.zeros((len(steps), labels.COLUMNS), np.float32)
    truth[:, labels.KEYS] = recording.key_chances(heard.centres_s)
    truth[:, labels.CHORDS_OR_NONE] = chords
    truth[:, labels.PITCHED] = chords[:, -1] < 0.3
    return _example(heard, truth, 2)


def _stem(stem: stems.Stem) -> Example:
    heard = features(*stems.render(stem))
    truth = np.zeros((len(heard.spectra), labels.COLUMNS))
    truth[:, stem.key] = 1
    truth[:, labels.PITCHED] = heard.largest_samples > 0.2 * heard.largest_samples.max(initial=0)
    return _example(heard, truth, 6)


_studio = functools.cache(Studio)


def _synthesised(data: Path, library: Path, kind: str, index: int) -> Example:
    rng = np.random.default_rng([zlib.crc32(kind.encode()), index])
    clip = mastered(rng, SYNTHESISED[kind][0](_studio(data, library), rng))
    heard = features(clip.audio, RATE_HZ)
    truth = clip.truth(heard.centres_s)
    if clip.notes:
        # A note that is held may yet have died away.
        faded = heard.largest_samples < 0.06 * heard.largest_samples.max(initial=0)
        truth[np.ix_(faded, labels.OF_THE_FRAME)] = 0
    return _example(heard, truth, clip.several_notes_s)


def _cached(
    file: Path, make: Callable[..., Example], jobs: Iterable[tuple[Any, ...]]
) -> list[Example]:
    return [example for example in cached(file, make, jobs) if len(example.spectra)]


def load(data: Path, cache: Path) -> dict[str, list[Example]]:
    """Builds whatever `cache` lacks. Delete a kind's file there after changing its recipe."""
    packages, library = cache / "debian", stocked_library(data, cache)
    corpus = {}
    for kind, (_, count) in SYNTHESISED.items():
        clips = [(data, library, kind, index) for index in range(count)]
        corpus[kind] = _cached(cache / f"{kind}.pickle", _synthesised, clips)
    tracks = [(track, index, cache) for index, track in enumerate(recordings(data, packages))]
    corpus["recording"] = _cached(cache / "recording.pickle", _recording, tracks)
    corpus["stem"] = _cached(cache / "stem.pickle", _stem, zip(stems.stems(packages)))
    return corpus
