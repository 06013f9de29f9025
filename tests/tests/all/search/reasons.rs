//! The stored reasons against exact tables, and the values of searches that are long enough to use them.

use super::check::{board, endgame, position_of};
use c4_builder::Layout;
use c4_reader::{AnyBoard, AnyPosition, AnySearch, Board, Position, Search, Table, Values};
use c4_tests::{
    reasons::{Counts, Effort, check_reasons},
    tables::{random_positions, table, under_all_rules},
};
use fastrand::Rng;

/// No reason of a small board is left to a sample.
const WHOLLY: Effort = Effort {
    words: 1 << 13,
    nodes: 8000,
    colourings: u64::MAX,
    last_ply: u32::MAX,
};

/// A board of a size under every rule that has reasons, with lines of these `lengths`.
fn all_rules(size: &str, lengths: &[u8]) -> Vec<String> {
    let plain = lengths.contains(&4).then(|| size.to_owned());
    plain
        .into_iter()
        .chain(under_all_rules(size, lengths))
        .collect()
}

fn check(name: &str, games: usize, effort: Effort) -> Counts {
    let bytes = table(board(name), Values::Scores, Layout::Full);
    let (table, starts) = (
        Table::new(&bytes).unwrap().unchecked(),
        random_positions(board(name), games, 5),
    );
    let counts = check_reasons(&table, &starts, effort, &mut Rng::with_seed(6));
    assert!(counts.positions > 2 * counts.reasons, "{name}: {counts:?}");
    counts
}

#[test]
fn every_position_that_a_reason_covers_has_its_score_under_every_rule() {
    for (size, lengths) in [
        ("4x4", &[4][..]),
        ("5x3", &[4, 5]),
        ("3x6", &[4, 5]),
        ("5x4", &[4]),
        ("4x5", &[4]),
    ] {
        for name in all_rules(size, lengths) {
            assert_eq!(check(&name, 3, WHOLLY).sampled, 0);
        }
    }
}

#[test]
fn reasons_are_sound_in_a_table_of_sixteen_buckets() {
    for name in all_rules("5x4", &[4]) {
        check(
            &name,
            10,
            Effort {
                words: 256,
                ..WHOLLY
            },
        );
    }
}

/// The rarer ties need room, so these boards are larger.
#[test]
fn samples_of_the_positions_that_reasons_cover_have_their_scores() {
    for name in ["5x5", "6x4", "4x6"] {
        check(
            name,
            8,
            Effort {
                colourings: 100,
                ..WHOLLY
            },
        );
    }
}

#[test]
#[ignore = "takes a minute"]
fn reasons_are_sound_on_larger_boards() {
    let effort = Effort {
        colourings: 300,
        ..WHOLLY
    };
    for name in all_rules("5x5", &[4, 5])
        .iter()
        .map(String::as_str)
        .chain(["6x5", "5x6"])
    {
        check(name, 12, effort);
    }
}

#[test]
fn the_reasons_of_the_opening_agree_with_the_opening_table() {
    let table = Table::new(include_bytes!("../../../../engine/opening-7x6.c4t"))
        .unwrap()
        .unchecked();
    let mut rng = Rng::with_seed(7);
    let starts = Vec::from_iter(
        (0..12).map(|_| position_of(Board::STANDARD, &endgame(Board::STANDARD, 34, &mut rng))),
    );
    let effort = Effort {
        words: 1 << 19,
        nodes: 400_000,
        last_ply: 12,
        ..WHOLLY
    };
    let counts = check_reasons(&table, &starts, effort, &mut rng);
    assert!(
        counts.reasons > 500 && counts.positions > 2 * counts.reasons,
        "{counts:?}"
    );
}

/// A position with so many `free` cells, of a game in which each side has made as few threats as it could.
fn calm_endgame(board: AnyBoard, free: u8, rng: &mut Rng) -> AnyPosition {
    let mut position = AnyPosition::new(board);
    while position.ply() + free < board.cells() {
        let children = (0..board.width()).filter_map(|column| position.play(column).ok());
        let threats = |child: &AnyPosition| {
            let raw = child.raw();
            (raw.board.threats(raw.waiter()) & !raw.occupied).count_ones()
        };
        let calmest = children
            .filter(|child| !child.is_over())
            .min_by_key(|child| (threats(child), rng.u8(..)));
        position = calmest.unwrap_or(AnyPosition::new(board));
    }
    position
}

/// These have no table. A memory under 64 KiB goes by positions, which shares none of the shortcuts.
#[test]
fn both_methods_give_the_same_scores_on_large_boards() {
    let (mut small, mut large, mut rng) = (vec![0; 8000], vec![0; 8300], Rng::with_seed(8));
    let (mut by_positions, mut by_reasons) =
        (AnySearch::new(&mut small), AnySearch::new(&mut large));
    let plain = [
        "7x6", "7x7", "8x7", "9x5", "8x8", "9x7", "9x9", "10x8", "16x4", "4x15",
    ];
    let others = [
        "7x6-cylinder",
        "8x8-misere",
        "9x6-connect5",
        "8x7-connect5-cylinder-misere",
    ];
    for name in plain.into_iter().chain(others) {
        let mut nodes = [0; 2];
        // Most positions of a crowded board end within a few moves.
        while nodes[0] < 20_000 {
            let position = calm_endgame(name.parse().unwrap(), 25, &mut rng);
            let score = by_positions.using(&()).score(&position);
            assert_eq!(
                by_reasons.using(&()).score(&position),
                score,
                "{position:?}"
            );
            nodes = [
                nodes[0] + by_positions.nodes(),
                nodes[1] + by_reasons.nodes(),
            ];
        }
        assert_ne!(nodes[0], nodes[1], "{name} never went by reasons");
    }
}

#[test]
#[ignore = "takes seconds"]
fn the_empty_board_is_won_by_search_alone() {
    let mut memory = vec![0; 1 << 23];
    let mut search = Search::new(&mut memory);
    search.set_budget(Some(80_000_000));
    let outcome = search.outcome(
        &Table::empty(Board::STANDARD),
        &Position::new(Board::STANDARD),
    );
    assert_eq!(outcome, Ok(c4_reader::Outcome::Win));
}
