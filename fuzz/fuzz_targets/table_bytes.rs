//! Opens and probes arbitrary and damaged tables. Nothing may panic or hang, and both kinds of storage
//! must read the same. A probe must be right or fail, unless it is unchecked or a checksum was forged.

#![no_main]

use arbitrary::Arbitrary;
use c4_builder::Trim;
use c4_fuzz::{Device, Pick, Solved, game};
use c4_reader::{
    Board, Player, Position, SECTOR, Search, Storage, Table, Values,
    format::{checksum, header, index, sector},
};
use libfuzzer_sys::fuzz_target;
use std::ops::Range;

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    pick: Pick,
    choices: [u8; 20],
    /// Mend the checksums of the header, of edited blocks and of sectors, so that damage gets past them.
    forge: bool,
    /// One value of this also runs `verify` and `trim`, which are slow.
    tools: u8,
    edits: Vec<Edit<'a>>,
}

#[derive(Arbitrary, Debug)]
enum Edit<'a> {
    Flip(Place, u8),
    Write(Place, &'a [u8]),
    /// Values near the ends of a range are the likeliest to overflow.
    Word(Place, i16),
    Resize(u16),
    /// Everything from an offset on, which at 0 leaves nothing of the table.
    ReplaceFrom(u8, &'a [u8]),
    /// Two runs of bytes change places.
    Swap(Run, Place, Place),
    /// The run at one place is written over that at another.
    Repeat(Run, Place, Place),
    /// A run is taken from the same place in another table of the board.
    Mix(Run, Place, u8),
}

/// The length of a run of bytes, which starts at a multiple of it.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Run {
    Byte = 1,
    IndexPart = 64,
    Sector = 512,
    Page = 4096,
}

impl Run {
    /// The start and the bytes of the run that has the offset `at`.
    fn around(self, bytes: &[u8], at: usize) -> (usize, Vec<u8>) {
        let len = self as usize;
        let run = bytes.chunks(len).nth(at / len).unwrap_or_default();
        (at / len * len, run.to_vec())
    }
}

#[derive(Arbitrary, Debug)]
enum Place {
    Anywhere(u32),
    Header(u16),
    /// In the block that a position of the game is read from.
    Block {
        ply: u8,
        offset: u16,
    },
}

fuzz_target!(|input: Input| {
    let (solved, sample) = input.pick.get();
    let bytes = damage(&input, solved, &sample.bytes);
    let mut buffer = [0; SECTOR];
    let (slice, device) = (
        Table::new(&bytes),
        Table::from_read_at(Device(&bytes), &mut buffer),
    );
    let _ = c4_builder::info(&bytes);
    let Ok(slice) = slice else {
        assert!(device.is_err());
        return;
    };

    let positions = game(slice.board(), &input.choices);
    let unchecked = answers(&slice.unchecked(), &positions);
    let mut checked = vec![
        answers(&slice, &positions),
        answers(&slice.checked(&mut [0; 16]), &positions),
    ];
    // A device tests the header's sectors too, so it may refuse what a slice opens.
    if let Ok(device) = device {
        checked.push(answers(&device, &positions));
        let device = device.unchecked();
        assert_eq!(answers(&device, &positions), unchecked);
        checked.push(answers(&device.checked(&mut []), &positions));
    }
    if !input.forge {
        (checked.iter()).for_each(|answers| expect_truth(answers, solved, &positions));
    }
    if input.tools == 0x55 {
        let verified = c4_builder::verify(&bytes, |_| {}).is_ok();
        let is_sound = solved.tables.iter().any(|table| table.bytes == bytes);
        assert!(input.forge || verified == is_sound);
        let mut trim = Trim::default();
        trim.values = Some(Values::Outcomes);
        let _ = c4_builder::trim_in_memory(&bytes, &trim);
    }
});

