"""The network, as src/analysis/learned runs it.

After the fold to twelve pitch classes every layer is circular, so all tonics share their weights.
"""

from typing import NamedTuple

import torch
import torch.nn.functional as F
from torch import Tensor, nn

import labels
from front_end import ENVELOPE, MARGIN, Features, depths
from layers import (
    HARMONICS,
    SEMITONES,
    Circular,
    Dense,
    Harmonics,
    before,
    in_any_key,
    in_order,
    memory,
)

LOWEST_PITCH = 20
WIDTH, HEAD, SENSES, QUALITIES = 32, 48, 32, len(labels.QUALITIES)
# The harmony, the notes, the chords, what sounds, the tuning, the opening and the brevity.
SUMMARY = WIDTH + 8 + QUALITIES + 1 + 1 + 8 + 1
SHORT_RETENTION, LONG_RETENTION = 0.6, 0.85
SENSE_RETENTIONS = (0.6, 0.88)
OPENING_RETENTION = 0.7
SHUT_GATE = 1e-4
KEY_DROPOUT = 0.1


class Clips(NamedTuple):
    """Clips laid end to end, and questions, each about the first frames of one clip."""

    spectra: Tensor  # (frames, 2, HEARD_BANDS)
    envelopes: Tensor
    tunings: Tensor
    depths: Tensor
    repeats: Tensor  # how many frames each stands for, so that seconds of drums can be a minute
    clip: Tensor  # for each frame
    time: Tensor  # each frame's place in its clip
    asked_clip: Tensor  # for each question
    asked_frames: Tensor
    asked_turns: Tensor  # how often those frames have gone round
    asked_opening: Tensor  # how much is left of the opening, which Follow forgets


class Frames(NamedTuple):
    """Logits, in a row for each frame."""

    chords: Tensor  # by quality and then root, and last, none
    sounding: Tensor
    pitched: Tensor


class Weighing(NamedTuple):
    """How each question weighs the frames: (frames, questions)."""

    heard: Tensor  # by their level
    mean: Tensor  # and by whether they have a pitch, and by what they say of the key
    opening: Tensor
    # For each question:
    pitched_share: Tensor
    brevity: Tensor


class Answers(NamedTuple):
    """Logits, in a row for each question."""

    keys: Tensor  # C to B major, then C to B minor
    rough_keys: Tensor  # the same, from the head that gives all of the rest
    roots: Tensor
    sorts: Tensor  # music in a key, a single note, neither
    song: Tensor  # a loop or a sample, and a song
    major_scales: Tensor  # (questions, tonics, scales)
    minor_scales: Tensor
    only_chord: Tensor  # as in Frames
    brevity: Tensor  # no logit: 1 for no music at all, and less as more is heard


def channels(spectra: Tensor, depths: Tensor, time: Tensor) -> Tensor:
    """(4, bands, frames): level, contrast, contrast that has lasted, and the peaks' level."""
    gain = 30 / spectra[:, :1].amax(2, keepdim=True).maximum(0.01 * depths[:, None, None])
    level, peaks = (gain * spectra).add_(1).log_().flatten(1).T.contiguous().chunk(2)
    band = torch.arange(len(level))
    contrast = (level - (((band - band[:, None]).abs() <= 9) / 19) @ level).relu_()
    lasting = torch.minimum(contrast, before(contrast, time))
    return torch.stack([level / 2, contrast, lasting, peaks / 2])


def _or_none(by_root: Tensor, none: Tensor) -> Tensor:
    return torch.cat([in_order(by_root), none[:, None]], dim=1)


def _in_each_class(row: Tensor) -> Tensor:
    return row.expand(12, 1, -1)


def gate(pitched: Tensor) -> Tensor:
    """Shut outright, so that drums add next to nothing however long they last."""
    return (2 * pitched.sigmoid() - 0.6).clamp(SHUT_GATE, 1)


