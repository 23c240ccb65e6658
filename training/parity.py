"""What PyTorch makes of some made-up input. `cargo test` checks that Rust makes the same."""

import numpy as np
import torch
from torch import Tensor

from calibration import Calibration
from front_end import TEMPO_FEATURES, features
from model import KeyModel, gate, whole_clip
from tempo.model import Cases, Judge

CANDIDATES = 6


def _rounded(values: Tensor) -> list[float]:
    return [float(f"{value:.6g}") for value in values.flatten().tolist()]


def _by_root(logits: Tensor) -> Tensor:
    """The chances of one row of chords, in Rust's order."""
    chances = logits.softmax(0)
    return torch.cat([chances[:-1].view(-1, 12).T.flatten(), chances[-1:]])


def _audio() -> np.ndarray:
    """Six seconds of stepping sawtooth waves, which src/analysis/learned/parity.rs also makes."""
    n = np.arange(6 * 11025)
    steps = [1 + n // 9000 % 3, 2 + n // 14000 % 2, np.full_like(n, 5)]
    saws = [n * (440 + 147 * step) % 22050 / 22050 - 0.5 for step in steps]
    return np.sum(saws, axis=0) / 4


@torch.no_grad()
def of_the_key(model: KeyModel, calibration: Calibration) -> dict[str, list[float]]:
    frames, answers = model(whole_clip(features(_audio(), 11025)))
    middle = len(frames.pitched) // 2
    scales = torch.cat([answers.major_scales[..., 1:], answers.minor_scales[..., 1:]], dim=2)
    outputs = {
        "keys": calibration.key_chances(answers),
        "roots": calibration.root_chances(answers),
        "sorts": answers.sorts.softmax(1),
        "scales": scales.exp(),
        "only_chord": _by_root(answers.only_chord[0]),
        "middle_chords": _by_root(frames.chords[middle]),
        "middle_sounding": frames.sounding[middle].sigmoid(),
        "gates": gate(frames.pitched),
    }
    return {name: _rounded(values) for name, values in outputs.items()}


@torch.no_grad()
def of_the_tempo(judge: Judge) -> list[list[float]]:
    """For each sort of sound, with features that the test in judge.rs also makes."""
    rows = (torch.arange(CANDIDATES * TEMPO_FEATURES) * 7 % 23 / 230).view(CANDIDATES, -1)
    cases = Cases(rows.expand(3, -1, -1), torch.ones(3, CANDIDATES), torch.arange(3), torch.ones(3))
    return [_rounded(row[:CANDIDATES].exp()) for row in judge(cases)]
