//! The solver of Böck's paper (arXiv 2507.05267), as a reference and a baseline: one BDD a ply,
//! images forwards, pre-images backwards. It shares no code with the builder.
//!
//! The encoding is the compressed one. A column has `height + 1` variables: the colours of its
//! stones (true for the first player), then one true marker. Each variable has two adjacent copies,
//! for even and for odd plies, so the copy also tells who is to move.

use c4_reader::{Board, Outcome, Player, Position};
use oxidd::{
    BooleanFunction, BooleanFunctionQuant, BooleanOperator, Manager, ManagerRef,
    bdd::{BDDFunction as Bdd, BDDManagerRef},
    util::AllocResult,
};

/// Room for boards up to 6x5. Only the part in use takes memory.
const NODES: usize = 1 << 28;

/// The reachable positions of one ply, by their outcome for the side to move.
struct Outcomes {
    won: Bdd,
    drawn: Bdd,
    lost: Bdd,
}

/// A solved board.
pub struct Solution {
    game: Game,
    plies: Vec<Outcomes>,
}

/// Solves a board on `threads` threads. It fails if the nodes run out.
pub fn solve(board: Board, threads: u32) -> AllocResult<Solution> {
    let game = Game::new(board, threads);
    let moves = [game.moves(0)?, game.moves(1)?];
    let variables = [game.variables(0)?, game.variables(1)?];
    let fours = [game.fours(0)?, game.fours(1)?];
    // From a set in one copy, the relation leads to the other copy, forwards or backwards.
    let across = |set: &Bdd, moves, side: usize| {
        set.apply_exists(BooleanOperator::And, moves, &variables[side])
    };

    let mut forward = Vec::new();
    let mut reached = game.start()?;
    for ply in 0..=board.cells() {
        let side = usize::from(ply % 2);
        // The set of all finished games is too large to build, so lines go one at a time.
        let unfinished = (fours[side].iter()).try_fold(reached.clone(), |s, f| without(&s, f))?;
        let next = across(&unfinished, &moves[side], side)?;
        forward.push((reached, unfinished));
        reached = next;
        game.collect_garbage();
    }

    let mut plies = Vec::<Outcomes>::new();
    while let Some((reached, unfinished)) = forward.pop() {
        let side = forward.len() % 2;
        let (won, drawn) = match plies.last() {
            None => (game.constant(false), unfinished),
            Some(next) => {
                let won = across(&next.lost, &moves[side], 1 - side)?.and(&unfinished)?;
                let saved = across(&next.drawn, &moves[side], 1 - side)?.and(&unfinished)?;
                let drawn = without(&saved, &won)?;
                (won, drawn)
            }
        };
        let lost = without(&without(&reached, &won)?, &drawn)?;
        plies.push(Outcomes { won, drawn, lost });
        game.collect_garbage();
    }
    plies.reverse();
    Ok(Solution { game, plies })
}

impl Solution {
    /// The outcome for the side to move, or `None` if no game reaches the position.
    pub fn outcome(&self, position: &Position) -> Option<Outcome> {
        let side = usize::from(position.ply() % 2);
        let values = self.game.slots().map(|(column, row)| {
            let value = match position.cell(column, row) {
                Some(player) => player == Player::First,
                None => row == 0 || position.cell(column, row - 1).is_some(),
            };
            (self.game.variable(side, column, row), value)
        });
        let Outcomes { won, drawn, lost } = &self.plies[usize::from(position.ply())];
        let sets = [
            (won, Outcome::Win),
            (drawn, Outcome::Draw),
            (lost, Outcome::Loss),
        ];
        (sets.into_iter()).find_map(|(set, outcome)| set.eval(values.clone()).then_some(outcome))
    }
}

fn without(set: &Bdd, other: &Bdd) -> AllocResult<Bdd> {
    other.imp_strict(set)
}

