"""What the network learns from: the labels, and then networks that have learnt from those."""

import copy
from collections.abc import Sequence

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

import labels
from batches import Batch, Batches
from model import Answers, Frames, KeyModel
from optimiser import optimise
from scenes import Corpus

TEACHERS_SHARE, PUPIL_PACE = 0.5, 0.4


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


def _taught(batch: Batch, teachers: Sequence[KeyModel]) -> Batch:
    """With part of each known key's chances replaced by what the teachers say together."""
    with torch.no_grad():
        answers = [teacher(batch.clips)[1] for teacher in teachers]
    chances = torch.stack([(a.keys + a.rough_keys) / 2 for a in answers]).mean(0).softmax(1)
    keys = batch.asked.keys
    # They would find some key even in what has none.
    has_a_key = keys.amax(1, keepdim=True) > keys.amin(1, keepdim=True)
    keys = keys.lerp(chances, TEACHERS_SHARE * has_a_key)
    return batch._replace(asked=batch.asked._replace(keys=keys))


def fit(corpus: Corpus, steps: int, seed: int, teachers: Sequence[KeyModel] = ()) -> KeyModel:
    """With `teachers`, a copy of the first goes on learning, from them all."""
    torch.manual_seed(seed)
    model = copy.deepcopy(teachers[0]).train() if teachers else KeyModel()
    batches = Batches(corpus, np.random.default_rng(seed))

    def next_losses() -> dict[str, Tensor]:
        batch = _taught(batches.draw(), teachers) if teachers else batches.draw()
        frames, answers = model(batch.clips)
        return losses(frames, answers, batch)

    optimise(model, next_losses, steps, PUPIL_PACE if teachers else 1)
    return model
