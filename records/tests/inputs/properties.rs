//! What holds for every input, tried on seeded random ones.

use crate::{advice, check_pipes, options};
use c4_records::{
    Records, read_one,
    reader::{AnyBoard, AnyPosition, Player, notation::AnyGame},
    write_rows,
};
use fastrand::Rng;

/// A game that goes on.
fn random_game(rng: &mut Rng, longest: usize) -> AnyGame {
    let mut game = AnyGame::new(AnyBoard::STANDARD);
    for _ in 0..rng.usize(1..=longest) {
        let mut longer = game;
        if longer.play(rng.u8(..7)).is_ok() && !longer.position().is_over() {
            game = longer;
        }
    }
    game
}

fn numbers(game: &AnyGame, leftmost: u8, gap: &str) -> String {
    Vec::from_iter(
        game.columns()
            .iter()
            .map(|column| (column + leftmost).to_string()),
    )
    .join(gap)
}

fn digits(game: &AnyGame, gap: &str) -> String {
    numbers(game, 1, gap)
}

/// The cells with commas between them. `place` gives the column and the row of each.
fn cells(game: &AnyGame, marks: [&str; 3], place: fn(u8) -> (u8, u8)) -> String {
    let mark = |(column, row)| match game.position().cell(column, row) {
        None => marks[0],
        Some(Player::First) => marks[1],
        Some(Player::Second) => marks[2],
    };
    Vec::from_iter((0..42).map(place).map(mark)).join(",")
}

fn rows(game: &AnyGame) -> String {
    write_rows(&game.position())
}

/// A kind of file: the flags that it needs, its header, a record with `@` for its position, and that position.
type Kind = (
    &'static str,
    &'static str,
    &'static str,
    fn(&AnyGame) -> String,
);

#[rustfmt::skip]
const KINDS: [Kind; 20] = [
    ("", "", "@\n", |game| digits(game, "")),
    ("", "", "@\r\n", |game| digits(game, " ")),
    ("--check", "", "@ 1\n", |game| digits(game, ",")),
    ("--field 2", "", "98;@;3\n", |game| digits(game, "")),
    ("", "id,moves,note\n", "1,\"@\",a 5\" note\n", |game| digits(game, ",")),
    ("", "moves\tnote\n", "@\t\"open\n", |game| digits(game, "")),
    ("--json", "", "{\"moves\": \"@\"}\n", |game| digits(game, "")),
    ("", "", "@,win\n", |game| cells(game, ["b", "x", "o"], |n| (n / 6, n % 6))),
    ("", "board\n", "@\n", rows),
    ("", "", "@\n\n", |game| rows(game).replace('/', "\n")),
    ("", "", "[Round \"1\"]\n\n@ {so far} resign\n\n", |game| digits(game, " ")),
    ("", "", "{\"state\": {\"board\": \"@\"}}\n", rows),
    ("", "id;history_str\n", "1;@\n", |game| numbers(game, 0, ", ")),
    ("--zero-based", "", "@\n", |game| numbers(game, 0, "")),
    ("--field seq", "reply,seq,value\n", "3,@,2\n", |game| digits(game, "")),
    ("--field opening --zero-based", "n,opening\n", "4,@\n", |game| numbers(game, 0, "")),
    ("--cells rows-up", "", "[@]\n", |game| cells(game, ["0", "1", "2"], |n| (n % 7, n / 7))),
    ("--cells columns-down", "", "@\n", |game| cells(game, ["0", "1", "-1"], |n| (n / 6, 5 - n % 6))),
    ("--first 2", "", "@\n", |game| cells(game, ["0", "2", "1"], |n| (n % 7, 5 - n / 7))),
    ("--field 2", "", "state @\n", rows),
];

/// What is no position, and no evidence of another form.
const BAD: [&str; 8] = [
    "48",
    "4444444",
    "#N/A",
    "nonsense",
    "12121212",
    "44?4",
    "......./......./...x.../......./......./...o...",
    "......./......./......./......./......./xxx....",
];

/// The positions of a file, and its header and its records.
fn random_file(
    rng: &mut Rng,
    (_, header, record, write): Kind,
    count: usize,
) -> (Vec<AnyPosition>, Vec<String>) {
    let games = Vec::from_iter((0..count).map(|_| random_game(rng, 30)));
    let records = games.iter().map(|game| record.replace('@', &write(game)));
    (
        games.iter().map(AnyGame::position).collect(),
        [header.into()].into_iter().chain(records).collect(),
    )
}

/// The position of each record that has one, or the refusal.
fn positions(file: &str, flags: &str) -> Result<Vec<Option<AnyPosition>>, c4_records::Error> {
    let entries = Records::of_bytes(file.as_bytes(), &options(flags))?;
    entries
        .map(|entry| Ok(entry?.record.ok().map(|record| record.reading.position())))
        .collect()
}

#[test]
fn every_layout_reads_back_and_a_bad_record_gets_one_error_that_changes_no_other_answer() {
    let mut rng = Rng::with_seed(1);
    for kind @ (flags, _, record, _) in KINDS.repeat(20) {
        let count = if rng.u8(..20) == 0 {
            600
        } else {
            rng.usize(3..12)
        };
        let (written, mut lines) = random_file(&mut rng, kind, count);
        let mut expected = Vec::from_iter(written.into_iter().map(Some));
        assert_eq!(
            positions(&lines.concat(), flags).as_ref(),
            Ok(&expected),
            "{lines:?}"
        );

        let bad = match record {
            "@\n\n" => BAD[rng.usize(6..8)].replace('/', "\n"),
            _ if record.contains('{') => BAD[rng.usize(..2)].into(),
            _ => BAD[rng.usize(..8)].into(),
        };
        // Above the first record, words are a title.
        let place = rng.usize(usize::from(bad == "nonsense")..=count);
        lines.insert(place + 1, record.replace('@', &bad));
        expected.insert(place, None);
        assert_eq!(positions(&lines.concat(), flags), Ok(expected), "{lines:?}");
    }
}

