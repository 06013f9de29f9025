//! Opens and plays from arbitrary and damaged strategies. Nothing may panic or hang, a file that opens
//! has the right checksum, and every move is legal and within the budget.
//!
//! It also runs the strategies' search alone: a move that it calls proven must keep the outcome.

#![no_main]

use arbitrary::Arbitrary;
use c4_fuzz::{Pick, game};
use c4_reader::{
    Board, Position, Rules,
    strategy::{Decision, Limits, PlayError, Sides, Strategy, file::Header},
};
use libfuzzer_sys::fuzz_target;

const RELEASED: &[u8] = include_bytes!("../../tests/strategies/v1-5x4.c4s");

/// A file may ask for far more, and is then only opened.
const MOST_NODES: u32 = 1 << 12;
const MOST_WORDS: usize = 1 << 10;

#[derive(Arbitrary, Debug)]
enum Input<'a> {
    Bytes {
        /// The file to edit is one without moves for this board, or else the released one.
        board: Option<(u8, u8)>,
        choices: [u8; 62],
        forge: bool,
        edits: Vec<Edit<'a>>,
    },
    Search {
        pick: Pick,
        nodes: u16,
        words: u8,
        choices: [u8; 20],
    },
}

#[derive(Arbitrary, Debug)]
enum Edit<'a> {
    Flip(u16, u8),
    Insert(u16, &'a [u8]),
    Resize(u16),
    /// Everything from an offset on, which at 0 leaves nothing of the file.
    ReplaceFrom(u8, &'a [u8]),
}

fuzz_target!(|input: Input| match input {
    Input::Bytes {
        board,
        choices,
        forge,
        edits,
    } => {
        let board = board.and_then(|(width, height)| Board::new(width % 33, height % 64).ok());
        let sound = board.map_or(RELEASED.to_vec(), |board| without_moves(board, 64, 16));
        let bytes = damage(&sound, &edits, forge);
        if let Ok(strategy) = Strategy::new(&bytes) {
            let (covered, checksum) = bytes.split_last_chunk().unwrap();
            assert_eq!(crc32fast::hash(covered).to_le_bytes(), *checksum);
            for position in game(strategy.board(), &choices) {
                choose(&strategy, &position);
            }
        }
    }
    Input::Search {
        pick,
        nodes,
        words,
        choices,
    } => {
        let (solved, _) = pick.get();
        let bytes = without_moves(solved.board, u32::from(nodes) % MOST_NODES + 1, words);
        let strategy = Strategy::new(&bytes).unwrap();
        for position in game(solved.board, &choices) {
            if solved.board.rules() != Rules::PLAIN {
                let refusal = strategy.choose_move(&position, &mut [0; MOST_WORDS]).err();
                assert_eq!(refusal, Some(PlayError::WrongBoard));
                continue;
            }
            let decision = choose(&strategy, &position).unwrap();
            let after = -solved.score(&position.play(decision.column).unwrap());
            assert!(!decision.proven || after.signum() == solved.score(&position).signum());
        }
    }
});

fn without_moves(board: Board, nodes: u32, words: u8) -> Vec<u8> {
    let header = Header {
        board,
        sides: Sides::Both,
        limits: Limits::new(nodes.into(), u64::from(words) * 8).unwrap(),
    };
    let mut bytes = header.to_bytes().to_vec();
    bytes.resize(Header::LEN + 4 * usize::from(board.cells()), 0);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

fn damage(sound: &[u8], edits: &[Edit], forge: bool) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    for edit in edits {
        match *edit {
            Edit::Flip(offset, bits) => {
                if let Some(byte) = bytes.get_mut(usize::from(offset)) {
                    *byte ^= bits;
                }
            }
            Edit::Insert(offset, more) => {
                let offset = usize::from(offset).min(bytes.len());
                bytes.splice(offset..offset, more.iter().copied());
            }
            Edit::Resize(len) => bytes.resize(len.into(), 0),
            Edit::ReplaceFrom(offset, rest) => {
                bytes.truncate(offset.into());
                bytes.extend(rest);
            }
        }
    }
    if forge && let Some((covered, checksum)) = bytes.split_last_chunk_mut() {
        *checksum = crc32fast::hash(covered).to_le_bytes();
    }
    bytes
}

fn choose(strategy: &Strategy, position: &Position) -> Option<Decision> {
    let limits = strategy.limits();
    if limits.nodes() > MOST_NODES {
        return None;
    }
    match strategy.choose_move(position, &mut [u64::MAX; MOST_WORDS]) {
        Ok(decision) => {
            assert!(position.play(decision.column).is_ok());
            assert!(decision.nodes <= limits.nodes());
            return Some(decision);
        }
        Err(PlayError::TooLittleMemory) => assert!(limits.words() > MOST_WORDS),
        Err(error) => assert_eq!(error, PlayError::Damaged),
    }
    None
}
