"""The network's loss, and the two stages in which it is lowered."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

import labels
from batches import FINISHING_SHARES, SHARES, Batch, Batches
from corpus import Corpus
from model import Answers, Frames, KeyModel
from optimiser import optimise

WEIGHT_DECAY = 0.08


class Stage(NamedTuple):
    shares: Mapping[str, float]
    # As shares of the main stage's:
    length: float
    pace: float
    fixed_layers: tuple[str, ...] = ()


# The finishing stage dwells on sounds that say little of keys, so it leaves these as they are.
KEY_LAYERS = ("semitones", "harmonics", "fold", "harmony", "mix", "key")
STAGES = {
    "main": Stage(SHARES, 1, 1),
    "finishing": Stage(FINISHING_SHARES, 0.1, 0.12, KEY_LAYERS),
}


def _cross_entropy(logits: Tensor, chances: Tensor) -> Tensor:
    return -(chances * logits.log_softmax(-1)).sum() / len(logits)


def losses(frames: Frames, answers: Answers, batch: Batch) -> dict[str, Tensor]:
    """Each is weighted, so that their sum is the loss."""
    truth, asked = batch.truth, batch.asked
    sounding = F.binary_cross_entropy_with_logits(
        frames.sounding, truth[:, labels.SOUNDING], truth[:, labels.SOUNDING_IS_KNOWN, None]
    )
    # Drums that pass for music do more harm than music that is passed over.
    pitched = truth[:, labels.PITCHED] * F.softplus(-frames.pitched)
    unpitched = 2 * truth[:, labels.UNPITCHED] * F.softplus(frames.pitched)
    return {
        "key": _cross_entropy(answers.keys, asked.keys),
        "rough key": 0.5 * _cross_entropy(answers.rough_keys, asked.keys),
        "root": _cross_entropy(answers.roots, asked.roots),
        "sort": _cross_entropy(answers.sorts, asked.sorts),
        "song": 0.3 * _cross_entropy(answers.song, asked.song),
        "scale": _cross_entropy(answers.major_scales, asked.major_scales)
        + _cross_entropy(answers.minor_scales, asked.minor_scales),
        "only chord": 0.5 * _cross_entropy(answers.only_chord, asked.only_chord),
        "chord": 0.7 * _cross_entropy(frames.chords, truth[:, labels.CHORDS_OR_NONE]),
        "sounding": 2 * sounding,
        "pitched": (pitched + unpitched).mean(),
    }


def fit(corpus: Corpus, steps: int, seed: int, progress: Path) -> KeyModel:
    torch.manual_seed(seed)
    model, done = KeyModel(), 0

    def batch_of(batches: Batches, first_step: int, step: int) -> Batch:
        return batches.draw(np.random.default_rng([seed, first_step + step]))

    def losses_of(batch: Batch) -> dict[str, Tensor]:
        frames, answers = model(batch.clips)
        return losses(frames, answers, batch)

    for name, stage in STAGES.items():
        for layer in stage.fixed_layers:
            model.get_submodule(layer).requires_grad_(False)
        draw = partial(batch_of, Batches(corpus, stage.shares), done)
        count, file = round(stage.length * steps), progress.with_suffix(f".{name}.pt")
        optimise(model, draw, losses_of, count, WEIGHT_DECAY, file, stage.pace)
        done += count
    return model
