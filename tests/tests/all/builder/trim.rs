//! A trimmed table keeps what it should, and with a search answers as the whole one does.

use super::{exact, outcomes, target, trimmed};
use c4_builder::{Error, Layout, Split, Trim, info, split, trim, trim_in_memory, verify};
use c4_reader::{
    Board, Player, ProbeError, Search, Table, Values,
    format::{VERSION, header},
};
use c4_tests::tables::random_positions;
use std::{fs, ops::Deref, path::Path};

#[test]
fn every_cut_answers_as_the_whole_table_does() {
    let board: Board = "5x4".parse().unwrap();
    let whole = exact("5x4");
    let positions = random_positions(board, 40, 10);
    let mut scratch = vec![0; 1 << 14];
    let mut forced_past_the_end = 0;
    for last in 0..=board.cells() {
        let values = [Values::Scores, Values::Outcomes, Values::Scores][usize::from(last % 3)];
        let bytes = trimmed(&whole, |trim| {
            (trim.max_ply, trim.values) = (Some(last), Some(values))
        })
        .unwrap();
        verify(&bytes, |_| {}).unwrap();
        let table = Table::new(&bytes).unwrap();
        let whole = Table::new(&whole).unwrap();
        assert!((0..=board.cells()).all(|ply| table.holds(ply) == (ply <= last).then_some(values)));
        scratch.fill(0);
        let mut search = Search::new(&mut scratch);
        for position in &positions {
            let score = whole.probe_score(position).unwrap();
            assert_eq!(search.score(&table, position), Ok(score));
            match table.probe(position) {
                Err(ProbeError::NotStored) => {
                    forced_past_the_end += usize::from(position.ply() <= last)
                }
                found => assert_eq!(found, Ok(score.outcome())),
            }
        }
    }
    assert!(forced_past_the_end > 0);
}

#[test]
fn a_size_keeps_as_many_plies_as_fit() {
    let whole = exact("5x4");
    let [ten, eleven] =
        [10, 11].map(|last| trimmed(&whole, |trim| trim.max_ply = Some(last)).unwrap());
    let within = |size: usize| trimmed(&whole, |trim| trim.max_size = Some(size as u64));
    assert!(within(ten.len()).unwrap() == ten);
    assert!(within(eleven.len() - 1).unwrap() == ten);
    assert!(within(eleven.len()).unwrap() == eleven);
    let Err(Error::TooSmall(least)) = within(10) else {
        panic!("no header fits ten bytes")
    };
    assert_eq!(within(least as usize).unwrap().len() as u64, least);
    assert!(matches!(
        within(least as usize - 1),
        Err(Error::TooSmall(_))
    ));
}

#[test]
fn outcomes_do_not_become_scores() {
    let refused = trimmed(&outcomes("4x4"), |trim| trim.values = Some(Values::Scores));
    assert!(matches!(refused, Err(Error::NoScores)));
}

#[test]
fn an_owned_input_is_dropped_before_its_file_is_replaced() {
    struct Input<'a>(Vec<u8>, &'a Path);

    impl Deref for Input<'_> {
        type Target = [u8];

        fn deref(&self) -> &[u8] {
            &self.0
        }
    }

    impl Drop for Input<'_> {
        fn drop(&mut self) {
            assert!(fs::read(self.1).unwrap() == self.0);
        }
    }

    let (_folder, path) = target();
    let whole = exact("4x4");
    fs::write(&path, &whole).unwrap();
    let mut settings = Trim::default();
    (settings.max_ply, settings.replace) = (Some(5), true);
    trim(Input(whole.clone(), &path), &settings, &path, |_| {}).unwrap();
    assert!(fs::read(&path).unwrap() == trim_in_memory(&whole, &settings).unwrap());
}

/// The bytes of a ply's blocks and index, which are all that its values depend on.
fn section(table: &[u8], ply: u8) -> [&[u8]; 2] {
    let word = |at: u64| u64::from_le_bytes(table[at as usize..].as_chunks().0[0]) as usize;
    let [start, index] = [0, 8].map(|field| word(header::ply_at(ply) + field));
    let plies = info(table).unwrap().plies;
    let end = start + plies.iter().find(|p| p.ply == ply).unwrap().bytes as usize;
    let last_of_blocks = table[..index].iter().rposition(|&byte| byte != 0).unwrap();
    [&table[start..=last_of_blocks], &table[index..end]]
}

