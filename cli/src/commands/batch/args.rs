//! The flags of `batch`, and what they ask about a record.

use crate::{limits, notation, solver};
use c4_engine::{Level, Values};
use c4_records::Record;
use std::path::PathBuf;

#[derive(clap::Args)]
#[group(id = "batch")]
pub struct Args {
    /// The positions: one a line, CSV or TSV with a header, JSON Lines or drawn grids [default:
    /// standard input]
    pub file: Option<PathBuf>,
    /// Give a score for each column, and -1000 for a full one
    #[arg(short, long, conflicts_with = "check")]
    pub analyze: bool,
    /// Give only -1, 0 or 1
    #[arg(short, long)]
    pub weak: bool,
    /// Read positions with their values, and report those that are wrong
    #[arg(long)]
    pub check: bool,
    /// Print exactly one JSON object for each record, good or bad
    #[arg(long)]
    pub json: bool,
    /// Give the column to play
    #[arg(long, conflicts_with_all = ["analyze", "weak", "check"])]
    pub best: bool,
    /// With --best, search at most this many nodes for a move
    #[arg(long, value_name = "NODES", requires = "best", conflicts_with_all = ["analyze", "weak", "check", "time"])]
    pub budget: Option<u64>,
    /// With --best, play as a device with this strategy and only the tables that are named
    #[arg(long, value_name = "FILE", requires = "best", conflicts_with_all = ["analyze", "weak", "check", "time"])]
    pub strategy: Option<PathBuf>,
    /// With --best, give the move of a player of this strength, such as 3 or 2.5; 5 picks among the best moves
    #[arg(long, value_name = "1..5", requires = "best", group = "opponent", conflicts_with_all = ["analyze", "weak", "check", "strategy"])]
    pub level: Option<Level>,
    /// With --best, give a move that keeps the outcome, and makes an error of the other side likeliest
    #[arg(long, requires = "best", group = "opponent", conflicts_with_all = ["analyze", "weak", "check", "strategy"])]
    pub tricky: bool,
    /// Fixes the random choices of --level or --tricky
    #[arg(long, value_name = "N", requires = "opponent", conflicts_with_all = ["analyze", "weak", "check", "strategy"])]
    pub seed: Option<u64>,
    #[command(flatten)]
    pub limits: limits::Args,
    #[command(flatten)]
    pub solver: solver::Args,
    #[command(flatten)]
    pub notation: notation::InputArgs,
}

/// What must be found out about a position.
#[derive(Clone, Copy, PartialEq)]
pub struct Need {
    pub values: Values,
    pub columns: bool,
}

impl Args {
    pub fn need(&self, record: &Record) -> Need {
        let has_no_score = self.check && !record.claim.has_scores();
        Need {
            values: solver::values(self.weak || has_no_score),
            columns: self.analyze || !record.claim.columns.is_empty(),
        }
    }

    /// Refuses a finished game, unless the output has a way to answer it.
    pub fn refuse_finished(&self, record: Record) -> Result<Record, String> {
        let position = record.reading.position();
        let is_checked_row = self.check && record.text.is_none();
        if !position.is_over() || self.json || is_checked_row {
            return Ok(record);
        }
        let end = match record.reading.game() {
            Some(_) => format!("move {}: the game is over with this move", position.ply()),
            None => "the game in this grid is over".to_owned(),
        };
        let sought = if self.best { "move" } else { "score" };
        Err(format!("{end}, so no {sought} is left to find"))
    }
}
