//! Turns the chosen moves into the bytes of a strategy file.

use c4_reader::{
    Position,
    strategy::file::{Entry, Header},
};

/// The file that holds these `moves`, each a position of the header's board with its column.
pub(super) fn file(header: Header, moves: &[(Position, u8)]) -> Vec<u8> {
    let mut plies = vec![Vec::new(); header.board.cells().into()];
    for (position, column) in moves {
        plies[usize::from(position.ply())].push(Entry::new(position, *column));
    }
    let mut bytes = header.to_bytes().to_vec();
    let mut sections = Vec::new();
    for (ply, mut entries) in (0..).zip(plies) {
        entries.sort_unstable();
        let start = sections.len();
        let mut previous = None;
        for entry in entries {
            entry.write(previous, header.board, ply, |byte| sections.push(byte));
            previous = Some(entry);
        }
        bytes.extend(((sections.len() - start) as u32).to_le_bytes());
    }
    bytes.extend(sections);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}
