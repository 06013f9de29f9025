//! A position as two integers.

use crate::{
    error::{Error, Result},
    options::Bitboards,
};
use c4_reader::{AnyBoard, AnyPosition};

impl Bitboards {
    /// The position in two integers, which are decimal or start with `0x` or `0b`.
    pub fn read(self, board: AnyBoard, texts: [&str; 2]) -> Result<AnyPosition> {
        let [one, other] = texts.map(|text| {
            let number = match text.split_at_checked(2) {
                Some(("0x" | "0X", digits)) => u128::from_str_radix(digits, 16),
                Some(("0b", digits)) => u128::from_str_radix(digits, 2),
                _ => text.parse(),
            };
            let message = || format!("`{text:.40}` is no bitboard; write a whole number in full");
            number.map_err(|_| Error::malformed(message()))
        });
        let (one, other) = (one?, other?);
        let (first, second) = match self {
            Self::FirstSecond => (one, other),
            Self::MoverAll if one & !other != 0 => {
                let error = Error::malformed("the mover's stones are not among all stones");
                return Err(error.advise("for one side each, use", "bitboards", "first,second"));
            }
            Self::MoverAll if other.count_ones() % 2 == 0 => (one, other ^ one),
            Self::MoverAll => (other ^ one, one),
        };
        AnyPosition::from_bitboards(board, first, second).map_err(Error::malformed)
    }
}
