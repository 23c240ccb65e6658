"""A crop of a clip, as it might reach the plugin: among drums, over hum, and through an equaliser.

All of this is done to the spectra, which is far quicker than making new audio.
"""

from typing import NamedTuple

import numpy as np

import labels
from corpus import Corpus
from examples import Example
from front_end import BANDS_PER_SEMITONE, HEARD_BANDS, MARGIN
from synthesis.basics import Rng, log_uniform, pick, weighted

# By semitones from a tonic: how often a pad holds that note too, and the chance that it is minor.
NEIGHBOURS = {-4: (1, 1.0), -2: (3, 0.95), 1: (1, 1.0), 2: (2, 0.8), 3: (3, 1.0), 4: (1, 0.0)}


class Scene(NamedTuple):
    spectra: np.ndarray  # (frames, 2, HEARD_BANDS), at their true level
    largest_samples: np.ndarray
    envelopes: np.ndarray
    tunings: np.ndarray
    truth: np.ndarray
    repeats: np.ndarray  # as in model.Clips

    def louder(self, gain: float | np.ndarray) -> "Scene":
        gains = np.asarray(gain, np.float32).reshape(-1)
        return self._replace(
            spectra=self.spectra * gains[:, None, None],
            largest_samples=self.largest_samples * gains,
            envelopes=self.envelopes * gains[:, None],
        )

    def then(self, other: "Scene") -> "Scene":
        return Scene(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))

    def over(self, other: "Scene") -> "Scene":
        """With `other`, which is as long, in the background."""
        return self._replace(
            spectra=np.sqrt(self.spectra**2 + other.spectra**2),
            largest_samples=np.hypot(self.largest_samples, other.largest_samples),
            envelopes=np.hypot(self.envelopes, other.envelopes),
        )


def cropped(rng: Rng, example: Example, frames: np.ndarray, semitones: int) -> Scene:
    """Transposed, sometimes a little off tune, and with its largest sample at 1."""
    slip = weighted(rng, {0: 30, -1: 1, 1: 1}) * (abs(semitones) < 6)
    low = MARGIN - BANDS_PER_SEMITONE * semitones + slip
    loudest = example.largest_samples[frames].max()
    largest, envelopes = (x[frames] / loudest for x in (example.largest_samples, example.envelopes))
    spectra = example.spectra[frames, :, low : low + HEARD_BANDS] * largest[:, None, None]
    truth = labels.transposed(example.truth[frames], semitones).astype(np.float32)
    repeats = np.ones(len(frames), np.float32)
    return Scene(spectra, largest, envelopes, example.tunings[frames], truth, repeats)


def _looped(rng: Rng, examples: list[Example], length: int) -> Scene:
    example = pick(rng, examples)
    return cropped(rng, example, np.arange(length) % example.length, int(rng.integers(-4, 5)))


def over_drums(rng: Rng, corpus: Corpus, scene: Scene) -> Scene:
    drums = _looped(rng, corpus[pick(rng, ["drums", "drums", "noise"])], len(scene.truth))
    return scene.over(drums.louder(log_uniform(rng, 0.3, 2)))


def with_a_singer(rng: Rng, corpus: Corpus, scene: Scene, key: int) -> Scene:
    """Sung lines in `key`, end to end. Few of the recordings have a voice."""
    sung = Scene(*(field[:0] for field in scene))
    while (lacking := len(scene.truth) - len(sung.truth)) > 0:
        line = pick(rng, corpus["vocal"])
        sung_key = int(line.truth[0].argmax())
        if sung_key // 12 == key // 12:
            frames = np.arange(min(lacking, line.length))
            sung = sung.then(cropped(rng, line, frames, (key - sung_key + 6) % 12 - 6))
    return scene.over(sung.louder(log_uniform(rng, 0.15, 0.7)))


def with_a_stray_sound(rng: Rng, corpus: Corpus, scene: Scene) -> Scene:
    """A faint note or voice in any key. Synthesised music is otherwise far tidier than real."""
    stray = _looped(rng, corpus[pick(rng, ["note", "vocal"])], len(scene.truth))
    truth = scene.truth.copy()
    truth[:, labels.SOUNDING_IS_KNOWN] = 0
    return scene.over(stray.louder(log_uniform(rng, 0.05, 0.4)))._replace(truth=truth)


def with_a_stab(rng: Rng, corpus: Corpus, drums: Scene) -> Scene:
    """A moment of a chord or a note, as a break keeps of the record that it was cut from."""
    stab = _looped(rng, corpus[pick(rng, ["chord", "note", "designed"])], len(drums.truth))
    start = pick(rng, [0, int(rng.integers(len(drums.truth)))])
    ages = np.arange(len(drums.truth)) - start
    is_on = (ages >= 0) & (ages < rng.integers(1, 4))
    stab = Scene(*(np.roll(field, start, axis=0) for field in stab))
    truth = drums.truth.copy()
    truth[np.ix_(is_on, labels.OF_THE_FRAME)] = 0
    return drums.over(stab.louder(is_on * log_uniform(rng, 0.3, 1.5)))._replace(truth=truth)