def _weighing(clips: Clips, gates: Tensor, attention: Tensor) -> Weighing:
    asked = (clips.clip == clips.asked_clip[:, None]) & (clips.time < clips.asked_frames[:, None])
    heard = asked * (clips.repeats / (1 + (0.05 * clips.depths) ** 2))
    music = heard * gates
    earlier = (music.cumsum(1) - music).detach()
    opening = music * OPENING_RETENTION ** earlier.clamp_max(60)
    shares = [F.normalize(x, p=1, eps=1e-30).T for x in (heard, music * attention, opening)]
    frames = music.sum(1)
    brevity = (1 + frames * clips.asked_turns).rsqrt()
    opening = shares[2] * clips.asked_opening
    return Weighing(shares[0], shares[1], opening, frames / heard.sum(1), brevity)


def _pooled(x: Tensor, weights: Tensor) -> Tensor:
    """`x @ weights`, without the work for questions that are about other frames."""
    total = x.new_zeros(*x.shape[:-1], weights.shape[1])
    for frames, own in zip(x.split(256, -1), weights.split(256), strict=True):
        (asked,) = own.any(0).nonzero(as_tuple=True)
        total.index_add_(-1, asked, frames @ own[:, asked])
    return total


class KeyBranch(nn.Module):
    """The layers that serve the key alone."""

    def __init__(self) -> None:
        super().__init__()
        self.fold = Dense(8 * 16, 8)
        self.frame = Circular(8 + 8 + WIDTH, WIDTH)
        self.hidden = Circular(SUMMARY, WIDTH)
        self.refine = Dense(WIDTH, WIDTH)
        self.keys = Dense(WIDTH, 2, 0.3)

    def frames(self, own: Tensor, harmony: Tensor, time: Tensor) -> Tensor:
        earlier = before(memory(own, time, LONG_RETENTION), time)
        return self.frame(torch.cat([own, earlier, harmony], dim=1)).relu_()

    def forward(self, means: Tensor, summary: Tensor) -> Tensor:
        """`means` are of `frames`, and take the place of the harmony's in the summary."""
        summary = torch.cat([means, summary[:, WIDTH:]], dim=1)
        kept = F.dropout(torch.ones(summary.shape[1:]), KEY_DROPOUT, self.training)
        return in_order(self.keys(self.refine(self.hidden(summary * kept).relu()).relu()))


