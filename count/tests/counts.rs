//! Position counts against plain enumeration and against published figures.

mod published;

use c4_count::{self as count, Encoding, Error, Grid, Limits, Order, Positions, Progress, Variant};
use rustc_hash::FxHashSet;

fn limits(memory: u64, threads: usize) -> Limits {
    let threads = threads.try_into().unwrap();
    Limits { memory, threads }
}

fn grid(board: &str) -> Grid {
    board.parse().unwrap()
}

fn total(grid: Grid, threads: usize) -> u128 {
    count::total(grid, limits(4 << 30, threads), |_| ()).unwrap()
}

fn by_ply(grid: Grid, variant: Variant) -> Vec<count::Ply> {
    count::by_ply(grid, variant, limits(1 << 30, 1), |_| ()).unwrap()
}

fn variants() -> impl Iterator<Item = Variant> {
    (0..8).map(|bits| Variant {
        encoding: [Encoding::Standard, Encoding::Compressed][bits & 1],
        order: [Order::Columns, Order::Rows][bits >> 1 & 1],
        termination: bits < 4,
    })
}

const PLAIN: Variant = Variant {
    encoding: Encoding::Standard,
    order: Order::Columns,
    termination: true,
};

/// The positions of each ply, found by playing every move.
fn enumerate(grid: Grid, termination: bool) -> Vec<u128> {
    let stride = grid.height() + 1;
    let has_four = |stones: u128| {
        let steps = [1, stride - 1, stride, stride + 1];
        (steps.iter()).any(|step| (0..4).fold(stones, |all, i| all & stones >> (i * step)) != 0)
    };
    let mut counts = Vec::new();
    // The stones of the side to move, and those of the other side.
    let mut positions = FxHashSet::from_iter([(0u128, 0u128)]);
    for _ in 0..=grid.cells() {
        counts.push(positions.len() as u128);
        let mut next = FxHashSet::default();
        positions.retain(|&(_, waiter)| !(termination && has_four(waiter)));
        for (mover, waiter) in positions {
            for column in 0..grid.width() {
                let mut cells = (0..grid.height()).map(|row| 1 << (column * stride + row));
                let free = cells.find(|cell| (mover | waiter) & cell == 0);
                next.extend(free.map(|cell| (waiter, mover | cell)));
            }
        }
        positions = next;
    }
    counts
}

#[test]
fn the_sweep_equals_enumeration() {
    for board in "1x1 1x13 2x9 3x6 4x1 13x1 7x2 4x3 5x3 4x4 4x5 5x4"
        .split(' ')
        .map(grid)
    {
        let expected = enumerate(board, true);
        assert_eq!(total(board, 1), expected.iter().sum(), "{board}");
        let by_ply = count::totals_by_ply(board, limits(1 << 30, 1));
        assert_eq!(by_ply, Ok(expected), "{board}");
    }
}

#[test]
fn every_variant_equals_enumeration_on_every_ply() {
    for board in ["1x1", "2x6", "8x1", "5x2", "4x4"].map(grid) {
        let expected = [false, true].map(|termination| enumerate(board, termination));
        for variant in variants() {
            let counts: Vec<_> = by_ply(board, variant).iter().map(|p| p.positions).collect();
            assert_eq!(
                counts,
                expected[usize::from(variant.termination)],
                "{board} {variant:?}"
            );
        }
    }
}

#[test]
fn nodes_follow_the_encoding_and_the_order() {
    let nodes = |variant| -> Vec<_> {
        by_ply(grid("4x3"), variant)
            .iter()
            .map(|p| p.nodes)
            .collect()
    };
    for variant in variants() {
        // The empty board is one path: its variables, the side to move and the two terminals.
        let variables = match variant.encoding {
            Encoding::Standard => 24,
            _ => 16,
        };
        assert_eq!(nodes(variant)[0], variables + 3);
    }
    assert_eq!(variants().map(nodes).collect::<FxHashSet<_>>().len(), 8);
}

#[test]
fn the_sweep_matches_the_paper() {
    for &(board, positions) in published::TOTALS {
        assert_eq!(total(grid(board), 2), positions, "{board}");
    }
}

