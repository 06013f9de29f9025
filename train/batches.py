"""Reads the batches that `c4-train batches` writes; src/batches.rs has their layout."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

import torch
from model import FEATURES
from torch import Tensor

SIZE = 512
BYTES_OF_A_SAMPLE = 58


@dataclass
class Batch:
    features: Tensor
    # Of a win, a draw and a loss.
    chances: Tensor
    # They add up to 1, or to 0 if no move is better than another.
    moves: Tensor
    is_safe: Tensor


def read(stream: IO[bytes]) -> Iterator[Batch]:
    def take(dtype: torch.dtype, *shape: int) -> Tensor:
        data = bytearray(stream.read(SIZE * math.prod(shape) * dtype.itemsize))
        return torch.frombuffer(data, dtype=dtype).reshape(SIZE, *shape)

    while header := stream.read(2):
        width, depth = header
        features = take(torch.uint8, width, depth, FEATURES)
        win, loss = take(torch.float32, 2).unbind(1)
        moves = take(torch.uint8, width).float()
        yield Batch(
            features,
            torch.stack([win, (1 - win - loss).clamp(min=0), loss], 1),
            moves / moves.sum(1, keepdim=True).clamp(min=1),
            take(torch.bool, width),
        )
