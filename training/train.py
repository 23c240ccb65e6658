"""Makes the weights that Keyglass ships, from a data folder. After a stop, run it again."""

import argparse
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import torch
from torch import Tensor

import billboard
import corpus
import manifest
import parity
import tempo.corpus
import tempo.model
from calibration import calibrate
from fit import fit
from front_end import REPOSITORY


class Run(NamedTuple):
    data: Path
    cache: Path
    seed: int
    steps: int

    def progress(self, features: dict[str, str]) -> Path:
        """Only a run of the same code on the same features goes on from it."""
        alike = json.dumps([self.seed, self.steps, features, manifest.of_code()])
        return self.cache / "progress" / f"{manifest.digest([alike.encode()])[:16]}.pt"


class Made(NamedTuple):
    weights: Tensor
    parity: Any
    features: dict[str, dict[str, str]]


def key(run: Run) -> Made:
    learnt, held_out = (
        corpus.load(run.data, run.cache, is_held_out) for is_held_out in (False, True)
    )
    features = {"learnt": manifest.of_features(learnt), "held_out": manifest.of_features(held_out)}
    model = fit(learnt, run.steps, run.seed, run.progress(features["learnt"]))
    calibration = calibrate(model, held_out, billboard.read(run.data))
    weights = torch.cat([model.values(), calibration.values()])
    return Made(weights, parity.of_the_key(model, calibration), features)


def judge(run: Run) -> Made:
    learnt, held_out = (
        tempo.corpus.load(run.data, run.cache, is_held) for is_held in (False, True)
    )
    features = {"learnt": manifest.of_features(learnt), "held_out": manifest.of_features(held_out)}
    cases, progress = tempo.corpus.as_cases(learnt), run.progress(features["learnt"])
    model = tempo.model.fit(cases, run.steps, run.seed, progress)
    tempo.model.calibrate(model, tempo.corpus.as_cases(held_out))
    return Made(model.values(), parity.of_the_tempo(model), features)


# Each model's recipe, its steps, and its folder in src/analysis.
MODELS: dict[str, tuple[Callable[[Run], Made], int, str]] = {
    "tempo": (judge, 24000, "tempo"),
    "key": (key, 40000, "learned"),
}


def export(made: Made, run: Run, folder: Path) -> None:
    weights = made.weights.detach().numpy().astype("<f4").tobytes()
    record = {
        "weights": manifest.digest([weights]),
        "seed": run.seed,
        "steps": run.steps,
        "libraries": manifest.of_libraries(),
        "data": manifest.of_files(run.data),
        "debian": manifest.of_files(run.cache / "debian"),
        "features": made.features,
    }
    (folder / "weights.bin").write_bytes(weights)
    (folder / "manifest.json").write_text(json.dumps(record, indent=1) + "\n")
    (folder / "parity.json").write_text(json.dumps(made.parity) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds music.tsv")
    parser.add_argument("--cache", type=Path, default=REPOSITORY / "target/training")
    parser.add_argument("--only", choices=MODELS)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--steps", type=int, help="fewer, for a quick trial")
    given = parser.parse_args()
    if not (given.data / "music.tsv").is_file():
        parser.error(f"{given.data} holds no music.tsv")
    torch.set_num_threads(1)
    for name, (make, steps, folder) in MODELS.items():
        if given.only in (None, name):
            run = Run(given.data.resolve(), given.cache.resolve(), given.seed, given.steps or steps)
            export(make(run), run, REPOSITORY / "src/analysis" / folder)


if __name__ == "__main__":
    main()
