//! The features against a plain count, and each vector path against the scalar one.

extern crate std;

use super::{features::Features, *};
use crate::{AnyBoard, AnyPosition, Player};
use fastrand::Rng;
use std::vec::Vec;

/// Unfinished positions on boards at the limits of what the network takes.
fn positions(random: &mut Rng) -> Vec<AnyPosition> {
    let mut found = Vec::new();
    for (width, height) in [(4, 4), (7, 6), (8, 8), (9, 7), (10, 11), (16, 7), (4, 31)] {
        let mut position = AnyPosition::new(AnyBoard::new(width, height).unwrap());
        for _ in 0..60 {
            found.push(position);
            let next = position.play(random.u8(..width)).ok();
            position = next.filter(|next| !next.is_over()).unwrap_or(position);
        }
    }
    found
}

#[test]
fn each_cell_counts_its_open_lines() {
    for position in positions(&mut Rng::with_seed(1)) {
        let (raw, board) = (position.raw(), position.board());
        let features = Features::new(&raw);
        for column in 0..board.width() {
            let free = (0..board.height()).filter(|&row| position.cell(column, row).is_none());
            assert_eq!(
                features.of_column(&raw, column).len(),
                free.clone().take(8).count()
            );
            for (row, counts) in free.zip(features.of_column(&raw, column)) {
                for (first, side) in [(0, position.to_move()), (20, position.to_move().opponent())]
                {
                    assert_eq!(
                        counts[first..first + 9],
                        open_lines(&position, column, row, side)
                    );
                }
            }
        }
    }
}

/// For each sideways direction, the lines through a cell that have 0, 1 and 2 stones of `side`, and no other.
fn open_lines(position: &AnyPosition, column: u8, row: u8, side: Player) -> [u8; 9] {
    let (board, mut counts) = (position.board(), [0; 9]);
    for (direction, rise) in [-1, 0, 1].into_iter().enumerate() {
        for start in -3..=0 {
            let cells = (start..start + 4).map(|step| {
                let x = column
                    .checked_add_signed(step)
                    .filter(|&x| x < board.width())?;
                let y = row
                    .checked_add_signed(step * rise)
                    .filter(|&y| y < board.height())?;
                Some(position.cell(x, y)).filter(|&owner| owner != Some(side.opponent()))
            });
            let stones = cells
                .collect::<Option<Vec<_>>>()
                .map(|cells| cells.iter().flatten().count());
            if let Some(stones @ 0..3) = stones {
                counts[3 * direction + stones] += 1;
            }
        }
    }
    counts
}

#[cfg(all(target_arch = "x86_64", feature = "weights"))]
#[test]
fn vectors_give_what_the_scalar_path_does_even_where_sums_overflow() {
    let mut random = Rng::with_seed(2);
    let mut noise = std::vec![0; forward::BYTES];
    random.fill(&mut noise);
    type Path = fn(&Network, &RawPosition<u128>) -> Option<Outputs>;
    for (name, path) in [("AVX2", x86::avx2 as Path), ("AVX-512", x86::avx512)] {
        'path: for network in [Network::BUILT_IN, Network { weights: &noise }] {
            for position in positions(&mut random).iter().map(AnyPosition::raw) {
                let Some(outputs) = path(&network, &position) else {
                    std::println!(
                        "NOT TESTED: the network with {name}, which this processor lacks"
                    );
                    break 'path;
                };
                assert_eq!(
                    outputs,
                    forward::run(layer::Scalar, network.weights, &position)
                );
            }
        }
    }
}

#[test]
fn a_file_of_another_length_or_layout_is_refused() {
    let mut file = include_bytes!("../../weights.c4n").to_vec();
    assert!(Network::new(&file).is_some() && Network::new(&file[..file.len() - 1]).is_none());
    file[5] += 1;
    assert!(Network::new(&file).is_none());
}
