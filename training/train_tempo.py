"""Makes the weights of the judge of tempos. README.md says how."""

import argparse
import json
from pathlib import Path

import torch

from front_end import REPOSITORY, TEMPO_FEATURES
from tempo import corpus
from tempo.model import Judge, fit

STEPS = 12000
WEIGHTS = REPOSITORY / "src/analysis/tempo/weights.bin"
PARITY = REPOSITORY / "tests/fixtures/tempo-parity.json"


def parity_logits(judge: Judge) -> list[float]:
    """For six rows of made-up features, which the test in judge.rs also makes."""
    rows = (torch.arange(6 * TEMPO_FEATURES) * 7 % 23 / 46).reshape(6, -1)
    return [float(f"{logit:.6g}") for logit in judge.logits(rows).tolist()]


def export(judge: Judge) -> None:
    with torch.no_grad():
        WEIGHTS.write_bytes(judge.to_bytes())
        PARITY.write_text(json.dumps(parity_logits(judge)) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds pop909.tsv")
    parser.add_argument("--cache", type=Path, default=REPOSITORY / "target/training")
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if not (arguments.data / "pop909.tsv").is_file():
        parser.error(f"{arguments.data} holds no pop909.tsv")
    cases = corpus.load(arguments.data.resolve(), arguments.cache.resolve())
    export(fit(cases, arguments.steps, arguments.seed))


if __name__ == "__main__":
    main()
