"""Times `score_batch` for `bench/run arrays`.

The arguments are `TABLE FILE THREADS`, where FILE holds the scores of some 7x6 boards and then
their cells, a byte each. Each line of stdin names a kind of input and asks for one pass. The
answer is a line with its seconds.
"""

import sys
from time import perf_counter
from typing import Any

import c4_tablebase as c4
import numpy as np
from numpy.typing import NDArray


def inputs(boards: NDArray[np.int8]) -> dict[str, tuple[NDArray[Any], c4.Layout | None]]:
    """The boards as each kind of input, with its layout."""
    mover = (1 + np.count_nonzero(boards, axis=(1, 2)) % 2)[:, None, None]
    planes = np.stack([boards == mover, boards == 3 - mover], axis=-1)
    tensor = np.stack([boards[:, ::-1] == cell for cell in (1, 2, 0)], axis=1)
    return {
        "int8": (boards, None),
        "float32": (boards.astype(np.float32), None),
        "pettingzoo": (planes.astype(np.int8), "pettingzoo"),
        "open_spiel": (tensor.astype(np.float32), "open_spiel"),
    }


def main() -> None:
    """Answers requests until stdin ends."""
    table, file, threads = sys.argv[1:]
    data = np.fromfile(file, np.int8)
    expected, cells = np.split(data, [len(data) // (1 + 6 * 7)])
    kinds = inputs(cells.reshape(-1, 6, 7))
    solver = c4.Solver(table, threads=int(threads))
    for request in sys.stdin:
        boards, layout = kinds[request.strip()]
        start = perf_counter()
        scores = solver.score_batch(boards, layout=layout)
        seconds = perf_counter() - start
        if not np.array_equal(scores, expected):
            sys.exit("Python and Rust gave different scores")
        print(seconds, flush=True)


if __name__ == "__main__":
    main()
