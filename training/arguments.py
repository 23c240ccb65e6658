"""The command line that both training scripts have."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from front_end import REPOSITORY


@dataclass(frozen=True)
class Arguments:
    data: Path
    cache: Path
    steps: int
    seed: int


def parse(description: str | None, table: str, steps: int) -> Arguments:
    """Exits with the reason unless the data folder holds `table`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help=f"the folder that holds {table}")
    parser.add_argument("--cache", type=Path, default=REPOSITORY / "target/training")
    parser.add_argument("--steps", type=int, default=steps)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    if not (given.data / table).is_file():
        parser.error(f"{given.data} holds no {table}")
    return Arguments(given.data.resolve(), given.cache.resolve(), given.steps, given.seed)
