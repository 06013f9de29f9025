"""Draws positions. The sides differ by letter too, so that colour is never the only sign."""

import numpy as np
from numpy.typing import NDArray

from . import _native

_LETTERS = ".XO"
_FILLS = ("#ffffff", "#d7322b", "#f6c515")
_INKS = ("", "#ffffff", "#3a2f00")
_SIDES = ("X (red)", "O (yellow)")
# The side of a cell, in pixels.
_CELL = 36
# The room for a letter and for a line of a caption, in pixels.
_LETTER_WIDTH, _LINE_HEIGHT = 9, 20


def text(cells: NDArray[np.int8]) -> str:
    """A line for each row, which reads back as the same position."""
    return "\n".join(" ".join(_LETTERS[cell] for cell in row) for row in cells)


def svg(position: _native.Position, cells: NDArray[np.int8]) -> str:
    """A picture, with the columns numbered from 0 and a line that says whose turn it is."""
    height, width = cells.shape
    caption = _caption(position)
    parts = [f'<rect width="{width * _CELL}" height="{height * _CELL}" rx="8" fill="#1f4fa8"/>']
    for (row, column), cell in np.ndenumerate(cells):
        x, y = (column + 0.5) * _CELL, (row + 0.5) * _CELL
        parts.append(f'<circle cx="{x}" cy="{y}" r="14" fill="{_FILLS[cell]}"/>')
        if cell:
            parts.append(_label(x, y, _LETTERS[cell], _INKS[cell]))
    for column in range(width):
        parts.append(_label((column + 0.5) * _CELL, height * _CELL + 12, str(column)))
    # Other rules get a line of their own, since the stones alone would look like plain ones.
    rules = ", ".join(str(position.board).split("-")[1:])
    lines = [caption, rules] if rules else [caption]
    summary = "; ".join(lines)
    across = max(width * _CELL, _LETTER_WIDTH * max(16, *map(len, lines)))
    down = height * _CELL + 24 + _LINE_HEIGHT * len(lines)
    for number, line in enumerate(lines, 1):
        parts.append(_label(across / 2, height * _CELL + 12 + _LINE_HEIGHT * number, line))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" role="img" '
        f'aria-label="{summary}" font-family="sans-serif" font-size="14" '
        'text-anchor="middle">'
        f"{''.join(parts)}</svg>"
    )


def _label(x: float, y: float, words: str, ink: str = "#808080") -> str:
    """Centred text. The default grey shows on light and on dark pages."""
    return f'<text x="{x}" y="{y + 5}" fill="{ink}">{words}</text>'


def _caption(position: _native.Position) -> str:
    if position.winner is not None:
        return f"{_SIDES[position.winner]} has won"
    return "Drawn" if position.is_over else f"{_SIDES[position.ply % 2]} to move"
