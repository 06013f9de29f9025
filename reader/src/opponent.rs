//! The opponent of every front end: a level, its random choices, and what it has thought so far.

use crate::{
    Analysis, AnyPosition, Bitboard, Choice, Goal, Level, PositionOf, Query, Score, SearchError,
    Tables, Values,
    analysis::findings::Findings,
    review::Evaluator,
    search::tester::SCRATCH_WORDS,
    tricky::{self, Noted, Style},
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
    is_tricky: bool,
    /// The position in which it has last sought a trap, and the column that it found.
    trap: Option<(AnyPosition, u8)>,
}

impl Opponent {
    /// The words of notes for [`seek_trap`](Self::seek_trap).
    pub const TRAP_NOTES: usize = 1 << 14;

    /// A player of this level. The seed is any number, and picks among the moves that the level might play.
    pub fn new(level: Level, seed: u64) -> Self {
        Self {
            level,
            random: Rng::with_seed(seed),
            analysis: None,
            is_tricky: false,
            trap: None,
        }
    }

    /// A player that keeps the outcome, and makes an error of the other side likeliest. It plays as level 5
    /// where it has not [sought a trap](Self::seek_trap), and where it wins.
    pub fn tricky(seed: u64) -> Self {
        Self {
            is_tricky: true,
            ..Self::new(Level::PERFECT, seed)
        }
    }

    /// Whether it is [such a player](Self::tricky).
    pub const fn is_tricky(&self) -> bool {
        self.is_tricky
    }

    /// Lets a tricky player work out its move, which takes a few hundred questions. For any other player, and
    /// in a finished game, it does nothing.
    ///
    /// The answers go into the `notes`, so that after an error another call goes on from there. They are zeros at
    /// first, and [`TRAP_NOTES`](Self::TRAP_NOTES) words are enough. With no limit, none are needed.
    pub fn seek_trap<B: Bitboard>(
        &mut self,
        position: &PositionOf<B>,
        evaluator: &mut impl Evaluator<B>,
        notes: &mut [u64],
    ) -> Result<(), SearchError> {
        if self.is_tricky && !position.is_over() && self.trap_in(position).is_none() {
            // The number is used up only by the move.
            let random = self.random.clone().u64(..);
            let evaluator = &mut Noted::new(position, evaluator, notes);
            let column = tricky::choose(position, Style::Trickiest, random, evaluator)?;
            self.trap = Some((position.to_any(), column));
        }
        Ok(())
    }

    fn trap_in<B: Bitboard>(&self, position: &PositionOf<B>) -> Option<u8> {
        let (own, column) = self.trap.as_ref()?;
        (*own == position.to_any()).then_some(*column)
    }

    /// Plays the trap that it has found in `position`, if any.
    fn spring_trap<B: Bitboard>(&mut self, position: &PositionOf<B>) -> Option<u8> {
        let column = self.trap_in(position)?;
        self.trap = None;
        self.random.u64(..);
        Some(column)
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
        if let Some(column) = self.spring_trap(position) {
            let proven = true;
            return Some(Choice { column, proven });
        }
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
        let trap = self.spring_trap(position);
        trap.or_else(|| self.level.choose(position, scores, self.random.u64(..)))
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
