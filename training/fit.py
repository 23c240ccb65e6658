"""The loss and the optimiser."""

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor

import labels
from batches import Batch, Batches
from corpus import Example
from model import Answers, Frames, KeyModel

MATRIX_RATE, OTHER_RATE = 6e-3, 4e-3
WEIGHT_DECAY = 0.05


def _surprise(logits: Tensor, chances: Tensor) -> Tensor:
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
        "key": _surprise(answers.keys, asked.keys),
        "root": _surprise(answers.roots, asked.roots),
        "sort": _surprise(answers.sorts, asked.sorts),
        "scale": _surprise(answers.major_scales, asked.major_scales)
        + _surprise(answers.minor_scales, asked.minor_scales),
        "only chord": 0.5 * _surprise(answers.only_chord, asked.only_chord),
        "chord": 0.7 * _surprise(frames.chords, truth[:, labels.CHORDS_OR_NONE]),
        "sounding": 2 * sounding,
        "pitched": (pitched + unpitched).mean(),
    }


def fit(corpus: dict[str, list[Example]], steps: int, seed: int) -> KeyModel:
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    model, batches = KeyModel(), Batches(corpus, np.random.default_rng(seed))
    matrices = [p for p in model.parameters() if p.ndim == 2 and p.shape[1] > 4]
    others = [p for p in model.parameters() if p.ndim == 1 or p.shape[1] <= 4]
    optimisers = [
        torch.optim.Muon(matrices, MATRIX_RATE, WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, OTHER_RATE, weight_decay=0),
    ]
    schedules = [
        torch.optim.lr_scheduler.LambdaLR(o, lambda step: min((step + 1) / 50, 1 - step / steps))
        for o in optimisers
    ]
    recent = []
    for step in range(1, steps + 1):
        batch = batches.draw()
        model.zero_grad()
        frames, answers = model(batch.clips)
        parts = losses(frames, answers, batch)
        values = torch.stack(list(parts.values()))
        values.sum().backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 2)
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            schedule.step()
        recent.append(values.tolist())
        if step % 500 == 0:
            means = zip(parts, np.mean(recent[-500:], axis=0), strict=True)
            print(f"step {step} of {steps}:", *(f"{n} {x:.3f}," for n, x in means), flush=True)
    return model.eval()
