//! Tables that are cut off, too new or damaged.

use c4_builder::{Error, Layout, Trim, info, trim_in_memory, verify};
use c4_reader::{
    Board, OpenError, Position, ProbeError, Table, Values,
    format::{header, index},
};
use c4_tests::tables::{Sectors, random_positions, table};
use fastrand::Rng;

fn small(board: &str) -> (Board, Vec<u8>) {
    let board = board.parse().unwrap();
    (board, table(board, Values::Scores, Layout::Full))
}

fn reseal(bytes: &mut [u8]) {
    let (content, checksum) = bytes.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(content).to_le_bytes();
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
        reseal(&mut bytes[..header::len(board) as usize]);
        Table::new(&bytes).unwrap_err()
    };
    let errors = [edited(header::VERSION_AT), edited(header::ply_at(5) + 25)];
    assert_eq!(
        errors,
        [
            OpenError::NewerVersion { found: 3 },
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
    // A build writes the plies from the last to the first.
    let plies = info(&bytes).unwrap().plies.into_iter().rev();
    let owners = plies.flat_map(|ply| vec![Some(ply.ply); ply.bytes as usize]);
    let owners: Vec<_> = vec![None; header::len(board) as usize]
        .into_iter()
        .chain(owners)
        .collect();
    assert_eq!(owners.len(), bytes.len());
    for bit in 0..8 * bytes.len() {
        bytes[bit / 8] ^= 1 << (bit % 8);
        match (verify(&bytes, |_| {}), owners[bit / 8]) {
            (Err(Error::Open(_)), None) => {}
            (Err(Error::Probe(ProbeError::Damaged { ply })), Some(owner)) if ply == owner => {}
            (found, owner) => panic!("bit {bit} of ply {owner:?}: {found:?}"),
        }
        assert!(trim_in_memory(&bytes, &Trim::default()).is_err());
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn verify_finds_a_wrong_value_behind_a_good_checksum() {
    let (board, mut bytes) = small("4x4");
    let block = index::locate(&&bytes[..], board, 0).unwrap();
    let block = &mut bytes[block.start as usize..][..block.len as usize];
    block[0] += 1;
    reseal(block);
    assert!(matches!(
        verify(&bytes, |_| {}),
        Err(Error::Inconsistent { ply: 0, .. })
    ));
}

#[test]
fn a_checked_probe_is_right_or_fails_and_a_plain_one_survives() {
    let (board, sound) = small("5x4");
    let positions = random_positions(board, 30, 7);
    let score = |position| Table::new(&sound).unwrap().probe_score(position);
    let expected: Vec<_> = positions.iter().map(score).collect();
    let mut rng = Rng::with_seed(8);
    let mut refused = 0;
    let mut misled = 0;
    for round in 0..300 {
        let mut bytes = sound.clone();
        for _ in 0..10 * round {
            bytes[rng.usize(header::len(board) as usize..sound.len())] ^= 1 << rng.u8(..8);
        }
        let plain = Table::new(&bytes).unwrap();
        let mut buffer = [0; 512];
        let device = Table::from_read_at(Sectors(&bytes), &mut buffer).unwrap();
        let mut memo = vec![0xff; plain.memo_len() * (round % 3) / 2];
        let checked = plain.checked(&mut memo);
        for (position, &expected) in positions.iter().zip(&expected) {
            let found = checked.probe_score(position);
            assert!(found == expected || found.is_err());
            refused += usize::from(found.is_err());
            let found = plain.probe_score(position);
            assert_eq!(device.probe_score(position), found);
            misled += usize::from(found.is_ok() && found != expected);
        }
    }
    assert!(
        refused > misled && misled > 0,
        "the damage must reach the probes"
    );
}

#[test]
fn a_position_of_another_board_is_refused() {
    let (_, bytes) = small("4x2");
    let position = Position::new(Board::STANDARD);
    let found = Table::new(&bytes).unwrap().probe(&position);
    assert_eq!(found, Err(ProbeError::WrongBoard));
}
