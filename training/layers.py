"""What the key's networks are built from."""

from collections.abc import Iterator
from typing import Any

import torch
import torch.nn.functional as F
from torch import Tensor, nn

HARMONICS = (-28, -24, -19, -12, -1, 0, 1, 7, 12, 19, 24, 28)
SEMITONES = 90


class Dense(nn.Module):
    def __init__(self, inputs: int, outputs: int, gain: float = 1.2) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(inputs, outputs) * gain * inputs**-0.5)
        self.bias = nn.Parameter(torch.zeros(outputs))

    def forward(self, x: Tensor) -> Tensor:
        return F.linear(x, self.weight.T, self.bias)


class Circular(Dense):
    """A convolution round the pitch classes, on (..., 12, channels)."""

    def __init__(self, inputs: int, outputs: int, gain: float = 1.2) -> None:
        super().__init__(12 * inputs, outputs, gain)

    def forward(self, x: Tensor) -> Tensor:
        interval = (torch.arange(12)[:, None] - torch.arange(12)) % 12
        blocks = self.weight.unflatten(0, (12, -1)).index_select(0, interval.flatten())
        matrix = blocks.unflatten(0, (12, 12)).transpose(1, 2).flatten(2).flatten(0, 1)
        return F.linear(x.flatten(-2), matrix.T, self.bias.repeat(12)).unflatten(-1, (12, -1))


class Harmonics(torch.autograd.Function):
    """A convolution with taps at HARMONICS, on (channels, semitones * frames).

    Written out, it trains three times as fast as gathering the taps does.
    """

    @staticmethod
    def _taps(columns: int) -> Iterator[tuple[slice, slice, slice]]:
        """For each tap: its rows of the weight, and its columns of the input and the output."""
        for tap, semitones in enumerate(HARMONICS):
            shift = semitones * columns // SEMITONES
            first, last = max(0, -shift), min(columns, columns - shift)
            yield (
                slice(8 * tap, 8 * tap + 8),
                slice(first + shift, last + shift),
                slice(first, last),
            )

    @staticmethod
    def forward(context: Any, x: Tensor, weight: Tensor, bias: Tensor) -> Tensor:
        context.save_for_backward(x, weight)
        output = bias[:, None].repeat(1, x.shape[1])
        for rows, read, written in Harmonics._taps(x.shape[1]):
            output[:, written].addmm_(weight[rows].T, x[:, read])
        return output

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        (x, weight), gradient = context.saved_tensors, gradients[0].contiguous()
        for_x, for_weight = torch.zeros_like(x), torch.zeros_like(weight)
        for rows, read, written in Harmonics._taps(x.shape[1]):
            for_x[:, read].addmm_(weight[rows], gradient[:, written])
            for_weight[rows] = x[:, read] @ gradient[:, written].T
        return for_x, for_weight, gradient.sum(1)


def memory(x: Tensor, clip: Tensor, retention: float, delay: int) -> Tensor:
    """An exponential mean over each clip's frames so far. `clip` has each frame's clip."""
    pieces = x.flatten(1).split(torch.bincount(clip).tolist())
    steps = torch.arange(max(len(piece) for piece in pieces))
    age = steps[:, None] - steps - delay
    weights = (1 - retention) * retention ** age.clamp(0, 100) * (age >= 0)
    return torch.cat([weights[: len(p), : len(p)] @ p for p in pieces]).view_as(x)


def in_any_key(x: Tensor) -> Tensor:
    """Each channel's mean and its largest over the pitch classes."""
    return torch.cat([x.mean(1), x.max(1).values], dim=1)


def by_key(by_tonic: Tensor) -> Tensor:
    """From (..., tonics, modes) to C to B major, then C to B minor."""
    return by_tonic.transpose(-1, -2).flatten(-2)
