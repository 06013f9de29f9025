//! `docs/format.md` against real bytes. The reader here follows that page step by step, and shares
//! no code with the product's.

use c4_reader::{
    Player, Position, Table,
    format::{Settled, settle},
    notation::Game,
};
use c4_tests::{
    damage::seal_part,
    minimax::{Grid, Minimax},
    tables::random_positions,
};
use twox_hash::XxHash32;

const PAGE: &str = include_str!("../../../../docs/format.md");

/// A stream of bit fields.
struct Bits<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Bits<'_> {
    fn take(&mut self, width: usize) -> usize {
        let bits = self.at..self.at + width;
        self.at += width;
        let bit = |at: usize| usize::from(self.bytes[at / 8] >> (at % 8) & 1);
        bits.rev().fold(0, |field, at| field << 1 | bit(at))
    }
}

struct File<'a>(&'a [u8]);

impl<'a> File<'a> {
    fn number(&self, offset: usize, len: usize) -> usize {
        let bytes = &self.0[offset..];
        Bits { bytes, at: 0 }.take(8 * len)
    }

    fn rank(&self, k: usize, s: usize) -> usize {
        let cells = self.number(12, 1) * self.number(13, 1);
        self.number(128 + 32 * cells + 4 * (k * (cells + 1) + s), 4)
    }

    fn slot(&self, heights: &[usize]) -> usize {
        let mut columns = Vec::from_iter(0..heights.len());
        columns.sort_by_key(|column| (2 * column + 1).abs_diff(heights.len()));
        let mut s = heights.iter().sum();
        let mut slot = 0;
        for (k, column) in (0..heights.len()).rev().zip(columns) {
            slot += self.rank(k, s) - self.rank(k, s - heights[column]);
            s -= heights[column];
        }
        slot
    }

    fn index_len(&self, ply: usize) -> usize {
        let k = self.number(12, 1) - 1;
        let too_few = ply.checked_sub(self.number(13, 1) + 1);
        let slots = self.rank(k, ply) - too_few.map_or(0, |s| self.rank(k, s));
        64 * slots.div_ceil(13)
    }

    /// The offset and the bytes of a canonical profile's block.
    fn block(&self, heights: &[usize]) -> (usize, &'a [u8]) {
        let entry = 96 + 32 * heights.iter().sum::<usize>();
        let slot = self.slot(heights);
        let part = self.number(entry + 8, 8) + 64 * (slot / 13);
        let base = self.number(entry, 8) + self.number(part, 8);
        let end = |number: usize| base + self.number(part + 8 + 4 * number, 4);
        let start = (slot % 13).checked_sub(1).map_or(base, end);
        (start, &self.0[start..end(slot % 13)])
    }
}

struct Level {
    cell: usize,
    short: usize,
    len: usize,
    claimed: usize,
    bits: usize,
    /// The tag and the target's number of each edge.
    edges: Vec<(&'static str, usize)>,
}

struct Diagram {
    least: i8,
    terminals: usize,
    total: usize,
    levels: Vec<Level>,
}

impl Diagram {
    fn read(bytes: &[u8]) -> Self {
        let mut bits = Bits { bytes, at: 0 };
        let [least, terminals, levels, w] = [8; 4].map(|width| bits.take(width));
        let [total, entries] = match levels {
            0 => [1, 0],
            _ => [w + 6, w].map(|width| bits.take(width)),
        };
        let mut levels = Vec::from_iter((0..levels).map(|_| Level {
            cell: bits.take(6),
            short: bits.take(5),
            len: bits.take(w),
            claimed: bits.take(w),
            bits: bits.take(w + 6),
            edges: Vec::new(),
        }));
        bits.at += 3 * w * entries;
        let mut end = total;
        for at in 0..levels.len() {
            let next_len = levels.get(at + 1).map_or(0, |next| next.len);
            levels[at].read_chunks(&mut bits, end, next_len);
            end -= levels[at].len;
        }
        assert_eq!(bits.at.div_ceil(8) + 4, bytes.len());
        Self {
            least: least as i8,
            terminals,
            total,
            levels,
        }
    }

