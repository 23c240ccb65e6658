"""Weighs what each part says of the key. src/analysis/learned/opinions.rs is its twin."""

import numpy as np
import torch
from torch import Tensor

from billboard import Hits
from model import Answers

HEAD_WEIGHT, FURTHER_SONG_WEIGHT, SONG_FRAMES = 0.5, 0.17, (15, 75)
HABIT_WEIGHT, MINOR_LEAN, LOOP_FRAMES = 1.5, 0.4, (15, 30)
CLEAR_VARIANCE, OUTLIER_SHARE, OUTLIER_SCALE = 4, 0.17, 0.3
LEADER_LIFT, FURTHER_LIFT_IN_A_SONG, EVEN_LIFT, LEADER_SCALE = 0.35, 0.15, 0.25, 10
PLAIN, PLAIN_FRAMES, PLAYED_SHARE, PENALTY = (0.7, 0.9), (15, 30), 0.1, 4
RELATIVES = torch.tensor([12 + (key + 9) % 12 if key < 12 else (key + 3) % 12 for key in range(24)])
# Added to each key's count of records, so that no tonic is ruled out.
UNSEEN_RECORDS = 5


def habits(hits: Hits) -> Tensor:
    """Logits of how often the records are on each tonic, within each mode."""
    _, keys = np.unique(np.stack([hits.song, hits.key]), axis=1)
    logits = np.log(np.bincount(keys, minlength=24) + UNSEEN_RECORDS).reshape(2, 12)
    return torch.tensor(logits - logits.mean(1, keepdims=True)).float().flatten()


def _rise(values: Tensor, limits: tuple[float, float]) -> Tensor:
    return ((values - limits[0]) / (limits[1] - limits[0])).clamp(0, 1)


def _without_home_chord(answers: Answers) -> Tensor:
    """As src/analysis/learned/home_chord.rs lowers each key."""
    major, minor, seventh, major_seventh, minor_seventh, *_, suspended = answers.chords.unbind(2)
    own = [major + seventh + major_seventh + suspended, minor + minor_seventh + suspended]
    plain = _rise(answers.chord_clarity, PLAIN) * _rise(answers.pitched_frames, PLAIN_FRAMES)
    return PENALTY * plain * (1 - _rise(torch.cat(own, dim=1), (0, PLAYED_SHARE)))


def _lifted(chances: Tensor, leading: Tensor, lift: Tensor) -> Tensor:
    pairs = chances + chances[:, RELATIVES]
    moved = lift * (1 - (leading * pairs).sum(1, keepdim=True))
    own = chances / pairs
    return chances.lerp((leading + leading[:, RELATIVES]) * (own + EVEN_LIFT * (0.5 - own)), moved)


def key_chances(answers: Answers, tonic_habits: Tensor) -> Tensor:
    loop, song = answers.song.softmax(1).split(1, dim=1)
    weight = HEAD_WEIGHT + FURTHER_SONG_WEIGHT * song * _rise(answers.pitched_frames, SONG_FRAMES)
    lean = MINOR_LEAN * _rise(answers.pitched_frames, LOOP_FRAMES) * (torch.arange(24) >= 12)
    usual = HABIT_WEIGHT * tonic_habits + lean
    heard = answers.keys + answers.rough_keys - _without_home_chord(answers)
    logits = weight * heard + loop * usual
    clarity = (heard.var(1, correction=0, keepdim=True) / CLEAR_VARIANCE).clamp_max(1)
    plain, outlier = ((x * clarity * logits).softmax(1) for x in (1, OUTLIER_SCALE))
    leading = (LEADER_SCALE * logits).softmax(1)
    lift = clarity * (LEADER_LIFT + FURTHER_LIFT_IN_A_SONG * song)
    return _lifted(plain.lerp(outlier, OUTLIER_SHARE), leading, lift)
