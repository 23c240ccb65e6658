"""Features from the product's own front end, through `cargo xtask features`."""

import functools
import json
import os
import struct
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

REPOSITORY = Path(__file__).resolve().parent.parent
BANDS = 306
BANDS_PER_SEMITONE = 3
MARGIN = 18  # bands on each side that the network does not see
HEARD_BANDS = BANDS - 2 * MARGIN
ENVELOPE = 16
HOP_S = 2048 / 11025
TEMPO_FEATURES = 264


@functools.cache
def program() -> str:
    """What `cargo xtask features` runs. It is built first, unless KEYGLASS_XTASK names it."""
    if given := os.environ.get("KEYGLASS_XTASK"):
        return given
    build = "cargo build --profile=test --package=xtask --bin=xtask-heavy --message-format=json"
    lines = subprocess.check_output(build.split(), cwd=REPOSITORY).splitlines()
    (built,) = (path for line in lines if (path := json.loads(line).get("executable")))
    return str(built)


@functools.cache
def _server(process: int) -> subprocess.Popen[bytes]:
    """One for each process, since a fork must not share its parent's."""
    return subprocess.Popen([program(), "features"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)


class Features(NamedTuple):
    centres_s: np.ndarray
    largest_samples: np.ndarray
    tunings: np.ndarray  # in semitones
    envelopes: np.ndarray  # (frames, ENVELOPE)
    spectra: np.ndarray  # (frames, 2, BANDS): bands and peaks, over the frame's largest sample


def _ask(kind: int, takes: Sequence[np.ndarray], rate_hz: int) -> np.ndarray:
    server = _server(os.getpid())
    assert server.stdin and server.stdout
    server.stdin.write(struct.pack("<III", kind, rate_hz, len(takes)))
    for mono in takes:
        server.stdin.write(struct.pack("<I", len(mono)) + mono.astype("<f4").tobytes())
    server.stdin.flush()
    (count,) = struct.unpack("<I", server.stdout.read(4))
    return np.frombuffer(server.stdout.read(4 * count), "<f4")


def tempo_evidence(takes: Sequence[np.ndarray], rate_hz: int, is_file: bool) -> np.ndarray:
    """A row for each candidate: its tempo, and its features. The host jumps between takes."""
    return _ask(1 + is_file, takes, rate_hz).reshape(-1, 1 + TEMPO_FEATURES)


def features(mono: np.ndarray, rate_hz: int) -> Features:
    rows = _ask(0, [mono], rate_hz).reshape(-1, 4 + ENVELOPE + 2 * BANDS)
    centres_s, largest, tunings, renamed = rows[:, :4].T.copy()
    spectra = (rows[:, 4 + ENVELOPE :] / largest[:, None]).reshape(-1, 2, BANDS)
    # When the tuning crosses a quarter tone, the product renames all that came before.
    later = renamed.sum() - renamed.cumsum()
    for frame in np.flatnonzero(later):
        spectra[frame] = np.roll(spectra[frame], BANDS_PER_SEMITONE * int(later[frame]), axis=1)
    return Features(centres_s, largest, tunings - later, rows[:, 4 : 4 + ENVELOPE].copy(), spectra)


def depths(largest_samples: np.ndarray) -> np.ndarray:
    """The reference level over each frame's own, as src/analysis/learned/loudness.rs finds it."""
    capped, fall = np.minimum(largest_samples, 1), 0.98 ** np.arange(len(largest_samples))
    held = np.maximum.accumulate(capped / fall) * fall
    reference = np.maximum(held, 0.1 * np.maximum.accumulate(capped))
    return (reference / largest_samples).astype(np.float32)
