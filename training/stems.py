"""Real producers' stems: single tracks of the projects that come with LMMS.

Each carries its whole project's key, as a loop in a pack does. lmms.tsv has those keys, which are
model-labelled from the projects' notes.
"""

import xml.etree.ElementTree as xml
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.signal

import lmms
from lmms import TICKS_PER_BAR
from sources import key_index, rows
from synthesis.basics import RATE_HZ

PROJECTS = "lmms-common/usr/share/lmms/projects"
BARS = 8
MOST_OF_A_TRACK = 3


class Stem(NamedTuple):
    project: Path
    track: int
    first_tick: int
    key: int


def _read(project: Path) -> tuple[xml.Element, xml.Element]:
    """The whole document, and its list of tracks."""
    # Qt puts the length in front of the compressed text.
    document = xml.fromstring(zlib.decompress(project.read_bytes()[4:]))
    (tracks,) = document.findall("song/trackcontainer")
    return document, tracks


def _notes(track: xml.Element, first_tick: int) -> list[tuple[int, xml.Element]]:
    """Those in the bars from `first_tick` on, each with its tick from there."""
    placed = [
        (int(pattern.attrib["pos"]) + int(note.attrib["pos"]) - first_tick, note)
        for pattern in track.findall("pattern")
        for note in pattern.findall("note")
    ]
    return [(tick, note) for tick, note in placed if 0 <= tick < BARS * TICKS_PER_BAR]


def stems(packages: Path) -> list[Stem]:
    """Different stretches of each track that a synthesiser plays a tune on."""
    found = []
    for row in rows(Path(__file__).with_name("lmms.tsv")):
        project = packages / PROJECTS / row["project"]
        for index, track in enumerate(_read(project)[1]):
            # A sample's own pitch may not be the note's.
            if track.get("muted") == "1" or track.find(".//audiofileprocessor") is not None:
                continue
            tunes: dict[frozenset[int], int] = {}
            for tick in sorted(int(p.attrib["pos"]) for p in track.findall("pattern")):
                pitches = frozenset(int(note.attrib["key"]) for _, note in _notes(track, tick))
                if len({pitch % 12 for pitch in pitches}) >= 3:
                    tunes.setdefault(pitches, tick)
            ticks = list(tunes.values())[:MOST_OF_A_TRACK]
            found += [Stem(project, index, tick, key_index(row["key"])) for tick in ticks]
    return found


def render(stem: Stem) -> tuple[np.ndarray, int]:
    """`lmms rendertracks` would play the whole song for each track, which takes hours."""
    document, tracks = _read(stem.project)
    track = tracks[stem.track]
    tracks[:] = [track]
    notes = _notes(track, stem.first_tick)
    track[:] = [child for child in track if child.tag != "pattern"]
    pattern = xml.SubElement(track, "pattern", pos="0", type="1", len=str(BARS * TICKS_PER_BAR))
    for tick, note in notes:
        note.set("pos", str(tick))
        pattern.append(note)
    for automation in document.findall("song/track"):
        automation[:] = [child for child in automation if child.tag != "automationpattern"]
    audio, rate_hz = lmms.render(document)
    return scipy.signal.resample_poly(audio, RATE_HZ, rate_hz), RATE_HZ
