//! Files that are damaged, forged or misused.

use super::{RELEASED_5X4, by_hand, mend_checksum};
use crate::engine::{Shelf, board, narrow, position_after, random_positions};
use c4_engine::{
    Outcome, Position,
    strategy::{self, Error, Fault},
};
use c4_reader::strategy::{OpenError, PlayError, Strategy};

#[test]
fn every_flipped_bit_and_every_other_length_is_refused() {
    let mut file = RELEASED_5X4.to_vec();
    for (byte, bit) in (0..file.len()).flat_map(|byte| (0..8).map(move |bit| (byte, bit))) {
        file[byte] ^= 1 << bit;
        assert!(Strategy::new(&file).is_err(), "byte {byte}, bit {bit}");
        file[byte] ^= 1 << bit;
    }
    for len in 0..file.len() {
        assert!(Strategy::new(&file[..len]).is_err(), "{len} bytes");
    }
    file.push(0);
    assert_eq!(Strategy::new(&file).unwrap_err(), OpenError::Damaged);
}

#[test]
fn a_field_out_of_range_is_refused_although_the_checksum_holds() {
    let cases = [
        (3, b'T', OpenError::NotAStrategy),
        (8, 2, OpenError::NewerVersion { found: 2 }),
        (8, 0, OpenError::Damaged),
        (12, 0, OpenError::Damaged),
        (14, 4, OpenError::Damaged),
        (15, 1, OpenError::Damaged),
        (16, 0, OpenError::Damaged),
        (23, 255, OpenError::Damaged),
        (27, 255, OpenError::Damaged),
    ];
    for (offset, byte, expected) in cases {
        let mut file = RELEASED_5X4.to_vec();
        file[offset] = byte;
        mend_checksum(&mut file);
        assert_eq!(Strategy::new(&file).unwrap_err(), expected, "at {offset}");
    }
    assert!(Strategy::new(&by_hand(board("8x7"), 1, 0, &[])).is_err());
    assert!(Strategy::new(&by_hand(board("5x4"), 1, 0, &[&[0]])).is_err());
}

#[test]
fn forged_moves_are_legal_or_an_error() {
    let positions = random_positions(board("5x4"), 20, 2);
    let mut rng = fastrand::Rng::with_seed(2);
    let mut opened = 0;
    for _ in 0..300 {
        let mut file = RELEASED_5X4.to_vec();
        let place = rng.usize(24..file.len());
        file[place] = rng.u8(..);
        mend_checksum(&mut file);
        let Ok(strategy) = Strategy::new(&file) else {
            continue;
        };
        opened += 1;
        for position in &positions {
            match strategy.choose_move(&narrow(*position), &mut [0; 16]) {
                Ok(decision) => assert!(position.play(decision.column).is_ok()),
                Err(error) => assert_eq!(error, PlayError::Damaged),
            }
        }
    }
    assert!(opened > 100);

    // After `1` on 2x1 the profile is 2 and the colours are 1, and this says to play there again.
    let file = by_hand(board("2x1"), 1, 0, &[&[], &[2, 2]]);
    let position = position_after(board("2x1"), &[0]);
    let decision = Strategy::new(&file)
        .unwrap()
        .choose_move(&narrow(position), &mut []);
    assert_eq!(decision, Err(PlayError::Damaged));
}

#[test]
fn the_check_finds_a_missing_move_and_a_wrong_one() {
    let (shelf, board) = (Shelf::new(), board("5x4"));
    let tablebase = shelf.exact(board);
    let fault = |sections: &[&[u8]]| {
        let file = by_hand(board, 40, 16, sections);
        match strategy::check(&Strategy::new(&file).unwrap(), &tablebase, |_| {}) {
            Err(Error::Unsound { position, fault }) => (position.ply(), fault),
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(fault(&[]), (0, Fault::Unproven));
    let mistake = Fault::Mistake {
        before: Outcome::Draw,
        after: Outcome::Loss,
    };
    assert_eq!(fault(&[&[0, 0]]), (0, mistake));
    assert_eq!(fault(&[&[0, 2]]).0, 2);
}

#[test]
fn misuse_is_an_error() {
    let strategy = Strategy::new(RELEASED_5X4).unwrap();
    let refusal = |position: Position, words| {
        let decision = strategy.choose_move(&narrow(position), &mut vec![0; words]);
        decision.unwrap_err()
    };
    let won = position_after(board("5x4"), &[0, 1, 0, 1, 0, 1, 0]);
    assert_eq!(refusal(won, 16), PlayError::GameOver);
    assert_eq!(
        refusal(Position::new(board("4x5")), 16),
        PlayError::WrongBoard
    );
    assert_eq!(
        refusal(Position::new(board("5x4")), 15),
        PlayError::TooLittleMemory
    );

    let shelf = Shelf::new();
    let checked = strategy::check(&strategy, &shelf.exact(board("4x4")), |_| {});
    assert!(matches!(checked, Err(Error::OtherBoard { .. })));
}
