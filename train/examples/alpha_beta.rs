//! An opponent of the usual kind for `c4-cli match`, which shares nothing with c4's search: alpha-beta with iterative
//! deepening and a transposition table, over a hand-made evaluation of open lines and of odd and even threats.
//!
//! usage: alpha_beta WIDTH HEIGHT SECONDS

use std::{
    env, io,
    time::{Duration, Instant},
};

/// The worth of a win on the first move. It shrinks by 1 with each ply.
const WIN: i32 = 100_000;
/// The worth of an open line with one stone and with two, and of a threat on the other's rows and on one's own.
const WORTHS: [i32; 4] = [2, 9, 30, 110];
const TABLE_BITS: u32 = 21;

#[derive(Clone, Copy, Default)]
struct Entry {
    key: u128,
    low: i32,
    high: i32,
    depth: i32,
    column: u32,
}

/// A cell is bit `column * (height + 1) + row`.
struct Bot {
    width: u32,
    height: u32,
    bottom: u128,
    all: u128,
    /// The first, third and so on from the bottom, which zugzwang tends to give to the first player.
    odd_rows: u128,
    table: Vec<Entry>,
    end: Instant,
    nodes: u32,
}

impl Bot {
    fn column(&self, column: u32) -> u128 {
        ((1 << self.height) - 1) << (column * (self.height + 1))
    }

    fn steps(&self) -> [u32; 4] {
        [1, self.height, self.height + 1, self.height + 2]
    }

    /// The free cells on which `own` would complete a line.
    fn threats(&self, own: u128, taken: u128) -> u128 {
        let along = |s: u32| {
            let (ahead, behind) = (own >> s & own >> (2 * s), own << s & own << (2 * s));
            ahead & (own >> (3 * s) | own << s) | behind & (own << (3 * s) | own >> s)
        };
        self.steps()
            .into_iter()
            .fold(0, |cells, step| cells | along(step))
            & self.all
            & !taken
    }

    fn worth(&self, own: u128, taken: u128, rows: u128) -> i32 {
        let (open, threats) = (own | self.all & !taken, self.threats(own, taken));
        let mut counts = [
            0,
            0,
            (threats & !rows).count_ones(),
            (threats & rows).count_ones(),
        ];
        for step in self.steps() {
            let (mut lines, mut one, mut two) = (!0, 0, 0);
            for shift in (0..4).map(|place| place * step) {
                (lines, one, two) = (
                    lines & open >> shift,
                    one | own >> shift,
                    two | one & own >> shift,
                );
            }
            counts[0] += (lines & one & !two).count_ones();
            counts[1] += (lines & two).count_ones();
        }
        counts
            .into_iter()
            .zip(WORTHS)
            .map(|(count, worth)| count as i32 * worth)
            .sum()
    }

    /// The worth of a position for the side to move, and its best column; `None` once the time is up.
    fn search(
        &mut self,
        own: u128,
        taken: u128,
        depth: i32,
        mut alpha: i32,
        beta: i32,
    ) -> Option<(i32, u32)> {
        self.nodes = self.nodes.wrapping_add(1);
        if self.nodes.is_multiple_of(1024) && Instant::now() >= self.end {
            return None;
        }
        let (other, playable) = (own ^ taken, (taken + self.bottom) & self.all);
        let (ply, dangers) = (taken.count_ones() as i32, self.threats(other, taken));
        let column_of = |cells: u128| cells.trailing_zeros() / (self.height + 1);
        let (wins, blocks) = (self.threats(own, taken) & playable, dangers & playable);
        let forced = if blocks == 0 { playable } else { blocks };
        let moves = forced & !(dangers >> 1);
        if playable == 0 {
            return Some((0, 0));
        } else if wins != 0 {
            return Some((WIN - ply, column_of(wins)));
        } else if moves == 0 || blocks.count_ones() > 1 {
            return Some((ply + 1 - WIN, column_of(forced)));
        } else if depth <= 0 && blocks == 0 {
            let rows = if ply % 2 == 0 {
                self.odd_rows
            } else {
                !self.odd_rows
            };
            return Some((
                self.worth(own, taken, rows) - self.worth(other, taken, !rows),
                0,
            ));
        }

        let key = own + taken + self.bottom;
        let hash = (key as u64 ^ ((key >> 64) as u64).wrapping_mul(0x1_0000_01b3))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let index = (hash >> (64 - TABLE_BITS)) as usize;
        let known = Some(self.table[index]).filter(|entry| entry.key == key);
        match known.filter(|entry| entry.depth >= depth) {
            Some(entry) if entry.low >= beta || entry.low == entry.high => {
                return Some((entry.low, entry.column));
            }
            Some(entry) if entry.high <= alpha => return Some((entry.high, entry.column)),
            _ => {}
        }
        let mut columns =
            Vec::from_iter((0..self.width).filter(|&column| moves & self.column(column) != 0));
        let is_known = |column| known.is_some_and(|entry| entry.column == column);
        columns.sort_by_key(|&column| (!is_known(column), (2 * column + 1).abs_diff(self.width)));

        let (first_alpha, mut best) = (alpha, (-WIN, columns[0]));
        for column in columns {
            // A forced move costs no depth.
            let (after, left) = (
                taken | moves & self.column(column),
                depth - i32::from(blocks == 0),
            );
            let worth = -self.search(other, after, left, -beta, -alpha)?.0;
            if worth > best.0 {
                (best, alpha) = ((worth, column), alpha.max(worth));
            }
            if alpha >= beta {
                break;
            }
        }
        self.table[index] = Entry {
            key,
            low: if best.0 > first_alpha { best.0 } else { -WIN },
            high: if best.0 < beta { best.0 } else { WIN },
            depth,
            column: best.1,
        };
        Some(best)
    }
}

fn main() -> anyhow::Result<()> {
    let [_, width, height, seconds] = &Vec::from_iter(env::args())[..] else {
        anyhow::bail!("usage: alpha_beta WIDTH HEIGHT SECONDS");
    };
    let board = c4_reader::AnyBoard::new(width.parse()?, height.parse()?)?;
    let (width, height) = (u32::from(board.width()), u32::from(board.height()));
    let bottom: u128 = (0..width).map(|column| 1 << (column * (height + 1))).sum();
    let mut bot = Bot {
        width,
        height,
        bottom,
        all: (bottom << height) - bottom,
        odd_rows: (0..height).step_by(2).map(|row| bottom << row).sum(),
        table: vec![Entry::default(); 1 << TABLE_BITS],
        end: Instant::now(),
        nodes: 0,
    };
    for line in io::stdin().lines() {
        bot.end = Instant::now() + Duration::try_from_secs_f64(seconds.parse()?)?;
        let position = c4_reader::notation::AnyNotation::new(board)
            .read_game(&line?)?
            .position();
        let own = position.stones(position.to_move());
        let taken = own | position.stones(position.to_move().opponent());
        let depths = 1..=i32::from(board.cells() - position.ply());
        let deepest = depths
            .map_while(|depth| bot.search(own, taken, depth, -WIN, WIN))
            .last();
        let any = (0..width).find(|&column| position.play(column as u8).is_ok());
        println!(
            "{}",
            deepest
                .map(|(_, column)| column)
                .or(any)
                .unwrap_or_default()
                + 1
        );
    }
    Ok(())
}
