"""What the key's network is built from. Frames, or questions, are the last axis."""

from collections.abc import Iterator
from typing import Any

import torch
import torch.nn.functional as F
from torch import Tensor, nn

HARMONICS = (-28, -24, -19, -12, -1, 0, 1, 7, 12, 19, 24, 28)
SEMITONES, LANES = 90, 8
# The Fourier transform over the pitch classes: a cosine and a sine for each frequency, but for 0
# and 6, which have no sine and make the first pair.
_ANGLES = torch.arange(1, 6)[:, None] * torch.arange(12) * torch.pi / 6
_PAIRS = torch.stack([_ANGLES.cos(), _ANGLES.sin()], dim=1).flatten(0, 1)
WAVES = torch.cat([torch.ones(1, 12), (-1.0) ** torch.arange(12)[None], _PAIRS])
WAVES_BACK = WAVES.T / WAVES.square().sum(1)


class Dense(nn.Module):
    """On (..., channels, frames)."""

    def __init__(self, inputs: int, outputs: int, gain: float = 1.2) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(inputs, outputs) * gain * inputs**-0.5)
        self.bias = nn.Parameter(torch.zeros(outputs))

    def forward(self, x: Tensor) -> Tensor:
        if x.ndim == 2:
            return torch.addmm(self.bias[:, None], self.weight.T, x)
        return torch.baddbmm(self.bias[:, None], self.weight.T.expand(len(x), -1, -1), x)

    def values(self) -> Tensor:
        """As Rust reads them."""
        return torch.cat([self.weight, self.bias[None]]).flatten()


class Circular(Dense):
    """A convolution round the pitch classes, on (12, channels, frames), as ring.rs has it."""

    def __init__(self, inputs: int, outputs: int, gain: float = 1.2) -> None:
        super().__init__(12 * inputs, outputs, gain)

    def forward(self, x: Tensor) -> Tensor:
        weights = (WAVES @ self.weight.view(12, -1)).view(6, 2, x.shape[1], -1).mT
        cosine, sine = weights.unbind(1)
        is_pair = (torch.arange(6) > 0)[:, None, None]
        upper = torch.cat([cosine, sine * is_pair], dim=2)
        lower = torch.cat([-sine * is_pair, cosine.where(is_pair, sine)], dim=2)
        waves = (WAVES @ x.reshape(12, -1)).view(6, -1, x.shape[2])
        products = (torch.cat([upper, lower], dim=1) @ waves).view(12, -1)
        return (WAVES_BACK @ products).view(12, -1, x.shape[2]) + self.bias[:, None]

    def values(self) -> Tensor:
        """Rust's kernel makes whole vectors of outputs."""
        rows = super().values().view(-1, len(self.bias))
        return F.pad(rows, (0, -len(self.bias) % LANES)).flatten()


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


class _Sums(torch.autograd.Function):
    """Each frame, plus `kept` of the sum at the frame before. It doubles its reach at each pass."""

    @staticmethod
    def forward(context: Any, x: Tensor, kept: Tensor) -> Tensor:
        context.passes, x, reach = [], x.clone(), 1
        while reach < len(kept) and kept.max() > 1e-6:
            context.passes.append((reach, kept[reach:]))
            x[..., reach:] += kept[reach:] * x[..., :-reach]
            kept, reach = kept * F.pad(kept[:-reach], (reach, 0)), 2 * reach
        return x

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, None]:
        gradient = gradients[0].clone()
        for reach, kept in reversed(context.passes):
            gradient[..., :-reach] += kept * gradient[..., reach:]
        return gradient, None


def memory(x: Tensor, time: Tensor, retention: float) -> Tensor:
    """An exponential mean over each clip's frames so far. `time` is their places in it."""
    return _Sums.apply((1 - retention) * x, retention * (time > 0))


def before(x: Tensor, time: Tensor) -> Tensor:
    """As it was a frame earlier."""
    return x.roll(1, -1) * (time > 0)


def in_any_key(x: Tensor) -> Tensor:
    """Each channel's mean and its largest over the pitch classes."""
    return torch.cat([x.mean(0), x.amax(0)])


def in_order(x: Tensor) -> Tensor:
    """A row for each frame: its first channel from C to B, then its second, and so on."""
    return x.permute(2, 1, 0).flatten(1)
