"""The network, as src/analysis/learned runs it.

After the fold to twelve pitch classes every layer is circular, so all tonics share their weights.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from front_end import MARGIN, Features, depths

HARMONICS = (-28, -24, -19, -12, -1, 0, 1, 7, 12, 19, 24, 28)
SEMITONES, LOWEST_PITCH = 90, 20
WIDTH, SENSES = 32, 16
SUMMARY = WIDTH + 8 + 8 + 1 + 8 + 1
SHORT_RETENTION, LONG_RETENTION = 0.6, 0.85
SENSE_RETENTIONS = (0.6, 0.88)
OPENING_RETENTION, OPENING_FADE = 0.7, 1 - 1 / 300
SHUT_GATE = 1e-4


class Clips(NamedTuple):
    """Clips laid end to end, and questions, each about the first frames of one clip."""

    spectra: Tensor  # (frames, 2, HEARD_BANDS)
    depths: Tensor
    repeats: Tensor  # how many frames each stands for, so that seconds of drums can be a minute
    clip: Tensor  # for each frame
    time: Tensor  # each frame's place in its clip
    asked_clip: Tensor  # for each question
    asked_frames: Tensor


class Frames(NamedTuple):
    """Logits for each frame."""

    chords: Tensor  # by quality and then root, and last, none
    sounding: Tensor
    pitched: Tensor


class Answers(NamedTuple):
    """Logits for each question."""

    keys: Tensor  # C to B major, then C to B minor
    roots: Tensor
    sorts: Tensor  # music in a key, a single note, neither
    major_scales: Tensor  # (questions, tonics, scales)
    minor_scales: Tensor
    only_chord: Tensor  # as in Frames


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


def channels(clips: Clips) -> Tensor:
    """(4, bands, frames): level, contrast, contrast that has lasted, and the peaks' level."""
    spectra, time, faint = clips.spectra, clips.time, 0.01 * clips.depths[:, None, None]
    gain = 30 / spectra[:, :1].amax(2, keepdim=True).maximum(faint)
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


def _in_any_key(x: Tensor) -> Tensor:
    """Each channel's mean and its largest over the pitch classes."""
    return torch.cat([x.mean(1), x.max(1).values], dim=1)


def _or_none(by_root: Tensor, none: Tensor) -> Tensor:
    return torch.cat([by_root.transpose(1, 2).flatten(1), none[:, None]], dim=1)


