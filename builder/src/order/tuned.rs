//! The orders of the large boards. A change to one changes the bytes of that board's tables.

use c4_reader::Board;

/// That of 7x6 was sifted on one in 200 of all its diagrams, and stays so that its published hash
/// does. `c4-cli order` compares the order that it finds with this one.
const ORDERS: &[(&str, &str)] = &[(
    "7x6",
    "c5 c4 c3 d4 d3 d5 d2 a5 b4 a4 a3 d6 b3 b5 d1 c2 a2 b2 a1 c1 b1 c6 b6 a6",
)];

pub fn of(board: Board) -> Option<&'static str> {
    let name = board.to_string();
    let entry = ORDERS.iter().find(|(board, _)| *board == name);
    entry.map(|&(_, order)| order)
}

#[test]
fn each_names_every_square_of_its_board() {
    for (board, text) in ORDERS {
        let order = super::Order::new(board.parse().unwrap());
        assert_eq!(order.to_string(), *text);
    }
}
