//! Files that are damaged, or that change while they are open, give an error and no wrong value.

use crate::engine::{Shelf, board, narrow, random_positions, table};
use c4_builder::Layout;
use c4_engine::{Error, Options, Position, Solver, Tablebase, Values, batch::Batch};
use c4_reader::Table;
use c4_tests::{damage::Damage, tables::write};
use fastrand::Rng;
use std::{
    fs,
    num::NonZeroUsize,
    path::{Path, PathBuf},
    sync::LazyLock,
};

const PIECE: usize = 1 << 16;

/// The exact 5x5 table, some of its positions with their scores, and another table.
struct Sample {
    sound: Vec<u8>,
    other: Vec<u8>,
    positions: Vec<Position>,
    scores: Vec<i8>,
}

static SAMPLE: LazyLock<Sample> = LazyLock::new(|| {
    let sound = table(board("5x5"), Values::Scores, Layout::Full);
    let positions = random_positions(board("5x5"), 100, 1);
    let score = |position| {
        Table::new(&sound)
            .unwrap()
            .probe_score(&narrow(position))
            .unwrap()
    };
    Sample {
        scores: Vec::from_iter(positions.iter().map(|&position| score(position).get())),
        other: table(board("5x5-misere"), Values::Scores, Layout::Full),
        sound,
        positions,
    }
});

/// A solver and a batch on one table.
struct Asker(Solver, Batch);

impl Asker {
    fn open(path: &Path) -> Result<Self, Error> {
        let tablebase = Tablebase::open([path], Some(board("5x5")))?;
        let mut options = Options::default();
        (options.threads, options.memory) = (NonZeroUsize::MIN, 1 << 16);
        let solver = Solver::with_memory(tablebase.clone(), 1 << 16)?;
        Ok(Self(solver, Batch::with_options(tablebase, &options)))
    }

    /// Asks for all of the sample, in small batches and one by one. Gives the errors and the number of
    /// answers, none of which may be wrong.
    fn ask(&mut self) -> (Vec<Error>, usize) {
        let (mut errors, mut answers) = (Vec::new(), 0);
        let mut note = |found: Result<Vec<i8>, Error>, expected: &[i8]| match found {
            Ok(found) => {
                assert_eq!(found, expected);
                answers += 1;
            }
            Err(error) => errors.push(error),
        };
        for (positions, scores) in SAMPLE.positions.chunks(20).zip(SAMPLE.scores.chunks(20)) {
            let found = self.1.values(positions, Values::Scores);
            note(
                found.map(|all| {
                    all.iter()
                        .map(|value| value.score().unwrap().get())
                        .collect()
                }),
                scores,
            );
            for (position, &score) in positions.iter().zip(scores) {
                note(
                    self.0.score(position).map(|score| vec![score.get()]),
                    &[score],
                );
            }
        }
        (errors, answers)
    }
}

/// Cuts the sound table into pieces, and gives the list's path and theirs.
fn in_pieces(shelf: &Shelf, bytes: &[u8]) -> (PathBuf, Vec<PathBuf>) {
    let list = shelf.0.path().join("list.c4t");
    let pieces = c4_builder::split(bytes, &c4_builder::Split::new(PIECE as u64), &list).unwrap();
    (list, pieces)
}

#[test]
fn damaged_bytes_sectors_and_pieces_give_no_wrong_value() {
    let shelf = Shelf::new();
    let (list, pieces) = in_pieces(&shelf, &SAMPLE.sound);
    let mut rng = Rng::with_seed(2);
    for damage in Damage::ALL {
        for len in [1, 64, 512, 4096, PIECE] {
            let (mut refused, mut answered) = (0, 0);
            for round in 0..6 {
                let mut bytes = SAMPLE.sound.clone();
                for _ in 0..=round * 2048 / len.max(512) {
                    damage.apply(&mut bytes, &SAMPLE.other, len, &mut rng);
                }
                let path = if len == PIECE || round % 2 == 0 {
                    (pieces.iter().zip(bytes.chunks(PIECE)))
                        .for_each(|(to, piece)| write(to, piece));
                    list.clone()
                } else {
                    shelf.put("whole.c4t", &bytes)
                };
                if let Ok(mut asker) = Asker::open(&path) {
                    let (errors, answers) = asker.ask();
                    let named = format!("{}: the table is damaged", path.display());
                    assert!(
                        errors
                            .iter()
                            .all(|error| error.to_string().starts_with(&named))
                    );
                    (refused, answered) = (refused + errors.len(), answered + answers);
                }
            }
            assert!(refused > 0 && answered > 0, "{damage:?} of {len} bytes");
        }
    }
}