class KeyModel(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.semitones = Dense(9 * 4, 8)
        self.harmonics = Dense(len(HARMONICS) * 8, 16)
        self.fold = Dense(8 * 16, WIDTH)
        self.harmony = Circular(WIDTH, WIDTH)
        self.mix = Dense(WIDTH, WIDTH)
        self.chords = Circular(WIDTH, 8, 0.3)
        self.sounding = Dense(WIDTH, 1, 0.3)
        self.senses = Dense(2 * WIDTH + 1, SENSES)
        self.texture = Dense(3 * SENSES, SENSES)
        self.judge = Dense(SENSES, 3, 0.3)
        self.hidden = Circular(SUMMARY, WIDTH)
        self.refine = Dense(WIDTH, WIDTH)
        self.outputs = Circular(WIDTH, 16, 0.3)
        self.weigh = Dense(2 * WIDTH + SENSES + 2, WIDTH)
        self.sorts = Dense(WIDTH, 4, 0.3)

    def folded(self, inputs: Tensor) -> Tensor:
        x = F.pad(inputs, (0, 0, 3, 3)).unfold(1, 9, 3).permute(3, 0, 1, 2).reshape(9 * 4, -1)
        x = torch.addmm(self.semitones.bias[:, None], self.semitones.weight.T, x).relu_()
        x = Harmonics.apply(x, self.harmonics.weight, self.harmonics.bias).relu_()
        x = F.pad(x, (0, (96 - SEMITONES) * inputs.shape[2]))
        fold = self.fold.weight.unflatten(0, (8, 16)).transpose(0, 1).flatten(0, 1)
        x = torch.addmm(self.fold.bias, x.view(16 * 8, -1).T, fold).relu_()
        return x.unflatten(0, (12, -1)).roll(LOWEST_PITCH, 0).transpose(0, 1)

    def forward(self, clips: Clips) -> tuple[Frames, Answers]:
        # A few frames at a time stay in the processor's cache.
        inputs = channels(clips).split(128, dim=2)
        notes, first, short, long = torch.cat([self.folded(x) for x in inputs]).split(8, dim=2)
        short = _memory(short, clips, SHORT_RETENTION, 0)
        long = _memory(long, clips, LONG_RETENTION, 1)
        harmony = self.harmony(torch.cat([notes, first, short, long], dim=2)).relu()
        harmony = self.mix(harmony).relu()

        depth = (clips.depths.log10() / 2).clamp(0, 1.5)
        senses = self.senses(torch.cat([_in_any_key(harmony), depth[:, None]], dim=1)).relu()
        memories = [_memory(senses, clips, retention, 0) for retention in SENSE_RETENTIONS]
        texture = self.texture(torch.cat([senses, *memories], dim=1)).relu()
        pitched, attention, no_chord = self.judge(texture).unbind(1)
        sounding = self.sounding(harmony)
        frames = Frames(_or_none(self.chords(harmony), no_chord), sounding[..., 0], pitched)

        chances = frames.chords.detach().softmax(1)[:, :-1].unflatten(1, (8, 12)).transpose(1, 2)
        pooled = torch.cat([harmony, notes, 4 * chances, sounding.detach().sigmoid()], dim=2)
        # Shut outright, so that drums add next to nothing however long they last.
        gate = (2 * pitched.sigmoid() - 0.6).clamp(SHUT_GATE, 1)
        return frames, self.answers(clips, pooled, first, texture, gate, 0.05 + attention.sigmoid())

    def answers(
        self,
        clips: Clips,
        pooled: Tensor,
        first: Tensor,
        texture: Tensor,
        gate: Tensor,
        attention: Tensor,
    ) -> Answers:
        asked = (clips.clip == clips.asked_clip[:, None]) & (
            clips.time < clips.asked_frames[:, None]
        )
        heard = asked * (clips.repeats / (1 + (0.05 * clips.depths) ** 2))
        music = heard * gate
        evidence = music.sum(1, keepdim=True)
        before = (music.cumsum(1) - music).detach()
        opening = F.normalize(music * OPENING_RETENTION ** before.clamp_max(60), p=1, eps=1e-30)
        opening = opening * OPENING_FADE ** evidence.detach()
        brevity = (1 + evidence).rsqrt()
        means = torch.tensordot(F.normalize(music * attention, p=1, eps=1e-30), pooled, 1)
        summary = [means, torch.tensordot(opening, first, 1), brevity[:, None].expand(-1, 12, 1)]
        refined = self.refine(self.hidden(torch.cat(summary, dim=2)).relu()).relu()
        keys, roots, major, minor, chords = self.outputs(refined).split([2, 1, 2, 3, 8], dim=2)

        share = evidence / heard.sum(1, keepdim=True)
        overall = [_in_any_key(refined), F.normalize(heard, p=1) @ texture, brevity, share]
        sorts = self.sorts(self.weigh(torch.cat(overall, dim=1)).relu())
        return Answers(
            keys.transpose(1, 2).flatten(1),
            roots[..., 0],
            sorts[:, :3],
            F.pad(major, (1, 0)),
            F.pad(minor, (1, 0)),
            _or_none(chords, sorts[:, 3]),
        )

    def to_bytes(self) -> bytes:
        """As src/analysis/learned/weights.rs reads them."""
        values = [parameter.detach().numpy().ravel() for parameter in self.parameters()]
        return np.concatenate(values).astype("<f4").tobytes()


def whole_clip(heard: Features) -> Clips:
    """One clip, with one question about all of it."""
    time = torch.arange(len(heard.spectra))
    spectra = torch.tensor(heard.spectra[..., MARGIN:-MARGIN]).float()
    below = torch.tensor(depths(heard.largest_samples))
    question = torch.tensor([0]), torch.tensor([len(time)])
    return Clips(spectra, below, torch.ones(len(time)), 0 * time, time, *question)
