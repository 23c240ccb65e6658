"""The network's loss."""

from pathlib import Path

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

import labels
from batches import Batch, Batches
from corpus import Corpus
from model import Answers, Frames, KeyModel
from optimiser import optimise

WEIGHT_DECAY = 0.08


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
    model, batches = KeyModel(), Batches(corpus)

    def batch_of(step: int) -> Batch:
        return batches.draw(np.random.default_rng([seed, step]))

    def losses_of(batch: Batch) -> dict[str, Tensor]:
        frames, answers = model(batch.clips)
        return losses(frames, answers, batch)

    optimise(model, batch_of, losses_of, steps, WEIGHT_DECAY, progress)
    return model
