"""The network, as src/analysis/learned runs it.

After the fold to twelve pitch classes every layer is circular, so all tonics share their weights.
"""

from typing import NamedTuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from front_end import MARGIN, Features, depths
from layers import HARMONICS, SEMITONES, Circular, Dense, Harmonics, by_key, in_any_key, memory

LOWEST_PITCH = 20
WIDTH, SENSES = 32, 16
SUMMARY = WIDTH + 8 + 8 + 1 + 8 + 1
SHORT_RETENTION, LONG_RETENTION = 0.6, 0.85
SENSE_RETENTIONS = (0.6, 0.88)
OPENING_RETENTION, OPENING_FADE = 0.7, 1 - 1 / 300
SHUT_GATE = 1e-4
KEY_DROPOUT = 0.1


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

    def chord_chances(self) -> Tensor:
        """(frames, roots, qualities)"""
        return self.chords.detach().softmax(1)[:, :-1].unflatten(1, (8, 12)).transpose(1, 2)


class Weighing(NamedTuple):
    """How each question weighs the frames: (questions, frames)."""

    heard: Tensor  # by their level
    music: Tensor  # and by whether they have a pitch
    mean: Tensor
    opening: Tensor

    @property
    def pitched_frames(self) -> Tensor:
        return self.music.sum(1, keepdim=True)

    @property
    def brevity(self) -> Tensor:
        return (1 + self.pitched_frames).rsqrt()


class Answers(NamedTuple):
    """Logits for each question."""

    keys: Tensor  # C to B major, then C to B minor
    rough_keys: Tensor  # the same, from the head that gives all of the rest
    roots: Tensor
    sorts: Tensor  # music in a key, a single note, neither
    song: Tensor  # a loop or a sample, and a song
    major_scales: Tensor  # (questions, tonics, scales)
    minor_scales: Tensor
    only_chord: Tensor  # as in Frames
    # No logits:
    pitched_frames: Tensor  # how much music each answer rests on
    chords: Tensor  # (questions, roots, qualities): each chord's share of the time
    chord_clarity: Tensor  # the mean chance of the likeliest chord


def channels(clips: Clips) -> Tensor:
    """(4, bands, frames): level, contrast, contrast that has lasted, and the peaks' level."""
    spectra, time, faint = clips.spectra, clips.time, 0.01 * clips.depths[:, None, None]
    gain = 30 / spectra[:, :1].amax(2, keepdim=True).maximum(faint)
    level, peaks = (gain * spectra).add_(1).log_().flatten(1).T.contiguous().chunk(2)
    band = torch.arange(len(level))
    contrast = (level - (((band - band[:, None]).abs() <= 9) / 19) @ level).relu_()
    lasting = torch.minimum(contrast, contrast.roll(1, 1)) * (time > 0)
    return torch.stack([level / 2, contrast, lasting, peaks / 2])


def _or_none(by_root: Tensor, none: Tensor) -> Tensor:
    return torch.cat([by_root.transpose(1, 2).flatten(1), none[:, None]], dim=1)


def _weighing(clips: Clips, gate: Tensor, attention: Tensor) -> Weighing:
    asked = (clips.clip == clips.asked_clip[:, None]) & (clips.time < clips.asked_frames[:, None])
    heard = asked * (clips.repeats / (1 + (0.05 * clips.depths) ** 2))
    music = heard * gate
    before = (music.cumsum(1) - music).detach()
    opening = F.normalize(music * OPENING_RETENTION ** before.clamp_max(60), p=1, eps=1e-30)
    opening = opening * OPENING_FADE ** music.sum(1, keepdim=True).detach()
    return Weighing(heard, music, F.normalize(music * attention, p=1, eps=1e-30), opening)


