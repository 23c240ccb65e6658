"""All of the training audio as features and labels, cached by kind."""

import zlib
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.ndimage

import chord_labels
import labels
import stems
from caching import cached, checked
from examples import Example, example
from front_end import Features, program
from recordings import Recording, cached_chords, recordings
from sources import share
from synthesis import borderline, designed, loops, oneshots, songs, unpitched, vocals
from synthesis.basics import RATE_HZ, Rng
from synthesis.clip import Clip
from synthesis.studio import Studio, mastered, shared_studio

# Each kind's recipe, and how many clips of it are made.
SYNTHESISED: dict[str, tuple[Callable[[Studio, Rng], Clip], int]] = {
    "loop": (loops.loop, 10000),
    "riff": (loops.riff, 5000),
    "turnaround": (loops.turnaround, 1000),
    "two chords": (loops.two_chords, 2000),
    "at random": (loops.at_random, 2500),
    "changes": (loops.changes, 2400),
    "slow arpeggio": (loops.slow_arpeggio, 1000),
    "drone": (loops.drone, 1000),
    "vocal": (vocals.vocal, 6000),
    "band": (songs.band, 1600),
    "accompanied": (songs.accompanied, 2000),
    "cover": (songs.cover, 7000),
    "blues": (songs.blues, 700),
    "jazz": (songs.jazz, 1200),
    "arrangement": (songs.arrangement, 1200),
    "progression": (songs.progression, 300),
    "chord": (oneshots.chord, 6000),
    "cadence": (oneshots.cadence, 300),
    "note": (oneshots.note, 10000),
    "held note": (oneshots.held_note, 2000),
    "designed": (designed.one_shot, 14000),
    "riddim": (designed.riddim, 3000),
    "kick": (unpitched.kick, 5000),
    "designed drums": (unpitched.designed, 4000),
    "drums": (unpitched.percussion, 5000),
    "noise": (unpitched.noise, 5000),
    "texture": (unpitched.texture, 1200),
    "hum": (unpitched.hum, 300),
    "slow tune": (loops.slow_tune, 1000),
    "sung note": (borderline.sung_note, 2000),
    "between notes": (borderline.between_notes, 1500),
    "sinking bass": (borderline.sinking_bass, 600),
    "pulsing bass": (borderline.pulsing_bass, 800),
    "sparse beat": (borderline.sparse_beat, 2000),
    "ringing drum": (borderline.ringing_drum, 1500),
}
HELD_OUT_CLIPS_EVERY = 20
# These are heard from anywhere, as a song is. The others mostly from their start, as a sample is.
SONGS = ("recording", "band", "accompanied", "cover", "blues", "jazz", "arrangement")
PACK_LOOPS = ("stem", "loop", "drone", "vocal")
CUT_EVERY = dict.fromkeys(SONGS, 8) | dict.fromkeys(PACK_LOOPS, 14) | {"recording": 4}


Corpus = dict[str, list[Example]]


def _recording(recording: Recording, index: int, cache: Path) -> Example:
    chords = cached_chords(recording, index, cache / "chords").astype(np.float32)
    chords = scipy.ndimage.uniform_filter1d(chords, 8, axis=0)

    def truth_of(heard: Features) -> np.ndarray:
        steps = np.minimum(heard.centres_s / chord_labels.STEP_S, len(chords) - 1).astype(int)
        truth = np.zeros((len(steps), labels.COLUMNS), np.float32)
        truth[:, labels.KEYS] = recording.key_chances(heard.centres_s)
        truth[:, labels.CHORDS_OR_NONE] = chords[steps]
        truth[:, labels.PITCHED] = chords[steps, -1] < 0.3
        return truth

    return example(*recording.audio(), truth_of, 2, CUT_EVERY["recording"])


def _stem(stem: stems.Stem, audio: np.ndarray, rate_hz: int) -> Example:
    def truth_of(heard: Features) -> np.ndarray:
        truth = np.zeros((len(heard.spectra), labels.COLUMNS))
        truth[:, stem.key] = 1
        truth[:, labels.PITCHED] = heard.largest_samples > 0.2 * abs(audio).max()
        return truth

    return example(audio, rate_hz, truth_of, 6, CUT_EVERY["stem"])


def _synthesised(data: Path, cache: Path, is_held_out: bool, kind: str, index: int) -> Example:
    rng = np.random.default_rng([zlib.crc32(kind.encode()), is_held_out, index])
    clip = mastered(rng, SYNTHESISED[kind][0](shared_studio(data, cache, is_held_out), rng))

    def truth_of(heard: Features) -> np.ndarray:
        truth = clip.truth(heard.centres_s)
        if clip.notes:
            # A note that is held may yet have died away.
            faded = heard.largest_samples < 0.06 * heard.largest_samples.max(initial=0)
            truth[np.ix_(faded, labels.OF_THE_FRAME)] = 0
        return truth

    return example(clip.audio, RATE_HZ, truth_of, clip.several_notes_s, CUT_EVERY.get(kind))


def load(data: Path, cache: Path, is_held_out: bool) -> Corpus:
    """What is learnt from, or else what is kept apart. No song or project is in both."""
    program(), shared_studio(data, cache, is_held_out)
    packages, folder = cache / "debian", cache / ("held out" if is_held_out else "learnt")
    tracks = [(track, index, cache) for index, track in enumerate(recordings(data, packages))]
    corpus = {"recording": checked(folder / "recording", _recording, share(tracks, is_held_out))}
    all_stems = stems.stems(packages)
    renders = cached(cache / "samples/stems", stems.render, [(stem,) for stem in all_stems])
    projects = share(sorted({stem.project for stem in all_stems}), is_held_out)
    played = [(s, *r) for s, r in zip(all_stems, renders, strict=True) if s.project in projects]
    corpus["stem"] = checked(folder / "stem", _stem, played)
    for kind, (_, count) in SYNTHESISED.items():
        count //= HELD_OUT_CLIPS_EVERY if is_held_out else 1
        clips = [(data, cache, is_held_out, kind, index) for index in range(count)]
        corpus[kind] = checked(folder / kind, _synthesised, clips)
    return {kind: [e for e in examples if e.length] for kind, examples in corpus.items()}
