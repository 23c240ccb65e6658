"""General MIDI instruments and drum kits, rendered once and then played as samples."""

import subprocess
import tempfile
from pathlib import Path

import mido
import numpy as np
import scipy.signal
import soundfile

from .basics import RATE_HZ, Instrument, Rng, log_uniform, pick

PROGRAMS = {
    "keys": [0, 0, 0, 1, 2, 4, 4, 5, 7, 16, 17, 18],
    "guitar": [24, 25, 25, 26, 27, 27, 28],
    "heavy": [29, 30],
    "pad": [19, 21, 48, 49, 50, 52, 53, 61, 62, 88, 89, 90, 91, 94, 95],
    "pluck": [0, 4, 6, 8, 10, 11, 12, 24, 45, 46, 105, 107, 108],
    "bass": [32, 33, 34, 35, 36, 38, 39],
    "upright": [32, 32, 33, 43],
    "horn": [0, 11, 26, 56, 57, 59, 64, 65, 66, 66, 71],
    "lead": [22, 40, 42, 54, 65, 68, 73, 75, 80, 81, 85],
}
LOWEST, HIGHEST = 23, 100
HOLD_S, SLOT_S = 2.5, 3
DRUM_PROGRAMS = [0, 8, 16, 24, 25, 32, 40]
DRUM_NOTES = [*range(35, 71), 73, 74, 75, 76, 77, 82]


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


def build_library(packages: Path, folder: Path) -> None:
    if (folder / "drums.npy").exists():
        return
    folder.mkdir(parents=True, exist_ok=True)
    fonts = sorted(packages.glob("*soundfont*/usr/share/sounds/sf2/*.sf2"))
    pitches = list(range(LOWEST, HIGHEST + 1))
    for program in sorted({program for programs in PROGRAMS.values() for program in programs}):
        np.save(folder / f"{program}.npy", [_render(font, program, pitches, 0) for font in fonts])
    kits = sorted((packages / "hydrogen-drumkits").rglob("*"))
    hits = [_recorded_hit(path) for path in kits if path.suffix in (".wav", ".flac", ".aiff")]
    hits += [hit for kit in DRUM_PROGRAMS for hit in _render(fonts[0], kit, DRUM_NOTES, 9)]
    np.save(folder / "drums.npy", [hit / abs(hit).max() for hit in hits if abs(hit).max() > 1e-3])


class Sampler:
    def __init__(self, folder: Path) -> None:
        self.banks = {path.stem: np.load(path, mmap_mode="r") for path in folder.glob("*.npy")}
        spectra = abs(np.fft.rfft(self.banks["drums"][:, :2048])) ** 2
        self.drums_by_pitch = np.argsort(spectra @ np.arange(1025) / (spectra.sum(1) + 1e-9))

    def instrument(self, rng: Rng, family: str) -> Instrument:
        fonts = self.banks[str(pick(rng, PROGRAMS[family]))]
        samples = fonts[int(rng.random() < 0.3)]
        release = int(RATE_HZ * log_uniform(rng, 0.03, 0.1 if family == "bass" else 0.4))

        def sound(pitch: int, length_s: float) -> np.ndarray:
            while not LOWEST <= pitch <= HIGHEST:
                pitch += 12 if pitch < LOWEST else -12
            sample = np.array(samples[pitch - LOWEST, : int(length_s * RATE_HZ) + release])
            sample[-release:] *= np.linspace(1, 0, release, dtype=np.float32) ** 2
            return sample

        return sound

    def drum(self, rng: Rng, low: float, high: float) -> np.ndarray:
        """A hit from between these shares of the way from the deepest drum to the brightest."""
        place = int(rng.uniform(low, high) * len(self.drums_by_pitch))
        return np.array(self.banks["drums"][self.drums_by_pitch[place]])
