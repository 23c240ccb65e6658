"""Random crops of the corpus, each in a scene, and each asked about at three lengths."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import scipy.linalg
import torch
from torch import Tensor

import labels
import scenes
from corpus import PACK_LOOPS, SONGS, Corpus
from examples import Example
from front_end import depths
from model import Clips
from questions import Asked, Known, recording_keys, right_answers
from scenes import Scene
from synthesis.basics import Rng, log_uniform, pick, weighted

BATCH_FRAMES = 1536
# How often each kind of clip is drawn.
SHARES = {
    "recording": 50.0,
    "stem": 2.5,
    "loop": 20,
    "riff": 13,
    "turnaround": 2.5,
    "two chords": 4.5,
    "at random": 6,
    "changes": 4,
    "slow arpeggio": 3,
    "drone": 4,
    "vocal": 13,
    "band": 3,
    "accompanied": 5,
    "cover": 10,
    "blues": 4,
    "jazz": 5,
    "arrangement": 4.5,
    "progression": 1,
    "chord": 10,
    "cadence": 1,
    "note": 20,
    "held note": 7,
    "designed": 25,
    "riddim": 6,
    "kick": 9,
    "designed drums": 8,
    "drums": 17,
    "noise": 8,
    "texture": 3,
}
# The last steps dwell on the borders between a key, a single note and drums.
FINISHING_SHARES = SHARES | {
    "stem": 4,
    "slow arpeggio": 11,
    "slow tune": 3,
    "drone": 6,
    "vocal": 16,
    "designed": 36,
    "riddim": 9,
    "kick": 11,
    "drums": 30,
    "noise": 12,
    "sung note": 8,
    "between notes": 8,
    "sinking bass": 3.5,
    "pulsing bass": 3,
    "sparse beat": 9,
    "ringing drum": 9,
}
# How much of each kind's major and minor clips is kept. Hit records are mostly major. Packs are
# mostly minor, and a real loop shows its mode less clearly than one of these.
AS_HITS, AS_PACKS = (1.0, 0.7), (0.4, 1.0)
MODES_KEPT = {"cover": AS_HITS, "accompanied": AS_HITS, "jazz": AS_HITS, "riff": (0.7, 1.0)}
MODES_KEPT |= dict.fromkeys(("loop", "drone", "vocal", "slow arpeggio"), AS_PACKS)
# A shorter clip is a phrase, which has no such lean.
LEAST_LOOP_FRAMES = 28
# Real loops are stranger than these, and some are not in the key that they are sold in.
PACK_DOUBT = 0.1
# The same for a designed sound: the chance that its root is each step above the key that was held.
ROOT_DOUBTS = np.array([0.89, 0.03, *[0.05 / 9] * 9, 0.03], np.float32)
# This share of the recordings is filtered to sound like a stem, and then leans minor as packs do.
STEMS_OF_RECORDINGS, PACK_MINOR_BONUS = 0.18, 5
CLUSTERS_OF_HELD_NOTES = 0.4
# Their register says much of what they are, so they are transposed least.
LOW_SOUNDS = ("note", "designed", "riddim", "kick")
# How many crops are also asked about after going round, and how many as Follow remembers them.
GOING_ROUND, FORGOTTEN_OPENINGS = 0.4, 0.15
# How much music follows other music, which Follow has yet to forget, and of what kinds that is.
CHANGES_OF_KEY, BEFORE_A_CHANGE = 0.07, {"recording": 2, "loop": 2, "cadence": 1}


class Question(NamedTuple):
    """As in model.Clips."""

    frames: int
    turns: float
    opening: float


class Batch(NamedTuple):
    clips: Clips
    truth: Tensor  # for each frame
    asked: Asked[Tensor]


def _stacked(arrays: list[np.ndarray]) -> Tensor:
    return torch.from_numpy(np.stack(arrays)).float()


class Batches:
    def __init__(self, corpus: Corpus, shares: Mapping[str, float]) -> None:
        self.corpus, self.shares = corpus, shares
        tracks = corpus["recording"]
        # Long tracks come up more often, but not in proportion.
        self.track_odds = np.cumsum([track.length**0.5 for track in tracks])
        self.track_truths = [t.truth[: t.length].mean(0, dtype=np.float32) for t in tracks]

    def _frames(self, rng: Rng, kind: str, example: Example) -> np.ndarray:
        starts = example.cuts[:, 0]
        if kind in SONGS:
            length = int(log_uniform(rng, 12, 150 if rng.random() < 0.3 else 50))
            latest = max(0, example.length - length)
        else:
            length, is_anywhere = pick(rng, [32, 48, 100]), rng.random() < 0.2
            latest = example.length // 2 if is_anywhere and example.length > 30 else -1
        if options := int((starts <= latest).sum()):
            return example.cut_out(int(rng.integers(options)), length, rng.random() < 0.5)
        return np.arange(min(length, example.length))

    def _place(self, rng: Rng, kind: str) -> int:
        if kind == "recording":
            return int(np.searchsorted(self.track_odds, rng.random() * self.track_odds[-1]))
        while True:
            example = self.corpus[kind][place := int(rng.integers(len(self.corpus[kind])))]
            kept = MODES_KEPT.get(kind, (1, 1))[example.truth[0, labels.KEYS].argmax() // 12]
            if example.length < LEAST_LOOP_FRAMES or rng.random() < kept:
                return place

    def _crop(self, rng: Rng, kind: str) -> tuple[Scene, Known]:
        corpus, place = self.corpus, self._place(rng, kind)
        example = corpus[kind][place]
        reach = (
            5 if kind in ("recording", "arrangement", "stem") else 1 if kind in LOW_SOUNDS else 2
        )
        semitones = int(rng.integers(-reach, reach + 1))
        scene = scenes.cropped(rng, example, self._frames(rng, kind, example), semitones)
        if kind == "held note" and rng.random() < CLUSTERS_OF_HELD_NOTES:
            scene = scenes.cluster(rng, example, np.arange(len(scene.truth)), semitones)
            return scene, Known(scene.truth.mean(0), 6, is_whole=True)
        answer = scene.truth.mean(0)
        keys, roots = answer[labels.KEYS], answer[labels.ROOTS]
        if roots.any() and abs(scene.tunings.mean()) < 0.15 and rng.random() < 0.12:
            scene, roots[:] = scenes.off_tune(rng, scene, roots)
        if kind in ("designed", "riddim"):
            roots[:] = scipy.linalg.circulant(ROOT_DOUBTS) @ roots
        if kind in PACK_LOOPS:
            keys += PACK_DOUBT * (keys.mean() - keys)
        if kind == "recording":
            track = labels.transposed(self.track_truths[place], semitones)
            keys[:] = recording_keys(keys, track[labels.KEYS])
            if rng.random() < STEMS_OF_RECORDINGS:
                keys[12:] *= PACK_MINOR_BONUS
                keys /= keys.sum()
                return scenes.as_a_stem(rng, scene), Known(answer, len(scene.truth) + 1, False)
            if rng.random() < 0.25:
                scene = scenes.over_drums(rng, corpus, scene)
            if rng.random() < 0.2:
                scene = scenes.with_a_singer(rng, corpus, scene, int(keys.argmax()))
        elif kind in SONGS + PACK_LOOPS and rng.random() < 0.15:
            scene = scenes.with_a_stray_sound(rng, corpus, scene)
        elif kind == "drums" and len(scene.truth) >= 20 and rng.random() < 0.15:
            scene = scenes.with_a_stab(rng, corpus, scene)
        # Part of a loop may lack its home, which a whole one that goes round seldom does.
        is_whole = len(scene.truth) >= (40 if kind in SONGS else example.length)
        telling_frames = example.several_notes_frame + 1 if keys.any() else 0
        return scene, Known(answer, telling_frames, kind != "recording", kind in SONGS, is_whole)

    def _scene(self, rng: Rng, kind: str) -> tuple[Scene, dict[Question, Asked[np.ndarray]]]:
        """With some questions about it, and their right answers."""
        scene, known = self._crop(rng, kind)
        length, is_music = len(scene.truth), known.answer[labels.KEYS].any() and kind != "chord"
        if kind in SONGS and rng.random() < 0.06:
            scene = scenes.with_a_quiet_passage(rng, scene)
        lead, counts = 0, [min(length, int(log_uniform(rng, 3, 12))), (length + 1) // 2, length]
        asked = {}
        opening = rng.random() ** 3 if rng.random() < FORGOTTEN_OPENINGS else 1
        if is_music and rng.random() < 0.12:
            drums = scenes.drum_break(rng, self.corpus)
            scene = scene.louder(log_uniform(rng, 0.01 if rng.random() < 0.3 else 0.3, 2))
            # A moment of music beside a minute of drums could be anything.
            known = known._replace(telling_frames=max(known.telling_frames, 10))
            if rng.random() < 0.7:
                scene, lead, counts = drums.then(scene), len(drums.truth), counts[1:]
                asked[lead] = right_answers(Known(drums.truth[0]), drums.truth)
            else:
                scene = scene.then(drums)
        elif is_music and length >= 16 and rng.random() < CHANGES_OF_KEY:
            earlier = scenes.fading(rng, self._crop(rng, weighted(rng, BEFORE_A_CHANGE))[0], length)
            scene, lead, counts = earlier.then(scene), len(earlier.truth), [length]
            opening = 0.3 * rng.random() ** 2
        elif rng.random() < (0.04 if is_music else 0.3):
            scene = scenes.with_hum(rng, self.corpus, scene)
        elif kind in ("drums", "designed drums", "texture") and rng.random() < 0.4:
            scene.repeats[3:] = log_uniform(rng, 1, 50)
        for count in counts:
            asked[lead + count] = right_answers(known, scene.truth[lead : lead + count])
        if lead + length < len(scene.truth):
            whole = asked.pop(lead + length)
            # Hum after a chord leaves it the only one. Drums after it are in doubt.
            asked[len(scene.truth)] = whole._replace(only_chord=whole.only_chord * (not is_music))
        turns = log_uniform(rng, 1, 40) if known.is_whole and rng.random() < GOING_ROUND else 1
        questions = {
            Question(n, turns if n == len(scene.truth) else 1, opening if n >= 20 else 1): answer
            for n, answer in asked.items()
        }
        return scenes.equalised(rng, scene.louder(0.4)), questions

    def draw(self, rng: Rng) -> Batch:
        drawn: list[Scene] = []
        questions: list[tuple[int, int, float, float]] = []
        answers: list[Asked[np.ndarray]] = []
        while sum(len(scene.truth) for scene in drawn) < BATCH_FRAMES:
            scene, asked = self._scene(rng, weighted(rng, self.shares))
            questions += [(len(drawn), *question) for question in asked]
            answers += asked.values()
            drawn.append(scene)
        whole = Scene(*map(np.concatenate, zip(*drawn, strict=True)))
        arrays = (
            whole.spectra / whole.largest_samples[:, None, None],
            whole.envelopes,
            whole.tunings,
            np.concatenate([depths(scene.largest_samples) for scene in drawn]),
            whole.repeats,
            np.repeat(np.arange(len(drawn)), [len(scene.truth) for scene in drawn]),
            np.concatenate([np.arange(len(scene.truth)) for scene in drawn]),
            *np.array(questions, np.float32).T,
        )
        right = Asked(*(_stacked(list(field)) for field in zip(*answers, strict=True)))
        return Batch(Clips(*map(torch.from_numpy, arrays)), torch.from_numpy(whole.truth), right)
