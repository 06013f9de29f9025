//! Tables that are cut off, too new or damaged.

use c4_builder::{Error, Layout, Trim, info, trim_in_memory, verify};
use c4_reader::{
    Board, OpenError, Position, ProbeError, ReadAt, ReadError, SECTOR, Score, Storage, Table,
    Values,
    format::{VERSION, header, index, sector},
};
use c4_tests::{
    damage::{Damage, seal_part, seal_sectors},
    tables::{Sectors, random_positions, table},
};
use fastrand::Rng;
use std::{cell::Cell, num::NonZeroUsize};

fn small(board: &str) -> (Board, Vec<u8>) {
    let board = board.parse().unwrap();
    (board, table(board, Values::Scores, Layout::Full))
}

#[test]
fn every_wrong_length_is_refused_on_opening() {
    let (_, mut bytes) = small("4x2");
    let whole = bytes.len() as u64;
    bytes.push(0);
    for found in (0..=whole + 1).filter(|&found| found != whole) {
        let error = match found {
            ..8 => OpenError::NotATable,
            8..32 => OpenError::Length {
                expected: 32,
                found,
            },
            _ => OpenError::Length {
                expected: whole,
                found,
            },
        };
        assert_eq!(Table::new(&bytes[..found as usize]).unwrap_err(), error);
    }
}

#[test]
fn a_newer_version_or_coding_asks_for_an_upgrade() {
    let (board, bytes) = small("4x2");
    let edited = |at: u64| {
        let mut bytes = bytes.clone();
        bytes[at as usize] += 2;
        seal_part(&mut bytes[..header::len(board) as usize]);
        seal_sectors(&mut bytes);
        Table::new(&bytes).unwrap_err()
    };
    let errors = [edited(header::VERSION_AT), edited(header::ply_at(5) + 25)];
    assert_eq!(
        errors,
        [
            OpenError::NewerVersion { found: VERSION + 2 },
            OpenError::UnknownCoding { ply: 5 }
        ]
    );
    assert!(
        errors
            .iter()
            .all(|error| error.to_string().contains("upgrade"))
    );
}

