//! All positions of each ply, finished games included. Their values play no part, so they are
//! counted before the solve.
//!
//! `c4-count` does that quickly for the plain lines, which misère has too. For other lines, a
//! colouring is a position if it has a *last move*: a top stone of the side that moved last, without
//! which alternating play reaches the colouring and it holds no line. Each top stone gives a set, as
//! in the [tally](super::Tally), and one walk counts their union.

use super::{
    lines::{LineMasks, LineSet, Lines},
    loops::Loops,
    reached::Reached,
    truth_table::{NodeTables, TruthTable},
};
use crate::{
    Error, Options, count,
    diagram::{NEUTRAL, Node, Ref, edges},
    geometry::{Geometry, Profile},
    solve::Stepper,
    threads::in_order,
};
use c4_reader::{Rules, format::Bitboard};

/// Refuses a census of a board that has more lines than a [`LineSet`] holds.
pub fn check_lines(options: &Options) -> Result<(), Error> {
    let lines = || Geometry::new(options.board).lines.len();
    if options.has_census() && lines() > LineSet::BITS as usize {
        return Err(Error::TooManyLines(options.board));
    }
    Ok(())
}

/// The number of positions of each ply.
pub fn totals(options: &Options) -> Result<Vec<u64>, Error> {
    if options.board.rules().with_misere(false) == Rules::PLAIN {
        by_sweep(options)
    } else {
        by_walk(options)
    }
}

/// Counts with `c4-count`, which knows only the plain lines.
fn by_sweep(options: &Options) -> Result<Vec<u64>, Error> {
    let limits = count::Limits {
        memory: options.memory_limit(),
        threads: options.threads,
    };
    let totals = count::Grid::new(options.board.width(), options.board.height())
        .and_then(|grid| count::totals_by_ply(grid, limits))
        .map_err(Error::Census)?;
    let narrow = |total| u64::try_from(total).map_err(|_| Error::Census(count::Error::Overflow));
    totals.into_iter().map(narrow).collect()
}

/// Counts under any rules, profile by profile.
fn by_walk(options: &Options) -> Result<Vec<u64>, Error> {
    let geometry = &options.geometry()?;
    let counter = |_| Counter {
        stepper: Stepper::new(geometry, options.values, !options.portable),
        loops: Loops::new(!options.portable),
        masks: LineMasks::default(),
        node_tables: Vec::new(),
    };
    let mut counters = Vec::from_iter((0..options.threads.get()).map(counter));
    let steppers = counters.iter_mut().map(|counter| &mut counter.stepper);
    let reached = Reached::new(geometry, steppers.collect(), |_| {});
    // The empty board has no last move.
    let mut totals = vec![1];
    for ply in 1..=geometry.board.cells() {
        let mut total = 0;
        in_order(
            &mut counters,
            &geometry.canonical_profiles(ply),
            |counter, profile| {
                if options.is_stopped() {
                    return Err(Error::Stopped);
                }
                let is_symmetric = geometry.mirror(profile) == profile;
                let images = if is_symmetric { 1 } else { 2 };
                Ok(images * counter.count(geometry, &reached, profile))
            },
            |count| {
                total += count;
            },
        )?;
        totals.push(total);
    }
    Ok(totals)
}

/// One thread's memory for counting.
struct Counter<'a> {
    stepper: Stepper<'a>,
    loops: Loops,
    masks: LineMasks,
    node_tables: Vec<NodeTables>,
}

/// What does not change about one last move during a walk.
struct LastMove<'a> {
    /// The lines through its stone, which it may complete.
    own_lines: LineSet,
    /// The level of each first variable in the diagram of what it reaches, and the tables below.
    levels: Vec<&'a [Node]>,
    tables: &'a NodeTables,
}

/// A last move that the variables assigned so far leave possible.
#[derive(Clone, Copy)]
struct Candidate {
    /// Its place among the last moves.
    index: usize,
    /// Where the walk is in the diagram of what it reaches.
    reference: Ref,
    /// The place on the stack of the assignments that complete no line, other than its own lines.
    open: usize,
}

