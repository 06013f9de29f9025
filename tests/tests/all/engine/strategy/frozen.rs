//! Format version 1 includes its search: every release must make the same moves with the same nodes.
//!
//! If a test here fails, released strategies are no longer perfect. Undo the change, or give it a new
//! format version. Never change a digest or a file.

use super::{RELEASED_5X4, by_hand};
use crate::engine::board;
use c4_reader::{Position, strategy::Strategy};
use c4_tests::tables::children;

/// The strategy that was shipped with format version 1. Never make it again.
const RELEASED_7X6: &[u8] = include_bytes!("../../../../strategies/v1-7x6.c4s");

/// The CRC-32 of every decision in some games. In turn, the strategy plays the first side, the
/// second and neither; the other moves are drawn from a generator that no dependency can change.
fn digest(file: &[u8], games: u8) -> u32 {
    let strategy = Strategy::new(file).unwrap();
    let mut memory = vec![0; strategy.limits().words()];
    let mut hasher = crc32fast::Hasher::new();
    let mut random = 1u32;
    for game in 0..games {
        let mut position = Position::new(strategy.board());
        while !position.is_over() {
            let decision = strategy.choose_move(&position, &mut memory).unwrap();
            hasher.update(&[decision.column, decision.proven.into()]);
            hasher.update(&decision.nodes.to_le_bytes());

            let open: Vec<_> = children(position).filter(|next| !next.is_over()).collect();
            position = if position.ply() % 2 == game % 3 || open.is_empty() {
                position.play(decision.column).unwrap()
            } else {
                random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                open[(random >> 16) as usize % open.len()]
            };
        }
    }
    hasher.finalize()
}

#[test]
fn released_files_play_as_they_did() {
    assert_eq!(digest(RELEASED_5X4, 240), 0xfeb7_533a);
    assert_eq!(digest(RELEASED_7X6, 90), 0xcead_8b08);
}

#[test]
fn the_search_alone_plays_as_it_did() {
    // Odd and even heights and widths, with the nodes or the memory running out first.
    let cases = [
        ("7x6", 10_000, 4096, 0x5a39_65ed),
        ("7x6", 1000, 33, 0x1378_4495),
        ("7x6", 31, 0, 0xeb0a_84b3),
        ("6x5", 2000, 4096, 0x8fe8_58ec),
        ("7x7", 500, 200, 0x1069_6819),
        ("9x6", 300, 100, 0xfaa9_3298),
        ("4x9", 1000, 500, 0x9481_d301),
        ("12x4", 200, 100, 0x1e15_6cf8),
        ("21x2", 100, 100, 0x2824_27a7),
        ("3x7", 500, 100, 0x1a8f_d0b5),
    ];
    let found = cases.map(|(name, nodes, words, _)| {
        let file = by_hand(board(name), nodes, words, &[]);
        (name, nodes, words, digest(&file, 30))
    });
    assert_eq!(found, cases);
}
