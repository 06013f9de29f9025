//! The contents of an [`Analysis`](super::Analysis), in a list of columns of any length. Room for the
//! widest board takes 2 KiB, which is all of a chip's stack, so a query makes only the room that it needs.

use super::{Choice, Goal};
use crate::{
    AnyPosition, Bitboard, Bounds, MAX_WIDTH, Outcome, PositionOf, Values,
    level::{Move, outcome_at_once},
    rules::Settled,
    search::{USUAL_WIDTH, order, shape::CellFacts},
};
use core::cmp::Reverse;
use heapless::{Vec, VecView};

/// The most columns of any board.
pub(super) const COLUMNS: usize = 64;

/// To a level, a column that seems sure to win looks like a win with this score. At level 3 that
/// makes one that is a tenth less sure about a fifth as likely.
const SCORE_OF_CERTAINTY: f32 = 10.0;

/// A move, and what is known of it.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub(super) number: u8,
    at_once: Outcome,
    /// For the side that drops there.
    pub(super) bounds: Bounds,
    /// The nodes that have gone into its own bounds.
    pub(super) spent: u64,
    pub(super) rating: Rating,
}

/// What the best-first search or the playouts say of a column.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rating {
    /// The greater, the better. It is mostly the number of visits that the column drew to itself.
    pub(super) merit: u32,
    /// The mean result, from -1 for a loss to 1 for a win.
    pub(super) result: f32,
    /// An [`Estimate`](super::Estimate) in few bytes, since each column has one. Playouts give none.
    #[cfg(feature = "network")]
    pub(super) estimate: Option<[u8; 2]>,
}

/// What is proven of a position and of each of its moves.
#[derive(Clone, Debug)]
pub struct Findings<List: ?Sized = VecView<Column>> {
    pub(super) position: AnyPosition,
    pub(super) goal: Goal,
    pub(super) values: Values,
    pub(super) bounds: Bounds,
    /// How many of the columns are candidates.
    candidates: usize,
    /// The nodes that have gone into the value and the best move.
    pub(super) spent: u64,
    /// Tells whether a memory holds the tree or the graph that rated its columns. It is 0 until there is one.
    pub(super) tree_stamp: u64,
    #[cfg(feature = "network")]
    pub(super) outlook: super::guided::Outlook,
    /// The moves that can be played. The candidates come first, in their order, and then the moves that
    /// the rules show to be no better.
    pub(super) columns: List,
}

impl<const N: usize> Findings<Vec<Column, N>> {
    /// Nothing yet: [`start`](Findings::start) comes next.
    #[inline(always)]
    pub(super) fn blank(position: AnyPosition, goal: Goal, values: Values) -> Self {
        Self {
            position,
            goal,
            values,
            bounds: Bounds::ANY,
            candidates: 0,
            spent: 0,
            tree_stamp: 0,
            #[cfg(feature = "network")]
            outlook: Default::default(),
            columns: Vec::new(),
        }
    }

    /// It has a frame of its own, so that the stack holds a list of one length only.
    #[inline(never)]
    fn lend<B: Bitboard>(
        position: &PositionOf<B>,
        goal: Goal,
        values: Values,
        work: &mut dyn FnMut(&mut Findings),
    ) {
        let findings: &mut Findings = &mut Self::blank(position.to_any(), goal, values);
        findings.start(position);
        work(findings);
    }

    #[inline(always)]
    pub(super) const fn view(&self) -> &Findings {
        self
    }
}

// A chip's program is optimised for size, and this crate for speed. `#[inline]` or a generic argument leaves
// a function to the program, in which these take half the flash.
impl Findings {
    /// Lends `work` what [`Analysis::new`](super::Analysis::new) would give.
    #[inline(always)]
    pub fn with<B: Bitboard>(
        position: &PositionOf<B>,
        goal: Goal,
        values: Values,
        work: &mut dyn FnMut(&mut Self),
    ) {
        if usize::from(position.board().width()) <= USUAL_WIDTH {
            Findings::<Vec<Column, USUAL_WIDTH>>::lend(position, goal, values, work);
        } else if B::BITS == u64::BITS {
            Findings::<Vec<Column, MAX_WIDTH>>::lend(position, goal, values, work);
        } else {
            Findings::<Vec<Column, COLUMNS>>::lend(position, goal, values, work);
        }
    }

    /// Adds what the rules alone say of its `position`.
    #[inline(never)]
    pub(super) fn start<B: Bitboard>(&mut self, position: &PositionOf<B>) {
        self.bounds = by_the_rules(position);
        let raw = position.raw();
        let mut facts = CellFacts::default();
        facts.describe(raw.board);
        if let Some(shape) = facts.shape(raw.board).filter(|_| !position.is_over()) {
            for bit in order::candidates(&shape, &raw).sorted(raw.board.width) {
                self.add_column(position, raw.board.column_at(bit));
            }
            self.candidates = self.columns.len();
            (0..raw.board.width).for_each(|number| self.add_column(position, number));
            self.tighten();
        }
    }

    fn add_column<B: Bitboard>(&mut self, position: &PositionOf<B>, number: u8) {
        if let (Ok(child), None) = (position.play(number), self.column(number)) {
            // No board is wider than the list is long.
            let _ = self.columns.push(Column {
                number,
                at_once: outcome_at_once(&child),
                bounds: -by_the_rules(&child),
                spent: 0,
                rating: Rating::default(),
            });
        }
    }

