//! `review`: each move of a game against the best one, and where the result changed hands.

mod file;

use crate::{console::write_json, limits, notation, review_text, solver};
use anyhow::Result;
use c4_engine::{Values, json::Question};
use c4_records::{Error, ErrorKind, Options, Record, Records, Source};
use std::{
    io::{self, Read},
    path::Path,
};

/// Standard input of this many bytes or more is a stream of games.
const LONGEST_GAME: u64 = 1 << 20;

#[derive(clap::Args)]
#[group(id = "review")]
pub struct Args {
    /// A game such as 4453 or "1. d1 d2 2. e1 c1", a file of games, or - to read either from standard
    /// input
    #[arg(required = true, allow_negative_numbers = true)]
    game: Vec<String>,
    /// Print one JSON object for each game
    #[arg(long)]
    json: bool,
    /// Say why each mistake is one, and give the line that refutes it
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    limits: limits::Args,
    #[command(flatten)]
    notation: notation::GameArgs,
}

enum Input<'a> {
    One(Box<Record>),
    /// With the name of their file.
    Many(&'a str, Box<Records<'a>>),
}

pub fn run(args: Args) -> Result<()> {
    let tablebase = args.solver.tablebase()?;
    let options = args.notation.options(tablebase.board())?;
    let question = Question {
        notation: options.notation,
        limits: args.limits.time.into(),
        explains: args.explain,
    };
    let mut solver = args
        .solver
        .solver(tablebase, Values::Scores, &args.limits)?;
    let mut start = Vec::new();
    let record = match args.input(&options, &mut start)? {
        Input::One(record) => record,
        Input::Many(name, records) => {
            return file::review(name, *records, &mut solver, &question, args.json);
        }
    };
    let object = question.review(&mut solver, &record.game()?)?;
    let out = &mut anstream::stdout().lock();
    if args.json {
        write_json(out, &object)?;
    } else {
        review_text::write(out, &object.review, question.notation, args.explain)?;
    }
    Ok(())
}

impl Args {
    /// The game or the games to review. `start` holds what is read of standard input to tell which.
    fn input<'a>(&'a self, options: &Options, start: &'a mut Vec<u8>) -> Result<Input<'a>> {
        let many = |name, records: Records<'a>| Ok(Input::Many(name, records.into()));
        if self.game != ["-"] {
            return match (notation::read(&self.game, options), self.file()) {
                (Err(_), Some(path)) => many(&self.game[0], Records::open(path, options)?),
                (record, _) => Ok(Input::One(record?.into())),
            };
        }
        let name = "standard input";
        notation::standard_input()
            .take(LONGEST_GAME)
            .read_to_end(start)?;
        if start.len() as u64 == LONGEST_GAME {
            return many(
                name,
                Records::new(start.chain(io::stdin()), Source::File, options)?,
            );
        }
        let is_several = |error: &anyhow::Error| {
            error.downcast_ref().map(Error::kind) == Some(ErrorKind::Several)
        };
        match notation::read_input(&start[..], options) {
            // Only the review of a file tells of a resignation.
            Ok(record) if record.resigned.is_none() => Ok(Input::One(record.into())),
            Err(error) if !is_several(&error) => Err(error),
            _ => many(name, Records::of_bytes(start, options)?),
        }
    }

    /// The one argument, if it names a file that may hold games. A text that reads as a game is one.
    fn file(&self) -> Option<&Path> {
        let [name] = self.game.as_slice() else {
            return None;
        };
        let path = Path::new(name);
        let is_table = path.extension().is_some_and(|ending| ending == "c4t");
        (name != "-" && path.exists() && !path.is_dir() && !is_table).then_some(path)
    }
}
