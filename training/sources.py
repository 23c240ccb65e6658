"""The tables of the data folder, and the Debian packages that hold the rest of the audio."""

import csv
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
HELD_OUT_EVERY = 8
SOUND_PACKAGES = [
    "amsynth",
    "avldrums.lv2-soundfont",
    "fluid-soundfont-gm",
    "hydrogen-drumkits",
    "lmms-common",
    "mma",
    "musescore-general-soundfont",
    "timgm6mb-soundfont",
    "zynaddsubfx-data",
]
NATURALS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}


def rows(table: Path) -> list[dict[str, str]]:
    with table.open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def share(items: Sequence[T], is_held_out: bool) -> list[T]:
    """Those that are kept apart for the calibration, or else those that are learnt from."""
    return [item for n, item in enumerate(items) if (n % HELD_OUT_EVERY == 0) == is_held_out]


def pitch_class(name: str) -> int:
    return (NATURALS[name[0]] + name[1:].count("#") - name[1:].count("b")) % 12


def key_index(name: str) -> int:
    """0 to 11 for C to B major, then 12 to 23 for minor."""
    tonic, mode = name.split()
    return pitch_class(tonic) + 12 * (mode == "minor")


def fetch_packages(data: Path, folder: Path) -> None:
    """Unpacks each package into a folder of its name, without installing it."""
    folder.mkdir(parents=True, exist_ok=True)
    music = {row["path"].split("/")[0] for row in rows(data / "debian.tsv")}
    for package in [*sorted(music), *SOUND_PACKAGES]:
        if not (folder / package).exists():
            with tempfile.TemporaryDirectory() as download:
                subprocess.run(["apt-get", "download", package], cwd=download, check=True)
                archive = next(Path(download).glob("*.deb"))
                subprocess.run(["dpkg", "-x", archive, folder / f"{package}.part"], check=True)
                (folder / f"{package}.part").rename(folder / package)