/// Windows lets no one write to a table that is open.
#[cfg(unix)]
mod while_open {
    use super::*;
    use std::{
        fs::File,
        os::unix::fs::FileExt,
        sync::atomic::{AtomicBool, Ordering::Relaxed},
        thread,
    };

    type Change = fn(&Path);

    fn for_writing(path: &Path) -> File {
        File::options().write(true).open(path).unwrap()
    }

    const CHANGES: [(&str, Change); 5] = [
        ("copied over", |path| {
            fs::write(path, &SAMPLE.other).unwrap()
        }),
        ("emptied", |path| for_writing(path).set_len(0).unwrap()),
        ("cut short", |path| for_writing(path).set_len(5000).unwrap()),
        ("written over in place", |path| {
            let len = SAMPLE
                .other
                .len()
                .min(path.metadata().unwrap().len() as usize);
            (for_writing(path).write_all_at(&SAMPLE.other[8192..len], 8192)).unwrap();
        }),
        ("changed in one byte", |path| {
            let byte = fs::read(path).unwrap()[30_000];
            for_writing(path).write_all_at(&[!byte], 30_000).unwrap();
        }),
    ];

    fn says_that_it_has_changed(errors: &[Error]) -> bool {
        let is_clear = |error: &Error| error.to_string().contains(".c4t: the table has changed");
        !errors.is_empty() && errors.iter().all(is_clear)
    }

    #[test]
    fn a_change_to_blocks_that_have_passed_gives_an_error() {
        for (name, change) in CHANGES {
            let shelf = Shelf::new();
            // Just written, so that the change may come within one tick of the file system's clock.
            let whole = shelf.0.path().join("whole.c4t");
            let (list, pieces) = in_pieces(&shelf, &SAMPLE.sound);
            fs::write(&whole, &SAMPLE.sound).unwrap();
            for (path, changed) in [(&whole, &whole), (&list, &pieces[pieces.len() / 2])] {
                let mut asker = Asker::open(path).unwrap();
                assert!(asker.ask().0.is_empty());
                change(changed);
                assert!(says_that_it_has_changed(&asker.ask().0), "{name}");
            }
        }
    }

    #[test]
    fn a_change_to_a_late_piece_of_many_gives_an_error() {
        let opening = include_bytes!("../../../../engine/opening-7x6.c4t");
        let positions = random_positions(board("7x6"), 2000, 3);
        let positions = Vec::from_iter(
            positions
                .into_iter()
                .filter(|position| position.ply() == 12),
        );
        for (name, change) in CHANGES {
            let shelf = Shelf::new();
            let (list, pieces) = in_pieces(&shelf, opening);
            let mut solver = Solver::on(Tablebase::open([list], None).unwrap());
            let mut ask =
                || Vec::from_iter(positions.iter().map(|position| solver.score(position)));
            let before = ask();
            // This one holds a part of ply 12.
            change(&pieces[pieces.len() * 9 / 20]);
            let mut errors = Vec::new();
            for (before, after) in before.into_iter().zip(ask()) {
                match after {
                    Ok(score) => assert_eq!(score, before.unwrap(), "{name}"),
                    Err(error) => errors.push(error),
                }
            }
            assert!(says_that_it_has_changed(&errors), "{name}");
        }
    }

    #[test]
    fn a_change_in_the_middle_of_questions_gives_an_error() {
        for (name, change) in CHANGES.into_iter().cycle().take(20) {
            let shelf = Shelf::new();
            let path = shelf.put("t.c4t", &SAMPLE.sound);
            let mut asker = Asker::open(&path).unwrap();
            assert!(asker.ask().0.is_empty());
            let is_done = AtomicBool::new(false);
            thread::scope(|scope| {
                scope.spawn(|| {
                    while !is_done.load(Relaxed) {
                        asker.ask();
                    }
                });
                change(&path);
                is_done.store(true, Relaxed);
            });
            assert!(says_that_it_has_changed(&asker.ask().0), "{name}");
        }
    }

    #[test]
    fn a_table_that_is_removed_or_renamed_over_goes_on_answering() {
        let shelf = Shelf::new();
        let path = shelf.put("t.c4t", &SAMPLE.sound);
        let (list, pieces) = in_pieces(&shelf, &SAMPLE.sound);
        let mut askers = [&path, &list].map(|path| Asker::open(path).unwrap());
        fs::rename(shelf.put("new.c4t", &SAMPLE.other), &path).unwrap();
        pieces
            .iter()
            .for_each(|piece| fs::remove_file(piece).unwrap());
        assert!(askers.iter_mut().all(|asker| asker.ask().0.is_empty()));
    }
}
