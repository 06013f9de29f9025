//! An order of the cells changes a table's bytes, and never a value.

use super::{exact, trimmed};
use c4_builder::{Options, Order, OrderOptions, Solution, build_in_memory, find_order};
use c4_reader::{Board, Position, Table, Values};
use c4_tests::tables::options;

fn in_order(order: &Order) -> Options {
    let mut options = options(&order.board().to_string());
    options.values = Values::Scores;
    options.order = Some(order.clone());
    options
}

#[test]
fn any_order_gives_the_same_values() {
    let mut rng = fastrand::Rng::with_seed(13);
    for board in ["5x4", "4x5", "8x2"] {
        let board: Board = board.parse().unwrap();
        let default = Order::new(board);
        let expected = exact(&board.to_string());
        let expected = Table::new(&expected).unwrap();
        let text = default.to_string();
        let mut squares = Vec::from_iter(text.split(' '));
        rng.shuffle(&mut squares);
        let order = Order::parse(board, &squares.join(",")).unwrap();
        let bytes = build_in_memory(&in_order(&order)).unwrap();
        let table = Table::new(&bytes).unwrap();
        for _ in 0..2000 {
            let mut position = Position::new(board);
            while !position.is_over() {
                assert_eq!(
                    table.probe_score(&position),
                    expected.probe_score(&position)
                );
                position = position.play(rng.u8(..board.width())).unwrap_or(position);
            }
        }
        // A trim keeps the order that the header records.
        let trimmed = trimmed(&bytes, |_| {}).unwrap();
        assert_eq!(trimmed[32..96], bytes[32..96]);
    }
}

#[test]
fn a_found_order_makes_the_whole_board_smaller_on_any_number_of_threads() {
    let board: Board = "5x5".parse().unwrap();
    let [found, again] = [1, 3].map(|threads| {
        let mut options = OrderOptions::new(board);
        options.parts = 8.try_into().unwrap();
        options.threads = threads.try_into().unwrap();
        find_order(&options, |_| {}).unwrap()
    });
    assert_eq!(found.order, again.order);
    assert!(found.nodes.solved < found.plain_nodes.solved, "{found:?}");
    let nodes = |order| Solution::with_options(&in_order(order)).unwrap().nodes();
    assert!(nodes(&found.order) < nodes(&Order::new(board)));
}

#[test]
fn every_kind_of_board_gets_an_order_that_reads_back() {
    for board in ["1x1", "1x63", "2x9", "20x1", "4x4"] {
        let board: Board = board.parse().unwrap();
        let order = find_order(&OrderOptions::new(board), |_| {}).unwrap().order;
        assert_eq!(Order::parse(board, &order.to_string()).unwrap(), order);
    }
}

#[test]
fn a_wrong_order_is_refused_with_its_fault() {
    let board: Board = "3x2".parse().unwrap();
    for (text, fault) in [
        ("a1 a2 b1", "b2 is missing"),
        ("a1 a2 b1 A1", "A1 comes twice"),
        ("a1 a2 b1 c1", "\"c1\" is not one of them"),
    ] {
        let error = Order::parse(board, text).unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
    }
    let mut options = options("4x4");
    options.order = Some(Order::new(board));
    let error = build_in_memory(&options).unwrap_err().to_string();
    assert!(error.contains("this one is for 3x2"), "{error}");
}
