//! A table on a card, as the files `table.a`, `table.b` and so on, of 1 GiB each but the last.
//! Semihosting, like FAT32, cannot address a file past 4 GiB.

use crate::host::File;
use c4_reader::{ReadAt, ReadError};
use core::ffi::CStr;

const PIECE: u64 = 1 << 30;

/// The table on the card.
pub struct Card {
    size: u64,
    /// The piece that was read last, with its number.
    open: Option<(u8, File)>,
}

fn open_piece(number: u8) -> Option<File> {
    let mut name = *b"table.a\0";
    name[6] = name[6].wrapping_add(number);
    File::open(CStr::from_bytes_until_nul(&name).ok()?)
}

impl Card {
    /// Finds the pieces. Without any, the table is empty and fails to open.
    pub fn mount() -> Self {
        let lengths = (0..26).map_while(|number| open_piece(number)?.len());
        Self {
            size: lengths.map(u64::from).sum(),
            open: None,
        }
    }
}

impl ReadAt for Card {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
        let wanted = (offset / PIECE) as u8;
        let (_, file) = match &mut self.open {
            Some(piece) if piece.0 == wanted => piece,
            other => other.insert((wanted, open_piece(wanted).ok_or(ReadError)?)),
        };
        // A sector never straddles two pieces.
        file.seek((offset % PIECE) as u32).ok_or(ReadError)?;
        file.read(buffer).ok_or(ReadError)
    }
}