    fn value(&self, mover: u64) -> i8 {
        let mut number = self.total - 1;
        let mut end = self.total;
        for level in &self.levels {
            if number >= end - level.len {
                let side = (mover >> level.cell & 1) as usize;
                number = level.edges[2 * (end - 1 - number) + side].1;
            }
            end -= level.len;
        }
        assert!(number < self.terminals);
        self.least + number as i8
    }
}

impl Level {
    fn read_chunks(&mut self, bits: &mut Bits, end: usize, next_len: usize) {
        let start = bits.at;
        let below = end - self.len;
        let long = (usize::BITS - (below - 1).leading_zeros()) as usize;
        let mut earlier = [0; 4];
        for first in (0..self.len).step_by(56) {
            let edges = 2 * (self.len - first).min(56);
            let [high, low] = [(); 2].map(|()| Vec::from_iter((0..edges).map(|_| bits.take(1))));
            for tag in high.iter().zip(low).map(|(high, low)| 2 * high + low) {
                let k = earlier[tag];
                earlier[tag] += 1;
                self.edges.push(match tag {
                    0 => ("next", below - 1 - (self.claimed + k)),
                    1 => ("skip", below - next_len - 1 - k),
                    2 => ("short", bits.take(self.short)),
                    _ => ("long", bits.take(long)),
                });
            }
        }
        assert_eq!(bits.at - start, self.bits);
    }
}

fn heights(position: &Position) -> Vec<usize> {
    let board = position.board();
    let stones = position.stones(Player::First) | position.stones(Player::Second);
    let filled = |column| (0..board.height()).filter(move |&r| stones & board.bit(column, r) != 0);
    Vec::from_iter((0..board.width()).map(|column| filled(column).count()))
}

fn canonical(position: Position) -> Position {
    let heights = heights(&position);
    let outwards = (0..heights.len() / 2).rev();
    let mut pairs = outwards.map(|c| (heights[c], heights[heights.len() - 1 - c]));
    match pairs.find(|(left, right)| left != right) {
        Some((left, right)) if left < right => position.mirrored(),
        _ => position,
    }
}

#[test]
fn the_block_on_the_page_is_the_real_one() {
    let bytes = include_bytes!("../../../tables/v1-4x4-wdl.c4t");
    let file = File(bytes);
    let position = Position::from_moves("4x4".parse().unwrap(), "41141").unwrap();
    assert_eq!(heights(&canonical(position)), [3, 0, 0, 2]);
    let shows = |text: String| assert!(PAGE.contains(&text), "the page lacks {text:?}");

    let (offset, block) = file.block(&[3, 0, 0, 2]);
    let slot = file.slot(&[3, 0, 0, 2]);
    shows(format!(
        "slot {slot}, and the {} bytes from offset {offset}",
        block.len()
    ));
    for line in block.chunks(16) {
        shows(Vec::from_iter(line.iter().map(|byte| format!("{byte:02X}"))).join(" "));
    }
    let diagram = Diagram::read(block);
    shows(format!("`total` is {}", diagram.total));
    let mut end = diagram.total;
    for level in &diagram.levels {
        let nodes = level.edges.chunks(2).zip((0..end).rev());
        let nodes = Vec::from_iter(nodes.map(|(edges, number)| {
            let [low, high] = [edges[0], edges[1]].map(|(tag, to)| format!("{tag} to {to}"));
            format!("**{number}**: {low}, {high}")
        }));
        let fields = [
            level.cell,
            level.short,
            level.len,
            level.claimed,
            level.bits,
        ];
        let fields = fields.map(|field| field.to_string()).join(" | ");
        shows(format!("| {fields} | {} |", nodes.join("; ")));
        end -= level.len;
    }
    assert_eq!(diagram.value(position.stones(Player::Second)), 0);
    assert_eq!(
        Table::new(bytes).unwrap().probe(&position).unwrap() as i8,
        0
    );
}

#[test]
fn the_page_reads_what_the_reader_reads() {
    let bytes = include_bytes!("../../../tables/v1-5x4-exact-small.c4t");
    let file = File(bytes);
    let table = Table::new(bytes).unwrap();
    let cells = table.board().cells() as i8;
    // Positions that are won at once, lost on the next move, and read from several chunks.
    let mut seen = [0; 3];
    for position in random_positions(table.board(), 300, 11) {
        let score = table.probe_score(&position).unwrap().get();
        let ply = position.ply() as i8;
        let is_diagram = file.number(96 + 32 * ply as usize + 25, 1) == 2;
        match settle(&position) {
            Settled::Decided(_) if score > 0 => {
                assert_eq!(score, (cells + 1 - ply) / 2);
                seen[0] += 1;
            }
            Settled::Decided(_) => {
                assert_eq!(score, -((cells - ply) / 2));
                seen[1] += 1;
            }
            Settled::Quiet if is_diagram => {
                let position = canonical(position);
                let diagram = Diagram::read(file.block(&heights(&position)).1);
                assert_eq!(diagram.value(position.stones(position.to_move())), score);
                seen[2] += usize::from(diagram.levels.iter().any(|level| level.len > 56));
            }
            _ => {}
        }
    }
    assert!(!seen.contains(&0), "{seen:?}");
}

#[test]
fn the_page_reads_a_table_of_other_rules() {
    let bytes = include_bytes!("../../../tables/v3-4x4-connect3-cylinder-misere-exact.c4t");
    let (file, table) = (File(bytes), Table::new(bytes).unwrap());
    assert_eq!(file.number(8, 4), 3);
    assert_eq!(file.number(14, 2), (3 ^ 4) + 16 + 32);
    let (mut minimax, cells) = (Minimax::default(), table.board().cells() as i8);
    // Positions that step 2 settles, that step 3 does, and that are read from a diagram.
    let mut seen = [0; 3];
    Grid::named("4x4-connect3-cylinder-misere").for_each_reachable(|grid| {
        let ply = grid.moves().len();
        if grid.is_over() || file.number(96 + 32 * ply + 25, 1) != 2 {
            return;
        }
        let open = grid.open_columns();
        let safe = Vec::from_iter(open.iter().filter(|&&column| !grid.play(column).is_won()));
        let (step, score) = match safe[..] {
            [] => (0, -((cells + 1 - ply as i8) / 2)),
            [&column] if open.len() > 1 => (1, -minimax.score(&grid.play(column))),
            _ => {
                let game = Game::from_columns(table.board(), grid.moves().iter().copied());
                let position = canonical(game.unwrap().position());
                let diagram = Diagram::read(file.block(&heights(&position)).1);
                (2, diagram.value(position.stones(position.to_move())))
            }
        };
        assert_eq!(score, minimax.score(grid), "{:?}", grid.moves());
        seen[step] += 1;
    });
    assert!(!seen.contains(&0), "{seen:?}");
}

#[test]
fn each_index_ends_where_the_next_section_begins() {
    let file = File(include_bytes!("../../../tables/v1-4x4-wdl.c4t"));
    // A build writes the plies from the last to the first.
    let mut end = file.0.len();
    for ply in 0..=16 {
        let entry = 96 + 32 * ply;
        assert_eq!(file.number(entry + 8, 8) + file.index_len(ply), end);
        end = file.number(entry, 8);
    }
}

#[test]
fn the_page_gives_the_checksums_of_sectors() {
    let file = File(include_bytes!("../../../tables/v4-4x4-exact.c4t"));
    let content = file.number(96 + 8, 8) + file.index_len(0);
    let (sectors, len) = (content.div_ceil(512), file.0.len());
    assert_eq!(len, 512 * sectors + (4 * sectors).next_multiple_of(64));
    assert!(
        file.0[content..len - 4 * sectors]
            .iter()
            .all(|&byte| byte == 0)
    );
    let hashes = |bytes: &[u8]| {
        let numbered = (0..).zip(bytes.chunks(512).take(sectors));
        Vec::from_iter(numbered.map(|(n, sector)| XxHash32::oneshot(n, sector)))
    };
    let identity = file.number(24, 4) as u32;
    for (n, hash) in hashes(file.0).into_iter().enumerate() {
        assert_eq!(file.number(len - 4 * (n + 1), 4) as u32, hash ^ identity);
    }

    let mut nameless = file.0.to_vec();
    nameless[24..28].fill(0);
    let header = (128 + 32 * 16 + 4 * 4 * 17 + 4usize).next_multiple_of(64);
    seal_part(&mut nameless[..header]);
    let hashes = Vec::from_iter(hashes(&nameless).into_iter().flat_map(u32::to_le_bytes));
    assert_eq!(XxHash32::oneshot(0, &hashes), identity);
}
