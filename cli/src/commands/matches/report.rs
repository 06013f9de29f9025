//! What a match writes: its games, and its result in words or as JSON.

use super::{
    game::{Contestant, Ending},
    score::Score,
};
use crate::units::counted;
use anyhow::{Result, bail};
use c4_engine::{Board, Notation, Player};
use c4_records::printable;
use serde_json::json;
use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

pub fn refuse_to_replace(path: &Path, may_replace: bool) -> Result<()> {
    let holds_something = path
        .metadata()
        .is_ok_and(|file| file.is_file() && file.len() > 0);
    if holds_something && !may_replace {
        bail!(
            "{} is not empty; name another file, or add --yes to replace it",
            path.display()
        );
    }
    Ok(())
}

/// Each game is written at once, so that an interrupted match keeps those that it has played.
pub fn append(file: &mut Option<File>, path: &Path, text: &str) -> io::Result<()> {
    let file = match file {
        Some(file) => file,
        None => file.insert(File::create(path)?),
    };
    file.write_all(text.as_bytes())
}

/// A game with its tags. One that was forfeited ends as if the loser had resigned.
pub fn record(
    number: u32,
    ending: &Ending,
    sides: &[&mut Contestant; 2],
    notation: Notation,
) -> String {
    let result = match ending.winner() {
        Some(Player::First) => "1-0",
        Some(Player::Second) => "0-1",
        None => "1/2-1/2",
    };
    let mut tags = vec![
        ("Board", notation.board.to_string()),
        ("Round", number.to_string()),
        ("White", sides[0].name.clone()),
        ("Black", sides[1].name.clone()),
        ("Result", result.to_owned()),
    ];
    tags.extend(
        ending
            .fault
            .as_ref()
            .map(|fault| ("Termination", format!("the loser {fault}"))),
    );
    let tag = |(name, value): &(&str, String)| {
        // A quote or a line's end could end the tag.
        let value = printable(value).replace('"', "'").replace('\n', " ");
        format!("[{name} \"{value}\"]\n")
    };
    let end = if ending.fault.is_some() {
        " resign"
    } else {
        ""
    };
    let tags = String::from_iter(tags.iter().map(tag));
    format!("{tags}\n{}{end}\n\n", notation.write(ending.game.columns()))
}

pub fn object(score: &Score, pair: &[Contestant; 2], board: Board, seed: u64) -> serde_json::Value {
    let player = |own: &Contestant| json!({ "name": own.name, "forfeits": own.forfeits, "seconds_a_move": own.seconds_a_move() });
    let elo = score.elo();
    json!({
        "board": board.to_string(),
        "seed": seed,
        "players": pair.each_ref().map(player),
        "games": score.games(),
        "wins": score.wins,
        "draws": score.draws,
        "losses": score.losses,
        "points": score.points(),
        "elo": elo.difference.round(),
        "margin": elo.margin.round(),
    })
}

pub fn write_result(out: &mut impl Write, score: &Score, pair: &[Contestant; 2]) -> io::Result<()> {
    for (label, own) in ["Player: ", "Against:"].into_iter().zip(pair) {
        let forfeits = (own.forfeits > 0)
            .then(|| format!(", {}", counted(own.forfeits, "forfeit", "forfeits")));
        let (name, seconds) = (printable(&own.name), own.seconds_a_move());
        writeln!(
            out,
            "{label} {name} ({seconds:.3} s a move{})",
            forfeits.unwrap_or_default()
        )?;
    }
    writeln!(
        out,
        "Result:  {}, {}, {}: {:.1}% of the points",
        counted(score.wins, "win", "wins"),
        counted(score.draws, "draw", "draws"),
        counted(score.losses, "loss", "losses"),
        100.0 * score.points()
    )?;
    let elo = score.elo();
    writeln!(
        out,
        "Elo:     {:+.0} ± {:.0}, with 95% confidence",
        elo.difference, elo.margin
    )
}