struct UnionWalk<'a> {
    lines: &'a Lines<'a>,
    last_moves: Vec<LastMove<'a>>,
    loops: Loops,
    /// Two stacks. Each depth pushes its candidates, and their tables if a mask was applied.
    candidates: Vec<Candidate>,
    tables: Vec<TruthTable>,
}

impl Counter<'_> {
    /// The positions of a profile that has at least one stone.
    fn count(&mut self, geometry: &Geometry, reached: &Reached, profile: Profile) -> u64 {
        let sets = reached.by_last_move(geometry, &mut self.stepper, profile);
        let lines = Lines::new(geometry, profile, &mut self.masks);
        let mut walk = UnionWalk {
            lines: &lines,
            last_moves: Vec::new(),
            loops: lines.loops(self.loops),
            candidates: Vec::new(),
            tables: Vec::new(),
        };
        self.node_tables
            .resize_with(self.node_tables.len().max(sets.len()), NodeTables::default);
        for (index, ((variable, set), tables)) in sets.iter().zip(&mut self.node_tables).enumerate()
        {
            tables.fill(set, &lines.last, |terminal| terminal == 0);
            let own_lines = lines.through(*variable);
            let levels = (lines.depths.iter()).map(|depth| set.nodes_of(depth.variable));
            walk.last_moves.push(LastMove {
                own_lines,
                levels: levels.collect(),
                tables,
            });
            walk.tables.push(lines.open_at_first(own_lines, self.loops));
            walk.candidates.push(Candidate {
                index,
                reference: set.root,
                open: index,
            });
        }
        lines.colourings(walk.visit(0, 0, [!0; 2]))
    }
}

impl UnionWalk<'_> {
    /// Counts below the `depth` variables assigned so far, for the candidates from `first` on.
    /// `alive` has the lines in which each side has all of those variables.
    fn visit(&mut self, depth: usize, first: usize, alive: [LineSet; 2]) -> u64 {
        let Some(lines) = self.lines.depths.get(depth) else {
            return self.count_union(first);
        };
        let (end, tables) = (self.candidates.len(), self.tables.len());
        let mut count = 0;
        for side in [0, 1] {
            for at in first..end {
                self.follow(self.candidates[at], depth, side, alive[side]);
            }
            if self.candidates.len() > end {
                let mut alive = alive;
                alive[1 - side] &= !lines.through;
                count += self.visit(depth + 1, end, alive);
            }
            self.candidates.truncate(end);
            self.tables.truncate(tables);
        }
        count
    }

    /// Pushes what becomes of a candidate if `side` has the variable at `depth`, unless that rules
    /// it out.
    fn follow(&mut self, mut candidate: Candidate, depth: usize, side: usize, alive: LineSet) {
        let (last_move, lines) = (&self.last_moves[candidate.index], &self.lines.depths[depth]);
        let others = alive & !last_move.own_lines;
        candidate.reference = edges(last_move.levels[depth], candidate.reference)[side];
        if candidate.reference == NEUTRAL || others & lines.complete != 0 {
            return;
        }
        for line in (others & lines.masking).bits() {
            let (mut narrower, mask) = (TruthTable::FULL, self.lines.masks[line as usize]);
            (self.loops.intersect)(&mut narrower, &self.tables[candidate.open], &mask[side]);
            candidate.open = self.tables.len();
            self.tables.push(narrower);
        }
        self.candidates.push(candidate);
    }

    fn count_union(&self, first: usize) -> u64 {
        let mut union = TruthTable([0; _]);
        for candidate in &self.candidates[first..] {
            let reached = self.last_moves[candidate.index]
                .tables
                .get(candidate.reference);
            let words = self.tables[candidate.open].0.iter().zip(&reached.0);
            for (word, (open, reached)) in union.0.iter_mut().zip(words) {
                *word |= open & reached;
            }
        }
        (self.loops.count)(&union, &union)
    }
}

#[test]
fn the_walk_equals_the_sweep() {
    for board in ["4x4", "5x4", "4x6", "6x4"] {
        let options = Options::new(board.parse().unwrap());
        assert_eq!(by_walk(&options).unwrap(), by_sweep(&options).unwrap());
    }
}
