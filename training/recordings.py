"""The recordings of the data folder, with their model-labelled keys and chords."""

import itertools
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from caching import write_array
from chord_labels import chord_chances
from sources import rows


class Recording(NamedTuple):
    path: Path
    stretches: list[dict[str, str]]

    @property
    def start_s(self) -> float:
        return float(self.stretches[0]["start"])

    def audio(self) -> tuple[np.ndarray, int]:
        """The part that is labelled, in mono, and its rate."""
        audio, rate_hz = soundfile.read(self.path, dtype="float32", always_2d=True)
        end_s = float(self.stretches[-1]["end"])
        return audio[int(self.start_s * rate_hz) : int(end_s * rate_hz)].mean(axis=1), rate_hz

    def key_chances(self, times_s: np.ndarray) -> np.ndarray:
        chances = [row["probabilities"].split(",") for row in self.stretches]
        ends_s = [float(row["end"]) - self.start_s for row in self.stretches]
        return np.array(chances, dtype=np.float32)[np.searchsorted(ends_s[:-1], times_s)]


def recordings(data: Path, packages: Path) -> list[Recording]:
    return [
        Recording(folder / path, list(stretches))
        for table, folder in (("music.tsv", data), ("debian.tsv", packages))
        for path, stretches in itertools.groupby(rows(data / table), lambda row: row["path"])
    ]


def cached_chords(recording: Recording, index: int, folder: Path) -> np.ndarray:
    """These take longest to make, and outlast any change to the front end."""
    file = folder / f"{index}.npy"
    if not file.exists():
        write_array(file, chord_chances(*recording.audio(), index).astype(np.float16))
    return np.load(file)
