//! Proofs with no search: the side that is not to move, the *follower*, has an answer to every move.
//!
//! It ties free cells together, so that each line of the mover's is refuted by some tie. These are rules from
//! Victor Allis's thesis (1988), with `a` and `b` for playable cells:
//!
//! | Tie | The follower | It refutes the lines through |
//! |---|---|---|
//! | Claim | Answers a cell with the one above, and never plays the lower | The upper cell |
//! | Base pair | Answers `a` with `b`, and `b` with `a` | Both |
//! | Vertical pair | Answers a cell with the one above, but may play the lower | Both |
//! | Before | Claims, or pairs with the next, each free cell of a line of its own | A later cell in all those columns |
//! | Inverse | Gets `a + 1` and `b + 2`, or else `b + 1` and `a + 2` | A cell of each of the two sets |
//!
//! A move that no tie answers gets a *spare* cell in reply: any that lies below all claims and inverses of its
//! column. If their number is even and all claims are on the upper rows, there is always one more. Otherwise
//! they run out in time. That can still be late enough for a test that only asks for a slow loss.
//!
//! The ties depend on the profile alone, so the reason is small: the lines that no tie refutes must be blocked
//! by stones, and the follower must have the stones of its own lines that it has used.

use super::{
    chart::{Chart, Set},
    facts::{FactNode, Facts},
};
use crate::{
    rules::Bitboard,
    search::method::{Compiler, Verdict},
};

/// The most lines for which ties are tried, before a search takes over.
const MOST_STEPS: u32 = 16;

/// Ties that do not get in each other's way.
#[derive(Clone, Copy)]
struct Ties<B> {
    /// The cells that are tied.
    used: B,
    /// The upper cells of the claims.
    claims: B,
    /// Those of them on which the follower would win. No cell above is ever played.
    wins: B,
    /// The lower cells of two that are tied in one column.
    stacked: B,
    /// The cells that the follower must not play first.
    barred: B,
    /// The claims that are made at the end, unless another tie takes their cells.
    by_default: B,
    /// The lines that no tie refutes.
    open: B,
    /// Those of them that the mover can still complete, and that no claim by default refutes.
    problems: B,
    /// The follower's stones that the ties rely on.
    stones: B,
}

/// The search for ties in one position.
struct Pairing<'a, B: Bitboard> {
    chart: &'a Chart<'a, B>,
    node: &'a FactNode<B>,
    free: B,
    playable: B,
    /// The cells whose claims leave an even number of cells above them: the upper rows, but for a column
    /// that ends in a win on a lower one.
    even: B,
    /// The follower's lines whose free cells are all among those.
    own_lines: B,
    /// The moves of the mover that it is enough to last, or `None` for the whole game.
    moves: Option<i32>,
    steps: u32,
}

/// The score that the follower gets by ties, if that reaches `target`, and why.
#[inline(always)]
pub(super) fn to_the_end<B: Bitboard, C: Compiler>(
    chart: &Chart<B>,
    node: &FactNode<B>,
    target: i32,
) -> Option<Verdict<Facts<B>>> {
    prove::<B, C>(chart, node, target, None)
}

/// The same for a `target` below 0, by ties that last until the mover could score no more than that allows.
#[inline(always)]
pub(super) fn for_long_enough<B: Bitboard, C: Compiler>(
    chart: &Chart<B>,
    node: &FactNode<B>,
    target: i32,
) -> Option<Verdict<Facts<B>>> {
    let moves = (node.free + 1) / 2 + target;
    let Facts { stones, lines } = prove::<B, C>(chart, node, target, Some(moves))?.reason;
    let lines = in_time(chart, node, lines, moves);
    Some(Verdict {
        bound: target,
        reason: Facts { stones, lines },
    })
}

#[inline(always)]
fn prove<B: Bitboard, C: Compiler>(
    chart: &Chart<B>,
    node: &FactNode<B>,
    target: i32,
    moves: Option<i32>,
) -> Option<Verdict<Facts<B>>> {
    C::apart(
        #[inline(always)]
        move || {
            let (mut pairing, ties, bound) = Pairing::begin(chart, node, target, moves)?;
            let reason = pairing.refute::<C>(&ties)?;
            Some(Verdict { bound, reason })
        },
    )
}

