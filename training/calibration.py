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


def habits(hits: Hits) -> Tensor:
    """Logits of how often the records are on each tonic, within each mode."""
    _, keys = np.unique(np.stack([hits.song, hits.key]), axis=1)
    logits = np.log(np.bincount(keys, minlength=24) + UNSEEN_RECORDS).reshape(2, 12)
    return torch.tensor(logits - logits.mean(1, keepdims=True)).float().flatten()


def _tempered(logits: Tensor, outliers: Tensor) -> Tensor:
    """Some sound is unlike any that was learnt, and there the logits mean much less."""
    share, scale = outliers.sigmoid()
    return logits.softmax(1).lerp((scale * logits).softmax(1), share)


class Calibration(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        # For a loop and for a song, each when it is long and when it is brief.
        self.key_sharpness = nn.Parameter(torch.ones(2, 2))
        self.key_outliers = nn.Parameter(torch.tensor([-2.0, -1.0]))
        self.root_sharpness = nn.Parameter(torch.ones(1))
        self.root_outliers = nn.Parameter(torch.tensor([-2.0, -1.0]))
        # The network has heard every tonic equally often. These decide where a sample shows little.
        self.habits = nn.Buffer(torch.zeros(24))

    def key_chances(self, answers: Answers) -> Tensor:
        sample_or_song = answers.song.softmax(1)
        long, brief = (sample_or_song @ self.key_sharpness).split(1, dim=1)
        sharpness = long.lerp(brief, answers.brevity[:, None])
        heard = (answers.keys + answers.rough_keys) / 2
        return _tempered(sharpness * heard + sample_or_song[:, :1] * self.habits, self.key_outliers)

    def root_chances(self, answers: Answers) -> Tensor:
        return _tempered(self.root_sharpness * answers.roots, self.root_outliers)

    def values(self) -> Tensor:
        """As Rust reads them."""
        keys = self.key_sharpness.flatten(), self.key_outliers.sigmoid()
        return torch.cat([*keys, self.root_sharpness, self.root_outliers.sigmoid(), self.habits])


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
