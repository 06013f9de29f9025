//! The opponent of every front end: a level, its random choices, and what it has thought so far.

use crate::{
    Analysis, Bitboard, Choice, Goal, Level, PositionOf, Query, Score, SearchError, Tables, Values,
    analysis::findings::Findings, search::tester::SCRATCH_WORDS,
};
use fastrand::Rng;

/// A player that a game can ship. It gives a legal move however little it has thought.
///
/// The same level and seed give the same moves in every language, as long as they are
/// [proven](Choice::proven).
///
/// ```
/// use c4_reader::{Board, Opponent, Position, Search};
/// use std::time::{Duration, Instant};
///
/// let (mut memory, mut tree) = (vec![0; 1 << 16], vec![0; 1 << 14]);
/// let mut search = Search::new(&mut memory);
/// let mut opponent = Opponent::new("2.5".parse()?, 7);
/// let position = Position::from_moves(Board::STANDARD, "4453")?;
/// for _frame in 0..10 {
///     let (time, began) = (Duration::from_millis(2), Instant::now());
///     let analysis = opponent.analysis(&position);
///     search.using(&()).analyse(analysis, time, &|| began.elapsed(), &mut tree)?;
/// }
/// position.play(opponent.play(&position).unwrap().column)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Opponent {
    level: Level,
    /// It gives one number for each move.
    random: Rng,
    analysis: Option<Analysis>,
}

impl Opponent {
    /// A player of this level. The seed is any number, and picks among the moves that the level might play.
    pub fn new(level: Level, seed: u64) -> Self {
        Self {
            level,
            random: Rng::with_seed(seed),
            analysis: None,
        }
    }

    /// What it knows of `position`, for a search to [work on](Query::analyse). It is kept until the
    /// opponent is asked about another position.
    pub fn analysis<B: Bitboard>(&mut self, position: &PositionOf<B>) -> &mut Analysis {
        self.analysis
            .take_if(|known| known.position() != position.to_any());
        // It is filled in where it lies, since a copy would take 2 KiB of a chip's stack.
        let is_new = self.analysis.is_none();
        let blank = || Analysis::blank(position, goal(self.level), Values::Scores);
        let analysis = self.analysis.get_or_insert_with(blank);
        if is_new {
            analysis.start(position);
        }
        analysis
    }

    /// Its move, by what it knows of `position`; `None` only if the game is over.
    pub fn play<B: Bitboard>(&mut self, position: &PositionOf<B>) -> Option<Choice> {
        self.analysis(position);
        let findings = &self.analysis.as_ref()?.findings;
        choose(findings, self.level, || self.random.u64(..))
    }

    /// Its move, for a caller that has the score of each column, with `None` for a full one.
    pub fn play_by_scores<B: Bitboard>(
        &mut self,
        position: &PositionOf<B>,
        scores: &[Option<Score>],
    ) -> Option<u8> {
        self.level.choose(position, scores, self.random.u64(..))
    }
}

/// What a level must know. The perfect one need not know how bad the other moves are.
fn goal(level: Level) -> Goal {
    if level == Level::PERFECT {
        Goal::BestMoves
    } else {
        Goal::Columns
    }
}

#[inline(never)]
fn choose(findings: &Findings, level: Level, random: impl FnOnce() -> u64) -> Option<Choice> {
    let column = level.draw(findings.moves()?, random())?;
    let proven = findings.is_proven() || findings.is_best(column);
    Some(Choice { column, proven })
}

impl<T: Tables + ?Sized, B: Bitboard> Query<'_, T, B> {
    /// The first move of an [`Opponent`], in one call and with no memory but the search's. Running out of
    /// budget is no error: estimates then stand in for the scores, and even level 5 may err.
    ///
    /// ```
    /// use c4_reader::{Board, Level, Position, Search};
    ///
    /// let mut memory = [0; 4096];
    /// let mut search = Search::new(&mut memory);
    /// search.set_budget(Some(10_000));
    /// // Every level takes a win that is on the board.
    /// let position = Position::from_moves(Board::STANDARD, "121212")?;
    /// let level = Level::new(1).unwrap();
    /// assert_eq!(search.using(&()).move_at_level(&position, level, 7)?, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn move_at_level(
        mut self,
        position: &PositionOf<B>,
        level: Level,
        seed: u64,
    ) -> Result<u8, SearchError> {
        let mut column = Err(SearchError::GameOver);
        Findings::with(position, goal(level), Values::Scores, &mut |findings| {
            column = self.prove_and_count(findings).and_then(|nodes| {
                self.rate_after(findings, nodes);
                let choice = choose(findings, level, || Rng::with_seed(seed).u64(..));
                Ok(choice.ok_or(SearchError::GameOver)?.column)
            });
        });
        column
    }

    #[inline(always)]
    fn rate_after(&mut self, findings: &mut Findings, nodes: u64) {
        #[cfg(feature = "network")]
        if let Some(network) = findings.known_to(self.network) {
            return findings.rate_by_network_after(network, nodes);
        }
        match self.tester.scratch().get_mut(..SCRATCH_WORDS) {
            Some(tree) => findings.rate_after::<B>(nodes, tree),
            None => in_its_own_frame(|| findings.rate_after::<B>(nodes, &mut [0; SCRATCH_WORDS])),
        }
    }
}

/// Keeps what `work` has on the stack out of the caller's frame.
#[inline(never)]
fn in_its_own_frame(work: impl FnOnce()) {
    work();
}