    /// The position is worth as much as its best move, and no move is worth more.
    #[inline]
    pub(super) fn tighten(&mut self) {
        let all = self.columns.iter().map(|column| column.bounds);
        if let Some((low, high)) = (all.clone().map(|b| b.low).max()).zip(all.map(|b| b.high).max())
        {
            self.bounds = self.bounds.and(Bounds { low, high });
        }
        for column in &mut self.columns {
            column.bounds.high = column.bounds.high.min(self.bounds.high);
        }
    }

    /// As [`Analysis::bounds`](super::Analysis::bounds).
    pub const fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// As [`Analysis::column`](super::Analysis::column).
    #[inline]
    pub fn column(&self, column: u8) -> Option<Bounds> {
        self.find(column).map(|column| column.bounds)
    }

    /// As [`Analysis::is_proven`](super::Analysis::is_proven).
    #[inline]
    pub fn is_proven(&self) -> bool {
        let is_settled = |bounds: Bounds| self.as_asked(bounds).score().is_some();
        let best = self.as_asked(self.bounds).low;
        let is_sorted = |column: &Column| self.as_asked(column.bounds).decide(best).is_some();
        match self.goal {
            Goal::Value => is_settled(self.bounds),
            Goal::BestMove => self.columns.is_empty() || self.first_best().is_some(),
            Goal::BestMoves => is_settled(self.bounds) && self.columns.iter().all(is_sorted),
            Goal::Columns => self.columns.iter().all(|column| is_settled(column.bounds)),
        }
    }

    /// As [`Analysis::is_best`](super::Analysis::is_best).
    #[inline]
    pub fn is_best(&self, column: u8) -> bool {
        let others = self.columns.iter().filter(|other| other.number != column);
        let rival = others.map(|other| self.as_asked(other.bounds).high).max();
        let holds_up = |own| rival.is_none_or(|rival| self.as_asked(own).low >= rival);
        self.column(column).is_some_and(holds_up) || self.first_best() == Some(column)
    }

    /// As [`Analysis::choice`](super::Analysis::choice).
    #[inline]
    pub fn choice(&self) -> Option<Choice> {
        if let Some(column) = self.first_best() {
            let proven = true;
            return Some(Choice { column, proven });
        }
        // The first among equals, so that the order of the candidates decides if nothing is rated.
        let best = self.contenders().min_by_key(|c| Reverse(c.rating.merit))?;
        Some(Choice {
            column: best.number,
            proven: false,
        })
    }

    /// The moves that a level chooses among. Where a score is not proven, the ratings stand in.
    #[inline]
    pub(crate) fn moves(&self) -> Option<impl Iterator<Item = Move> + Clone> {
        let estimate = |column: &Column| {
            let score = (column.rating.result * SCORE_OF_CERTAINTY) as i32;
            score.max(column.bounds.low).min(column.bounds.high)
        };
        let choice = self.choice()?.column;
        let best = estimate(self.find(choice)?);
        let columns = (0..self.position.board().width()).filter_map(|number| self.find(number));
        Some(columns.map(move |column| Move {
            column: column.number,
            at_once: column.at_once,
            score: if column.number == choice || self.is_best(column.number) {
                best
            } else {
                estimate(column).min(best - 1)
            },
        }))
    }

    /// The bounds themselves, or only their signs if outcomes were asked for.
    #[inline]
    pub(super) fn as_asked(&self, bounds: Bounds) -> Bounds {
        bounds.of_kind(self.values)
    }

    #[inline]
    pub(super) fn find(&self, number: u8) -> Option<&Column> {
        self.columns.iter().find(|column| column.number == number)
    }

    #[inline]
    fn candidates(&self) -> &[Column] {
        self.columns.get(..self.candidates).unwrap_or_default()
    }

    /// The first of the candidates that are best, once it is proven which that is.
    #[inline]
    pub(super) fn first_best(&self) -> Option<u8> {
        let best = self.as_asked(self.bounds).low;
        let may_be_best = |column: &&Column| self.as_asked(column.bounds).high >= best;
        let mut left = self.candidates().iter().filter(may_be_best);
        let first = left.next()?;
        let own = self.as_asked(first.bounds).low;
        left.all(|other| self.as_asked(other.bounds).high <= own)
            .then_some(first.number)
    }

    /// The candidates that an unproven choice is made among. A proven win is never passed over for a
    /// guess, and neither is a move that may not lose for one that does.
    #[inline]
    pub(super) fn contenders(&self) -> impl Iterator<Item = &Column> {
        let all = self.candidates().iter();
        let surest = all.clone().map(|column| column.bounds.low).max();
        let surest = surest.unwrap_or_default();
        let Bounds { low, high } = self.bounds;
        all.filter(move |column| {
            let bounds = column.bounds;
            if surest > 0 || high < 0 {
                // The winner is known, and only the distance matters.
                return bounds.low == surest;
            }
            bounds.high >= low.max(0) && (bounds.low == surest || bounds.high > surest)
        })
    }
}

/// What the rules alone say of a position.
fn by_the_rules<B: Bitboard>(position: &PositionOf<B>) -> Bounds {
    let raw = position.raw();
    match position
        .final_score()
        .map_or_else(|| raw.settle(), Settled::Decided)
    {
        Settled::Decided(score) => score.into(),
        Settled::Forced(_) | Settled::Quiet => Bounds::of_rules(raw.board, raw.free()),
    }
}
