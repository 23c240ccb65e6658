"""General MIDI instruments and drum kits, rendered once and then played as samples."""

import re
import subprocess
import tempfile
import xml.etree.ElementTree as xml
from pathlib import Path

import mido
import numpy as np
import scipy.signal
import soundfile

import lmms
from caching import write_array

from .basics import RATE_HZ, Instrument, Rng, log_uniform, pick

PROGRAMS = {
    "keys": [0, 0, 0, 1, 2, 4, 4, 5, 7, 16, 17, 18],
    "piano": [0, 0, 0, 1, 2],
    "guitar": [24, 25, 25, 26, 27, 27, 28],
    "heavy": [29, 30],
    "pad": [19, 21, 48, 49, 50, 52, 53, 61, 62, 88, 89, 90, 91, 94, 95],
    "choir": [52, 52, 53, 54, 85],
    "pluck": [0, 4, 6, 8, 10, 11, 12, 24, 45, 46, 105, 107, 108],
    "bass": [32, 33, 34, 35, 36, 38, 39],
    "upright": [32, 32, 33, 43],
    "horn": [0, 11, 26, 56, 57, 59, 64, 65, 66, 66, 71],
    "lead": [22, 40, 42, 54, 65, 68, 73, 75, 80, 81, 85],
}
FONTS = [
    "fluid-soundfont-gm/usr/share/sounds/sf2/FluidR3_GM.sf2",
    "musescore-general-soundfont/usr/share/sounds/sf3/MuseScore_General_Full.sf3",
    "timgm6mb-soundfont/usr/share/sounds/sf2/TimGM6mb.sf2",
]
LMMS_SAMPLES = "lmms-common/usr/share/lmms/samples"
LOWEST, HIGHEST = 21, 108
HOLD_S, SLOT_S = 2.5, 3
DRUM_PROGRAMS = [0, 8, 16, 24, 25, 32, 40]
DRUM_NOTES = [*range(35, 71), 73, 74, 75, 76, 77, 82]
KIT_NOTES = range(35, 83)
TOM_NOTES = [41, 43, 45, 47, 48, 50, *range(60, 67)]


def _render(font: Path, program: int, pitches: list[int], channel: int) -> np.ndarray:
    """One row of samples for each pitch."""
    ticks_per_s = 960
    track = mido.MidiTrack([mido.Message("program_change", program=program, channel=channel)])
    for pitch in pitches:
        track.append(mido.Message("note_on", note=pitch, velocity=95, channel=channel))
        hold, rest = int(HOLD_S * ticks_per_s), int((SLOT_S - HOLD_S) * ticks_per_s)
        track.append(mido.Message("control_change", control=120, channel=channel, time=hold))
        track.append(mido.Message("note_off", note=pitch, channel=channel, time=rest))
    with tempfile.TemporaryDirectory() as folder:
        midi, wave = Path(folder, "notes.mid"), Path(folder, "notes.wav")
        mido.MidiFile(tracks=[track]).save(midi)
        options = f"-niq -R0 -C0 -g1 -O float -r{2 * RATE_HZ} -o synth.dynamic-sample-loading=1"
        subprocess.run(["fluidsynth", *options.split(), "-F", wave, font, midi], check=True)
        audio = scipy.signal.resample_poly(_mono(wave)[0], 1, 2)
    slots = audio[: len(pitches) * SLOT_S * RATE_HZ].reshape(len(pitches), -1)
    return slots[:, : int(HOLD_S * RATE_HZ)]


def _mono(path: Path) -> tuple[np.ndarray, int]:
    audio, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    return audio.mean(axis=1), rate_hz


def _recorded_hit(path: Path) -> np.ndarray:
    audio, rate_hz = _mono(path)
    hit = scipy.signal.resample_poly(audio, RATE_HZ, rate_hz)[: int(HOLD_S * RATE_HZ)]
    return np.pad(hit, (0, int(HOLD_S * RATE_HZ) - len(hit)))


def _lmms_samples(packages: Path, kind: str) -> list[Path]:
    """Without the few that are Ogg inside WAV, which libsndfile refuses."""
    files = sorted((packages / LMMS_SAMPLES / kind).iterdir())
    return [file for file in files if file.read_bytes().startswith(b"OggS")]


