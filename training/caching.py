"""Work that is shared among the cores, and kept in files, so that a stop loses little of it."""

import hashlib
import io
import multiprocessing
import pickle
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")
Jobs = Sequence[tuple[Any, ...]]
JOBS_IN_A_FILE = 100
SAMPLED_JOBS = 24


def write(file: Path, content: bytes) -> None:
    """The file is whole, or not there."""
    file.parent.mkdir(parents=True, exist_ok=True)
    part = file.with_suffix(".part")
    part.write_bytes(content)
    part.replace(file)


def write_array(file: Path, array: np.ndarray | list[np.ndarray]) -> None:
    content = io.BytesIO()
    np.save(content, array)
    write(file, content.getvalue())


def _made(make: Callable[..., T], jobs: Jobs) -> bytes:
    return pickle.dumps([make(*job) for job in jobs])


def _make_file(file: Path, make: Callable[..., T], jobs: Jobs) -> None:
    write(file, _made(make, jobs))


def _in_new_processes(task: Callable[..., T], jobs: Jobs) -> list[T]:
    """Vital and amsynth keep random states of their own, so each job needs a fresh start."""
    with multiprocessing.get_context("fork").Pool(maxtasksperchild=1) as pool:
        return pool.starmap(task, jobs, chunksize=1)


def cached(folder: Path, make: Callable[..., T], jobs: Jobs) -> list[T]:
    """What `make` gives for each job. It is not asked again for those that `folder` holds."""
    files = {
        folder / f"{first}-{first + len(some)}.pickle": some
        for first in range(0, len(jobs), JOBS_IN_A_FILE)
        if (some := jobs[first : first + JOBS_IN_A_FILE])
    }
    if lacking := [(file, make, some) for file, some in files.items() if not file.exists()]:
        print(f"making {folder.name}: {len(lacking)} of {len(files)} files", flush=True)
        _in_new_processes(_make_file, lacking)
    return [made for file in files for made in pickle.loads(file.read_bytes())]


def checked(folder: Path, make: Callable[..., T], jobs: Jobs) -> list[T]:
    """As `cached`, but all is made again if the first jobs now come out differently."""
    (sample,) = _in_new_processes(_made, [(make, jobs[:SAMPLED_JOBS])])
    name = f"{folder.name} {hashlib.sha256(sample).hexdigest()[:12]}"
    return cached(folder.with_name(name), make, jobs)
