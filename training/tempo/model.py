"""The judge, as src/analysis/tempo/judge.rs runs it, and how it is fitted."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from front_end import TEMPO_FEATURES
from layers import LANES, Dense
from optimiser import optimise

WIDTH = 48
# The features begin with so many correlations, and then two sizes, each in every lane.
CORRELATIONS = 26 * LANES
BATCH = 128
DROPOUT, WEIGHT_DECAY = 0.1, 0.1
# How often the key's network is taken to be wrong about the sort of sound.
WRONG_SORTS = 0.1
TOLERANCE, EXACT_BPM = 0.04, 0.3


class Cases(NamedTuple):
    features: Tensor  # (cases, candidates, TEMPO_FEATURES)
    candidates_bpm: Tensor  # (cases, candidates), padded with zeros
    sorts: Tensor  # as in pieces.Piece
    bpm: Tensor  # zero for none


class Judge(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first = Dense(TEMPO_FEATURES, WIDTH)
        self.second = Dense(WIDTH, WIDTH)
        # Rust's kernel makes a whole vector of outputs, and only the first is used.
        self.logit = Dense(WIDTH, LANES, 0.3)
        # The logit of no tempo, for music in a key, a single note, and neither.
        self.doubts = nn.Parameter(torch.zeros(3))
        # The calibration, by which every logit is multiplied.
        self.sharpness = nn.Buffer(torch.ones(1))

    def logits(self, rows: Tensor) -> Tensor:
        hidden = nn.functional.dropout(self.first(rows.T).relu(), DROPOUT, self.training)
        return self.logit(self.second(hidden).relu())[0]

    def forward(self, cases: Cases) -> Tensor:
        """The logarithm of each candidate's chance, and last that of none."""
        is_real = cases.candidates_bpm > 0
        logits = torch.full(is_real.shape, -1e4)
        logits = logits.masked_scatter(is_real, self.logits(cases.features[is_real].float()))
        logits = torch.cat([logits, self.doubts[cases.sorts, None]], dim=1)
        return (self.sharpness * logits).log_softmax(1)

    def values(self) -> Tensor:
        """As Rust reads them."""
        layers = (layer.values() for layer in (self.first, self.second, self.logit))
        return torch.cat([*layers, self.doubts, self.sharpness])


def _cross_entropy(chances: Tensor, right: Tensor, fallback: Tensor) -> tuple[Tensor, Tensor]:
    """With the answers that were counted right: `fallback`, where no candidate is."""
    right = torch.where(right.any(1, keepdim=True), nn.functional.pad(right, (0, 1)), fallback)
    return -chances.masked_fill(~right, -1e4).logsumexp(1).mean(), right


def loss(chances: Tensor, candidates_bpm: Tensor, bpm: Tensor) -> Tensor:
    """For the pulse at any speed, at the right speed, and to the right figure."""
    truth = bpm[:, None]
    near, half, double = (
        (k * candidates_bpm - truth).abs() < TOLERANCE * truth for k in (1, 2, 0.5)
    )
    none = nn.functional.pad(torch.zeros_like(near), (0, 1), value=True)
    pulse, akin = _cross_entropy(chances, near | half | double, none)
    speed, right = _cross_entropy(chances, near, akin)
    figure, _ = _cross_entropy(chances, near & ((candidates_bpm - truth).abs() < EXACT_BPM), right)
    return 0.3 * pulse + 0.4 * speed + 0.3 * figure


def _roughened(features: Tensor) -> Tensor:
    """Real music repeats less exactly, and some of its registers not at all."""
    cases = len(features)
    gains = (1.15 - 0.6 * torch.rand(cases, 1) ** 2) * (1.1 - 0.8 * torch.rand(cases, LANES) ** 3)
    correlations = features[..., :CORRELATIONS].unflatten(-1, (-1, LANES)) * gains[:, None, None]
    sizes = features[..., CORRELATIONS : CORRELATIONS + 2 * LANES]
    sizes = sizes * (1 + 0.04 * torch.randn(cases, 1, LANES).repeat(1, 1, 2))
    return torch.cat(
        [correlations.flatten(-2), sizes, features[..., CORRELATIONS + 2 * LANES :]], -1
    )


def fit(cases: Cases, steps: int, seed: int, progress: Path) -> Judge:
    torch.manual_seed(seed)
    judge = Judge()

    def batch_of(step: int) -> Cases:
        torch.manual_seed(int(np.random.default_rng([seed, step]).integers(2**32)))
        drawn = torch.randint(len(cases.bpm), (BATCH,))
        batch = Cases(*(field[drawn] for field in cases))
        sorts = batch.sorts.where(torch.rand(BATCH) > WRONG_SORTS, torch.randint(3, (BATCH,)))
        return batch._replace(features=_roughened(batch.features), sorts=sorts)

    def losses_of(batch: Cases) -> dict[str, Tensor]:
        return {"tempo": loss(judge(batch), batch.candidates_bpm, batch.bpm)}

    optimise(judge, batch_of, losses_of, steps, WEIGHT_DECAY, progress)
    return judge


def calibrate(judge: Judge, held_out: Cases) -> None:
    """Sets the sharpness under which pieces that it has not learnt are likeliest."""
    torch.manual_seed(0)
    with torch.no_grad():
        chances = judge(held_out._replace(features=_roughened(held_out.features)))
    options = torch.arange(0.5, 1.5, 0.01)
    truth = held_out.candidates_bpm, held_out.bpm
    losses = torch.stack([loss((option * chances).log_softmax(1), *truth) for option in options])
    judge.sharpness.mul_(options[losses.argmin()])
