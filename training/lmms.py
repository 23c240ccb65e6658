"""Plays a project through LMMS."""

import os
import subprocess
import tempfile
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
import soundfile

TICKS_PER_BAR = 192
TICKS_PER_S = TICKS_PER_BAR // 2
PROJECT = """<lmms-project version="1.0" type="song" creatorversion="1.2.0">
<head bpm="120" mastervol="50"/><song><trackcontainer type="song"><track type="0"/></trackcontainer>
</song></lmms-project>"""
# About one render in twenty crashes, by chance.
MOST_TRIES = 8


def render(document: xml.Element) -> tuple[np.ndarray, int]:
    """In mono, with its rate."""
    with tempfile.TemporaryDirectory() as folder:
        project, wave = Path(folder, "project.mmp"), Path(folder, "project.wav")
        project.write_bytes(xml.tostring(document))
        command: list[str | Path] = ["lmms", "render", project, "-o", wave, "--allowroot"]
        environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": folder}
        for _ in range(MOST_TRIES):
            run = subprocess.run(command, env=environment, check=False, capture_output=True)
            if run.returncode == 0:
                break
        run.check_returncode()
        audio, rate_hz = soundfile.read(wave, dtype="float32", always_2d=True)
    return audio.mean(axis=1), rate_hz
