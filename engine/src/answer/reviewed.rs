//! Explanations and reviews within what is left of a time.

use crate::{
    AnyPosition, AnySolver, Error, PartialReview, ReviewedMoveOf, Verdict, explain::Explanation,
};
use std::time::{Duration, Instant};

/// A review that explains keeps one part in this many of its time for that.
const EXPLAINING_SHARE: u32 = 4;

/// Explains a position, or a move in it. `None` if that takes longer than `time`.
pub fn explain_within(
    solver: &mut AnySolver,
    position: &AnyPosition,
    column: Option<u8>,
    time: Option<Duration>,
) -> Result<Option<Explanation<u128>>, Error> {
    let limit = solver.time_limit();
    solver.set_time_limit(time);
    let explained = match column {
        Some(column) => solver.explain_move(position, column),
        None => solver.explain(position),
    };
    solver.set_time_limit(limit);
    match explained {
        Err(Error::OutOfTime) => Ok(None),
        explained => explained.map(Some),
    }
}

/// A game with as much of its review as the time allowed.
pub struct Reviewed {
    pub game: Vec<u8>,
    pub review: PartialReview<u128>,
    /// Whether it had a time.
    pub is_timed: bool,
    /// If they were asked for, one for each move of the review. Only mistakes have any.
    pub explanations: Option<Vec<Option<Explanation<u128>>>>,
}

impl Reviewed {
    pub fn find(
        solver: &mut AnySolver,
        game: &[u8],
        time: Option<Duration>,
        explains: bool,
    ) -> Result<Self, Error> {
        let began = Instant::now();
        let review = match time {
            Some(time) if explains => solver.review_within(game, time - time / EXPLAINING_SHARE)?,
            Some(time) => solver.review_within(game, time)?,
            None => solver.review(game)?.into(),
        };
        let mut explain = |reviewed: &ReviewedMoveOf<u128>| {
            if reviewed.verdict != Verdict::Mistake {
                return Ok(None);
            }
            let left = time.map(|time| time.saturating_sub(began.elapsed()));
            explain_within(solver, &reviewed.position, Some(reviewed.column), left)
        };
        let mut explanations = None;
        if explains {
            // The last mistakes matter most, and take the least time.
            let last_first = review.moves.iter().rev().map(&mut explain);
            explanations
                .insert(last_first.collect::<Result<Vec<_>, _>>()?)
                .reverse();
        }
        Ok(Self {
            game: game.to_vec(),
            review,
            is_timed: time.is_some(),
            explanations,
        })
    }
}

/// How one side has played, over any number of games.
#[derive(Clone, Copy, Default)]
pub struct SideSummary {
    /// The games that it has won, on the board or by the other side's resignation.
    pub wins: u64,
    /// Its moves that were judged, and how many got each verdict.
    pub moves: u64,
    pub best: u64,
    pub slower: u64,
    pub mistakes: u64,
    /// Its mistakes that were the last of their game.
    pub deciding_mistakes: u64,
}

/// The first player's summary, and the second's.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub games: u64,
    pub sides: [SideSummary; 2],
}

impl Summary {
    /// Adds a game, which a side may have `resigned`.
    pub fn add(&mut self, review: &PartialReview<u128>, resigned: Option<crate::Player>) {
        self.games += 1;
        if let Some(winner) = review
            .end
            .winner()
            .or(resigned.map(|loser| loser.opponent()))
        {
            self.sides[winner as usize].wins += 1;
        }
        for reviewed in &review.moves {
            let side = &mut self.sides[reviewed.position.to_move() as usize];
            side.moves += 1;
            match reviewed.verdict {
                Verdict::Best => side.best += 1,
                Verdict::Mistake => side.mistakes += 1,
                _ => side.slower += 1,
            }
        }
        if let Some(deciding) = review.deciding_move() {
            self.sides[deciding.position.to_move() as usize].deciding_mistakes += 1;
        }
    }
}