#[test]
fn following_advice_never_gives_another_position() {
    let (mut rng, mut followed) = (Rng::with_seed(4), 0);
    for kind in KINDS
        .repeat(40)
        .into_iter()
        .filter(|kind| !matches!(kind.0, "" | "--json"))
    {
        let count = rng.usize(1..12);
        let (written, lines) = random_file(&mut rng, kind, count);
        // Without a 0, nothing can show that columns count from it.
        let is_hidden = kind.0.contains("zero") && !lines.concat().contains('0');
        let (Err(refusal), false) = (positions(&lines.concat(), ""), is_hidden) else {
            continue;
        };
        for flags in advice(&refusal) {
            let read = positions(&lines.concat(), &flags).unwrap();
            assert!(
                read.into_iter().eq(written.iter().copied().map(Some)),
                "{flags}: {lines:?}"
            );
            followed += 1;
        }
    }
    assert!(followed > 200, "{followed}");
}

#[test]
fn a_size_a_rule_or_a_side_that_disagrees_is_never_passed_over() {
    let mut rng = Rng::with_seed(5);
    // With an odd number of stones `o` is to move, and `x` began.
    let names = "rows=5 height=7 Cols=8 board_width=9 size=8x8 board=9x7 board=7x6-popout inarow=5 connect=3 \
                 variant=misere rules=anti cylinder=true game=connect-5 turn=x to_move=first current_player=X";
    for (name, value) in names.split(' ').flat_map(|pair| pair.split_once('=')) {
        let game = std::iter::repeat_with(|| random_game(&mut rng, 20))
            .find(|game| game.columns().len() % 2 == 1);
        let (moves, grid) = (digits(&game.unwrap(), ""), rows(&game.unwrap()));
        let drawn = grid.replace('/', "\n");
        let mut files = vec![
            format!("{{\"moves\": \"{moves}\", \"{name}\": \"{value}\"}}"),
            format!("{{\"grid\": \"{grid}\", \"config\": {{\"{name}\": \"{value}\"}}}}"),
            format!("{name},moves\n{value},{moves}\n"),
            format!("grid\t{name}\n{grid}\t{value}\n"),
            format!("[{name} \"{value}\"]\n{moves}\n"),
        ];
        if value != "first" {
            files.extend([
                format!("{name}: {value}\n{drawn}\n"),
                format!("{drawn}\n\n{name}: {value}\n"),
            ]);
        }
        if !matches!(value, "x" | "X" | "first") {
            files.extend([
                format!("# {name}: {value}\n{moves}\n"),
                format!("{name}: {value}\nmoves\n{moves}\n"),
            ]);
        }
        for file in files {
            assert!(
                !positions(&file, "").is_ok_and(|read| read.iter().any(Option::is_some)),
                "{file}"
            );
            assert!(read_one(&file, &options("")).is_err(), "{file}");
        }
    }
}

#[test]
fn a_pipe_that_is_cut_at_any_byte_gives_the_answers_of_the_file_or_a_refusal() {
    let mut rng = Rng::with_seed(2);
    for kind in KINDS {
        let (_, mut lines) = random_file(&mut rng, kind, 3);
        assert!(
            !check_pipes(lines.concat().as_bytes(), &options(kind.0)),
            "{lines:?}"
        );
        let intruders = ["330\n", "4453 2\n", "\n", "score,moves\n", "48\n", "\"\n"];
        lines.insert(
            rng.usize(1..=4),
            intruders[rng.usize(..intruders.len())].into(),
        );
        check_pipes(lines.concat().as_bytes(), &options(kind.0));
    }
}

/// The rule for the groups of a game's moves, stated afresh.
fn has_shape_of_game(sizes: &[usize]) -> bool {
    let equal = sizes.iter().take_while(|&&size| size == sizes[0]).count();
    let rest = &sizes[equal..];
    sizes.len() == 1
        || (equal >= 2
            && sizes[0] <= 5
            && (rest.is_empty() || (rest.len() == 1 && rest[0] < sizes[0])))
}

#[test]
fn a_game_beside_other_numbers_is_never_read_as_another_game() {
    let (mut rng, options) = (Rng::with_seed(3), options(""));
    let mut refused = 0;
    for _ in 0..20_000 {
        let longest = [3, 6, 20][rng.usize(..3)];
        let game = digits(&random_game(&mut rng, longest), "");
        let mut fields = vec![game];
        for _ in 0..rng.usize(1..=4) {
            let number = match rng.u8(..4) {
                0 => rng.i32(-18..=18).to_string(),
                1 => format!("{:.2}", rng.f32() * 9.0),
                _ => digits(&random_game(&mut rng, longest), ""),
            };
            fields.insert(rng.usize(..=fields.len()), number);
        }
        let line = fields.join([" ", ",", "\t", ";", ", ", "   "][rng.usize(..6)]);
        let sizes: Vec<_> = fields.iter().map(String::len).collect();
        let is_record = line.starts_with("1.");
        match read_one(&line, &options) {
            Ok(_) => assert!(has_shape_of_game(&sizes) || is_record, "{line}"),
            Err(_) => refused += 1,
        }
        if has_shape_of_game(&sizes)
            && let Ok(whole) = AnyPosition::from_moves(AnyBoard::STANDARD, &fields.concat())
        {
            assert_eq!(
                read_one(&line, &options).unwrap().reading.position(),
                whole,
                "{line}"
            );
        }
    }
    assert!((10_000..19_900).contains(&refused), "{refused}");
}
