//! `export`: every unfinished position that play can reach at a ply, with its value, as CSV. Each
//! position comes once, named by the first game in dictionary order that leads to it.

use crate::{
    console::note,
    solver::{self, Solver},
};
use anyhow::{Context, Result, ensure};
use c4_reader::{Board, Player, Position, Values};
use std::{
    collections::HashSet,
    io::{self, BufWriter, Write},
};

/// The most positions that may have to be remembered. They take up to about 1 GB.
const MOST_POSITIONS: f64 = 64e6;

#[derive(clap::Args)]
#[group(id = "export")]
pub struct Args {
    /// The number of stones on the board; at most 13 on 7x6
    #[arg(long, value_name = "N")]
    ply: u8,
    /// Give only win, draw or loss, without the score
    #[arg(short, long)]
    weak: bool,
    #[command(flatten)]
    solver: solver::Args,
}

pub fn run(args: Args) -> Result<()> {
    args.solver.with_solver(|solver| {
        let (board, ply) = (solver.notation.board, args.ply);
        ensure!(
            ply <= board.cells(),
            "a game on {board} has no ply {ply}; the last is {}",
            board.cells()
        );
        let last = last_ply(board);
        ensure!(
            ply <= last,
            "{board} has too many positions up to ply {ply} to list them; export goes up to ply \
             {last} on this board, and `batch` answers chosen positions of any ply"
        );
        if !args.weak && solver.holds(ply) == Some(Values::Outcomes) {
            note(format_args!(
                "{} holds no scores, so each is searched for; --weak is much faster.",
                solver.source
            ));
        }
        let mut walk = Walk {
            args: &args,
            out: BufWriter::new(io::stdout().lock()),
            seen: HashSet::new(),
            moves: Vec::new(),
        };
        let score = if args.weak { "" } else { ",score" };
        writeln!(walk.out, "moves,outcome{score}")?;
        walk.visit(solver, Position::new(board))?;
        Ok(walk.out.flush()?)
    })
}

/// The last ply up to which the positions surely fit. Every balanced colouring of every profile is
/// counted, reachable or not.
fn last_ply(board: Board) -> u8 {
    let mut profiles = vec![0.0; usize::from(board.cells()) + 1];
    profiles[0] = 1.0;
    for _ in 0..board.width() {
        for ply in (0..profiles.len()).rev() {
            let lowest = ply.saturating_sub(board.height().into());
            profiles[ply] = profiles[lowest..=ply].iter().sum();
        }
    }
    let (mut colourings, mut total) = (1.0, 1.0);
    for ply in 1..=board.cells() {
        // From (n-1 choose (n-1)/2) to (n choose n/2).
        colourings *= f64::from(ply) / f64::from(ply.div_ceil(2));
        total += colourings * profiles[usize::from(ply)];
        if total > MOST_POSITIONS {
            return ply - 1;
        }
    }
    board.cells()
}

struct Walk<'a, W> {
    args: &'a Args,
    out: W,
    seen: HashSet<u64>,
    moves: Vec<u8>,
}

impl<W: Write> Walk<'_, W> {
    fn visit(&mut self, solver: &mut Solver, position: Position) -> Result<()> {
        // Adding a column's stones to its run of occupied cells loses nothing and carries no
        // further than the spare bit above it.
        let first = position.stones(Player::First);
        let key = first + (first | position.stones(Player::Second));
        let room = self.seen.try_reserve(1);
        room.context("out of memory; export an earlier ply")?;
        if position.is_over() || !self.seen.insert(key) {
            return Ok(());
        }
        if position.ply() == self.args.ply {
            return self.write_row(solver, &position);
        }
        for column in 0..position.board().width() {
            if let Ok(child) = position.play(column) {
                self.moves.push(column);
                self.visit(solver, child)?;
                self.moves.pop();
            }
        }
        Ok(())
    }

    fn write_row(&mut self, solver: &mut Solver, position: &Position) -> Result<()> {
        let value = solver.value(position, self.args.weak)?;
        let (moves, outcome) = (solver.notation.write(&self.moves), value.outcome());
        match value.score() {
            Some(score) => writeln!(self.out, "{moves},{outcome},{score}")?,
            None => writeln!(self.out, "{moves},{outcome}")?,
        }
        // Searched rows come slowly, and should not wait for a buffer to fill.
        if std::mem::take(&mut solver.searched) {
            self.out.flush()?;
        }
        Ok(())
    }
}