def off_tune(rng: Rng, note: Scene, roots: np.ndarray) -> tuple[Scene, np.ndarray]:
    """The bands are moved into tune, so they stay. Towards a quarter tone, either name will do."""
    semitones = rng.uniform(-0.5, 0.5)
    other = 0.5 * np.exp((abs(semitones) - 0.5) / 0.08)
    roots = (1 - other) * roots + other * np.roll(roots, int(np.sign(semitones)))
    return note._replace(tunings=np.full_like(note.tunings, semitones)), roots


def cluster(rng: Rng, held_note: Example, frames: np.ndarray, semitones: int) -> Scene:
    """A held note with a neighbour from its scale, as a pad has. That gives it a key."""
    step = weighted(rng, {step: odds for step, (odds, _) in NEIGHBOURS.items()})
    scene, neighbour = (cropped(rng, held_note, frames, semitones + up) for up in (0, step))
    root, minor_chance = scene.truth[0, labels.ROOTS], NEIGHBOURS[step][1]
    truth = np.zeros_like(scene.truth)
    truth[:, labels.KEYS] = np.outer([1 - minor_chance, minor_chance], root).ravel()
    truth[:, labels.PITCHED] = scene.truth[:, labels.PITCHED]
    return scene.over(neighbour.louder(log_uniform(rng, 0.12, 0.7)))._replace(truth=truth)


def as_a_stem(rng: Rng, scene: Scene) -> Scene:
    """A recording's bass alone, or all but its bass. Little else has real players' lines."""
    is_bass = rng.random() < 0.5
    edge = BANDS_PER_SEMITONE * (rng.uniform(28, 42) if is_bass else rng.uniform(30, 44))
    beyond = np.maximum((np.arange(HEARD_BANDS) - edge) * (1 if is_bass else -1), 0)
    spectra = scene.spectra * np.exp(-beyond * rng.uniform(0.06, 0.25)).astype(np.float32)
    kept = np.sqrt((spectra[:, 0] ** 2).sum(1) / (scene.spectra[:, 0] ** 2).sum(1)) + 1e-4
    # What is left of a frame may have no chord, or no pitch.
    truth = scene.truth.copy()
    truth[:, labels.OF_THE_FRAME] = 0
    return scene.louder(kept)._replace(spectra=spectra, truth=truth)


def drum_break(rng: Rng, corpus: Corpus) -> Scene:
    """Drums or noise alone, which count for up to three minutes."""
    drums = _looped(rng, corpus[weighted(rng, {"drums": 6, "noise": 1})], int(rng.integers(8, 30)))
    # The first frames follow something else, as the others do not.
    drums.repeats[3:] = log_uniform(rng, 1, 40)
    return drums


def fading(rng: Rng, earlier: Scene, later_frames: int) -> Scene:
    """Its last frames, which count for less than those that come after them."""
    earlier = Scene(*(field[-20:] for field in earlier))
    earlier.repeats[:] = rng.uniform(0.05, 0.65) * later_frames / len(earlier.truth)
    return earlier


def with_hum(rng: Rng, corpus: Corpus, scene: Scene) -> Scene:
    """The recording goes on after the sound, with faint hum throughout."""
    length, tail = len(scene.truth), int(rng.integers(2, 24))
    hum = _looped(rng, corpus["hum"], 30).louder(log_uniform(rng, 0.001, 0.1))
    # Its own first and last frames are edges.
    hum = Scene(*(field[2 + np.arange(length + tail) % 26] for field in hum))
    under, after = (
        Scene(*(field[part] for field in hum)) for part in (np.s_[:length], np.s_[length:])
    )
    after.repeats[:] = log_uniform(rng, 1, 8)
    drowned = scene.largest_samples < under.largest_samples
    truth = np.where(drowned[:, None], under.truth, scene.truth)
    return scene.over(under)._replace(truth=truth).then(after)


def with_a_quiet_passage(rng: Rng, scene: Scene) -> Scene:
    quiet = np.arange(len(scene.truth)) > rng.integers(1 + len(scene.truth) // 2)
    return scene.louder(np.where(quiet, log_uniform(rng, 0.01, 0.3), 1))


def equalised(rng: Rng, scene: Scene) -> Scene:
    knots = np.linspace(0, HEARD_BANDS, 8)
    curve = rng.normal(0, 0.4, 8) + rng.normal(0, 0.4) * np.linspace(-1, 1, 8)
    gains = np.exp(np.interp(np.arange(HEARD_BANDS), knots, curve)).astype(np.float32)
    return scene._replace(spectra=scene.spectra * gains)