#[test]
fn verify_finds_every_flipped_bit_and_names_its_ply() {
    let (board, mut bytes) = small("4x2");
    let mut trim = Trim::default();
    trim.threads = Some(NonZeroUsize::MIN);
    let sound = trim_in_memory(&bytes, &trim).unwrap();
    // A build writes the plies from the last to the first.
    let plies = info(&bytes).unwrap().plies.into_iter().rev();
    let owners = plies.flat_map(|ply| vec![Some(ply.ply); ply.bytes as usize]);
    let owners: Vec<_> = vec![None; header::len(board) as usize]
        .into_iter()
        .chain(owners)
        .collect();
    assert_eq!(sector::file_len(owners.len() as u64), bytes.len() as u64);
    for bit in 0..8 * bytes.len() {
        bytes[bit / 8] ^= 1 << (bit % 8);
        match (verify(&bytes, |_| {}), owners.get(bit / 8)) {
            (Err(Error::Open(_)), Some(None)) => {}
            (Err(Error::Probe(ProbeError::Damaged { ply })), Some(&Some(own))) if ply == own => {}
            // The checksums of the sectors belong to no one ply.
            (Err(Error::Open(_) | Error::Probe(ProbeError::Damaged { .. })), None) => {}
            (found, owner) => panic!("bit {bit} of ply {owner:?}: {found:?}"),
        }
        // A trim starts threads, so it gets one bit of each byte.
        if bit % 8 == bit / 8 % 8 {
            let trimmed = trim_in_memory(&bytes, &trim);
            assert!(trimmed.is_err() || bit / 8 >= owners.len());
            assert!(trimmed.ok().is_none_or(|trimmed| trimmed == sound));
        }
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn verify_finds_a_wrong_value_behind_a_good_checksum() {
    let (board, mut bytes) = small("4x4");
    let block = index::locate(&&bytes[..], board, 0).unwrap();
    let block = &mut bytes[block.start as usize..][..block.len as usize];
    block[0] += 1;
    seal_part(block);
    seal_sectors(&mut bytes);
    assert!(matches!(
        verify(&bytes, |_| {}),
        Err(Error::Inconsistent { ply: 0, .. })
    ));
}

type Scores = Vec<Result<Score, ProbeError>>;

fn scores(table: &Table<impl Storage>, positions: &[Position]) -> Scores {
    Vec::from_iter(positions.iter().map(|position| table.probe_score(position)))
}

/// Probes damaged copies of a table in each way that checks, and holds every value to that of the
/// `sound` one. The damage must be such that it misleads a table which is `unchecked`.
fn is_right_or_fails(sound: &[u8], mut damage: impl FnMut(&mut [u8], &mut Rng)) {
    let table = Table::new(sound).unwrap();
    let (board, header) = (table.board(), header::len(table.board()) as usize);
    let positions = random_positions(board, 30, 7);
    let expected = scores(&table, &positions);
    let count_wrong = |found: &Scores| {
        let pairs = found.iter().zip(&expected);
        (pairs.filter(|(found, expected)| found.is_ok() && found != expected)).count()
    };
    let mut rng = Rng::with_seed(8);
    let (mut answered, mut misled) = (0, 0);
    for round in 0..30 {
        let mut bytes = sound.to_vec();
        for _ in 0..=round * round / 4 {
            damage(&mut bytes, &mut rng);
        }
        // Damage to the header ends all at once, so most rounds leave it out.
        if round % 8 != 0 {
            bytes[..header].copy_from_slice(&sound[..header]);
        }
        let mut buffers = [[0; SECTOR]; 2];
        let [one, other] = &mut buffers;
        let mut memo = vec![0xff; table.memo_len() * (round % 3) / 2];
        let mut found = Vec::new();
        if let Ok(slice) = Table::new(&bytes) {
            found.push(scores(&slice, &positions));
            found.push(scores(&slice.checked(&mut memo), &positions));
            misled += count_wrong(&scores(&slice.unchecked(), &positions));
        }
        if let Ok(device) = Table::from_read_at(Sectors(&bytes), one) {
            found.push(scores(&device, &positions));
        }
        if let Ok(device) = Table::from_read_at(Sectors(&bytes), other) {
            found.push(scores(&device.checked(&mut memo), &positions));
        }
        for (way, found) in found.iter().enumerate() {
            assert_eq!(count_wrong(found), 0, "round {round}, way {way}");
            answered += found.iter().flatten().count();
        }
    }
    assert!(answered > 0 && misled > 0, "{answered} {misled}");
}

#[test]
fn flipped_swapped_repeated_and_foreign_bytes_give_no_wrong_value() {
    let [(_, sound), (_, other)] = ["5x4", "5x4-misere"].map(small);
    for damage in Damage::ALL {
        // Bytes, index parts, sectors and pages.
        for len in [1, 64, SECTOR, 4096] {
            println!("{damage:?} of {len} bytes");
            is_right_or_fails(&sound, |bytes, rng| damage.apply(bytes, &other, len, rng));
        }
    }
}

#[test]
fn a_sector_fails_elsewhere_even_with_its_checksum() {
    let [(_, sound), (_, other)] = ["5x4", "5x4-misere"].map(small);
    let sectors = sound.len().min(other.len()) / (SECTOR + 4);
    let checksum = |table: &[u8], n| sector::checksum_at(table.len() as u64, n as u64) as usize;
    for (source, is_moved) in [(&sound, true), (&other, false)] {
        is_right_or_fails(&sound, |bytes, rng| {
            let to = rng.usize(..sectors);
            let from = if is_moved { rng.usize(..sectors) } else { to };
            bytes[to * SECTOR..][..SECTOR].copy_from_slice(&source[from * SECTOR..][..SECTOR]);
            bytes[checksum(&sound, to)..][..4]
                .copy_from_slice(&source[checksum(source, from)..][..4]);
        });
    }
}

#[test]
fn flipped_bits_give_no_wrong_value_in_the_earlier_formats() {
    for sound in [
        &include_bytes!("../../../tables/v1-4x4-exact.c4t")[..],
        include_bytes!("../../../tables/v1-5x4-exact-small.c4t"),
        include_bytes!("../../../tables/v3-4x4-connect3-cylinder-misere-exact.c4t"),
    ] {
        is_right_or_fails(sound, |bytes, rng| Damage::Flip.apply(bytes, sound, 1, rng));
    }
}

/// A slot whose card may be changed. It reads zeros past a card's end.
struct Slot<'a>(&'a Cell<&'a [u8]>, u64);

impl ReadAt for Slot<'_> {
    fn size(&self) -> u64 {
        self.1
    }

    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
        for (at, byte) in (offset as usize..).zip(buffer) {
            *byte = self.0.get().get(at).copied().unwrap_or_default();
        }
        Ok(())
    }
}

#[test]
fn another_card_in_the_slot_gives_no_wrong_value() {
    let (board, exact) = small("4x4");
    let outcomes = table(board, Values::Outcomes, Layout::Full);
    let released = include_bytes!("../../../tables/v1-4x4-exact.c4t");
    let released_outcomes = include_bytes!("../../../tables/v1-4x4-wdl.c4t");
    let positions = random_positions(board, 30, 7);
    for (first, second) in [(&exact[..], &outcomes[..]), (released, released_outcomes)] {
        let (card, mut buffer) = (Cell::new(first), [0; SECTOR]);
        let table = Table::from_read_at(Slot(&card, first.len() as u64), &mut buffer).unwrap();
        let expected = scores(&table, &positions);
        assert!(expected.iter().all(Result::is_ok));
        card.set(second);
        let found = scores(&table, &positions);
        assert!(found.iter().any(Result::is_err));
        assert!(
            (found.iter().zip(&expected)).all(|(found, right)| found.is_err() || found == right)
        );
        card.set(first);
        assert_eq!(scores(&table, &positions), expected);
    }
}

#[test]
fn a_position_of_another_board_is_refused() {
    let (_, bytes) = small("4x2");
    let position = Position::new(Board::STANDARD);
    let found = Table::new(&bytes).unwrap().probe(&position);
    assert_eq!(found, Err(ProbeError::WrongBoard));
}
