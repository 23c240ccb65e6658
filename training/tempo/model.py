"""The judge, as src/analysis/tempo/judge.rs runs it, and how it is fitted."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from front_end import TEMPO_FEATURES

WIDTH, LANES = 48, 8
# The features begin with so many correlations, and then two sizes, each in every lane.
CORRELATIONS = 26 * LANES
BATCH = 128
DROPOUT = 0.15
TOLERANCE, EXACT_BPM = 0.04, 0.3


class Cases(NamedTuple):
    features: Tensor  # (cases, candidates, TEMPO_FEATURES)
    candidates_bpm: Tensor  # (cases, candidates), padded with zeros
    bpm: Tensor  # zero for none


class Judge(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Linear(TEMPO_FEATURES, WIDTH)
        self.second = nn.Linear(WIDTH, WIDTH)
        # Rust's kernel makes a whole vector of outputs, and only the first is used.
        self.logit = nn.Linear(WIDTH, LANES)

    def logits(self, rows: Tensor) -> Tensor:
        hidden = nn.functional.dropout(self.first(rows).relu(), DROPOUT, self.training)
        outputs: Tensor = self.logit(self.second(hidden).relu())
        return outputs[:, 0]

    def forward(self, features: Tensor, candidates_bpm: Tensor) -> Tensor:
        """The logarithm of each candidate's chance, and last that of none."""
        is_real = candidates_bpm > 0
        logits = torch.full(is_real.shape, -1e4)
        logits = logits.masked_scatter(is_real, self.logits(features[is_real].float()))
        return nn.functional.pad(logits, (0, 1)).log_softmax(1)

    def to_bytes(self) -> bytes:
        layers = (self.first, self.second, self.logit)
        arrays = [p.detach().numpy() for layer in layers for p in (layer.weight.T, layer.bias)]
        return np.concatenate([array.ravel() for array in arrays]).astype("<f4").tobytes()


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


def fit(cases: Cases, steps: int, seed: int) -> Judge:
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    judge = Judge()
    optimiser = torch.optim.AdamW(judge.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 6e-3, steps, pct_start=0.05)
    recent = []
    for step in range(1, steps + 1):
        drawn = torch.randint(len(cases.bpm), (BATCH,))
        features, candidates_bpm, bpm = (field[drawn] for field in cases)
        value = loss(judge(_roughened(features), candidates_bpm), candidates_bpm, bpm)
        optimiser.zero_grad()
        value.backward()
        optimiser.step()
        schedule.step()
        recent.append(value.item())
        if step % 2000 == 0:
            print(f"step {step} of {steps}: {np.mean(recent[-2000:]):.3f}", flush=True)
    return judge.eval()
