"""Each piece's candidates and their features, as the product's own code finds them."""

import functools
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import torch

from caching import cached
from front_end import TEMPO_FEATURES, tempo_evidence
from synthesis.basics import RATE_HZ, Rng
from synthesis.studio import Studio, stocked_library

from . import hearings, pieces
from .model import Cases
from .pieces import Piece

MOST_CANDIDATES = 24
# Each kind's recipe, and how many pieces of it are made.
RECIPES: dict[str, tuple[Callable[[Studio, Rng], Piece], int]] = {
    "drum loop": (pieces.drum_loop, 6000),
    "tonal loop": (pieces.tonal_loop, 6000),
    "pad loop": (pieces.pad_loop, 1200),
    "song": (pieces.song, 3000),
    "piano song": (pieces.piano_song, 400),
    "no pulse": (pieces.no_pulse, 5000),
    "false pulse": (pieces.false_pulse, 2500),
}
WAYS = (hearings.as_a_file, hearings.as_a_file, hearings.in_a_host, hearings.in_a_host)
Heard = tuple[np.ndarray, float]  # the candidates' rows, and the tempo or zero

_studio = functools.cache(Studio)


def _piece(data: Path, library: Path, kind: str, index: int) -> Piece:
    rng = np.random.default_rng([zlib.crc32(kind.encode()), index])
    return pieces.in_a_room(rng, RECIPES[kind][0](_studio(data, library), rng))


def _heard(data: Path, library: Path, kind: str, index: int) -> list[Heard]:
    piece, rng = _piece(data, library, kind, index), np.random.default_rng(index)
    heard = [way(rng, piece) for way in WAYS]
    return [(tempo_evidence(takes, RATE_HZ, is_file), piece.bpm or 0) for takes, is_file in heard]


def as_cases(heard: Sequence[Heard]) -> Cases:
    features = np.zeros((len(heard), MOST_CANDIDATES, TEMPO_FEATURES), np.float16)
    candidates_bpm = np.zeros((len(heard), MOST_CANDIDATES), np.float32)
    for index, (rows, _) in enumerate(heard):
        candidates_bpm[index, : len(rows)], features[index, : len(rows)] = rows[:, 0], rows[:, 1:]
    bpm = np.array([bpm for _, bpm in heard], np.float32)
    return Cases(*map(torch.from_numpy, (features, candidates_bpm, bpm)))


def load(data: Path, cache: Path) -> Cases:
    """Builds whatever `cache` lacks. Delete a kind's file there after changing its recipe."""
    library = stocked_library(data, cache)
    heard: list[Heard] = []
    for kind, (_, count) in RECIPES.items():
        jobs = [(data, library, kind, index) for index in range(count)]
        for cases in cached(cache / f"tempo {kind}.pickle", _heard, jobs):
            heard += cases
    return as_cases(heard)
