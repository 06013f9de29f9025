//! Strategies: played out against minimax, held to format version 1, and damaged.

mod damage;
mod frozen;
mod perfect;

use c4_engine::{
    Board, Tablebase,
    strategy::{self, Limits, Options, Sides},
};

/// Made by `c4-cli strategy --table 5x4.c4t --budget 40 --memory 128`. Never make it again.
const RELEASED_5X4: &[u8] = include_bytes!("../../../../strategies/v1-5x4.c4s");

fn generate(tablebase: &Tablebase, sides: Sides, nodes: u64, bytes: u64) -> Vec<u8> {
    let mut options = Options::default();
    options.sides = sides;
    options.limits = Limits::new(nodes, bytes).unwrap();
    strategy::generate(tablebase, &options, |_| {}).unwrap()
}

/// A file for both sides, as `docs/format.md` has it, with these sections from ply 0 on.
fn by_hand(board: Board, nodes: u32, words: u32, sections: &[&[u8]]) -> Vec<u8> {
    let mut bytes = b"\x89C4S\r\n\x1a\n\x01\0\0\0".to_vec();
    bytes.extend([board.width(), board.height(), 3, 0]);
    bytes.extend(nodes.to_le_bytes());
    bytes.extend(words.to_le_bytes());
    for ply in 0..usize::from(board.cells()) {
        let len = sections.get(ply).map_or(0, |section| section.len());
        bytes.extend((len as u32).to_le_bytes());
    }
    bytes.extend(sections.concat());
    bytes.extend([0; 4]);
    mend_checksum(&mut bytes);
    bytes
}

fn mend_checksum(file: &mut [u8]) {
    let (covered, checksum) = file.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(covered).to_le_bytes();
}
