"""Work that is shared among the cores, and kept in a file."""

import multiprocessing
import pickle
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def cached(file: Path, make: Callable[..., T], jobs: Iterable[tuple[Any, ...]]) -> list[T]:
    if not file.exists():
        print(f"making features: {file.stem}", flush=True)
        with multiprocessing.Pool() as pool:
            file.write_bytes(pickle.dumps(pool.starmap(make, jobs)))
    made: list[T] = pickle.loads(file.read_bytes())
    return made
