"""The network's loss, and the two stages in which it is lowered."""

from functools import partial
from pathlib import Path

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
# Each stage's kinds of clip, and its steps and its pace as shares of the first's.
STAGES = {"main": (SHARES, 1, 1), "finishing": (FINISHING_SHARES, 0.075, 0.12)}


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

    for name, (shares, length, pace) in STAGES.items():
        draw, count = partial(batch_of, Batches(corpus, shares), done), round(length * steps)
        optimise(
            model, draw, losses_of, count, WEIGHT_DECAY, progress.with_suffix(f".{name}.pt"), pace
        )
        done += count
    return model