class KeyBranch(nn.Module):
    """The layers that serve the key alone."""

    def __init__(self) -> None:
        super().__init__()
        self.fold = Dense(8 * 16, 8)
        self.frame = Circular(8 + 8 + WIDTH, WIDTH)
        self.hidden = Circular(SUMMARY, WIDTH)
        self.refine = Dense(WIDTH, WIDTH)
        self.keys = Dense(WIDTH, 2, 0.3)

    def frames(self, own: Tensor, harmony: Tensor, clip: Tensor) -> Tensor:
        before = memory(own, clip, LONG_RETENTION, 1)
        return self.frame(torch.cat([own, before, harmony], dim=2)).relu()

    def forward(self, means: Tensor, summary: Tensor) -> Tensor:
        """`means` are of `frames`, and take the place of the harmony's in the summary."""
        summary = torch.cat([means, summary[..., WIDTH:]], dim=2)
        kept = F.dropout(torch.ones(len(summary), 1, SUMMARY), KEY_DROPOUT, self.training)
        return by_key(self.keys(self.refine(self.hidden(summary * kept).relu()).relu()))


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
        self.sorts = Dense(WIDTH, 5, 0.3)
        self.key = KeyBranch()

    def _fold(self, inputs: Tensor) -> Tensor:
        x = F.pad(inputs, (0, 0, 3, 3)).unfold(1, 9, 3).permute(3, 0, 1, 2).reshape(9 * 4, -1)
        x = torch.addmm(self.semitones.bias[:, None], self.semitones.weight.T, x).relu_()
        x = Harmonics.apply(x, self.harmonics.weight, self.harmonics.bias).relu_()
        x = F.pad(x, (0, (96 - SEMITONES) * inputs.shape[2]))
        fold = torch.cat([self.fold.weight, self.key.fold.weight], dim=1)
        fold = fold.unflatten(0, (8, 16)).transpose(0, 1).flatten(0, 1)
        bias = torch.cat([self.fold.bias, self.key.fold.bias])
        x = torch.addmm(bias, x.view(16 * 8, -1).T, fold).relu_()
        return x.unflatten(0, (12, -1)).roll(LOWEST_PITCH, 0).transpose(0, 1)

    def folded(self, clips: Clips) -> Tensor:
        # A few frames at a time stay in the processor's cache.
        return torch.cat([self._fold(inputs) for inputs in channels(clips).split(128, dim=2)])

    def forward(self, clips: Clips) -> tuple[Frames, Answers]:
        notes, first, short, long, for_key = self.folded(clips).split(8, dim=2)
        short = memory(short, clips.clip, SHORT_RETENTION, 0)
        long = memory(long, clips.clip, LONG_RETENTION, 1)
        harmony = self.harmony(torch.cat([notes, first, short, long], dim=2)).relu()
        harmony = self.mix(harmony).relu()

        depth = (clips.depths.log10() / 2).clamp(0, 1.5)
        senses = self.senses(torch.cat([in_any_key(harmony), depth[:, None]], dim=1)).relu()
        memories = [memory(senses, clips.clip, retention, 0) for retention in SENSE_RETENTIONS]
        texture = self.texture(torch.cat([senses, *memories], dim=1)).relu()
        pitched, attention, no_chord = self.judge(texture).unbind(1)
        sounding = self.sounding(harmony)
        frames = Frames(_or_none(self.chords(harmony), no_chord), sounding[..., 0], pitched)

        # Shut outright, so that drums add next to nothing however long they last.
        gate = (2 * pitched.sigmoid() - 0.6).clamp(SHUT_GATE, 1)
        weighing = _weighing(clips, gate, 0.05 + attention.sigmoid())
        chords = frames.chord_chances()
        pooled = [harmony, notes, 4 * chords, sounding.detach().sigmoid()]
        summary = [
            torch.tensordot(weighing.mean, torch.cat(pooled, dim=2), 1),
            torch.tensordot(weighing.opening, first, 1),
            weighing.brevity[:, None].expand(-1, 12, 1),
        ]
        key_means = torch.tensordot(weighing.mean, self.key.frames(for_key, harmony, clips.clip), 1)
        return frames, self.answers(torch.cat(summary, dim=2), key_means, texture, chords, weighing)

    def answers(
        self,
        summary: Tensor,
        key_means: Tensor,
        texture: Tensor,
        played: Tensor,
        weighing: Weighing,
    ) -> Answers:
        refined = self.refine(self.hidden(summary).relu()).relu()
        keys, roots, major, minor, chords = self.outputs(refined).split([2, 1, 2, 3, 8], dim=2)
        share = weighing.pitched_frames / weighing.heard.sum(1, keepdim=True)
        texture = F.normalize(weighing.heard, p=1) @ texture
        overall = torch.cat([in_any_key(refined), texture, weighing.brevity, share], dim=1)
        sorts = self.sorts(self.weigh(overall).relu())
        return Answers(
            self.key(key_means, summary),
            by_key(keys),
            roots[..., 0],
            sorts[:, :3],
            F.pad(sorts[:, 4:], (1, 0)),
            F.pad(major, (1, 0)),
            F.pad(minor, (1, 0)),
            _or_none(chords, sorts[:, 3]),
            weighing.pitched_frames,
            torch.tensordot(weighing.mean, played, 1),
            weighing.mean @ played.amax((1, 2))[:, None],
        )


def whole_clip(heard: Features) -> Clips:
    """One clip, with one question about all of it."""
    time = torch.arange(len(heard.spectra))
    spectra = torch.tensor(heard.spectra[..., MARGIN:-MARGIN]).float()
    below = torch.tensor(depths(heard.largest_samples))
    question = torch.tensor([0]), torch.tensor([len(time)])
    return Clips(spectra, below, torch.ones(len(time)), 0 * time, time, *question)
