//! The layers in their order, from a position to the network's outputs. All of it is inlined, so that it is
//! compiled for the instructions of the caller's [`Multiplier`].

use super::{
    MOST_COLUMNS,
    features::{DEPTH, FEATURES, Features},
    layer::{ABREAST, Layer, Multiplier, ONE, TILE, saturated},
};
use crate::rules::RawPosition;

/// The numbers that stand for a cell, and for a column.
const CELL: usize = 32;
const COLUMN: usize = 96;

/// How often the columns hear from each other.
const BLOCKS: usize = 3;

/// The most groups of columns that go through a layer abreast.
const GROUPS: usize = MOST_COLUMNS.div_ceil(ABREAST);

/// The logarithms of chances, up to a constant.
#[derive(Debug, PartialEq, Eq)]
pub struct Outputs {
    /// Of a win, a draw and a loss.
    pub outcomes: [i16; 3],
    pub columns: [i16; MOST_COLUMNS],
}

type CellLayer<'a> = Layer<'a, FEATURES, CELL>;
type ColumnLayer<'a> = Layer<'a, { DEPTH * CELL }, COLUMN>;
type NeighbourLayer<'a> = Layer<'a, { 3 * COLUMN }, COLUMN>;
type SquareLayer<'a> = Layer<'a, COLUMN, COLUMN>;
/// It uses only the first outputs of its one tile.
type LastLayer<'a> = Layer<'a, COLUMN, TILE>;

/// The bytes of all layers, which lie in the order of their use.
pub const BYTES: usize = CellLayer::BYTES
    + ColumnLayer::BYTES
    + BLOCKS * (NeighbourLayer::BYTES + 2 * SquareLayer::BYTES)
    + SquareLayer::BYTES
    + 2 * LastLayer::BYTES;

/// Something for each column, in groups.
type PerColumn<T> = [[T; ABREAST]; GROUPS];

/// The numbers of each column. The columns before the first and after the last are all 0.
struct Columns {
    numbers: [[i16; COLUMN]; GROUPS * ABREAST + 2],
    width: usize,
}

/// The outputs of the network with these `weights`.
#[inline(always)]
pub fn run(
    multiplier: impl Multiplier,
    mut weights: &[u8],
    position: &RawPosition<u128>,
) -> Outputs {
    let mut columns = Columns {
        numbers: [[0; COLUMN]; _],
        width: usize::from(position.board.width).min(MOST_COLUMNS),
    };
    let (weights, groups) = (&mut weights, columns.width.div_ceil(ABREAST));
    let mut cells: PerColumn<_> = [[[[0; CELL]; DEPTH]; _]; _];
    let depths = see_cells(multiplier, CellLayer::take(weights), position, &mut cells);
    let mut change: PerColumn<_> = [[[0; COLUMN]; _]; _];
    let (change, mut hidden) = (&mut change[..groups], [[[0; COLUMN]; ABREAST]; GROUPS]);
    let rows = |group: usize| {
        let depth = depths[group % GROUPS].min(DEPTH);
        (cells[group % GROUPS].each_ref()).map(|cells| cells[..depth].as_flattened())
    };
    ColumnLayer::take(weights).apply(multiplier, rows, change);
    columns.add(change);

    for _ in 0..BLOCKS {
        let whole = SquareLayer::take(weights).apply_to(multiplier, &columns.sum());
        let rows = |group| columns.rows(group, 0, 3);
        NeighbourLayer::take(weights).apply(multiplier, rows, &mut hidden[..groups]);
        for row in hidden[..groups].as_flattened_mut() {
            add_and_rectify(row, &whole);
        }
        let rows = |group: usize| hidden[group % GROUPS].each_ref().map(|row| &row[..]);
        SquareLayer::take(weights).apply(multiplier, rows, change);
        columns.add(change);
    }

    let mut moves: PerColumn<_> = [[[0; TILE]; _]; _];
    let rows = |group| columns.rows(group, 1, 1);
    LastLayer::take(weights).apply(multiplier, rows, &mut moves[..groups]);
    let mut whole = SquareLayer::take(weights).apply_to(multiplier, &columns.sum());
    add_and_rectify(&mut whole, &[0; COLUMN]);
    let [win, draw, loss, ..] = LastLayer::take(weights).apply_to(multiplier, &whole);
    Outputs {
        outcomes: [win, draw, loss],
        columns: core::array::from_fn(|column| moves.as_flattened()[column][0]),
    }
}

/// Fills in the `cells` that the network sees, and gives the most that a column of each group has.
#[inline(always)]
fn see_cells(
    multiplier: impl Multiplier,
    layer: CellLayer,
    position: &RawPosition<u128>,
    cells: &mut PerColumn<[[i16; CELL]; DEPTH]>,
) -> [usize; GROUPS] {
    let (features, mut depths) = (Features::new(position), [0; GROUPS]);
    for (column, cells) in (0..position.board.width).zip(cells.as_flattened_mut()) {
        let free = features.of_column(position, column);
        let depth = &mut depths[usize::from(column) / ABREAST % GROUPS];
        *depth = free.len().max(*depth);
        for (features, cells) in free.chunks(ABREAST).zip(cells.chunks_mut(ABREAST)) {
            let (mut inputs, mut outputs) = ([[0; FEATURES]; ABREAST], [[[0; CELL]; ABREAST]]);
            for (inputs, features) in inputs.iter_mut().zip(features) {
                for (input, &count) in inputs.iter_mut().zip(features) {
                    *input = i16::from(count).wrapping_mul(ONE);
                }
            }
            layer.apply(
                multiplier,
                |_| inputs.each_ref().map(|row| &row[..]),
                &mut outputs,
            );
            for (cell, outputs) in cells.iter_mut().zip(&outputs[0]).take(features.len()) {
                add_and_rectify(cell, outputs);
            }
        }
    }
    depths
}

impl Columns {
    /// For each column of a group, the numbers of `len` columns. With a `skip` of 0 they begin to its left.
    #[inline(always)]
    fn rows(&self, group: usize, skip: usize, len: usize) -> [&[i16]; ABREAST] {
        core::array::from_fn(|index| {
            let first = group * ABREAST + index + skip;
            let columns = self.numbers.get(first..first + len);
            columns.unwrap_or_default().as_flattened()
        })
    }

    #[inline(always)]
    fn add(&mut self, change: &[[[i16; COLUMN]; ABREAST]]) {
        let columns = self.numbers.iter_mut().skip(1).take(self.width);
        for (column, row) in columns.zip(change.as_flattened()) {
            add_and_rectify(column, row);
        }
    }

    /// A quarter of the sum of all columns.
    #[inline(always)]
    fn sum(&self) -> [i16; COLUMN] {
        let mut sums = [0; COLUMN];
        for column in self.numbers.iter().take(self.width + 1) {
            for (sum, &number) in sums.iter_mut().zip(column) {
                *sum += i32::from(number);
            }
        }
        let mut quarters = [0; COLUMN];
        for (quarter, sum) in quarters.iter_mut().zip(sums) {
            *quarter = saturated((sum + 2) >> 2);
        }
        quarters
    }
}

/// Adds `more` to `numbers`, and turns those that are then negative into 0.
#[inline(always)]
fn add_and_rectify<const N: usize>(numbers: &mut [i16; N], more: &[i16; N]) {
    for (number, more) in numbers.iter_mut().zip(more) {
        *number = number.saturating_add(*more).max(0);
    }
}
