"""Random crops of the corpus: transposed, equalised, and sometimes with drums or a voice."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from corpus import Example
from front_end import BANDS_PER_SEMITONE, HEARD_BANDS, MARGIN
from model import Clips
from synthesis.basics import Rng, log_uniform, pick, weighted
from synthesis.recipes import FIRST_NOTE, NO_KEY

BATCH_FRAMES = 1536
# How often each kind of clip is drawn.
SHARES = {
    "recording": 36.0,
    "loop": 23,
    "vocal": 5,
    "band": 5,
    "jazz": 5,
    "arrangement": 6,
    "progression": 1.5,
    "chord": 2.5,
    "note": 10,
    "drums": 5,
    "noise": 7,
}
# These are heard from anywhere, as a song is. The others mostly from their start, as a sample is.
SONGS = ("recording", "band", "jazz", "arrangement")
# The labelling models are timid and lean minor.
LABEL_SHARPNESS = 2.0
MAJOR_BONUS = 2.2
# The share of a stretch's label that comes from its whole track.
TRACK_SHARE = 0.35


class Batch(NamedTuple):
    clips: Clips
    labels: Tensor  # for each question
    sort_is_known: Tensor


def _recording_label(example: Example, frames: slice) -> np.ndarray:
    local = example.labels[example.stretch[frames]].mean(0)
    label = ((1 - TRACK_SHARE) * local + TRACK_SHARE * example.labels.mean(0)) ** LABEL_SHARPNESS
    label[:12] *= MAJOR_BONUS
    return label / label.sum()


def _transposed(label: np.ndarray, semitones: int) -> np.ndarray:
    return np.append(np.roll(label[:NO_KEY].reshape(3, 12), semitones, axis=1), label[NO_KEY])


class Batches:
    def __init__(self, corpus: dict[str, list[Example]], rng: Rng) -> None:
        self.corpus, self.rng = corpus, rng
        # Long tracks come up more often, but not in proportion.
        self.track_odds = np.cumsum([len(track.spectra) ** 0.5 for track in corpus["recording"]])

    def _crop(self, kind: str) -> tuple[Example, slice]:
        rng = self.rng
        example = pick(rng, self.corpus[kind])
        if kind == "recording":
            place = np.searchsorted(self.track_odds, rng.random() * self.track_odds[-1])
            example = self.corpus[kind][place]
        total = len(example.spectra)
        if kind in SONGS:
            length = min(total, int(log_uniform(rng, 12, 150 if rng.random() < 0.3 else 50)))
            start = int(rng.integers(total - length + 1))
        else:
            start = int(rng.integers(total // 2)) if total > 30 and rng.random() < 0.2 else 0
            length = min(total - start, pick(rng, [32, 48, 120]))
        return example, slice(start, start + length)

    def _singer(self, key: int, length: int) -> np.ndarray:
        """Sung lines in `key`, end to end. Few of the recordings have a voice."""
        lines: list[np.ndarray] = []
        while sum(map(len, lines)) < length:
            line = pick(self.rng, self.corpus["vocal"])
            sung_key = int(line.labels[0].argmax())
            if sung_key // 12 == key // 12:
                low = MARGIN - BANDS_PER_SEMITONE * ((key - sung_key + 6) % 12 - 6)
                spectra = line.spectra[..., low : low + HEARD_BANDS]
                lines.append(spectra * line.loudness[:, None, None])
        return np.concatenate(lines)[:length]

    def _augmented(self, spectra: np.ndarray, kind: str, semitones: int, key: int) -> np.ndarray:
        rng = self.rng
        low = MARGIN - BANDS_PER_SEMITONE * semitones + weighted(rng, {0: 30, -1: 1, 1: 1})
        spectra = spectra[..., low : low + HEARD_BANDS].astype(np.float32)
        if kind == "recording" and rng.random() < 0.25:
            other = pick(rng, self.corpus[pick(rng, ["drums", "drums", "noise"])])
            frames = np.arange(len(spectra)) % len(other.spectra)
            drums = other.spectra[frames, :, MARGIN:-MARGIN] * other.loudness[frames, None, None]
            spectra = np.sqrt(spectra**2 + (drums * log_uniform(rng, 0.2, 1.2)) ** 2)
        if kind == "recording" and rng.random() < 0.2:
            spectra = np.hypot(
                spectra, self._singer(key, len(spectra)) * log_uniform(rng, 0.3, 1.2)
            )
        knots = np.linspace(0, HEARD_BANDS, 8)
        curve = rng.normal(0, 0.4, 8) + rng.normal(0, 0.4) * np.linspace(-1, 1, 8)
        return spectra * np.exp(np.interp(np.arange(HEARD_BANDS), knots, curve)).astype(np.float32)

    def draw(self) -> Batch:
        spectra: list[np.ndarray] = []
        loudness, asked, labels, known = [], [], [], []
        while sum(map(len, spectra)) < BATCH_FRAMES:
            kind = weighted(self.rng, SHARES)
            example, frames = self._crop(kind)
            reach = 5 if kind in ("recording", "arrangement") else 2
            semitones = int(self.rng.integers(-reach, reach + 1))
            label = _recording_label(example, frames) if kind == "recording" else example.labels[0]
            length = frames.stop - frames.start
            for count in (
                min(length, int(log_uniform(self.rng, 3, 12))),
                (length + 1) // 2,
                length,
            ):
                asked.append((len(spectra), count))
                labels.append(_transposed(label, semitones))
                # A melody's first note is a note, and a recording may have a bar of drums alone.
                needed = 12 if kind == "recording" else example.several_notes_frame + 1
                known.append(count >= needed or label[FIRST_NOTE:].any())
            key = int(labels[-1].argmax())
            spectra.append(self._augmented(example.spectra[frames], kind, semitones, key))
            loudness.append(example.loudness[frames])
        clip = np.repeat(np.arange(len(spectra)), [len(frames) for frames in spectra])
        time = np.concatenate([np.arange(len(frames)) for frames in spectra])
        arrays = np.concatenate(spectra), np.concatenate(loudness), clip, time, *np.array(asked).T
        clips = Clips(*map(torch.from_numpy, arrays))
        return Batch(clips, torch.from_numpy(np.stack(labels)), torch.from_numpy(np.array(known)))
