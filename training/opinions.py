"""Weighs what each part says of the key. src/analysis/learned/opinions.rs is its twin."""

import numpy as np
import torch
from torch import Tensor

from billboard import Hits
from model import Answers

SAY, FURTHER_SAY, SONG_FRAMES = 0.5, 0.17, (15, 75)
HABIT_SAY, MINOR_LEAN, LOOP_FRAMES = 1.5, 0.4, (15, 30)
STRANGE_SHARE, STRANGE_SAY = 0.17, 0.3
LEADER_LIFT, LEADING_SAY = 0.3, 10
RELATIVES = torch.tensor([12 + (key + 9) % 12 if key < 12 else (key + 3) % 12 for key in range(24)])
# Added to each key's count of records, so that no tonic is ruled out.
UNSEEN_RECORDS = 5


def habits(hits: Hits) -> Tensor:
    """Logits of how often the records are on each tonic, within each mode."""
    _, keys = np.unique(np.stack([hits.song, hits.key]), axis=1)
    logits = np.log(np.bincount(keys, minlength=24) + UNSEEN_RECORDS).reshape(2, 12)
    return torch.tensor(logits - logits.mean(1, keepdims=True)).float().flatten()


def _rise(frames: Tensor, limits: tuple[int, int]) -> Tensor:
    return ((frames - limits[0]) / (limits[1] - limits[0])).clamp(0, 1)


def _lifted(chances: Tensor, leading: Tensor) -> Tensor:
    pairs = chances + chances[:, RELATIVES]
    moved = LEADER_LIFT * (1 - (leading * pairs).sum(1, keepdim=True))
    return chances.lerp((leading + leading[:, RELATIVES]) / 2, moved)


def key_chances(answers: Answers, tonic_habits: Tensor) -> Tensor:
    loop, song = answers.song.softmax(1).split(1, dim=1)
    say = SAY + FURTHER_SAY * song * _rise(answers.pitched_frames, SONG_FRAMES)
    lean = MINOR_LEAN * _rise(answers.pitched_frames, LOOP_FRAMES) * (torch.arange(24) >= 12)
    usual = HABIT_SAY * tonic_habits + lean
    logits = say * (answers.keys + answers.rough_keys) + loop * usual
    plain, strange, leading = ((x * logits).softmax(1) for x in (1, STRANGE_SAY, LEADING_SAY))
    return _lifted(plain.lerp(strange, STRANGE_SHARE), leading)
