"""Muon for the matrices and AdamW for the rest, at a rate that falls to zero."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import torch
from torch import Tensor, nn
from torch.utils.data import DataLoader

from caching import write

Batch = TypeVar("Batch")
MATRIX_RATE, OTHER_RATE = 6e-3, 4e-3
WARMING_STEPS, STEPS_BETWEEN_SAVES = 50, 500


def optimise(
    network: nn.Module,
    batch_of: Callable[[int], Batch],
    losses_of: Callable[[Batch], dict[str, Tensor]],
    steps: int,
    weight_decay: float,
    progress: Path,
    first_pace: float = 1,
) -> None:
    """Lowers the sum of the losses, from where the file `progress` says that it was stopped.

    A step's batch and its dropout depend on its number alone, so a stop changes nothing.
    """
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    matrices = [p for p in network.parameters() if p.ndim == 2 and min(p.shape) >= 8]
    others = [p for p in network.parameters() if p.ndim == 1 or min(p.shape) < 8]
    optimisers = {
        MATRIX_RATE: torch.optim.Muon(matrices, 0, weight_decay, adjust_lr_fn="match_rms_adamw"),
        OTHER_RATE: torch.optim.AdamW(others, 0, weight_decay=0),
    }
    learners: list[Any] = [network, *optimisers.values()]
    done, states = torch.load(progress) if progress.exists() else (0, [])
    for learner, state in zip(learners, states, strict=False):
        learner.load_state_dict(state)

    # Another process draws the batches.
    remaining: Any = range(done, steps)
    draw: Any = batch_of
    batches: DataLoader[Batch] = DataLoader(remaining, None, collate_fn=draw, num_workers=1)
    recent = []
    network.train()
    for step, batch in enumerate(batches, done):
        torch.manual_seed(step)
        network.zero_grad()
        parts = losses_of(batch)
        values = torch.stack(list(parts.values()))
        values.sum().backward()
        nn.utils.clip_grad_norm_(network.parameters(), 2)
        pace = first_pace * min((step + 1) / WARMING_STEPS, 1 - step / steps)
        for rate, optimiser in optimisers.items():
            optimiser.param_groups[0]["lr"] = rate * pace
            optimiser.step()
        recent.append(values.tolist())
        if len(recent) == STEPS_BETWEEN_SAVES or step + 1 == steps:
            saved = io.BytesIO()
            torch.save((step + 1, [learner.state_dict() for learner in learners]), saved)
            write(progress, saved.getvalue())
            means = zip(parts, np.mean(recent, axis=0), strict=True)
            print(f"step {step + 1} of {steps}:", *(f"{n} {x:.3f}," for n, x in means), flush=True)
            recent.clear()
    network.eval()