def _drum_machines(packages: Path) -> list[np.ndarray]:
    """LMMS's DrumSynth patches, but for those that are notes."""
    files = sorted((packages / LMMS_SAMPLES / "drumsynth").glob("*/*.ds"))
    files = [f for f in files if not re.search("^(instrument|misc(_bass|_synth)?)$", f.parent.name)]
    document = xml.fromstring(lmms.PROJECT)
    track = next(document.iter("track"))
    track.set("type", "2")
    xml.SubElement(track, "sampletrack", vol="100")
    for slot, file in enumerate(files):
        first, ticks = slot * SLOT_S * lmms.TICKS_PER_S, SLOT_S * lmms.TICKS_PER_S
        xml.SubElement(track, "sampletco", pos=str(first), len=str(ticks), src=str(file))
    audio, rate_hz = lmms.render(document)
    audio = scipy.signal.resample_poly(audio, RATE_HZ, rate_hz)
    slots = audio[: len(files) * SLOT_S * RATE_HZ].reshape(len(files), -1)
    return list(slots[:, : int(HOLD_S * RATE_HZ)])


def _save_hits(file: Path, hits: list[np.ndarray]) -> None:
    write_array(file, [hit / abs(hit).max() for hit in hits if abs(hit).max() > 1e-3])


def build_library(packages: Path, folder: Path) -> None:
    if (folder / "kits.npy").exists():
        return
    fonts = [packages / font for font in FONTS]
    pitches = list(range(LOWEST, HIGHEST + 1))
    for program in sorted({program for programs in PROGRAMS.values() for program in programs}):
        if not (file := folder / f"{program}.npy").exists():
            write_array(file, [_render(font, program, pitches, 0) for font in fonts])

    general_kits = [(fonts[0], kit) for kit in DRUM_PROGRAMS] + [(font, 0) for font in fonts[1:]]

    def kit_hits(notes: list[int]) -> list[np.ndarray]:
        kits = [(font, kit, 9) for font, kit in general_kits]
        kits += [(font, 0, 0) for font in sorted(packages.glob("avldrums*/usr/share/**/*.sf2"))]
        return [hit for font, kit, channel in kits for hit in _render(font, kit, notes, channel)]

    files = [
        *sorted((packages / "hydrogen-drumkits").rglob("*")),
        *_lmms_samples(packages, "drums"),
    ]
    hits = {f: _recorded_hit(f) for f in files if f.suffix in (".wav", ".flac", ".aiff", ".ogg")}
    toms = [hit for file, hit in hits.items() if re.search("tom|conga|bongo", file.name.lower())]
    breaks = _lmms_samples(packages, "beats")
    _save_hits(folder / "breaks.npy", [_recorded_hit(file) for file in breaks])
    _save_hits(folder / "toms.npy", toms + kit_hits(TOM_NOTES))
    drums = [*hits.values(), *kit_hits(DRUM_NOTES), *_drum_machines(packages)]
    _save_hits(folder / "drums.npy", drums)
    write_array(folder / "kits.npy", [_render(*kit, list(KIT_NOTES), 9) for kit in general_kits])


class Sampler:
    def __init__(self, folder: Path) -> None:
        self.banks = {path.stem: np.load(path, mmap_mode="r") for path in folder.glob("*.npy")}
        spectra = abs(np.fft.rfft(self.banks["drums"][:, :2048])) ** 2
        self.drums_by_pitch = np.argsort(spectra @ np.arange(1025) / (spectra.sum(1) + 1e-9))

    def any_of(self, rng: Rng, bank: str) -> np.ndarray:
        return np.array(pick(rng, self.banks[bank]))

    def instrument(self, rng: Rng, family: str) -> Instrument:
        fonts = self.banks[str(pick(rng, PROGRAMS[family]))]
        samples = fonts[pick(rng, [0, 0, 1, 1, 2])]
        release = int(RATE_HZ * log_uniform(rng, 0.03, 0.1 if family == "bass" else 0.4))

        def sound(pitch: int, length_s: float) -> np.ndarray:
            while not LOWEST <= pitch <= HIGHEST:
                pitch += 12 if pitch < LOWEST else -12
            sample = np.array(samples[pitch - LOWEST, : int(length_s * RATE_HZ) + release])
            sample[-release:] *= np.linspace(1, 0, release, dtype=np.float32) ** 2
            return sample

        return sound

    def kit(self, rng: Rng) -> Instrument:
        """General MIDI's drums, each mixed a little louder or softer."""
        hits, gains = pick(rng, self.banks["kits"]), rng.lognormal(0, 0.5, len(KIT_NOTES))

        def sound(pitch: int, _: float) -> np.ndarray:
            place = (pitch - KIT_NOTES.start) % len(KIT_NOTES)
            return hits[place] * float(gains[place])

        return sound

    def drum(self, rng: Rng, low: float, high: float) -> np.ndarray:
        """A hit from between these shares of the way from the deepest drum to the brightest."""
        place = int(rng.uniform(low, high) * len(self.drums_by_pitch))
        return np.array(self.banks["drums"][self.drums_by_pitch[place]])