/// Those of these `lines` that both sides together could fill within so many `moves` of the mover.
#[inline(always)]
fn in_time<B: Bitboard>(chart: &Chart<B>, node: &FactNode<B>, lines: B, moves: i32) -> B {
    let mut kept = B::EMPTY;
    for line in lines.bits() {
        let plies = (chart.get(line, Set::Under) & !node.occupied).count() as i32;
        kept |= B::from_u64((plies < 2 * moves).into()) << line;
    }
    kept
}

impl<'a, B: Bitboard> Pairing<'a, B> {
    /// Makes the ties that the score needs. Gives them with the score, unless that is below `target`.
    #[inline(always)]
    fn begin(
        chart: &'a Chart<'a, B>,
        node: &'a FactNode<B>,
        target: i32,
        moves: Option<i32>,
    ) -> Option<(Self, Ties<B>, i32)> {
        let board = chart.board;
        let (free, playable) = (board.all() & !node.occupied, board.playable(node.occupied));
        let (covered, live) = (free & !playable, !node.waiter.lines);
        let (mut even, mut wins, mut turned) = (chart.upper_rows, B::EMPTY, B::EMPTY);
        if node.free % 2 == 1 && moves.is_none() {
            // The spare cells would be odd in number. A win on a lower row mends that: play in its column
            // ends there, so the column can be paired from there down.
            let threats = node.dangers & covered & !even;
            wins = threats ^ threats.without_first();
            if wins.is_empty() {
                return None;
            }
            turned = board.column_around(wins);
            even = even ^ turned;
        }
        let (mut at_even, mut at_odd, mut at_playable) = (B::EMPTY, B::EMPTY, B::EMPTY);
        for bit in ((node.occupied + board.bottom) & !turned).bits() {
            at_even |= chart.get(bit, Set::UpperAbove);
            at_odd |= chart.get(bit, Set::Lower);
            at_playable |= chart.get(bit, Set::Through);
        }
        if turned.any() {
            let bit = (playable & turned).first_bit();
            at_even |= chart.get(bit, Set::LowerAbove);
            at_odd |= chart.get(bit, Set::UpperAbove);
            at_odd |= chart.union(playable & turned & !even, Set::Through);
            at_playable |= chart.get(bit, Set::Through);
        }
        let unfinished = at_even | at_odd | at_playable;
        let own_lines = unfinished & !at_odd & !node.mover.lines;

        let mut open = unfinished & !chart.union(wins, Set::Above);
        if let Some(moves) = moves {
            open &= *node.lacking.get(moves as usize - 1).unwrap_or(&!B::EMPTY);
            open = open & !live | in_time(chart, node, open & live, moves);
        }
        // The mover can put off the end by playing every pair but those that a win tops.
        let score = |wins: B| (board.above(wins).count() / 2 + wins.count()) as i32;
        let threats = node.dangers & covered & even;
        for bit in (threats & !board.above(threats) & !turned).bits() {
            let above = chart.get(bit, Set::Above);
            if (open & live & !at_even & above).any() || score(wins) < target {
                (wins, open) = (wins | B::cell(bit), open & !above);
            }
        }
        let (mut bound, mut claims, mut stones) = (score(wins), wins, B::EMPTY);
        if bound < target {
            // A line that the claims alone complete wins at some time.
            let lines = own_lines & !at_playable;
            if target > 1 || lines.is_empty() {
                return None;
            }
            let cells = chart.get(lines.first_bit(), Set::Cells);
            (bound, claims, stones) = (1, cells & free, cells & !free);
            open &= !chart.common(claims, Set::Above);
        }
        open &= !chart.union(claims, Set::Through);

        let mut ties = Ties {
            used: claims | claims >> 1,
            claims,
            wins,
            stacked: claims >> 1,
            barred: claims >> 1,
            by_default: covered & even & !claims & !board.above(wins),
            open,
            problems: open & live & !at_even,
            stones,
        };
        if node.free % 2 == 1 && turned.is_empty() {
            (ties.by_default, ties.problems) = (B::EMPTY, open & live);
        }
        let pairing = Self {
            chart,
            node,
            free,
            playable,
            even,
            own_lines,
            moves,
            steps: MOST_STEPS,
        };
        // A vertical line that lacks two cells, of which no claim takes either, needs a vertical pair.
        let tops = (playable & even) << 1 & chart.tops & !node.waiter.stones;
        if tops.any() {
            if (tops & ties.used).any() {
                return None;
            }
            ties = pairing.tie(&ties, tops | tops >> 1, B::EMPTY);
            ties.stacked |= tops >> 1;
        }
        Some((pairing, ties, bound))
    }

