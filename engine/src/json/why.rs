//! The keys that an explanation adds to a position or to a mistake.

use crate::{Explanation, Notation, Player, Position, explain};
use serde::Serialize;

/// The word for a side.
pub fn player(player: Player) -> &'static str {
    match player {
        Player::First => "first",
        Player::Second => "second",
    }
}

/// Only with `explain`. If the time ran out, all but `threats` are null.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Why {
    /// The free cells on which a side would complete a line.
    #[cfg_attr(feature = "openapi", schema(required = false))]
    threats: Vec<Threat>,
    /// The columns of a perfect game.
    line: Option<Vec<u32>>,
    /// The numbers, in the whole game, of its moves that are forced.
    forced: Option<Vec<usize>>,
    /// Its last stone; null in a draw.
    deciding_cell: Option<Cell>,
    /// A word, such as `double_threat`.
    reason: Option<String>,
    /// Up to three sentences.
    explanation: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
struct Threat {
    player: &'static str,
    #[serde(flatten)]
    cell: Cell,
    /// `odd` or `even`, as its row is.
    parity: &'static str,
    playable: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
struct Cell {
    column: u8,
    /// From 1 at the bottom.
    row: u8,
}

impl Why {
    pub fn new(position: &Position, why: Option<&Explanation>, notation: Notation) -> Self {
        let cell = |cell: explain::Cell| Cell {
            column: notation.number(cell.column),
            row: cell.row + 1,
        };
        let threat = |threat: explain::Threat| Threat {
            player: player(threat.player),
            cell: cell(threat.cell),
            parity: if threat.is_odd() { "odd" } else { "even" },
            playable: threat.is_playable,
        };
        let first = usize::from(position.ply()) + 1;
        Self {
            threats: explain::threats(position).map(threat).collect(),
            line: why.map(|why| numbers(why.line(), notation)),
            forced: why.map(|why| why.forced().map(|at| first + at).collect()),
            deciding_cell: why.and_then(Explanation::deciding_cell).map(cell),
            reason: why.map(|why| why.kind().to_string()),
            explanation: why.map(|why| why.text(notation).to_string()),
        }
    }
}

/// Columns as the notation counts them. They are not bytes, which a schema would describe as a string.
pub fn numbers(columns: &[u8], notation: Notation) -> Vec<u32> {
    let number = |&column| u32::from(notation.number(column));
    columns.iter().map(number).collect()
}
