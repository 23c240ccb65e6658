"""The loss and the optimiser."""

import numpy as np
import torch
from torch import Tensor

from batches import Batch, Batches
from corpus import Example
from model import KeyModel, Logits
from synthesis.recipes import FIRST_NOTE, NO_KEY

MATRIX_RATE, OTHER_RATE = 6e-3, 4e-3
WEIGHT_DECAY = 0.05


def loss(logits: Logits, batch: Batch) -> Tensor:
    keys, roots, none = batch.labels.tensor_split([FIRST_NOTE, NO_KEY], dim=1)
    sorts = torch.stack([keys.sum(1), roots.sum(1), none.sum(1)], 1) * batch.sort_is_known[:, None]
    pairs = zip((keys, roots, sorts), logits, strict=True)
    return -torch.stack(
        [(label * logit.log_softmax(1)).sum(1).mean() for label, logit in pairs]
    ).sum()


def fit(corpus: dict[str, list[Example]], steps: int, seed: int) -> KeyModel:
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    model, batches = KeyModel(), Batches(corpus, np.random.default_rng(seed))
    matrices = [p for p in model.parameters() if p.ndim == 2 and p.shape[1] > 1]
    others = [p for p in model.parameters() if p.ndim == 1 or p.shape[1] == 1]
    optimisers = [
        torch.optim.Muon(matrices, MATRIX_RATE, WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, OTHER_RATE, weight_decay=0),
    ]
    schedules = [
        torch.optim.lr_scheduler.LambdaLR(o, lambda step: min((step + 1) / 50, 1 - step / steps))
        for o in optimisers
    ]
    losses = []
    for step in range(1, steps + 1):
        batch = batches.draw()
        model.zero_grad()
        value = loss(model(batch.clips), batch)
        value.backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 2)
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            schedule.step()
        losses.append(value.item())
        if step % 500 == 0:
            print(f"step {step} of {steps}: loss {np.mean(losses[-500:]):.3f}", flush=True)
    return model.eval()
