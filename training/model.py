"""The network, as src/analysis/learned runs it.

After the fold to twelve pitch classes every layer is circular, so all tonics share their weights.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

HARMONICS = (-28, -24, -19, -12, -1, 0, 1, 7, 12, 19, 24, 28)
SEMITONES = 84
WIDTH = 32
SUMMARY = WIDTH + 8 + 8 + 1
SHORT_RETENTION, LONG_RETENTION = 0.6, 0.85
OPENING_RETENTION, OPENING_FADE = 0.7, 1 - 1 / 300


class Clips(NamedTuple):
    """Clips laid end to end, and questions, each about the first frames of one clip."""

    spectra: Tensor  # (frames, 2, 252)
    loudness: Tensor
    clip: Tensor  # for each frame
    time: Tensor  # each frame's place in its clip
    asked_clip: Tensor  # for each question
    asked_frames: Tensor


class Logits(NamedTuple):
    keys: Tensor  # C to B major, then C to B minor
    roots: Tensor
    sorts: Tensor  # music in a key, a single note, neither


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


def channels(spectra: Tensor, time: Tensor) -> Tensor:
    """(4, bands, frames): level, contrast, contrast that has lasted, and the peaks' level."""
    gain = 30 / spectra[:, :1].amax(2, keepdim=True).clamp_min(1e-6)
    level, peaks = (gain * spectra).add_(1).log_().flatten(1).T.contiguous().chunk(2)
    band = torch.arange(len(level))
    contrast = (level - (((band - band[:, None]).abs() <= 9) / 19) @ level).relu_()
    lasting = torch.minimum(contrast, contrast.roll(1, 1)) * (time > 0)
    return torch.stack([level / 2, contrast, lasting, peaks / 2])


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


def _memory(x: Tensor, clips: Clips, retention: float, delay: int) -> Tensor:
    """An exponential mean over each clip's frames so far."""
    pieces = x.flatten(1).split(torch.bincount(clips.clip).tolist())
    steps = torch.arange(max(len(piece) for piece in pieces))
    age = steps[:, None] - steps - delay
    weights = (1 - retention) * retention ** age.clamp(0, 100) * (age >= 0)
    return torch.cat([weights[: len(p), : len(p)] @ p for p in pieces]).view_as(x)


class KeyModel(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.semitones = Dense(9 * 4, 8)
        self.harmonics = Dense(len(HARMONICS) * 8, 16)
        self.fold = Dense(7 * 16, WIDTH)
        self.chords = Circular(WIDTH, WIDTH)
        self.mix = Dense(WIDTH, WIDTH)
        self.attention = Dense(WIDTH, 1, 0.1)
        self.hidden = Circular(SUMMARY, WIDTH)
        self.refine = Dense(WIDTH, WIDTH)
        self.outputs = Circular(WIDTH, 8, 0.3)

    def folded(self, inputs: Tensor) -> Tensor:
        x = F.pad(inputs, (0, 0, 3, 3)).unfold(1, 9, 3).permute(3, 0, 1, 2).reshape(9 * 4, -1)
        x = torch.addmm(self.semitones.bias[:, None], self.semitones.weight.T, x).relu_()
        x = Harmonics.apply(x, self.harmonics.weight, self.harmonics.bias).relu_()
        fold = self.fold.weight.unflatten(0, (7, 16)).transpose(0, 1).flatten(0, 1)
        x = torch.addmm(self.fold.bias, x.view(16 * 7, -1).T, fold).relu_()
        return x.unflatten(0, (12, -1)).transpose(0, 1)

    def forward(self, clips: Clips) -> Logits:
        # A few frames at a time stay in the processor's cache.
        inputs = channels(clips.spectra, clips.time).split(180, dim=2)
        notes, first, short, long = torch.cat([self.folded(x) for x in inputs]).split(8, dim=2)
        short = _memory(short, clips, SHORT_RETENTION, 0)
        long = _memory(long, clips, LONG_RETENTION, 1)
        chords = self.mix(self.chords(torch.cat([notes, first, short, long], dim=2)).relu()).relu()
        attention = 0.05 + self.attention(chords.mean(1)).sigmoid().T

        asked = (clips.clip == clips.asked_clip[:, None]) & (
            clips.time < clips.asked_frames[:, None]
        )
        heard = asked * clips.loudness
        mean = F.normalize(heard * attention, p=1)
        opening = F.normalize(heard * OPENING_RETENTION ** clips.time.clamp_max(60), p=1)
        opening = opening * OPENING_FADE ** clips.asked_frames[:, None]
        brevity = (1 + heard.sum(1)).rsqrt()[:, None, None].expand(-1, 12, 1)
        means = torch.tensordot(mean, torch.cat([chords, notes], dim=2), 1)
        openings = torch.tensordot(opening, first, 1)
        x = self.hidden(torch.cat([means, openings, brevity], dim=2)).relu()
        x = self.outputs(self.refine(x).relu())
        return Logits(x[..., :2].transpose(1, 2).flatten(1), x[..., 2], x[..., 3:6].mean(1))

    def to_bytes(self) -> bytes:
        """As src/analysis/learned/weights.rs reads them."""
        values = [parameter.detach().numpy().ravel() for parameter in self.parameters()]
        return np.concatenate(values).astype("<f4").tobytes()


def whole_clip(spectra: np.ndarray, loudness: np.ndarray) -> Clips:
    """One clip, with one question about all of it."""
    time = torch.arange(len(spectra))
    tensors = torch.tensor(spectra).float(), torch.tensor(loudness)
    return Clips(*tensors, 0 * time, time, torch.tensor([0]), torch.tensor([len(time)]))
