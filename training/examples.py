"""One piece of audio as features and labels, with the edges that a cut leaves in it.

The first frame of any sound is half silence. Were songs only cropped from their features, they
alone would lack that edge, and the network would take a real song's first seconds for a sample.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from front_end import HOP_S, Features, features


class Example(NamedTuple):
    """The first `length` rows are its frames, and the rest are its edges."""

    spectra: np.ndarray  # as in Features
    largest_samples: np.ndarray
    tunings: np.ndarray
    envelopes: np.ndarray
    truth: np.ndarray  # (rows, labels.COLUMNS)
    length: int
    # For each place where it can be cut: that frame, the row that begins a sound there, and the two
    # rows that end one just after the next frame.
    cuts: np.ndarray
    several_notes_frame: int  # before this, what has a key may be a single note or drums

    def cut_out(self, first: int, frames: int, has_ended: bool) -> np.ndarray:
        """The rows of about so many frames, from the cut numbered `first`."""
        start, edge = self.cuts[first, :2]
        if not has_ended:
            return np.r_[edge, start + 1 : min(start + frames, self.length)]
        last = first + abs(self.cuts[first:, 0] + 4 - start - frames).argmin()
        return np.r_[edge, start + 1 : self.cuts[last, 0] + 2, self.cuts[last, 2:]]


def _rows_by_hop(heard: Features) -> dict[int, int]:
    """Silent frames have none."""
    return {round(centre_s / HOP_S): row for row, centre_s in enumerate(heard.centres_s.tolist())}


def _edges(
    audio: np.ndarray, rate_hz: int, whole: Features, every: int
) -> tuple[Features, np.ndarray]:
    """From hearing just over two hops of `every`, with silence between."""
    turns, hops = np.divmod(np.arange(len(audio)) / (rate_hz * HOP_S), every)
    chopped = features(audio * (hops < 2.1 + 0.9 * (0.618 * turns % 1)), rate_hz)
    frames, edges = _rows_by_hop(whole), _rows_by_hop(chopped)
    hops_cut = [
        hop
        for hop in frames
        if hop % every == 0 and all(hop + n in frames and hop + n in edges for n in range(4))
    ]
    rows = np.array([[edges[hop + n] for n in (0, 2, 3)] for hop in hops_cut], int).reshape(-1, 3)
    own_rows = len(whole.spectra) + np.arange(rows.size).reshape(-1, 3)
    cuts = np.column_stack([[frames[hop] for hop in hops_cut], own_rows]).astype(int)
    return Features(*(field[rows.ravel()] for field in chopped)), cuts


def example(
    audio: np.ndarray,
    rate_hz: int,
    truth_of: Callable[[Features], np.ndarray],
    several_notes_s: float,
    cut_every: int | None,
) -> Example:
    heard, cuts = features(audio, rate_hz), np.zeros((0, 4), int)
    length, first = len(heard.spectra), int(np.searchsorted(heard.centres_s, several_notes_s + 0.2))
    if cut_every:
        edges, cuts = _edges(audio, rate_hz, heard, cut_every)
        heard = Features(*map(np.concatenate, zip(heard, edges, strict=True)))
    spectra, truth = heard.spectra.astype(np.float16), truth_of(heard).astype(np.float16)
    levels = heard.largest_samples, heard.tunings, heard.envelopes
    return Example(spectra, *levels, truth, length, cuts, first)