class KeyModel(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.semitones = Dense(9 * 4, 8)
        self.harmonics = Dense(len(HARMONICS) * 8, 16)
        self.fold = Dense(8 * 16, WIDTH)
        self.harmony = Circular(WIDTH, WIDTH)
        self.mix = Dense(WIDTH, WIDTH)
        self.chords = Circular(WIDTH, QUALITIES + 1, 0.3)  # and whether the note sounds
        self.senses = Dense(2 * WIDTH + 8 * 16 + ENVELOPE + 1, SENSES)
        self.texture = Dense(3 * SENSES, SENSES)
        self.judge = Dense(SENSES, 3, 0.3)
        self.hidden = Circular(SUMMARY, HEAD)
        self.refine = Dense(HEAD, HEAD)
        self.outputs = Circular(HEAD, 8 + QUALITIES, 0.3)
        self.weigh = Dense(2 * HEAD + SENSES + 2, WIDTH)
        self.sorts = Dense(WIDTH, 5, 0.3)
        self.key = KeyBranch()

    def values(self) -> Tensor:
        """As src/analysis/learned/weights.rs reads them."""
        return torch.cat([layer.values() for layer in self.modules() if isinstance(layer, Dense)])

    def _fold(self, inputs: Tensor) -> tuple[Tensor, Tensor]:
        """The pitch classes, and each octave's mean."""
        x = F.pad(inputs, (0, 0, 3, 3)).unfold(1, 9, 3).permute(3, 0, 1, 2).reshape(9 * 4, -1)
        x = Harmonics.apply(self.semitones(x).relu_(), self.harmonics.weight, self.harmonics.bias)
        x = F.pad(x.relu_(), (0, (96 - SEMITONES) * inputs.shape[2])).view(16 * 8, -1)
        fold = torch.cat([self.fold.weight, self.key.fold.weight], dim=1)
        fold = fold.unflatten(0, (8, 16)).transpose(0, 1).flatten(0, 1)
        bias = torch.cat([self.fold.bias, self.key.fold.bias])
        classes = torch.addmm(bias[:, None], fold.T, x).relu_().unflatten(1, (12, -1))
        octaves = x.view(16, 8, 12, -1).mean(2).transpose(0, 1).flatten(0, 1)
        return classes.transpose(0, 1).roll(LOWEST_PITCH, 0), octaves

    def _texture(self, clips: Clips, harmony: Tensor, octaves: Tensor) -> Tensor:
        envelopes = (clips.envelopes / clips.envelopes.amax(1, keepdim=True)).sqrt().T
        depth = (clips.depths.log10() / 2).clamp(0, 1.5)[None]
        senses = self.senses(torch.cat([in_any_key(harmony), octaves, envelopes, depth])).relu()
        memories = [memory(senses, clips.time, retention) for retention in SENSE_RETENTIONS]
        return self.texture(torch.cat([senses, *memories])).relu()

    def forward(self, clips: Clips) -> tuple[Frames, Answers]:
        # A few frames at a time stay in the processor's cache.
        pieces = channels(clips.spectra, clips.depths, clips.time).split(128, dim=2)
        folded, octaves = (torch.cat(x, -1) for x in zip(*map(self._fold, pieces), strict=True))
        notes, first, short, long, for_key = folded.split(8, dim=1)
        short = memory(short, clips.time, SHORT_RETENTION)
        long = before(memory(long, clips.time, LONG_RETENTION), clips.time)
        harmony = self.harmony(torch.cat([notes, first, short, long], dim=1)).relu_()
        harmony = self.mix(harmony).relu_()
        texture = self._texture(clips, harmony, octaves)
        pitched, attention, no_chord = self.judge(texture)
        chords, sounding = self.chords(harmony).split(QUALITIES, dim=1)
        frames = Frames(_or_none(chords, no_chord), in_order(sounding), pitched)

        weighing = _weighing(clips, gate(pitched), 0.05 + attention.sigmoid())
        chances = (
            frames.chords.detach().softmax(1)[:, :-1].T.view(QUALITIES, 12, -1).transpose(0, 1)
        )
        pooled = [harmony, notes, 4 * chances, sounding.detach().sigmoid()]
        summary = [
            *(_pooled(x, weighing.mean) for x in pooled),
            _in_each_class(2 * clips.tunings @ weighing.mean),
            _pooled(first, weighing.opening),
            _in_each_class(weighing.brevity),
        ]
        key_means = _pooled(self.key.frames(for_key, harmony, clips.time), weighing.mean)
        return frames, self._answers(torch.cat(summary, dim=1), key_means, texture, weighing)

    def _answers(
        self, summary: Tensor, key_means: Tensor, texture: Tensor, weighing: Weighing
    ) -> Answers:
        refined = self.refine(self.hidden(summary).relu()).relu()
        keys, roots, major, minor, chords = self.outputs(refined).split([2, 1, 2, 3, QUALITIES], 1)
        amounts = torch.stack([weighing.brevity, weighing.pitched_share])
        overall = torch.cat([in_any_key(refined), texture @ weighing.heard, amounts])
        sorts = self.sorts(self.weigh(overall).relu()).T
        return Answers(
            self.key(key_means, summary),
            in_order(keys),
            in_order(roots),
            sorts[:, :3],
            F.pad(sorts[:, 4:], (1, 0)),
            F.pad(major.permute(2, 0, 1), (1, 0)),
            F.pad(minor.permute(2, 0, 1), (1, 0)),
            _or_none(chords, sorts[:, 3]),
            weighing.brevity,
        )


def whole_clip(heard: Features) -> Clips:
    """One clip, with one question about all of it."""
    time, one = torch.arange(len(heard.spectra)), torch.ones(1)
    spectra, below = heard.spectra[..., MARGIN:-MARGIN], depths(heard.largest_samples)
    frames = (torch.tensor(x).float() for x in (spectra, heard.envelopes, heard.tunings, below))
    question = torch.tensor([0]), torch.tensor([len(time)]), one, one
    return Clips._make([*frames, torch.ones(len(time)), 0 * time, time, *question])
