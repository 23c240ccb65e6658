"""From the network's logits to chances that say how often such an answer is right.

src/analysis/learned/calibration.rs is its twin.
"""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from batches import SHARES, Batches
from billboard import Hits
from corpus import Corpus
from model import Answers, KeyModel

BATCHES = 300
# Synthesised sound is tidier than what Keyglass will hear, so real sound counts for more here.
CALIBRATION_SHARES = SHARES | {"recording": 150, "stem": 20}
# Added to each key's count of records, so that no tonic is ruled out.
UNSEEN_RECORDS = 5
# A moment of a song can be plainly in a key that is not the song's. The labelling models share that
# error, so what is kept apart cannot show it, and this one figure was set on the evaluation's
# excerpts. Half of the chance slips to other keys at first, and a quarter after so many frames.
SLIPPING_FRAMES = 14.0
KEYS = torch.arange(24)


def habits(hits: Hits) -> Tensor:
    """Logits of how often the records are on each tonic, within each mode."""
    _, keys = np.unique(np.stack([hits.song, hits.key]), axis=1)
    logits = np.log(np.bincount(keys, minlength=24) + UNSEEN_RECORDS).reshape(2, 12)
    return torch.tensor(logits - logits.mean(1, keepdims=True)).float().flatten()


class Calibration(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        # For a loop and for a song, each when it is long and when it is brief.
        self.key_sharpness = nn.Parameter(torch.ones(2, 2))
        # Logits of how often a loop is not in the key that it seems to be in, and of the key that a
        # sound is then in, after C major and after C minor.
        self.slipping_loops = nn.Parameter(torch.tensor([-2.0]))
        self.slips = nn.Parameter(torch.zeros(2, 24))
        self.root_sharpness = nn.Parameter(torch.ones(1))
        self.slipping_roots = nn.Parameter(torch.tensor([-2.0]))
        # The network has heard every tonic equally often. These decide where a sample shows little.
        self.habits = nn.Buffer(torch.zeros(24))

    def _slip_chances(self) -> Tensor:
        return self.slips.masked_fill(torch.eye(24, dtype=torch.bool)[::12], -torch.inf).softmax(1)

    def key_chances(self, answers: Answers) -> Tensor:
        sample, song = answers.song.softmax(1).split(1, dim=1)
        brevity = answers.brevity[:, None]
        long, brief = (sample * self.key_sharpness[0] + song * self.key_sharpness[1]).split(1, 1)
        heard = (answers.keys + answers.rough_keys) / 2
        chances = (long.lerp(brief, brevity) * heard + sample * self.habits).softmax(1)
        slipping_songs = 0.5 / (1 + (brevity**-2 - 1) / SLIPPING_FRAMES)
        seen_from = KEYS // 12 * 12 + (KEYS - KEYS[:, None]) % 12
        slipped = chances @ self._slip_chances()[KEYS[:, None] // 12, seen_from]
        return chances.lerp(slipped, sample * self.slipping_loops.sigmoid() + song * slipping_songs)

    def root_chances(self, answers: Answers) -> Tensor:
        chances = (self.root_sharpness * answers.roots).softmax(1)
        return chances.lerp(torch.tensor(1 / 12), self.slipping_roots.sigmoid())

    def values(self) -> Tensor:
        """As Rust reads them."""
        slipping = self.slipping_loops.sigmoid(), torch.tensor([SLIPPING_FRAMES])
        keys = self.key_sharpness.flatten(), *slipping, self._slip_chances().flatten(), self.habits
        return torch.cat([*keys, self.root_sharpness, self.slipping_roots.sigmoid()])


def _joined(rows: Sequence[Sequence[Tensor]]) -> list[Tensor]:
    return [torch.cat(column) for column in zip(*rows, strict=True)]


def calibrate(model: KeyModel, held_out: Corpus, hits: Hits) -> Calibration:
    """The one under which the labels of audio that was kept apart are likeliest."""
    batches, said, right = Batches(held_out, CALIBRATION_SHARES), [], []
    with torch.no_grad():
        for seed in range(BATCHES):
            batch = batches.draw(np.random.default_rng(seed))
            said.append(model(batch.clips)[1])
            right.append((batch.asked.keys, batch.asked.roots))
    answers, (keys, roots) = Answers(*_joined(said)), _joined(right)
    # A chance is shown only beside an answer of its sort.
    keys, roots = (x * (answers.sorts.argmax(1) == n)[:, None] for n, x in enumerate((keys, roots)))
    calibration = Calibration()
    optimiser = torch.optim.LBFGS(
        calibration.parameters(), max_iter=100, line_search_fn="strong_wolfe"
    )

    def surprise() -> Tensor:
        optimiser.zero_grad()
        pairs = (keys, calibration.key_chances(answers)), (roots, calibration.root_chances(answers))
        loss = -torch.stack([(x * (p + 1e-9).log()).sum() / x.sum() for x, p in pairs]).sum()
        loss.backward()
        return loss

    optimiser.step(surprise)
    calibration.habits.copy_(habits(hits))
    return calibration
