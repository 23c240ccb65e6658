"""Makes the weights of the judge of tempos. README.md says how."""

import json

import torch

import arguments
from front_end import REPOSITORY, TEMPO_FEATURES
from tempo import corpus
from tempo.model import Judge, fit

STEPS = 24000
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
    given = arguments.parse(__doc__, "pop909.tsv", STEPS)
    cases = corpus.load(given.data, given.cache)
    export(fit(cases, given.steps, given.seed))


if __name__ == "__main__":
    main()