    /// Adds ties until no problem is left, and gives the reason. It tries each tie that refutes the first.
    #[inline(always)]
    fn refute<C: Compiler>(&mut self, ties: &Ties<B>) -> Option<Facts<B>> {
        C::apart(
            #[inline(always)]
            move || {
                if ties.problems.is_empty() {
                    return self.finish::<C>(ties);
                }
                self.steps = self.steps.checked_sub(1)?;
                let line = ties.problems.first_bit();
                let cells = self.chart.get(line, Set::Cells) & self.free;
                let below = self.chart.get(line, Set::Under) & self.free & !cells;
                if let Some(reason) = self.by_base_pair::<C>(ties, cells) {
                    return Some(reason);
                }
                if let Some(reason) = self.by_win::<C>(ties, below) {
                    return Some(reason);
                }
                if let Some(reason) = self.by_before::<C>(ties, cells, below) {
                    return Some(reason);
                }
                if let Some(reason) = self.by_inverse::<C>(ties, cells) {
                    return Some(reason);
                }
                self.by_claim::<C>(ties, cells)
            },
        )
    }

    #[inline(always)]
    fn by_base_pair<C: Compiler>(&mut self, ties: &Ties<B>, cells: B) -> Option<Facts<B>> {
        for (a, b) in pairs(cells & self.playable & !ties.used) {
            let refuted = self.through(a) & self.through(b);
            let ties = self.tie(ties, B::cell(a) | B::cell(b), refuted);
            if let Some(reason) = self.refute::<C>(&ties) {
                return Some(reason);
            }
        }
        None
    }

    /// Claims a threat of the follower's that lies `below` the line. For a whole game, that has been done.
    #[inline(always)]
    fn by_win<C: Compiler>(&mut self, ties: &Ties<B>, below: B) -> Option<Facts<B>> {
        self.moves?;
        for bit in (below & self.node.dangers & (self.pair_tops(ties) | ties.claims)).bits() {
            let refuted = self.through(bit) | self.chart.get(bit, Set::Above);
            let mut ties = self.claim(ties, B::cell(bit), refuted);
            ties.wins |= B::cell(bit);
            if let Some(reason) = self.refute::<C>(&ties) {
                return Some(reason);
            }
        }
        None
    }

    #[inline(always)]
    fn by_before<C: Compiler>(&mut self, ties: &Ties<B>, cells: B, below: B) -> Option<Facts<B>> {
        let claimable = (ties.by_default | ties.claims) & below;
        let usable = claimable | (cells & self.pair_tops(ties)) >> 1;
        for line in self.own_lines.bits() {
            let own = self.chart.get(line, Set::Cells);
            if (own & self.free & !usable).any() {
                continue;
            }
            let (claims, paired) = (own & claimable, own & self.free & !claimable);
            let later = self.chart.common(claims, Set::Above)
                & self.chart.common(paired << 1, Set::Through);
            let ties = self.tie(ties, paired | paired << 1, later);
            let mut ties = self.claim(&ties, claims, self.chart.union(claims, Set::Through));
            ties.stacked |= paired;
            ties.stones |= own & !self.free;
            if let Some(reason) = self.refute::<C>(&ties) {
                return Some(reason);
            }
        }
        None
    }

    /// After `a` and `a + 1`, the cells `a + 2` and `b` are a base pair, and `b + 2` is claimed. The same holds
    /// the other way round.
    #[inline(always)]
    fn by_inverse<C: Compiler>(&mut self, ties: &Ties<B>, cells: B) -> Option<Facts<B>> {
        let idle = self.free & !ties.used;
        for (a, b) in pairs(cells >> 1 & self.playable & self.even & idle & idle >> 1 & idle >> 2) {
            let [a0, a1, a2] = [self.through(a), self.through(a + 1), self.through(a + 2)];
            let [b0, b1, b2] = [self.through(b), self.through(b + 1), self.through(b + 2)];
            let (bases, refuted) = (
                B::cell(a) | B::cell(b),
                (a1 | b2) & (b1 | a2) | a0 & b2 | b0 & a2,
            );
            let mut ties = self.tie(ties, bases | bases << 1 | bases << 2, refuted);
            ties.barred |= bases;
            ties.stacked |= bases << 1;
            if let Some(reason) = self.refute::<C>(&ties) {
                return Some(reason);
            }
        }
        None
    }

