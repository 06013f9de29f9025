//! Tables that are damaged, or that change while they are served. A reply has the values of minimax or
//! an error status, and never the folder of a table.

use super::Server;
use crate::support::{Folder, random_positions, table, text};
use c4_reader::Values;
use c4_tests::minimax::{Grid, Minimax};
use serde_json::{Value, json};
use std::{
    fs::{self, File},
    sync::LazyLock,
};

const SECTOR: usize = 512;
const HEADER: usize = 4096;
const PIECE: usize = 1 << 16;

/// Games, each with the score of every column.
type Truth = Vec<(String, Vec<Option<i64>>)>;

static EXACT: LazyLock<Vec<u8>> = LazyLock::new(|| table("5x5", Values::Scores));
static OUTCOMES: LazyLock<Vec<u8>> = LazyLock::new(|| table("5x5", Values::Outcomes));

fn truth() -> Truth {
    let mut minimax = Minimax::default();
    // Minimax takes too long for earlier ones.
    let grids = random_positions(5, 5, 24)
        .into_iter()
        .filter(|grid| grid.moves().len() >= 10);
    let scores = |grid: Grid| {
        let open = grid.open_columns();
        let score = |column| {
            open.contains(&column)
                .then(|| -i64::from(minimax.score(&grid.play(column))))
        };
        (text(&grid), (0..5).map(score).collect())
    };
    grids.map(scores).collect()
}

/// A server for `secret/t.c4t`, by its whole path.
fn serve(folder: &Folder) -> Server {
    Server::start(
        folder,
        &format!("--table {}", folder.path("secret/t.c4t").display()),
    )
}

fn folder_with_table(bytes: &[u8]) -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("secret")).unwrap();
    folder.write("secret/t.c4t", bytes);
    folder
}

/// Asks about each game, on each route in turn. Gives the number of errors.
fn count_errors(server: &Server, truth: &Truth) -> usize {
    let mut errors = 0;
    for (turn, (game, scores)) in truth.iter().enumerate() {
        let best = scores.iter().max().unwrap();
        let reply = match turn % 6 {
            0 => server.get(&format!("/solve?pos={game}")),
            1 => server.get(&format!("/v1/probe?pos={game}")),
            2 => server.get(&format!("/v1/probe?pos={game}&explain")),
            3 => server.post("/v1/batch", &json!({ "pos": game }).to_string()),
            4 => server.get(&format!("/v1/move?pos={game}")),
            _ => {
                let column = 1 + scores.iter().position(Option::is_some).unwrap();
                server.get(&format!("/v1/review?pos={game}{column}"))
            }
        };
        let body = String::from_utf8_lossy(&reply.body);
        assert!(
            !body.contains("secret") && !reply.head.contains("secret"),
            "{body}"
        );
        if reply.status != 200 {
            reply.refuses(500, "damaged");
            assert!(!body.contains(".c4"), "{body}");
            errors += 1;
            continue;
        }
        let object: Value = body.parse().unwrap();
        let (found, right) = match turn % 6 {
            0 => (
                object["score"].clone(),
                scores.iter().map(|score| score.unwrap_or(100)).collect(),
            ),
            1..=3 => {
                let columns = object["columns"].as_array().unwrap().iter();
                let columns = Value::from_iter(columns.map(|column| column["score"].clone()));
                (
                    json!([object["table"], object["score"], columns]),
                    json!(["t.c4t", best, scores]),
                )
            }
            4 => {
                let column = object["column"].as_u64().unwrap() as usize;
                (
                    json!([object["table"], scores[column - 1]]),
                    json!(["t.c4t", best]),
                )
            }
            _ => {
                let last = &object["moves"][game.len()];
                let first_open = scores.iter().flatten().next();
                (
                    json!([last["score"], last["best_score"]]),
                    json!([first_open, best]),
                )
            }
        };
        assert_eq!(found, right, "{game}: {object}");
    }
    errors
}

#[derive(Clone, Copy, Debug)]
enum Harm {
    Flip,
    Swap,
    Repeat,
    /// A part of another table of the board, in its own place.
    Mix,
}

