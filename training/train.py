"""Makes the Learned method's weights from a data folder. README.md says how."""

import itertools
import json
import math

import numpy as np
import torch
from torch import Tensor
from torch.nn.utils import parameters_to_vector, vector_to_parameters

import arguments
import billboard
import corpus
import opinions
from fit import fit
from front_end import REPOSITORY, features
from model import KeyModel, whole_clip
from scenes import Corpus

STEPS = 14000
TEACHERS, PUPILS, PUPIL_STEPS_SHARE = 3, 2, 0.2
WEIGHTS = REPOSITORY / "src/analysis/learned/weights.bin"
PARITY = REPOSITORY / "tests/fixtures/parity.json"


def parity_audio() -> np.ndarray:
    """Six seconds of stepping sawtooth waves, which tests/analysis/learned.rs also makes."""
    n = np.arange(6 * 11025)
    steps = [1 + n // 9000 % 3, 2 + n // 14000 % 2, np.full_like(n, 5)]
    saws = [n * (440 + 147 * step) % 22050 / 22050 - 0.5 for step in steps]
    return np.sum(saws, axis=0) / 4


def export(model: KeyModel, habits: Tensor) -> None:
    """The weights, as src/analysis/learned/weights.rs reads them, and the fixture."""
    with torch.no_grad():
        _, answers = model(whole_clip(features(parity_audio(), 11025)))
        values = torch.cat([parameters_to_vector(model.parameters()), habits])
    WEIGHTS.write_bytes(values.numpy().astype("<f4").tobytes())
    (chances,) = opinions.key_chances(answers, habits).tolist()
    PARITY.write_text(json.dumps([float(f"{chance:.6g}") for chance in chances]) + "\n")


def trained(examples: Corpus, steps: int, seed: int) -> KeyModel:
    """The mean of some pupils, who all go on from the first teacher and so are much alike."""
    seeds = itertools.count(100 * seed)
    teachers = [fit(examples, steps, next(seeds)) for _ in range(TEACHERS)]
    pupil_steps = math.ceil(steps * PUPIL_STEPS_SHARE)
    pupils = [fit(examples, pupil_steps, next(seeds), teachers) for _ in range(PUPILS)]
    weights = torch.stack([parameters_to_vector(pupil.parameters()) for pupil in pupils])
    vector_to_parameters(weights.mean(0), pupils[0].parameters())
    return pupils[0]


def main() -> None:
    given = arguments.parse(__doc__, "music.tsv", STEPS)
    model = trained(corpus.load(given.data, given.cache), given.steps, given.seed)
    export(model, opinions.habits(billboard.read(given.data)))


if __name__ == "__main__":
    main()