/// The rules as BDDs. A `side` is the copy in which the first (0) or second (1) player is to move.
struct Game {
    board: Board,
    manager: BDDManagerRef,
}

impl Game {
    fn new(board: Board, threads: u32) -> Self {
        let cache = 1 << (board.cells() - board.cells() / 5).clamp(10, 24);
        let manager = oxidd::bdd::new_manager(NODES, cache, threads);
        let game = Self { board, manager };
        let variables = 2 * game.slots().count() as u32;
        (game.manager).with_manager_exclusive(|manager| manager.add_vars(variables));
        game
    }

    fn start(&self) -> AllocResult<Bdd> {
        self.all(
            self.slots()
                .map(|(column, row)| self.literal(0, column, row, row == 0)),
        )
    }

    fn variables(&self, side: usize) -> AllocResult<Bdd> {
        self.all(
            self.slots()
                .map(|(column, row)| self.literal(side, column, row, true)),
        )
    }

    /// The relation between a position with `side` to move and those one move later.
    fn moves(&self, side: usize) -> AllocResult<Bdd> {
        let mut cells = self.slots().filter(|&(_, row)| row < self.board.height());
        cells.try_fold(self.constant(false), |moves, (played, marker)| {
            let terms = self.slots().map(|(column, row)| {
                let literal = |side, value| self.literal(side, column, row, value);
                if column != played || row < marker {
                    return literal(0, true)?.equiv(&literal(1, true)?);
                }
                let after = row == marker + 1 || (row == marker && side == 0);
                literal(side, row == marker)?.and(&literal(1 - side, after)?)
            });
            moves.or(&self.all(terms)?)
        })
    }

    /// For each line, the positions with `side` to move in which the opponent holds it.
    fn fours(&self, side: usize) -> AllocResult<Vec<Bdd>> {
        let stone = |(column, row): (u8, u8)| {
            let above =
                (row + 1..=self.board.height()).map(|r| self.literal(side, column, r, false));
            without(
                &self.literal(side, column, row, side == 1)?,
                &self.all(above)?,
            )
        };
        let line = |(column, row): (u8, u8), (right, up): (u8, i8)| {
            let cell = |i: u8| Some((column + right * i, row.checked_add_signed(up * i as i8)?));
            (0..4)
                .map(|i| cell(i).filter(|&(column, row)| self.board.bit(column, row) != 0))
                .collect::<Option<Vec<_>>>()
        };
        (self.slots())
            .flat_map(|cell| [(0, 1), (1, 0), (1, 1), (1, -1)].map(|step| line(cell, step)))
            .flatten()
            .map(|cells| self.all(cells.into_iter().map(stone)))
            .collect()
    }

    /// The column and row of every variable, in their order.
    fn slots(&self) -> impl Iterator<Item = (u8, u8)> + Clone + use<> {
        let height = self.board.height();
        (0..self.board.width()).flat_map(move |column| (0..=height).map(move |row| (column, row)))
    }

    fn variable(&self, side: usize, column: u8, row: u8) -> u32 {
        2 * u32::from(column * (self.board.height() + 1) + row) + side as u32
    }

    fn literal(&self, side: usize, column: u8, row: u8, value: bool) -> AllocResult<Bdd> {
        let variable = self.variable(side, column, row);
        self.manager.with_manager_shared(|manager| {
            if value {
                Bdd::var(manager, variable)
            } else {
                Bdd::not_var(manager, variable)
            }
        })
    }

    fn all(&self, mut terms: impl Iterator<Item = AllocResult<Bdd>>) -> AllocResult<Bdd> {
        terms.try_fold(self.constant(true), |all, term| all.and(&term?))
    }

    fn constant(&self, value: bool) -> Bdd {
        (self.manager).with_manager_shared(|m| if value { Bdd::t(m) } else { Bdd::f(m) })
    }

    fn collect_garbage(&self) {
        self.manager.with_manager_shared(|manager| manager.gc());
    }
}