fn damage(input: &Input, solved: &Solved, table: &[u8]) -> Vec<u8> {
    let board = solved.board;
    let (positions, mut bytes) = (game(board, &input.choices), table.to_vec());
    let mut edited = Vec::new();
    let mut find = |place: &Place| match *place {
        Place::Anywhere(offset) => offset as usize % table.len(),
        Place::Header(offset) => usize::from(offset) % header::len(board) as usize,
        Place::Block { ply, offset } => {
            let block = block_of(table, &positions[usize::from(ply) % positions.len()]);
            edited.extend(block.clone());
            block.map_or(0, |block| block.start + usize::from(offset) % block.len())
        }
    };
    let write = |bytes: &mut [u8], at: usize, new: &[u8]| {
        for (byte, new) in bytes.iter_mut().skip(at).zip(new) {
            *byte = *new;
        }
    };
    for edit in &input.edits {
        match edit {
            Edit::Flip(place, bit) => {
                if let Some(byte) = bytes.get_mut(find(place)) {
                    *byte ^= 1 << (bit % 8);
                }
            }
            Edit::Write(place, new) => write(&mut bytes, find(place), new),
            Edit::Word(place, word) => {
                write(&mut bytes, find(place), &i64::from(*word).to_le_bytes());
            }
            Edit::Resize(len) => bytes.resize((*len).into(), 0),
            Edit::ReplaceFrom(offset, new) => {
                bytes.truncate((*offset).into());
                bytes.extend_from_slice(new);
            }
            Edit::Swap(run, from, to) | Edit::Repeat(run, from, to) => {
                let [from, to] = [from, to].map(|place| run.around(&bytes, find(place)));
                write(&mut bytes, to.0, &from.1);
                if matches!(edit, Edit::Swap(..)) {
                    write(&mut bytes, from.0, &to.1);
                }
            }
            Edit::Mix(run, place, other) => {
                let other = &solved.tables[usize::from(*other) % solved.tables.len()];
                let (at, new) = run.around(&other.bytes, find(place));
                write(&mut bytes, at, &new);
            }
        }
    }
    if input.forge {
        edited.into_iter().for_each(|block| seal(&mut bytes, block));
        let len = (bytes.len() as u64).to_le_bytes();
        write(&mut bytes, header::FILE_LEN_AT as usize, &len);
        // The edits may have changed the board, and with it the header's length.
        let at = header::BOARD_AT as usize;
        if let Some(Ok(board)) = bytes.get(at..at + 2).map(|b| Board::new(b[0], b[1])) {
            seal(&mut bytes, 0..header::len(board) as usize);
        }
        seal_sectors(&mut bytes);
    }
    bytes
}

fn block_of(table: &[u8], position: &Position) -> Option<Range<usize>> {
    let board = position.board();
    Table::new(table).unwrap().holds(position.ply())?;
    let occupied = [*position, position.mirrored()]
        .map(|position| position.stones(Player::First) | position.stones(Player::Second))
        .into_iter()
        .find(|&occupied| index::is_canonical(board, occupied))?;
    let span = index::locate(&table, board, occupied).unwrap();
    Some(span.start as usize..(span.start + span.len) as usize)
}

/// Makes a range end in the checksum of what it holds before.
fn seal(bytes: &mut [u8], range: Range<usize>) {
    if let Some(part) = bytes.get_mut(range) {
        let (content, sum) = part.split_at_mut(part.len() - checksum::LEN as usize);
        sum.copy_from_slice(&crc32fast::hash(content).to_le_bytes());
    }
}

/// Gives each sector the checksum of what it holds now.
fn seal_sectors(bytes: &mut [u8]) {
    let size = bytes.len() as u64;
    for number in 0..size / (SECTOR as u64 + checksum::LEN) {
        let identity = bytes[header::IDENTITY_AT as usize..].first_chunk().unwrap();
        let sector = &bytes.as_chunks().0[number as usize];
        let sum = sector::checksum(u32::from_le_bytes(*identity), number, sector);
        let at = sector::checksum_at(size, number) as usize;
        bytes[at..][..4].copy_from_slice(&sum.to_le_bytes());
    }
}

/// For each position: its outcome, its score, and its score by search.
fn answers(table: &Table<impl Storage>, positions: &[Position]) -> Vec<[Option<i8>; 3]> {
    let mut memory = [0; 64];
    let mut search = Search::new(&mut memory);
    search.set_budget(Some(10));
    let last = &positions[positions.len() - 1];
    let _ = (table.probe_moves(last), search.best_line(table, last));
    let _ = search.choose_move(table, &positions[positions.len() / 2]);
    let answer = |position| {
        [
            table.probe(position).ok().map(|outcome| outcome as i8),
            table.probe_score(position).ok().map(|score| score.get()),
            search.score(table, position).ok().map(|score| score.get()),
        ]
    };
    positions.iter().map(answer).collect()
}

fn expect_truth(answers: &[[Option<i8>; 3]], solved: &Solved, positions: &[Position]) {
    for (position, answer) in positions.iter().zip(answers) {
        let score = solved.score(position);
        for (found, truth) in answer.iter().zip([score.signum(), score, score]) {
            assert!(found.is_none_or(|found| found == truth), "{position:?}");
        }
    }
}
