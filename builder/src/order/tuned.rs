//! The orders of the large boards. A change to one changes the bytes of that board's tables.

use c4_reader::Board;

/// Each is what `c4-cli order` finds with the `--parts` named above it, but for that of 7x6, which
/// was sifted on one in 200 of all its diagrams, and stays so that its published hash does.
#[rustfmt::skip]
const ORDERS: &[(&str, &str)] = &[
    ("7x6", "c5 c4 c3 d4 d3 d5 d2 a5 b4 a4 a3 d6 b3 b5 d1 c2 a2 b2 a1 c1 b1 c6 b6 a6"),
    // 128 parts
    ("6x6", "c4 c3 b4 c2 a4 c1 b1 b3 a5 c5 a3 b5 b2 a1 c6 a2 b6 a6"),
    ("7x5", "d3 d4 d2 c4 b4 c3 c2 d1 b3 a4 d5 a2 a3 b2 a1 c1 b1 c5 b5 a5"),
    ("8x4", "d3 c3 d2 d1 c1 b3 c2 b1 d4 c4 b4 a4 b2 a3 a1 a2"),
    // 64 parts
    ("6x7", "c4 c3 c2 b1 c1 b3 b4 b2 a1 c5 b5 a5 a4 c6 a6 b6 a3 a2 c7 b7 a7"),
    ("8x5", "d3 d4 c4 d2 b4 c3 c2 c1 d1 a4 b3 b2 b1 b5 d5 a2 a5 c5 a3 a1"),
    ("9x4", "e3 d3 e1 c3 e2 d2 d1 b3 c2 c1 a4 d4 c4 b4 e4 b1 b2 a1 a3 a2"),
    ("10x4", "e3 d3 e2 e1 c3 d2 c1 d1 c2 b3 e4 b1 a4 d4 c4 b4 a3 b2 a1 a2"),
    // 32 parts
    ("6x8", "c5 c6 b6 b4 c7 b7 b5 c4 b3 c3 a3 a7 a6 a5 a4 c2 c1 c8 b8 a2 a8 b2 a1 b1"),
    ("7x7", "d4 d2 c1 c3 d1 a5 c5 d3 c4 d5 c2 b1 b4 b5 a4 b3 a6 c6 d6 d7 a3 a2 b6 b7 c7 a7 b2 a1"),
    ("8x6", "d4 d3 d5 c4 c1 d2 c3 c5 b5 a5 b4 d1 c2 b3 a4 b1 d6 a3 a2 b2 b6 a6 c6 a1"),
    ("9x5", "e3 e4 d3 c3 d4 d2 c1 c2 e2 e1 c4 d1 b4 b3 a4 b2 b1 d5 a2 c5 b5 a5 a3 a1 e5"),
    // 24 parts
    ("7x6-misere", "d4 d3 d5 c4 c3 d6 c5 c6 b6 b5 b4 b3 a6 a3 a5 a4 d2 c2 d1 a2 b2 b1 c1 a1"),
];

/// The order of a board, or else that of its size, which also serves other rules better than none.
pub fn of(board: Board) -> Option<&'static str> {
    let named = |name: String| ORDERS.iter().find(|(board, _)| *board == name);
    let size = format!("{}x{}", board.width(), board.height());
    let entry = named(board.to_string()).or_else(|| named(size));
    entry.map(|&(_, order)| order)
}

#[test]
fn each_names_every_square_of_its_board() {
    for (board, text) in ORDERS {
        let order = super::Order::new(board.parse().unwrap());
        assert_eq!(order.to_string(), *text);
    }
}
