"""What a model was made from, so that anyone can make it again, or see what differs."""

import hashlib
import importlib.metadata
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).parent


def digest(parts: Iterable[Any]) -> str:
    """The SHA-256 of some bytes or arrays, end to end."""
    total = hashlib.sha256()
    for part in parts:
        total.update(part if isinstance(part, bytes) else np.asarray(part).tobytes())
    return total.hexdigest()


def of_files(folder: Path) -> dict[str, str]:
    """A digest for each file or folder in it."""

    def contents(path: Path) -> Iterable[bytes]:
        files = [path] if path.is_file() else sorted(path.rglob("*"))
        return (file.read_bytes() for file in files if file.is_file() and not file.is_symlink())

    return {path.name: digest(contents(path)) for path in sorted(folder.iterdir())}


def of_features(kinds: Mapping[str, Iterable[Sequence[Any]]]) -> dict[str, str]:
    return {kind: digest(x for row in rows for x in row) for kind, rows in kinds.items()}


def of_libraries() -> dict[str, str]:
    names = [line.split("==")[0] for line in (HERE / "requirements.txt").read_text().split()]
    return {name: importlib.metadata.version(name) for name in names}


def of_code() -> str:
    return digest(file.read_bytes() for file in sorted(HERE.rglob("*.py")))
