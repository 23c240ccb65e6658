"""The McGill Billboard Project's hit records: their chroma, and musicians' keys and chords."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from sources import share


class Hits(NamedTuple):
    """All of the records end to end, with a row for each of our frames."""

    song: np.ndarray
    chroma: np.ndarray  # (frames, 2, 12): the bass and the treble
    key: np.ndarray
    root: np.ndarray  # -1 for no chord
    tones: np.ndarray  # (frames, 12)

    def share(self, is_held_out: bool) -> "Hits":
        rows = np.isin(self.song, share(np.unique(self.song).tolist(), is_held_out))
        return Hits(*(field[rows] for field in self))

    def stretches(self, frames: int, starts: np.ndarray) -> np.ndarray:
        """The rows from each of `starts` on, for those that stay in one song and one key."""
        rows = np.minimum(starts, len(self.key) - frames)[:, None] + np.arange(frames)
        first, last = rows[:, 0], rows[:, -1]
        return rows[(self.song[first] == self.song[last]) & (self.key[first] == self.key[last])]


def read(data: Path) -> Hits:
    with np.load(data / "billboard.npz") as arrays:
        hits = Hits(*(arrays[name] for name in Hits._fields))
    return hits._replace(chroma=hits.chroma / np.float32(40))
