"""Muon for the matrices and AdamW for the rest, at a rate that falls to zero."""

from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor, nn
from torch.optim.lr_scheduler import LambdaLR

MATRIX_RATE, OTHER_RATE = 6e-3, 4e-3
WEIGHT_DECAY = 0.08


def optimise(
    network: nn.Module, next_losses: Callable[[], dict[str, Tensor]], steps: int, pace: float
) -> None:
    """Lowers the sum of the losses at `pace` times the rates. The network ends in eval mode."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    matrices = [p for p in network.parameters() if p.ndim == 2 and p.shape[1] >= 8]
    others = [p for p in network.parameters() if p.ndim == 1 or p.shape[1] < 8]
    optimisers = [
        torch.optim.Muon(matrices, MATRIX_RATE, WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, OTHER_RATE, weight_decay=0),
    ]
    schedules = [
        LambdaLR(optimiser, lambda step: pace * min((step + 1) / 50, 1 - step / steps))
        for optimiser in optimisers
    ]
    recent = []
    for step in range(1, steps + 1):
        network.zero_grad()
        parts = next_losses()
        values = torch.stack(list(parts.values()))
        values.sum().backward()
        nn.utils.clip_grad_norm_(network.parameters(), 2)
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            schedule.step()
        recent.append(values.tolist())
        if step % 500 == 0:
            means = zip(parts, np.mean(recent[-500:], axis=0), strict=True)
            print(f"step {step} of {steps}:", *(f"{n} {x:.3f}," for n, x in means), flush=True)
    network.eval()
