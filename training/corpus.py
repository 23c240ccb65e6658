"""All of the training audio as features, cached in one file for each kind."""

import functools
import itertools
import multiprocessing
import pickle
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from front_end import features
from sources import fetch_packages, rows
from synthesis.basics import RATE_HZ
from synthesis.recipes import NO_KEY, Studio
from synthesis.sampler import build_library

SYNTHESISED_CLIPS = {
    "loop": 7000,
    "vocal": 2000,
    "band": 1100,
    "jazz": 900,
    "arrangement": 1500,
    "progression": 400,
    "chord": 700,
    "note": 3500,
    "drums": 1500,
    "noise": 1800,
}
CLASSES = NO_KEY + 1


class Example(NamedTuple):
    spectra: np.ndarray  # (frames, 2, BANDS), each frame scaled to a largest band of 1
    loudness: np.ndarray
    labels: np.ndarray  # (stretches, CLASSES): chances of 24 keys, 12 notes, and no key
    stretch: np.ndarray  # each frame's row of `labels`
    several_notes_frame: int


def _example(
    audio: np.ndarray, rate_hz: int, labels: np.ndarray, ends_s: list[float], several_notes_s: float
) -> Example:
    time_s, loudness, spectra = features(audio, rate_hz)
    spectra = spectra / spectra[:, :1].max(axis=2, keepdims=True)
    stretch = np.searchsorted(ends_s[:-1], time_s)
    first = int(np.searchsorted(time_s, several_notes_s + 0.4))
    return Example(spectra.astype(np.float16), loudness, labels.astype(np.float32), stretch, first)


def _recording(path: Path, stretches: list[dict[str, str]]) -> Example:
    audio, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    first, last = (int(float(s) * rate_hz) for s in (stretches[0]["start"], stretches[-1]["end"]))
    labels = np.array([row["probabilities"].split(",") for row in stretches], dtype=np.float32)
    ends_s = [float(row["end"]) - first / rate_hz for row in stretches]
    labels = np.pad(labels, ((0, 0), (0, CLASSES - labels.shape[1])))
    return _example(audio[first:last].mean(axis=1), rate_hz, labels, ends_s, 0)


_studio = functools.cache(Studio)


def _synthesised(data: Path, library: Path, kind: str, index: int) -> Example:
    rng = np.random.default_rng([zlib.crc32(kind.encode()), index])
    clip = _studio(data, library).record(kind, rng)
    return _example(clip.audio, RATE_HZ, np.eye(CLASSES)[[clip.label]], [0], clip.several_notes_s)


def load(data: Path, cache: Path) -> dict[str, list[Example]]:
    """Builds whatever `cache` lacks. Delete a kind's file there after changing its recipe."""
    packages, library = cache / "debian", cache / "samples"
    fetch_packages(data, packages)
    build_library(packages, library)
    recordings = [
        (folder / path, list(stretches))
        for table, folder in (("music.tsv", data), ("debian.tsv", packages))
        for path, stretches in itertools.groupby(rows(data / table), lambda row: row["path"])
    ]
    corpus = {}
    for kind in ["recording", *SYNTHESISED_CLIPS]:
        file = cache / f"{kind}.pickle"
        if not file.exists():
            print(f"making features: {kind}", flush=True)
            with multiprocessing.Pool() as pool:
                if kind == "recording":
                    examples = pool.starmap(_recording, recordings)
                else:
                    jobs = [(data, library, kind, i) for i in range(SYNTHESISED_CLIPS[kind])]
                    examples = pool.starmap(_synthesised, jobs)
            file.write_bytes(pickle.dumps([e for e in examples if len(e.spectra)]))
        corpus[kind] = pickle.loads(file.read_bytes())
    return corpus
