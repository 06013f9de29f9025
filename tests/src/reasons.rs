//! Checks the reasons that a search stores, and not only its answers. A wrong reason seldom changes the value of
//! the position that it was found in; it spoils those of others.

use c4_reader::{
    Bitboard, Position, SearchError, Storage, Table, Values,
    internal::{
        ByReason, Chart, Claim, Compiler, Fill, Halt, History, Host, Method, Oracle, RawPosition,
        Reasons, Tree,
    },
};
use fastrand::Rng;
use std::cell::Cell;

/// How much a check does.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The words of the table of reasons. Only those that are still there after a search are checked.
    pub words: usize,
    /// The most nodes of a search.
    pub nodes: u64,
    /// A reason with at most this many colourings is checked on all, and another on a sample.
    pub colourings: u64,
    /// Reasons of later plies are left out, since the table lacks them.
    pub last_ply: u32,
}

/// What has been checked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// The reasons.
    pub reasons: u64,
    /// Those of them that were checked on a sample only.
    pub sampled: u64,
    /// The positions that they covered.
    pub positions: u64,
}

/// The steps of the walk that samples the positions of one reason.
const WALK_STEPS: usize = 200;

/// Tests each of the `starts` against a random target by reasons. Panics unless the exact `table` agrees with
/// every verdict, and with every stored reason wherever that applies.
pub fn check_reasons(
    table: &Table<impl Storage>,
    starts: &[Position],
    effort: Effort,
    rng: &mut Rng,
) -> Counts {
    let mut counts = Counts::default();
    for start in starts {
        let score = i32::from(table.probe_score(start).unwrap().get());
        let wins_at_once = |column| {
            start
                .play(column)
                .is_ok_and(|child| child.winner() == Some(start.to_move()))
        };
        if (0..start.board().width()).any(wins_at_once) {
            continue;
        }
        // The hardest tests are those next to the score.
        let target = if rng.bool() {
            score + rng.i32(0..=1)
        } else {
            rng.i32(-4..=5)
        };
        let test = (start, target, score);
        // Both widths must be sound on every board.
        if Chart::suits(start.board().geometry()) && rng.bool() {
            check_one::<u64>(table, test, effort, rng, &mut counts);
        } else {
            check_one::<u128>(table, test, effort, rng, &mut counts);
        }
    }
    counts
}

/// A thread that stops after so many nodes.
struct Budget(u64);

impl Compiler for Budget {}

impl<B: Bitboard, M: Method<B>> Host<B, M> for Budget {
    fn pause(tree: &mut Tree<B, M, Self>) -> Result<(), Halt> {
        tree.pause = tree.host.0;
        if tree.nodes < tree.pause {
            Ok(())
        } else {
            Err(tree.halt(SearchError::OutOfBudget))
        }
    }
}

fn check_one<B: Bitboard>(
    table: &Table<impl Storage>,
    (start, target, score): (&Position, i32, i32),
    effort: Effort,
    rng: &mut Rng,
    counts: &mut Counts,
) {
    let position: RawPosition<B> = start.raw().cast();
    assert!(
        Chart::suits(position.board),
        "{} has no reasons",
        start.board()
    );
    let (mut chart, mut words) = (vec![0; Chart::<B>::WORDS], vec![rng.u64(..); effort.words]);
    Chart::draw(position.board, &mut chart);
    let method = ByReason {
        chart: Chart::new(position.board, &chart).unwrap(),
        table: Reasons::new(
            Cell::from_mut(&mut words[..]).as_slice_of_cells(),
            Fill::default(),
        ),
    };
    let (oracle, mut history) = (Oracle::new(&(), Values::Scores), B::per_cell([0; 2]));
    let mut tree = Tree::new(
        position.board,
        oracle,
        History(&mut history),
        method,
        Budget(effort.nodes),
    );
    if let Ok(verdict) = tree.test(&position, target) {
        let bound = verdict.bound;
        let holds = if bound >= target {
            score >= bound
        } else {
            score <= bound
        };
        assert!(
            holds,
            "{start:?} scores {score}, but a test of {target} gives {bound}"
        );
    }
    tree.method.for_each_claim(|claim| {
        if claim.occupied.count() <= effort.last_ply {
            let lines: Vec<u64> = claim.lines.iter().map(|line| line.cast()).collect();
            let claim = Claim {
                occupied: claim.occupied.cast(),
                bounds: claim.bounds,
                of_mover: claim.of_mover,
                stones: claim.stones.cast(),
                lines: &lines,
            };
            check_claim(table, &claim, effort.colourings, rng, counts);
        }
    });
}

fn check_claim(
    table: &Table<impl Storage>,
    claim: &Claim<u64>,
    most: u64,
    rng: &mut Rng,
    counts: &mut Counts,
) {
    let (board, occupied, ply) = (table.board(), claim.occupied, claim.occupied.count_ones());
    let in_lines = |stones| board.geometry().in_lines(stones);
    // How far it is from being an unfinished position that the reason covers, if its side has the stones `own`.
    let faults = |own: u64| {
        let missed = claim.lines.iter().filter(|&line| line & own == 0).count() as u32;
        missed + (in_lines(own) | in_lines(occupied ^ own)).count_ones()
    };
    let is_first = claim.of_mover == (ply % 2 == 0);
    let mut check = |own: u64| {
        let first = if is_first { own } else { occupied ^ own };
        let position = Position::from_bitboards(board, first, occupied ^ first).unwrap();
        let score = position
            .final_score()
            .unwrap_or_else(|| table.probe_score(&position).unwrap());
        let range = claim.bounds.low()..=claim.bounds.high();
        assert!(
            range.contains(&score),
            "{position:?} scores {score}, against {claim:x?}"
        );
        counts.positions += 1;
    };

    let mut others: Vec<u64> = (occupied & !claim.stones).bits().map(u64::cell).collect();
    let own_count = (ply + u32::from(is_first)) / 2;
    let picks = (own_count.checked_sub(claim.stones.count_ones()))
        .expect("its side has those stones") as usize;
    let colourings = (0..picks).fold(1, |ways, k| {
        ways * (others.len() - k) as u64 / (k as u64 + 1)
    });
    if colourings <= most {
        for_each_pick(&others, picks, claim.stones, &mut |own| {
            if faults(own) == 0 {
                check(own);
            }
        });
    } else {
        // Few colourings are covered, so swap stones while that makes things no worse.
        rng.shuffle(&mut others);
        let mut own = claim.stones | others[..picks].iter().sum::<u64>();
        let mut least = faults(own);
        for _ in 0..WALK_STEPS {
            let (a, b) = (rng.usize(..picks), rng.usize(picks..others.len()));
            let next = own ^ others[a] ^ others[b];
            if faults(next) <= least {
                (own, least) = (next, faults(next));
                others.swap(a, b);
                if least == 0 {
                    check(own);
                }
            }
        }
        counts.sampled += 1;
    }
    counts.reasons += 1;
}

/// Passes `visit` the `stones` with every way to add `count` of these `cells`.
fn for_each_pick(cells: &[u64], count: usize, stones: u64, visit: &mut impl FnMut(u64)) {
    if count == 0 {
        return visit(stones);
    }
    for last in count - 1..cells.len() {
        for_each_pick(&cells[..last], count - 1, stones | cells[last], visit);
    }
}