#[test]
fn threads_change_nothing() {
    assert_eq!(total(grid("5x5"), 1), total(grid("5x5"), 5));
}

#[test]
fn too_little_memory_is_an_error_at_every_stage() {
    for memory in [0, 1, 1 << 10, 1 << 16, 1 << 20] {
        let limits = limits(memory, 2);
        for board in ["7x6", "13x13"].map(grid) {
            assert_eq!(count::total(board, limits, |_| ()), Err(Error::Memory));
            assert_eq!(
                count::by_ply(board, PLAIN, limits, |_| ()),
                Err(Error::Memory)
            );
            let all = Positions::reachable(board, limits, |_| ());
            assert_eq!(all.err(), Some(Error::Memory));
        }
    }
}

#[test]
fn little_memory_makes_more_passes_and_the_same_counts() {
    let board = grid("5x5");
    let mut passes = Vec::new();
    let counted = count::total(board, limits(6 << 20, 2), |progress| {
        if let Progress::Pass { done, parts } = progress {
            passes.push(f64::from(done) / f64::from(parts));
        }
    });
    assert_eq!(counted, Ok(total(board, 1)));
    assert!(passes.len() > 2 && passes.is_sorted() && passes.ends_with(&[1.0]));
    let [tight, roomy] =
        [12 << 20, 1 << 30].map(|memory| count::totals_by_ply(board, limits(memory, 2)).unwrap());
    assert_eq!(tight, roomy);
}

fn positions(grid: Grid, termination: bool) -> Positions {
    if termination {
        Positions::reachable(grid, limits(1 << 30, 1), |_| ()).unwrap()
    } else {
        Positions::without_termination(grid, limits(1 << 30, 1)).unwrap()
    }
}

#[test]
fn the_union_has_the_published_nodes() {
    // From the output of Böck's program.
    for (board, nodes) in [
        ("4x4", [5476, 8176]),
        ("5x4", [49009, 72287]),
        ("4x5", [42290, 66120]),
    ] {
        let all = positions(grid(board), true);
        for (encoding, nodes) in [Encoding::Compressed, Encoding::Standard]
            .into_iter()
            .zip(nodes)
        {
            let bdd = all.bdd(encoding).unwrap();
            assert_eq!(
                (bdd.positions, bdd.nodes),
                (total(grid(board), 1), nodes),
                "{board}"
            );
        }
    }
}

#[test]
fn each_ply_of_the_union_is_the_published_methods_bdd() {
    for board in ["1x1", "1x9", "2x6", "8x1", "5x2", "3x5", "4x4"].map(grid) {
        for variant in variants().filter(|variant| variant.order == Order::Columns) {
            let all = positions(board, variant.termination);
            let bdd = |ply| all.of_ply(ply).unwrap().bdd(variant.encoding).unwrap();
            let plies = Vec::from_iter((0..=board.cells()).map(bdd));
            assert_eq!(plies, by_ply(board, variant), "{board} {variant:?}");
            assert_eq!(bdd(u8::MAX).positions, 0);
        }
    }
}

#[test]
fn progress_reports_every_step() {
    let board = grid("4x3");
    let limits = limits(1 << 30, 1);
    let mut steps = Vec::new();
    let mut note = |progress| match progress {
        Progress::Ply { ply: step, .. } | Progress::Cell { cells: step, .. } => steps.push(step),
        _ => {}
    };
    count::total(board, limits, &mut note).unwrap();
    count::by_ply(board, PLAIN, limits, &mut note).unwrap();
    assert_eq!(steps, (1..=12).chain(0..=12).collect::<Vec<_>>());
}

#[test]
fn bad_boards_are_refused() {
    for board in ["", "7", "7x", "7x6x5", "-1x2"] {
        assert_eq!(board.parse::<Grid>(), Err(Error::Syntax), "{board:?}");
    }
    for board in ["0x4", "14x1", "1x14", "300x2"] {
        assert_eq!(board.parse::<Grid>(), Err(Error::Size), "{board}");
    }
}
