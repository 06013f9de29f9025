//! Samples from the games that the network's search plays against itself, on a board that has no table.
//!
//! A game goes on until the search proves its outcome. Each position then learns a blend of what the search
//! said of it and of what became of the game (TD(λ)), and which moves the search spent its time on.

use crate::sample::{Chances, PerColumn, Sample, draw, safe_columns};
use anyhow::{Context, Result};
use c4_reader::{
    AnyBoard, AnyPosition, AnySearch, Network,
    internal::{BestFirst, CellFacts, Graph, RawPosition, Record, merit},
};
use fastrand::Rng;
use std::cell::Cell;

/// The share of a position's label that comes from the next position, if the best move led there.
const LAMBDA: f32 = 0.75;

/// Each move of the root gets this share of an even split of the visits, so that none is overlooked for good.
const LEAST_SHARE: f32 = 0.2;

/// The chance of a move other than the best, and the same for a side that expects more than `FAR_AHEAD` points.
const STRAYS: f32 = 0.08;
const STRAYS_WHEN_AHEAD: f32 = 0.3;
const FAR_AHEAD: f32 = 0.9;

/// The chance that a game goes on for another move once its outcome is proven.
const GOES_ON: f32 = 0.8;

/// Plays games on one board.
pub struct Player<'a> {
    pub board: AnyBoard,
    pub network: Network<'a>,
    /// Those of each move.
    pub visits: u32,
    pub prover: AnySearch<'a>,
    pub graph: Vec<Cell<u64>>,
}

/// What the search made of a position.
struct Thought {
    position: AnyPosition,
    chances: Chances,
    moves: PerColumn,
    /// Whether the rest of the game says something about it: it is not proven, and the best move was played.
    learns_from_next: bool,
}

impl Player<'_> {
    /// Plays one game.
    pub fn play(&mut self, random: &mut Rng, samples: &mut Vec<Sample>) -> Result<()> {
        let mut facts = CellFacts::default();
        facts.describe(self.board.geometry());
        // Most games begin as those of a match do, and some stray further.
        let opening = if random.bool() {
            random.u8(0..5)
        } else {
            random.u8(2..14)
        };
        let (mut position, mut thoughts) = (AnyPosition::new(self.board), Vec::new());
        loop {
            let safe = safe_columns(&position.raw());
            let column = match safe[..] {
                [] => break,
                [only] => only,
                _ if position.ply() < opening => safe[random.usize(..safe.len())],
                _ => {
                    let (records, is_solved) = self.search(&facts, &position.raw())?;
                    let record = |column: u8| records[usize::from(column)].expect("it is safe");
                    let best = safe.iter().copied().max_by_key(|&c| merit(&record(c)));
                    let best = best.expect("there are several");
                    let estimate = record(best).estimate;
                    let is_ahead = estimate.points() > FAR_AHEAD;
                    let strays = random.f32() < if is_ahead { STRAYS_WHEN_AHEAD } else { STRAYS };
                    let weight = |column| (record(column).visits as f32 + 1.0).sqrt();
                    let column = if strays {
                        draw(random, &safe, weight)
                    } else {
                        best
                    };
                    thoughts.push(Thought {
                        position,
                        chances: [estimate.win(), estimate.loss()],
                        moves: liking(&records, record(best), is_solved),
                        learns_from_next: column == best && !is_solved,
                    });
                    if is_solved && random.f32() > GOES_ON {
                        break;
                    }
                    column
                }
            };
            position = position.play(column)?;
        }
        label(&thoughts, samples);
        Ok(())
    }

    /// The record of each safe move, and whether the outcome is known.
    fn search(
        &mut self,
        facts: &CellFacts<u128>,
        position: &RawPosition<u128>,
    ) -> Result<(Vec<Option<Record>>, bool)> {
        let shape = facts.shape(position.board).context("no such board")?;
        Graph::claim(&self.graph, 0, 0);
        let search = BestFirst::new(self.network, shape, position, &self.graph);
        let mut search = search.context("the graph has no room")?;
        search.least_share = LEAST_SHARE;
        let mut prover = |position: &RawPosition<u128>, target, nodes| {
            self.prover.using(&()).test(position, target, nodes).ok()?
        };
        for _ in 0..self.visits {
            if search.is_solved() || !search.visit(Some(&mut prover)) {
                break;
            }
        }
        let records = (0..self.board.width()).map(|column| search.record(column));
        Ok((records.collect(), search.is_solved()))
    }
}

/// How much the network should like each column: by the visits that it drew beyond those which all get.
fn liking(records: &[Option<Record>], best: Record, is_solved: bool) -> PerColumn {
    let visits: u32 = records.iter().flatten().map(|record| record.visits).sum();
    let given = LEAST_SHARE * visits as f32 / records.len() as f32;
    let mut moves = PerColumn::default();
    for (weight, record) in moves.iter_mut().zip(records) {
        *weight = match record {
            Some(record) if record.bounds.high().get() < 0 => 0.0,
            Some(record) if is_solved => f32::from(record.bounds.low() == best.bounds.low()),
            Some(record) => (record.visits as f32 - given).max(0.0),
            None => 0.0,
        };
    }
    moves
}

/// Works back from the end of a game.
fn label(thoughts: &[Thought], samples: &mut Vec<Sample>) {
    let mut next: Option<(AnyPosition, Chances)> = None;
    for thought in thoughts.iter().rev() {
        let mut chances = thought.chances;
        if let Some((later, mut sequel)) = next.filter(|_| thought.learns_from_next) {
            if later.to_move() != thought.position.to_move() {
                sequel.reverse();
            }
            chances = [0, 1].map(|i| (1.0 - LAMBDA) * chances[i] + LAMBDA * sequel[i]);
        }
        samples.push(Sample::new(&thought.position, chances, thought.moves));
        next = Some((thought.position, chances));
    }
}

#[test]
fn a_label_takes_from_the_next_position_for_the_right_side_and_not_past_a_stray_move() {
    let thought = |moves, chances, learns_from_next| Thought {
        position: AnyPosition::from_moves(AnyBoard::STANDARD, moves).unwrap(),
        chances,
        moves: PerColumn::default(),
        learns_from_next,
    };
    let game = [
        thought("", [0.5, 0.5], false),
        thought("4", [0.0, 0.0], true),
        thought("444", [0.0, 0.0], true),
        thought("4444", [1.0, 0.0], false),
    ];
    let mut samples = Vec::new();
    label(&game, &mut samples);
    let labels = Vec::from_iter(samples.iter().rev().map(|sample| sample.chances));
    assert_eq!(
        labels,
        [
            [0.5, 0.5],
            [0.0, LAMBDA * LAMBDA],
            [0.0, LAMBDA],
            [1.0, 0.0]
        ]
    );
}
