//! The ways in which people and programs draw a position.

use c4_reader::{Player, Position};

/// The marks of a free cell, the first player and the second.
pub type Marks = [&'static str; 3];

/// Marks of one character, which need nothing between them.
pub const CHARACTERS: [Marks; 15] = [
    [".", "x", "o"],
    ["-", "X", "O"],
    ["_", "R", "Y"],
    ["·", "r", "b"],
    ["0", "1", "2"],
    [".", "1", "2"],
    [".", "X", "0"],
    ["b", "x", "o"],
    ["*", "X", "O"],
    ["O", "R", "Y"],
    ["⚪", "🔴", "🟡"],
    ["⚫\u{fe0f}", "🔴", "🔵"],
    ["🟦", "🟥", "🟨"],
    ["⬜", "❌", "⭕"],
    ["➕", "🔴", "🟣"],
];

pub const WORDS: [Marks; 7] = [
    ["0", "1", "-1"],
    ["0.", "1.", "-1."],
    ["-0.0", "1.0", "2.0"],
    ["0.000e+00", "1.000e+00", "-1.000e+00"],
    ["None", "'red'", "'yellow'"],
    ["' '", "'X'", "'O'"],
    [
        ":black_large_square:",
        ":red_circle:",
        ":large_blue_circle:",
    ],
];

pub const SPACES: Marks = [" ", "X", "O"];

/// The rows from the top.
pub fn rows(position: &Position, marks: Marks) -> Vec<Vec<&'static str>> {
    let board = position.board();
    let mark = |column, row| match position.cell(column, row) {
        None => marks[0],
        Some(Player::First) => marks[1],
        Some(Player::Second) => marks[2],
    };
    let row = |row| (0..board.width()).map(|column| mark(column, row)).collect();
    (0..board.height()).rev().map(row).collect()
}

/// The columns from the left, each from the bottom.
pub fn columns(position: &Position, marks: Marks) -> Vec<Vec<&'static str>> {
    let rows = rows(position, marks);
    let column = |column| rows.iter().rev().map(|row: &Vec<_>| row[column]).collect();
    (0..rows[0].len()).map(column).collect()
}

/// Each row as `left`, its cells with `gap` between them, and `right`. A `@` is the row's label.
pub fn lines(rows: &[Vec<&str>], [left, gap, right]: [&str; 3]) -> Vec<String> {
    let line = |(index, row): (usize, &Vec<&str>)| {
        format!("{left}{}{right}", row.join(gap)).replace('@', &(rows.len() - index).to_string())
    };
    rows.iter().enumerate().map(line).collect()
}

/// Drawings in which every cell is set off, so that a space will do for a free one.
pub fn ruled(rows: &[Vec<&str>]) -> Vec<String> {
    let width = rows[0].len();
    let numbers: Vec<_> = (1..=width).map(|column| column.to_string()).collect();
    let barred = lines(rows, ["| ", " | ", " |"]);
    let rule = format!("\n+{}\n", "---+".repeat(width));
    let boxed = lines(rows, ["│", "│", "│"]).join("\n");
    let edge = vec!["─"; width];
    vec![
        barred.join("\n"),
        format!(
            "{rule}{}{rule}  {}",
            barred.join(&rule),
            numbers.join("   ")
        ),
        format!(
            "| {} |\n|{}\n{}",
            numbers.join(" | "),
            ":-:|".repeat(width),
            barred.join("\n")
        ),
        format!("┌{}┐\n{boxed}\n└{}┘", edge.join("┬"), edge.join("┴")),
        lines(rows, ["@ |", "|", "| @"]).join("\n"),
        lines(rows, ["", " | ", ""]).join("\n"),
        lines(rows, ["[", "][", "]"]).join("\n"),
        lines(rows, ["", ",", ""]).join("\r\n"),
        lines(rows, ["", ";", ""]).join("\r"),
        lines(rows, ["", "\t", ""]).join("\n"),
    ]
}

/// Drawings for marks that show.
pub fn separated(rows: &[Vec<&str>]) -> Vec<String> {
    let width = rows[0].len();
    let indices: Vec<_> = (0..width).map(|column| column.to_string()).collect();
    let plain = lines(rows, ["", " ", ""]).join("\n");
    let lists = lines(rows, ["[", ", ", "]"]);
    vec![
        format!("\u{feff}Game 12, after lunch\n\n```\n{plain}\n```\n"),
        format!(
            "   {}\n{}",
            indices.join("  "),
            lines(rows, ["@  ", "  ", ""]).join("\n")
        ),
        format!(
            "{}\n+{}+",
            lines(rows, ["| ", "  ", " |"]).join("\n"),
            "---".repeat(width)
        ),
        format!("[{}]", lines(rows, ["[ ", " ", "]"]).join("\n ")),
        format!("[{}]", lists.join(",")),
        format!("array([{}], dtype=int8)", lists.join(",\n       ")),
        format!("board = [\n    {},\n]", lists.join(",  # a row\n    ")),
        format!("{{{}}};", lines(rows, ["{", ",", "}"]).join(",\n")),
        format!("[{}]", lines(rows, ["", " ", ""]).join("; ")),
        lists.join("\n"),
        plain,
    ]
}

/// Drawings for marks of one character.
pub fn compact(rows: &[Vec<&str>]) -> Vec<String> {
    let plain = lines(rows, ["", "", ""]);
    vec![
        plain.join("\n"),
        plain.join("/"),
        plain.join(" "),
        lines(rows, ["    |", "", "|  "]).join("\n"),
        format!("[{}]", lines(rows, ["\"", "", "\""]).join(", ")),
    ]
}

/// Drawings in a frame, with nothing but spaces between the stones.
pub fn spaced(rows: &[Vec<&str>]) -> Vec<String> {
    let styles = [
        ["|", "", "|"],
        ["|", " ", "|"],
        ["| ", " ", " |"],
        ["| ", "  ", " |"],
    ];
    styles.map(|style| lines(rows, style).join("\n")).into()
}
