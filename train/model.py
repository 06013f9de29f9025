"""The network in floats. reader/src/network is the same in integers, and reads what `export` writes."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

FEATURES, DEPTH, CELL, COLUMN, BLOCKS = 48, 8, 32, 96, 3
HEADER = b"C4NET1".ljust(64, b"\0")
TILE = 32
# The number 1, as a weight and as a bias.
WEIGHT_ONE, BIAS_ONE = 1 << 11, 1 << 8


def whole_board(columns: Tensor) -> Tensor:
    return columns.sum(1, keepdim=True) / 4


class Block(nn.Module):
    """Tells each column of its neighbours and of the whole board."""

    def __init__(self) -> None:
        super().__init__()
        self.whole = nn.Linear(COLUMN, COLUMN)
        self.neighbours = nn.Linear(3 * COLUMN, COLUMN, bias=False)
        self.back = nn.Linear(COLUMN, COLUMN)

    def forward(self, columns: Tensor) -> Tensor:
        padded = functional.pad(columns, (0, 0, 1, 1))
        three = torch.cat([padded[:, :-2], columns, padded[:, 2:]], -1)
        hidden = torch.relu_(self.neighbours(three) + self.whole(whole_board(columns)))
        return torch.relu_(columns + self.back(hidden))


class Network(nn.Module):
    """Its layers are declared in the order of the file."""

    def __init__(self) -> None:
        super().__init__()
        # With no bias, a cell that is not there adds nothing to its column.
        self.cell = nn.Linear(FEATURES, CELL, bias=False)
        self.column = nn.Linear(DEPTH * CELL, COLUMN)
        self.blocks = nn.Sequential(*(Block() for _ in range(BLOCKS)))
        self.move = nn.Linear(COLUMN, 1)
        self.whole = nn.Linear(COLUMN, COLUMN)
        self.outcome = nn.Linear(COLUMN, 3)

    def forward(self, features: Tensor) -> tuple[Tensor, Tensor]:
        """The logits of a win, a draw and a loss, and those of the columns."""
        cells = torch.relu_(self.cell(features)).flatten(2)
        weight = self.column.weight[:, : cells.shape[-1]]
        columns = self.blocks(torch.relu_(functional.linear(cells, weight, self.column.bias)))
        outcomes = self.outcome(torch.relu(self.whole(whole_board(columns)[:, 0])))
        return outcomes.float(), self.move(columns)[..., 0].float()

    def export(self) -> bytes:
        """The file of its weights."""
        layers = (layer for layer in self.modules() if isinstance(layer, nn.Linear))
        return HEADER + b"".join(layer_bytes(layer) for layer in layers)


def layer_bytes(layer: nn.Linear) -> bytes:
    padding = -layer.out_features % TILE
    weight = functional.pad(layer.weight, (0, 0, 0, padding))
    bias = torch.zeros(layer.out_features) if layer.bias is None else layer.bias
    by_tile_and_pair = weight.reshape(-1, TILE, layer.in_features // 2, 2).transpose(1, 2)
    return fixed(by_tile_and_pair, WEIGHT_ONE) + fixed(functional.pad(bias, (0, padding)), BIAS_ONE)


def fixed(numbers: Tensor, one: int) -> bytes:
    scaled = np.rint(numbers.detach().numpy() * one)
    if not np.all(np.abs(scaled) < 1 << 15):
        raise OverflowError("a weight does not fit 16 bits; train with a lower rate")
    return bytes(scaled.astype("<i2").tobytes())
