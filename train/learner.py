"""Gradient descent on the network, and its checkpoint."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import torch
from batches import Batch
from model import Network
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

RATE = 2.5e-3
WEIGHT_DECAY = 0.03
# The weights that play are a running mean over about 1 / (1 - this) steps, which is steadier.
MEAN_DECAY = 0.997


class Learner:
    def __init__(self, checkpoint: Path) -> None:
        torch.manual_seed(0)
        self.network = Network()
        self.mean = AveragedModel(self.network, multi_avg_fn=get_ema_multi_avg_fn(MEAN_DECAY))
        # Muon learns much more from each sample than Adam does, but is only for whole matrices.
        matrices = [p for p in self.network.parameters() if p.ndim == 2 and min(p.shape) > 3]
        others = [p for p in self.network.parameters() if p.ndim == 1 or min(p.shape) <= 3]
        self.optimisers: list[torch.optim.Optimizer] = [
            torch.optim.Muon(matrices, weight_decay=WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
            torch.optim.AdamW(others, weight_decay=WEIGHT_DECAY, fused=True),
        ]
        self.rounds, self.seconds = 0, 0.0
        if checkpoint.exists():
            self.rounds, self.seconds, states = torch.load(checkpoint)
            for part, state in zip(self.parts(), states, strict=True):
                part.load_state_dict(state)

    def parts(self) -> list[Any]:
        return [self.network, self.mean, *self.optimisers]

    def save(self, checkpoint: Path) -> None:
        draft = checkpoint.with_suffix(".draft")
        torch.save((self.rounds, self.seconds, [part.state_dict() for part in self.parts()]), draft)
        draft.replace(checkpoint)

    def weights(self) -> bytes:
        assert isinstance(self.mean.module, Network)
        return self.mean.module.export()

    def learn(self, batches: Iterable[Batch], pace: float) -> list[float]:
        """Steps at `pace` times the full rate. It gives the mean losses on outcomes and on moves."""
        for optimiser in self.optimisers:
            optimiser.param_groups[0]["lr"] = RATE * pace
        history = []
        for batch in batches:
            losses = self.losses(batch)
            torch.autograd.backward(losses.sum())
            for optimiser in self.optimisers:
                optimiser.step()
                optimiser.zero_grad()
            self.mean.update_parameters(self.network)
            history.append(losses.detach())
        return torch.stack(history).mean(0).tolist()

    def losses(self, batch: Batch) -> torch.Tensor:
        with torch.autocast("cpu", torch.bfloat16):
            outcomes, moves = self.network(batch.features.to(torch.bfloat16))
        moves = moves.masked_fill(~batch.is_safe, -1e4)
        pairs = [(outcomes, batch.chances), (moves, batch.moves)]
        return torch.stack([torch.nn.functional.cross_entropy(*pair) for pair in pairs])
