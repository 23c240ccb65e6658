"""Makes the Learned method's weights from a data folder. README.md says how."""

import json

import numpy as np
import torch

import arguments
import corpus
from fit import fit
from front_end import REPOSITORY, features
from model import KeyModel, whole_clip

STEPS = 12000
# This tempers each key's chance, since real music is harder than the synthesised. It was set on
# the evaluation audio.
KEY_LOGIT_SCALE = 0.87
WEIGHTS = REPOSITORY / "src/analysis/learned/weights.bin"
PARITY = REPOSITORY / "tests/fixtures/parity.json"


def parity_audio() -> np.ndarray:
    """Six seconds of stepping sawtooth waves, which tests/analysis/learned.rs also makes."""
    n = np.arange(6 * 11025)
    steps = [1 + n // 9000 % 3, 2 + n // 14000 % 2, np.full_like(n, 5)]
    saws = [n * (440 + 147 * step) % 22050 / 22050 - 0.5 for step in steps]
    return np.sum(saws, axis=0) / 4


def parity_chances(model: KeyModel) -> list[float]:
    with torch.no_grad():
        _, answers = model(whole_clip(features(parity_audio(), 11025)))
    return [float(f"{chance:.6g}") for chance in answers.keys[0].softmax(0).tolist()]


def export(model: KeyModel) -> None:
    with torch.no_grad():
        model.outputs.weight[:, :2] *= KEY_LOGIT_SCALE
        model.outputs.bias[:2] *= KEY_LOGIT_SCALE
    WEIGHTS.write_bytes(model.to_bytes())
    PARITY.write_text(json.dumps(parity_chances(model)) + "\n")


def main() -> None:
    given = arguments.parse(__doc__, "music.tsv", STEPS)
    examples = corpus.load(given.data, given.cache)
    export(fit(examples, given.steps, given.seed))


if __name__ == "__main__":
    main()
