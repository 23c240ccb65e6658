"""Real synthesisers' presets, rendered once and then played as samples."""

import gzip
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.signal

import lmms
from caching import cached
from lmms import TICKS_PER_S

from . import amsynth
from .basics import RATE_HZ, Instrument, Rng, log_uniform, pick
from .effects import detuned
from .synths import hertz

LMMS_PRESETS = "lmms-common/usr/share/lmms/presets"
ZYN_BANKS = "zynaddsubfx-data/usr/share/zynaddsubfx/banks"
# Only Cs are played, so that one note's tail does the next no harm. The last is held for long.
PITCHES = (96, 84, 72, 60, 48, 36, 24)
HELD_PITCHES = (36, 48, 60, 72)
HOLD_S, SLOT_S, LONG_S = 3, 4, 12
ZYN_TRACK = """<instrumenttrack basenote="57" vol="100"><instrument name="zynaddsubfx">
<zynaddsubfx><ZynAddSubFX-data version-major="2" version-minor="4"><MASTER><PART id="0">
<par_bool name="enabled" value="yes"/></PART></MASTER></ZynAddSubFX-data></zynaddsubfx>
</instrument></instrumenttrack>"""


class Preset(NamedTuple):
    notes: dict[int, np.ndarray]  # those of PITCHES that it plays in tune
    held: np.ndarray
    role: str


def _track(file: Path) -> xml.Element:
    if file.suffix == ".xpf":
        # LMMS's oldest presets have none.
        if (track := xml.parse(file).find(".//instrumenttrack")) is None:
            raise xml.ParseError("no track")
        return track
    track, text = xml.fromstring(ZYN_TRACK), file.read_bytes()
    text = gzip.decompress(text) if text.startswith(b"\x1f\x8b") else text
    next(track.iter("PART")).extend(xml.fromstring(text.strip()).findall("INSTRUMENT"))
    return track


def _is_in_tune(sound: np.ndarray, pitch: int) -> bool:
    """Whether it is a C. Presets may be chords, bells, noises or an octave off."""
    hz, power = scipy.signal.periodogram(sound, RATE_HZ, ("tukey", 0.05))

    def share(partials_hz: np.ndarray) -> float:
        near = (abs(hz[:, None] - partials_hz) < 0.025 * partials_hz + 0.5).any(1)
        return float(power[near].sum() / (power.sum() + 1e-20))

    harmonics = np.union1d(np.arange(1, 17) / 2, [0.25, *range(1, 41)])
    octaves = 2.0 ** np.arange(-2, 6)
    return share(hertz(pitch) * harmonics) > 0.85 and share(hertz(pitch) * octaves) > 0.4


def _role(sound: np.ndarray) -> str:
    start, middle, end = (sound[int(s * RATE_HZ) :][: RATE_HZ // 10].std() for s in (0, 0.6, 1.5))
    return "pad" if start < 0.4 * middle else "pluck" if end < 0.3 * start else "lead"


def _notes(held_pitch: int) -> list[tuple[int, int, int]]:
    """Each pitch, with its start and its end in seconds."""
    lengths_s = [*((pitch, HOLD_S) for pitch in PITCHES), (held_pitch, LONG_S)]
    return [(p, slot * SLOT_S, slot * SLOT_S + s) for slot, (p, s) in enumerate(lengths_s)]


def _preset(audio: np.ndarray, rate_hz: int) -> Preset | None:
    audio = scipy.signal.resample_poly(audio / (abs(audio).max() + 1e-9), RATE_HZ, rate_hz)
    *sounds, held = (audio[start_s * RATE_HZ : end_s * RATE_HZ] for _, start_s, end_s in _notes(0))
    notes = {
        pitch: (sound / abs(sound).max()).astype(np.float16)
        for pitch, sound in zip(PITCHES, sounds, strict=True)
        if abs(sound).max() > 0.03 and _is_in_tune(sound, pitch)
    }
    if not {48, 60, 72} <= notes.keys():
        return None
    return Preset(notes, held.astype(np.float16), _role(sounds[PITCHES.index(60)]))


def _from_lmms(file: Path, held_pitch: int) -> Preset | None:
    document = xml.fromstring(lmms.PROJECT)
    track = next(document.iter("track"))
    try:
        track.append(_track(file))
        pattern = xml.SubElement(track, "pattern", pos="0", type="1")
        for pitch, start_s, end_s in _notes(held_pitch):
            place = {"pos": start_s * TICKS_PER_S, "len": (end_s - start_s) * TICKS_PER_S}
            values = {"key": pitch - 12, "vol": 100, **place}
            xml.SubElement(pattern, "note", {name: str(value) for name, value in values.items()})
        return _preset(*lmms.render(document))
    except (xml.ParseError, subprocess.CalledProcessError):
        print(f"left out, as it cannot be played: {file.name}", flush=True)
        return None


def _from_amsynth(packages: Path, settings: amsynth.Settings, held_pitch: int) -> Preset | None:
    return _preset(*amsynth.render(packages, settings, _notes(held_pitch)))


class Presets:
    """All of LMMS's own, and every third of ZynAddSubFX's and amsynth's, but for arpeggios."""

    def __init__(self, packages: Path, library: Path) -> None:
        files = sorted((packages / LMMS_PRESETS).glob("*/*.xpf"))
        files += sorted((packages / ZYN_BANKS).glob("*/*.xiz"))[::3]
        files = [file for file in files if "arp" not in str(file.relative_to(packages)).lower()]
        jobs = [(file, HELD_PITCHES[n % 4]) for n, file in enumerate(files)]
        presets = cached(library / "lmms presets", _from_lmms, jobs)
        settings = amsynth.presets(packages)[::3]
        more = [(packages, each, HELD_PITCHES[n % 4]) for n, each in enumerate(settings)]
        presets += cached(library / "amsynth presets", _from_amsynth, more)
        self.all = [preset for preset in presets if preset]

    def held(self, rng: Rng) -> np.ndarray:
        """One long C."""
        return pick(rng, self.all).held.astype(np.float32)

    def instrument(self, rng: Rng, role: str) -> Instrument:
        """`role` is bass, pad, pluck or lead."""
        roles = {"bass": ("pluck", "lead"), "pad": ("pad", "lead")}.get(role, (role,))
        fitting = [p for p in self.all if p.role in roles and (role != "bass" or 36 in p.notes)]
        notes = pick(rng, fitting).notes
        release = int(RATE_HZ * log_uniform(rng, 0.03, 0.1 if role == "bass" else 0.4))

        def sound(pitch: int, length_s: float) -> np.ndarray:
            nearest = min(notes, key=lambda played: abs(played - pitch))
            semitones = (pitch - nearest + 6) % 12 - 6
            length = int(length_s * RATE_HZ) + release
            sample = notes[nearest][: int(length * 2 ** (semitones / 12)) + 2].astype(np.float32)
            sample = detuned(sample, 100 * semitones)
            sample[-release:] *= np.linspace(1, 0, release, dtype=np.float32) ** 2
            return sample

        return sound