#[test]
fn every_released_table_is_upgraded_in_place_and_by_a_split() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tables");
    let mut versions = std::collections::BTreeSet::new();
    for file in fs::read_dir(released).unwrap().map(|e| e.unwrap().path()) {
        if file.extension().is_none_or(|extension| extension != "c4t") {
            continue;
        }
        let (folder, path) = target();
        let old = fs::read(&file).unwrap();
        fs::write(&path, &old).unwrap();
        trim(&old[..], &Trim::default(), &path, |_| {}).unwrap();
        let new = fs::read(&path).unwrap();
        verify(&new, |_| {}).unwrap();

        let [old_info, new_info] = [&old, &new].map(|bytes| info(bytes).unwrap());
        versions.insert(old_info.version);
        assert_eq!(
            (new_info.version, new_info.board),
            (VERSION, old_info.board)
        );
        assert_eq!(new_info.plies.len(), old_info.plies.len());
        for (a, b) in old_info.plies.iter().zip(&new_info.plies) {
            assert_eq!(
                (a.ply, a.values, a.coding(), a.nodes),
                (b.ply, b.values, b.coding(), b.nodes)
            );
            assert!(
                section(&old, a.ply) == section(&new, a.ply),
                "{file:?} {}",
                a.ply
            );
        }
        let [old_table, new_table] = [&old, &new].map(|bytes| Table::new(bytes).unwrap());
        for position in random_positions(old_info.board, 50, 3) {
            assert_eq!(new_table.probe(&position), old_table.probe(&position));
            assert_eq!(
                new_table.probe_score(&position),
                old_table.probe_score(&position)
            );
        }

        fs::write(&path, &old).unwrap();
        let pieces = split(&old[..], &Split::new(1 << 16), &path).unwrap();
        let joined = pieces.iter().flat_map(|piece| fs::read(piece).unwrap());
        assert!(joined.eq(if old_info.version == VERSION {
            old
        } else {
            new
        }));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), pieces.len() + 1);
    }
    assert!(versions.is_superset(&[1, 2, 3].into()));
}

#[test]
fn an_upgrade_does_not_vouch_for_a_block_that_was_moved() {
    use c4_reader::format::index;
    let old = &include_bytes!("../../../tables/v1-4x4-exact.c4t")[..];
    let board = info(old).unwrap().board;
    let mut blocks = std::collections::BTreeMap::new();
    for position in random_positions(board, 300, 1) {
        let occupied = position.stones(Player::First) | position.stones(Player::Second);
        if position.ply() == 12 && index::is_canonical(board, occupied) {
            let span = index::locate(&old, board, occupied).unwrap();
            blocks.insert(span.start as usize, span.len as usize);
        }
    }
    let mut noticed = 0;
    for (&from, &len) in &blocks {
        for (&to, _) in blocks.iter().filter(|&(_, &other)| other == len) {
            let mut moved = old.to_vec();
            moved.copy_within(from..from + len, to);
            if let Err(Error::Probe(_)) = verify(&moved, |_| {}) {
                assert!(matches!(trimmed(&moved, |_| {}), Err(Error::Probe(_))));
                noticed += 1;
            }
        }
    }
    assert!(noticed > 0);
}

#[test]
fn a_trim_that_drops_values_replaces_no_table_that_has_them() {
    let whole = exact("4x4");
    let changes: [fn(&mut Trim); 6] = [
        |trim| trim.max_ply = Some(15),
        |trim| trim.values = Some(Values::Outcomes),
        |trim| trim.layout = Layout::Small,
        |trim| trim.max_size = Some(9000),
        |trim| (trim.max_ply, trim.compact) = (Some(9), true),
        |trim| (trim.max_size, trim.values) = (Some(9000), Some(Values::Outcomes)),
    ];
    for change in changes {
        let (folder, path) = target();
        fs::write(&path, &whole).unwrap();
        let mut settings = Trim::default();
        change(&mut settings);
        let refused = trim(&whole[..], &settings, &path, |_| panic!("it began"));
        assert!(matches!(refused, Err(Error::WouldLose { .. })));
        assert!(fs::read(&path).unwrap() == whole);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        // The same trim again loses nothing.
        for replace in [true, false] {
            settings.replace = replace;
            trim(&whole[..], &settings, &path, |_| {}).unwrap();
            assert!(fs::read(&path).unwrap() == trim_in_memory(&whole, &settings).unwrap());
        }
    }
}

#[test]
fn a_loss_that_shows_only_at_the_end_keeps_both_files() {
    let whole = exact("4x4");
    let (folder, path) = target();
    let check = |result, settings: &Trim, name: &str, old: &[u8]| {
        let Err(Error::SetAside { kept, .. }) = result else {
            panic!("{result:?}")
        };
        assert_eq!(kept, folder.path().join(name));
        assert!(fs::read(kept).unwrap() == trim_in_memory(&whole, settings).unwrap());
        assert!(fs::read(&path).unwrap() == old);
    };
    let mut settings = Trim::default();
    let result = trim(&whole[..], &settings, &path, |_| {
        fs::write(&path, "a letter").unwrap()
    });
    check(result, &settings, "t.c4t.new1", b"a letter");

    fs::write(&path, &whole).unwrap();
    (settings.compact, settings.max_size) = (true, Some(9000));
    check(
        trim(&whole[..], &settings, &path, |_| {}),
        &settings,
        "t.c4t.new2",
        &whole,
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}
