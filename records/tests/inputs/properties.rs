//! What holds for every input, tried on seeded random ones.

use crate::{Outcome, check_pipes, options};
use c4_records::{
    read_one,
    reader::{AnyBoard, AnyPosition, Player, notation::AnyGame},
    write_rows,
};
use fastrand::Rng;

fn random_game(rng: &mut Rng, longest: usize) -> AnyGame {
    let mut game = AnyGame::new(AnyBoard::STANDARD);
    for _ in 0..rng.usize(1..=longest) {
        // A full column or a finished game only makes it shorter.
        let _ = game.play(rng.u8(..7));
    }
    game
}

fn digits(game: &AnyGame, gap: &str) -> String {
    let moves: Vec<_> = game
        .columns()
        .iter()
        .map(|column| (column + 1).to_string())
        .collect();
    moves.join(gap)
}

fn by_columns(position: &AnyPosition) -> String {
    let mark = |cell: u8| match position.cell(cell / 6, cell % 6) {
        None => "b",
        Some(Player::First) => "x",
        Some(Player::Second) => "o",
    };
    (0..42).map(mark).collect::<Vec<_>>().join(",")
}

/// The flags of a kind of file, its header, a record with `@` for its position, and that position.
type Kind = (
    &'static str,
    &'static str,
    &'static str,
    fn(&AnyGame) -> String,
);

const KINDS: [Kind; 10] = [
    ("", "", "@\n", |game| digits(game, "")),
    ("", "", "@\r\n", |game| digits(game, " ")),
    ("--check", "", "@ 1\n", |game| digits(game, ",")),
    ("--field 2", "", "17;@;3\n", |game| digits(game, "")),
    ("", "id,moves,note\n", "1,\"@\",a 5\" note\n", |game| {
        digits(game, ",")
    }),
    ("", "moves\tnote\n", "@\t\"open\n", |game| digits(game, "")),
    ("--json", "", "{\"moves\": \"@\"}\n", |game| {
        digits(game, "")
    }),
    ("", "", "@,win\n", |game| by_columns(&game.position())),
    ("", "board\n", "@\n", |game| write_rows(&game.position())),
    ("", "", "@\n\n", |game| {
        write_rows(&game.position()).replace('/', "\n")
    }),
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

/// The header and the records of a file.
fn random_file(
    rng: &mut Rng,
    (_, header, record, write): Kind,
    count: usize,
) -> (String, Vec<String>) {
    let mut random = || record.replace('@', &write(&random_game(rng, 30)));
    (header.into(), (0..count).map(|_| random()).collect())
}

#[test]
fn a_bad_record_gets_an_error_and_changes_no_other_answer() {
    let mut rng = Rng::with_seed(1);
    for kind @ (flags, _, record, _) in KINDS.repeat(40) {
        let options = options(flags);
        let count = if rng.u8(..20) == 0 {
            300
        } else {
            rng.usize(3..12)
        };
        let (header, mut records) = random_file(&mut rng, kind, count);
        let good = Outcome::of_file(header.clone() + &records.concat(), &options);
        assert_eq!(
            (good.answers().len(), &good.refusal),
            (count, &None),
            "{records:?}"
        );

        let is_drawn = record.ends_with("\n\n");
        let bad = if is_drawn {
            BAD[rng.usize(6..8)].replace('/', "\n")
        } else {
            BAD[rng.usize(..8)].into()
        };
        records.insert(rng.usize(..=count), record.replace('@', &bad));
        let spoilt = Outcome::of_file(header + &records.concat(), &options);
        assert_eq!(spoilt.answers(), good.answers(), "{records:?} {spoilt:?}");
        assert_eq!(
            (spoilt.entries.len(), spoilt.refusal),
            (count + 1, None),
            "{records:?}"
        );
    }
}

#[test]
fn a_pipe_that_is_cut_at_any_byte_gives_the_answers_of_the_file_or_a_refusal() {
    let mut rng = Rng::with_seed(2);
    for kind in KINDS.repeat(2) {
        let (header, mut records) = random_file(&mut rng, kind, 3);
        let good = header.clone() + &records.concat();
        assert!(!check_pipes(good.as_bytes(), &options(kind.0)), "{good}");
        let intruders = ["330\n", "4453 2\n", "\n", "score,moves\n", "48\n", "\"\n"];
        records.insert(
            rng.usize(..=3),
            intruders[rng.usize(..intruders.len())].into(),
        );
        check_pipes((header + &records.concat()).as_bytes(), &options(kind.0));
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
                read_one(&line, &options).unwrap().position(),
                whole,
                "{line}"
            );
        }
    }
    assert!((10_000..19_900).contains(&refused), "{refused}");
}
