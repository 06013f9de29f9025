//! How long a record of each form takes to read from a file, on one thread. The games have 8 to 24 moves.
//!
//! Usage: `cargo run --release -p c4-records --example speed [FORM]`

use c4_records::{
    Options, Records,
    reader::{AnyBoard, notation::AnyGame},
    write_rows,
};
use std::time::Instant;

const RECORDS: usize = 50_000;

/// Each form counts by its fastest round, so that other work on the machine does not.
const ROUNDS: usize = 7;

/// Its name, and how it writes a game.
type Form = (&'static str, fn(&AnyGame) -> String);

const FORMS: [Form; 7] = [
    ("moves", |game| {
        game.columns()
            .iter()
            .map(|c| char::from(b'1' + c))
            .collect()
    }),
    ("0012...", |game| cells(game, ["0", "1", "2"]).concat()),
    ("b,x,o,...", |game| cells(game, ["b", "x", "o"]).join(",")),
    ("[0, 1, -1, ...]", |game| {
        format!("[{}]", cells(game, ["0", "1", "-1"]).join(", "))
    }),
    ("..../..xo", |game| write_rows(&game.position())),
    ("CSV", |game| format!("7,{},-2", FORMS[0].1(game))),
    ("JSON", |game| {
        format!(
            r#"{{"id": 7, "moves": "{}", "score": -2}}"#,
            FORMS[0].1(game)
        )
    }),
];

fn cells(game: &AnyGame, marks: [&'static str; 3]) -> Vec<&'static str> {
    let rows = write_rows(&game.position());
    rows.chars()
        .filter_map(|cell| Some(marks[".xo".find(cell)?]))
        .collect()
}

fn random_game(random: &mut fastrand::Rng, ply: u8) -> AnyGame {
    let mut game = AnyGame::new(AnyBoard::STANDARD);
    while game.position().ply() < ply {
        if game.play(random.u8(..7)).is_ok() && game.position().is_over() {
            game = AnyGame::new(AnyBoard::STANDARD);
        }
    }
    game
}

/// Nanoseconds for each record of a file.
fn time(file: &str) -> f64 {
    let began = Instant::now();
    let records = Records::of_bytes(file.as_bytes(), &Options::new(AnyBoard::STANDARD));
    let read = records
        .unwrap()
        .filter(|entry| entry.as_ref().unwrap().record.is_ok());
    assert_eq!(read.count(), RECORDS);
    began.elapsed().as_secs_f64() * 1e9 / RECORDS as f64
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let games =
        Vec::from_iter((0..RECORDS).map(|index| random_game(&mut random, 8 + (index % 17) as u8)));
    let wanted = std::env::args().nth(1).unwrap_or_default();
    for (name, write) in FORMS.into_iter().filter(|form| form.0.starts_with(&wanted)) {
        let header = if name == "CSV" {
            "id,moves,score\n"
        } else {
            ""
        };
        let file = games
            .iter()
            .fold(header.to_owned(), |file, game| file + &write(game) + "\n");
        let best = (0..ROUNDS).map(|_| time(&file)).fold(f64::MAX, f64::min);
        println!("{name:15} {best:5.0} ns");
    }
}
