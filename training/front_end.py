"""Features from the product's own front end, through `cargo xtask features`."""

import functools
import struct
import subprocess
from pathlib import Path

import numpy as np

REPOSITORY = Path(__file__).resolve().parent.parent
BANDS = 288
BANDS_PER_SEMITONE = 3
MARGIN = 18  # bands on each side that the network does not see
HEARD_BANDS = BANDS - 2 * MARGIN
HOP_S = 2048 / 11025


@functools.cache
def _server() -> subprocess.Popen[bytes]:
    command = ["cargo", "xtask", "features"]
    return subprocess.Popen(command, cwd=REPOSITORY, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def features(mono: np.ndarray, rate_hz: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each frame's time, its loudness, and its bands and peaks, shaped (frames, 2, BANDS)."""
    server = _server()
    assert server.stdin and server.stdout
    server.stdin.write(struct.pack("<II", rate_hz, len(mono)) + mono.astype("<f4").tobytes())
    server.stdin.flush()
    (count,) = struct.unpack("<I", server.stdout.read(4))
    rows = np.frombuffer(server.stdout.read(4 * count), "<f4").reshape(-1, 2 + 2 * BANDS)
    return rows[:, 0].copy(), rows[:, 1].copy(), rows[:, 2:].reshape(-1, 2, BANDS)