/// Harms some whole parts of `len` bytes. The header is spared, or the table would not even open.
fn harm(bytes: &mut [u8], (kind, len): (Harm, usize), random: &mut fastrand::Rng) {
    let (first, parts) = (HEADER.div_ceil(len), bytes.len() / len);
    for _ in 0..parts.div_ceil(10) {
        let one = random.usize(first..parts);
        let another = first + (one - first + random.usize(1..parts - first)) % (parts - first);
        let [one, another] = [one, another].map(|part| part * len..(part + 1) * len);
        match kind {
            Harm::Flip => bytes[random.usize(one)] ^= 1 << random.u8(..8),
            Harm::Swap => {
                let [one, another] = bytes.get_disjoint_mut([one, another]).unwrap();
                one.swap_with_slice(another);
            }
            Harm::Repeat => bytes.copy_within(one, another.start),
            Harm::Mix => {
                let start = random.usize(first..parts.min(OUTCOMES.len() / len)) * len;
                bytes[start..][..len].copy_from_slice(&OUTCOMES[start..][..len]);
            }
        }
    }
}

#[test]
fn a_damaged_table_gives_right_values_or_errors() {
    let truth = truth();
    let mut random = fastrand::Rng::with_seed(6);
    let mut cases = vec![(Harm::Flip, SECTOR)];
    for kind in [Harm::Swap, Harm::Repeat, Harm::Mix] {
        cases.extend([(kind, SECTOR), (kind, PIECE)]);
    }
    let mut answers = 0;
    for (kind, len) in cases {
        let folder = folder_with_table(&EXACT);
        let mut bytes = EXACT.clone();
        harm(&mut bytes, (kind, len), &mut random);
        if len == PIECE {
            folder
                .run("split secret/t.c4t --size 64KiB --out secret/t.c4t")
                .ok();
            let files = fs::read_dir(folder.path("secret")).unwrap();
            let mut paths = Vec::from_iter(files.map(|file| file.unwrap().path()));
            paths.retain(|path| path.extension().unwrap() == "c4p");
            paths.sort();
            assert_eq!(paths.len(), bytes.len().div_ceil(PIECE));
            for (path, piece) in paths.iter().zip(bytes.chunks(PIECE)) {
                fs::write(path, piece).unwrap();
            }
        } else {
            folder.write("secret/t.c4t", bytes);
        }
        let server = serve(&folder);
        let errors = count_errors(&server, &truth);
        assert!(errors > 0, "{kind:?} of {len} bytes");
        println!(
            "{kind:?} of {len} bytes: {errors} errors in {} replies",
            truth.len()
        );
        answers += truth.len() - errors;
        server.get("/healthz").refuses(500, "damaged");
        assert!(server.end().contains("secret/t.c4t"));
    }
    assert!(answers > 0);
}

#[test]
fn a_table_that_is_overwritten_or_cut_short_gives_only_errors() {
    let truth = truth();
    for cut in [None, Some(EXACT.len() / 2), Some(0)] {
        let folder = folder_with_table(&EXACT);
        let server = serve(&folder);
        // Now every block that these need has passed its checksum, and the solvers have searched.
        assert_eq!(count_errors(&server, &truth), 0);
        assert!(
            server
                .get("/healthz")
                .head
                .contains("cache-control: no-store")
        );
        server.get("/healthz").json(200);
        match cut {
            None => folder.write("secret/t.c4t", &*OUTCOMES),
            Some(len) => {
                let file = File::options()
                    .write(true)
                    .open(folder.path("secret/t.c4t"));
                file.unwrap().set_len(len as u64).unwrap();
            }
        }
        server.get("/healthz").refuses(500, "has changed");
        assert_eq!(count_errors(&server, &truth), truth.len(), "{cut:?}");
        // Other boards are not affected.
        server.get("/solve?board=7x6&pos=44").json(200);
        assert!(server.end().contains("secret/t.c4t"));
    }
}
