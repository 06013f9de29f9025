//! The reader's analysis, for a user or for an opponent, a slice at a time. `lib/analysis.js` is the other
//! side. Times are in milliseconds.

use crate::{
    host::{keep, now},
    shared::{
        Arguments, Failure,
        json::{list, object, or_null, quoted},
        refuse, reply,
    },
    solve::{Arena, damaged},
};
use c4_reader::{Analysis, Bounds, Estimate, Goal, Network, Opponent, Values};
use core::{fmt::Display, time::Duration};

/// With so few free cells, a question is often proven at once. So if it has a time, the weights are not fetched
/// until a slice has failed.
const FEW_CELLS: u8 = 42;

/// The part of [`call`](crate::call) that the small module lacks.
///
/// # Safety
///
/// The first argument must be the bytes of the analysis or the opponent that is worked on, if any.
pub unsafe fn call(
    name: &[u8],
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    // SAFETY: each is read as what the caller must give for this name.
    unsafe {
        match name {
            b"analysis" => new(arguments),
            b"analyse" => analyse(arguments.kept(), arguments, arena),
            b"findings" => findings(&arguments.kept()),
            b"think" => think(arguments.kept(), arguments, arena),
            b"move" => play(arguments.kept(), arguments),
            _ => Err(refuse("the module has no such function")),
        }
    }
}

/// Begins the analysis of a position, with a goal, and with outcomes alone if it is weak.
fn new(arguments: &mut Arguments) -> Result<(), Failure> {
    let position = arguments.position()?;
    let goal = match arguments.text() {
        "value" => Goal::Value,
        "bestMove" => Goal::BestMove,
        "bestMoves" => Goal::BestMoves,
        "columns" => Goal::Columns,
        _ => {
            return Err(refuse(
                "A goal is one of value, bestMove, bestMoves, columns.",
            ));
        }
    };
    let is_weak = arguments.number() != 0.0;
    let values = if is_weak {
        Values::Outcomes
    } else {
        Values::Scores
    };
    keep(&Analysis::new(position, goal, values));
    reply(&"null")
}

fn analyse(
    mut analysis: Analysis,
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    work(&mut analysis, arguments, arena).map(|()| keep(&analysis))
}

/// Lets an opponent think about a position.
fn think(
    mut opponent: Opponent,
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    let position = arguments.position()?;
    work(opponent.analysis(&position), arguments, arena).map(|()| keep(&opponent))
}

/// Runs one [slice](Arena::ask). Before that come the moment at which the whole question began, its time,
/// and whether columns may be rated.
fn work(
    analysis: &mut Analysis,
    arguments: &mut Arguments,
    arena: &mut Arena,
) -> Result<(), Failure> {
    let (began, time) = (arguments.number(), duration(arguments.number()));
    let (may_rate, network) = (
        arguments.number() != 0.0,
        arena.weights.and_then(Network::new),
    );
    let (done, nodes) = arena.ask(arguments, |query, tree| {
        let tree = if may_rate { tree } else { &mut [] };
        let query = query.guided_by(network);
        query.analyse(analysis, time, &|| duration(now() - began), tree)
    })?;
    done.map_err(damaged)?;
    let (position, proven) = (analysis.position(), analysis.is_proven());
    let has_few_cells = position.board().cells() - position.ply() <= FEW_CELLS;
    let may_wait = has_few_cells && nodes == 0 && time != Duration::MAX;
    let lacks_weights =
        network.is_none() && Network::knows(position.board()) && !proven && !may_wait;
    reply(&object! { proven: proven, nodes: nodes, lacksWeights: lacks_weights })
}

/// Takes the `len` bytes at `start` as the network's weights, and says whether they are that.
///
/// # Safety
///
/// Those bytes must be left alone from now on.
#[unsafe(no_mangle)]
unsafe extern "C" fn start_network(arena: &mut Arena, start: *const u8, len: usize) -> bool {
    // SAFETY: the caller gives them away.
    let file = unsafe { core::slice::from_raw_parts(start, len) };
    arena.weights = Network::new(file).map(|_| file);
    arena.weights.is_some()
}

fn duration(milliseconds: f64) -> Duration {
    if milliseconds.is_finite() {
        Duration::from_micros((milliseconds * 1000.0) as u64)
    } else {
        Duration::MAX
    }
}

/// An opponent's move in a position, by what it knows.
fn play(mut opponent: Opponent, arguments: &mut Arguments) -> Result<(), Failure> {
    let choice = opponent.play(&arguments.position()?);
    keep(&opponent);
    reply(&or_null(choice.map(
        |choice| object! { column: choice.column, proven: choice.proven },
    )))
}

/// What is known. JavaScript puts the keys of `value` among the others.
fn findings(analysis: &Analysis) -> Result<(), Failure> {
    let column = move |column| {
        let doubt = analysis.doubt(column).map(|doubt| {
            object! { better: doubt.better, fall: Hundredths((doubt.fall() * 100.0 + 0.5) as u8) }
        });
        let value = known(analysis.column(column)?, analysis.column_estimate(column));
        Some(object! { value: value, doubt: or_null(doubt.as_ref()) })
    };
    let columns = 0..analysis.position().board().width();
    reply(&object! {
        proven: analysis.is_proven(),
        value: known(analysis.bounds(), analysis.estimate()),
        columns: list(columns.clone().map(|number| or_null(column(number)))),
        bestMoves: list(analysis.best_moves()),
        best: or_null(analysis.choice().map(|choice| choice.column)),
        expectedLine: or_null(analysis.expected_line().map(list)),
    })
}

fn known(bounds: Bounds, estimate: Option<Estimate>) -> impl Display {
    let chances = |estimate: Estimate| {
        let [win, draw, loss] = estimate.percent();
        object! { win: Hundredths(win), draw: Hundredths(draw), loss: Hundredths(loss) }
    };
    object! {
        bounds: list([bounds.low().get(), bounds.high().get()]),
        outcome: or_null(bounds.outcome().map(quoted)),
        score: or_null(bounds.score().map(|score| score.get())),
        estimate: or_null(estimate.map(chances)),
    }
}

/// A fraction in JSON, without the code that writes floats.
struct Hundredths(u8);

impl Display for Hundredths {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{}e-2", self.0)
    }
}
