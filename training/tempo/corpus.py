"""Each piece's candidates and their features, as the product's own code finds them."""

import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch

from caching import checked
from front_end import TEMPO_FEATURES, program, tempo_evidence
from synthesis.basics import RATE_HZ, Rng
from synthesis.studio import Studio, shared_studio

from . import hearings, pieces
from .model import Cases
from .pieces import Piece

MOST_CANDIDATES, HELD_OUT_PIECES_EVERY = 24, 20
# Each kind's recipe, and how many pieces of it are made.
RECIPES: dict[str, tuple[Callable[[Studio, Rng], Piece], int]] = {
    "drum loop": (pieces.drum_loop, 12000),
    "tonal loop": (pieces.tonal_loop, 6000),
    "note loop": (pieces.note_loop, 500),
    "pad loop": (pieces.pad_loop, 1200),
    "song": (pieces.song, 5000),
    "produced song": (pieces.produced_song, 1500),
    "accompanied song": (pieces.accompanied_song, 3000),
    "piano song": (pieces.piano_song, 400),
    "no pulse": (pieces.no_pulse, 5000),
    "false pulse": (pieces.false_pulse, 2500),
}
WAYS = (hearings.as_a_file, hearings.as_a_file, hearings.in_a_host, hearings.in_a_host)


class Heard(NamedTuple):
    candidates: np.ndarray  # a row for each: its tempo, and its features
    sort: int
    bpm: float  # zero for none


def _heard(data: Path, cache: Path, is_held_out: bool, kind: str, index: int) -> list[Heard]:
    rng = np.random.default_rng([zlib.crc32(kind.encode()), is_held_out, index])
    piece = pieces.in_a_room(rng, RECIPES[kind][0](shared_studio(data, cache, is_held_out), rng))
    heard = [way(rng, piece) for way in WAYS]
    evidence = [tempo_evidence(takes, RATE_HZ, is_file) for takes, is_file in heard]
    return [Heard(rows, piece.sort, piece.bpm or 0) for rows in evidence]


def as_cases(kinds: Mapping[str, list[Heard]]) -> Cases:
    heard = [each for kind in kinds.values() for each in kind]
    features = np.zeros((len(heard), MOST_CANDIDATES, TEMPO_FEATURES), np.float16)
    candidates_bpm = np.zeros((len(heard), MOST_CANDIDATES), np.float32)
    for index, (rows, _, _) in enumerate(heard):
        candidates_bpm[index, : len(rows)], features[index, : len(rows)] = rows[:, 0], rows[:, 1:]
    sorts, bpm = np.array([h.sort for h in heard]), np.array([h.bpm for h in heard], np.float32)
    return Cases(*map(torch.from_numpy, (features, candidates_bpm, sorts, bpm)))


def load(data: Path, cache: Path, is_held_out: bool) -> dict[str, list[Heard]]:
    """Each piece as it is heard in each way, by kind."""
    program(), shared_studio(data, cache, is_held_out)
    folder, heard = cache / ("tempo held out" if is_held_out else "tempo learnt"), {}
    for kind, (_, count) in RECIPES.items():
        count //= HELD_OUT_PIECES_EVERY if is_held_out else 1
        jobs = [(data, cache, is_held_out, kind, index) for index in range(count)]
        heard[kind] = [each for ways in checked(folder / kind, _heard, jobs) for each in ways]
    return heard