    /// Claims a cell of the line on any row, which may not last for a whole game.
    #[inline(always)]
    fn by_claim<C: Compiler>(&mut self, ties: &Ties<B>, cells: B) -> Option<Facts<B>> {
        let (moves, cells) = (self.moves?, cells & self.pair_tops(ties));
        for cells in [cells & self.even, cells & !self.even] {
            for bit in cells.bits() {
                if self.spare(ties.barred | B::cell(bit) >> 1) / 2 + 2 < moves {
                    continue;
                }
                let ties = self.claim(ties, B::cell(bit), self.through(bit));
                if let Some(reason) = self.refute::<C>(&ties) {
                    return Some(reason);
                }
            }
        }
        None
    }

    /// Gives the reason, if the spare cells last and the vertical lines are refuted.
    #[inline(always)]
    fn finish<C: Compiler>(&mut self, ties: &Ties<B>) -> Option<Facts<B>> {
        let (chart, node) = (self.chart, self.node);
        let (mut ties, spare) = (*ties, self.spare(ties.barred));
        let odd_claims = ties.claims & !self.even & !chart.board.above(ties.wins);
        if spare % 2 == 0 && odd_claims.is_empty() {
            ties.used |= ties.by_default | ties.by_default >> 1;
            ties.stacked |= ties.by_default >> 1;
            ties.open &= !chart.union(ties.by_default, Set::Through);
        } else {
            // The mover can take the last spare cell. If there is none to take, it must first open a claim.
            let unanswered = if spare % 2 == 1 {
                spare / 2 + 1
            } else {
                spare / 2 + 2
            };
            if unanswered < self.moves? {
                return None;
            }
            // The claims by default would leave too few spare cells, so make only those that are needed.
            (ties.by_default, ties.problems) = (B::EMPTY, ties.open & !node.waiter.lines);
            if ties.problems.any() {
                return self.refute::<C>(&ties);
            }
        }
        // The cells that are left make vertical pairs. Then any four free cells of a column hold a whole pair,
        // and so do fewer unless they are the lowest.
        let idle = self.free & !ties.used;
        let single = self.free & !(ties.stacked | idle & idle >> 1);
        let second = (self.playable & single) << 1;
        let tops = (self.playable | second | (second & single) << 1) & chart.tops;
        let reason = Facts {
            stones: node.support(chart, ties.wins, node.mover, ties.stones) | tops,
            lines: ties.open,
        };
        reason.are_among(node.waiter).then_some(reason)
    }

    /// These ties, with one more on `cells` that refutes the lines `refuted`.
    #[inline(always)]
    fn tie(&self, ties: &Ties<B>, cells: B, refuted: B) -> Ties<B> {
        let (mut ties, lost) = (*ties, (cells | cells << 1) & ties.by_default);
        ties.used |= cells;
        ties.by_default &= !lost;
        ties.open &= !refuted;
        ties.problems &= !refuted;
        let exposed = self.chart.union(lost, Set::Through) & ties.open & !self.node.waiter.lines;
        for line in exposed.bits() {
            let is_problem = (self.chart.get(line, Set::Cells) & ties.by_default).is_empty();
            ties.problems |= B::from_u64(is_problem.into()) << line;
        }
        ties
    }

    /// These ties, with a claim on each of the `cells`.
    #[inline(always)]
    fn claim(&self, ties: &Ties<B>, cells: B, refuted: B) -> Ties<B> {
        let mut ties = self.tie(ties, cells | cells >> 1, refuted);
        ties.claims |= cells;
        ties.stacked |= cells >> 1;
        ties.barred |= cells >> 1;
        ties
    }

    /// The cells that can still be tied to the one below.
    #[inline(always)]
    fn pair_tops(&self, ties: &Ties<B>) -> B {
        let idle = self.free & !ties.used;
        idle & idle << 1
    }

    /// The number of free cells that lie below all the `barred` ones.
    #[inline(always)]
    fn spare(&self, barred: B) -> i32 {
        (self.free & !barred & !self.chart.board.above(barred)).count() as i32
    }

    #[inline(always)]
    fn through(&self, bit: u32) -> B {
        self.chart.get(bit, Set::Through)
    }
}

/// The bits of every two of these `cells`.
#[inline(always)]
fn pairs<B: Bitboard>(mut cells: B) -> impl Iterator<Item = (u32, u32)> {
    let mut others = cells.without_first();
    core::iter::from_fn(move || {
        if others.is_empty() {
            cells = cells.without_first();
            others = cells.without_first();
        }
        let pair = others
            .any()
            .then(|| (cells.first_bit(), others.first_bit()));
        others = others.without_first();
        pair
    })
}
