//! How long a record of each form takes to read, against a string of moves, on one thread: as a
//! line of a file, and as a text for the notation alone.
//!
//! Usage: `cargo run --release -p c4-records --example speed`

use c4_records::{
    Options, Records, Source,
    reader::{AnyBoard, notation::AnyGame},
    write_rows,
};
use std::time::Instant;

const RECORDS: usize = 5_000;

/// Each form counts by its fastest round, so that other work on the machine does not.
const ROUNDS: usize = 40;

/// Its name, and how it writes a game.
type Form = (&'static str, fn(&AnyGame) -> String);

const FORMS: [Form; 5] = [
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

/// Nanoseconds for each record: in a file, and by itself.
fn times(file: &str) -> [f64; 2] {
    let (options, lines) = (
        Options::new(AnyBoard::STANDARD),
        Vec::from_iter(file.lines()),
    );
    let began = Instant::now();
    let records = Records::new(file.as_bytes(), Source::File, &options);
    let read = records
        .unwrap()
        .filter(|entry| entry.as_ref().unwrap().record.is_ok());
    assert_eq!(read.count(), RECORDS);
    let (in_file, began) = (began.elapsed(), Instant::now());
    // Some lines of cells have two orders, which only their file can settle.
    let read = lines
        .iter()
        .filter(|line| options.notation.read(line).is_ok());
    assert!(read.count() > RECORDS * 9 / 10);
    [in_file, began.elapsed()].map(|time| time.as_secs_f64() * 1e9 / RECORDS as f64)
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    println!("ply  form          in a file ratio   alone ratio");
    for ply in [8, 15, 24] {
        let games: Vec<_> = (0..RECORDS)
            .map(|_| random_game(&mut random, ply))
            .collect();
        let files = FORMS.map(|(_, write)| {
            games
                .iter()
                .map(|game| write(game) + "\n")
                .collect::<String>()
        });
        let mut best = [[f64::MAX; 2]; FORMS.len()];
        for _ in 0..ROUNDS {
            for (best, file) in best.iter_mut().zip(&files) {
                let [in_file, alone] = times(file);
                *best = [best[0].min(in_file), best[1].min(alone)];
            }
        }
        for ((name, _), [in_file, alone]) in FORMS.iter().zip(best) {
            let ratios = [in_file / best[0][0], alone / best[0][1]];
            println!(
                "{ply:3}  {name:15} {in_file:4.0} ns {:5.1} {alone:4.0} ns {:5.1}",
                ratios[0], ratios[1]
            );
        }
    }
}
