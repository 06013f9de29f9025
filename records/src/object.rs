//! JSON: an object on each line, or objects and lists of them that are spread over lines.

use crate::{
    claim::{Claim, Stated},
    error::{Error, ErrorKind, Result},
    header::NAMES,
    input::Input,
    lines::LONGEST,
    options::Options,
    record::{Body, Parts, Piece},
    text,
};
use c4_reader::{AnyBoard, Numbering, notation::AnyNotation};
use serde_json::{Value, value::RawValue};

type Object = serde_json::Map<String, Value>;

/// With [`NAMES`], the keys that are read, and those that this project's own replies have.
const KEYS: &str = "pos zero_based observation configuration steps rows columns inarow x_in_row \
    line ply game game_over winner plies_to_end best table searched matches column proven ignored \
    deciding_move bounds unjudged end_proven";

/// Whether a text starts as an object does. Braces around numbers are a list, as C has it.
pub fn looks_like_one(text: &str) -> bool {
    let inner = text::trimmed(text).strip_prefix('{').map(str::trim_start);
    inner.is_some_and(|inner| inner.starts_with(['"', '\'']) && inner.contains(':'))
}

/// Whether a line and the one after it start an object that goes on, or a list of objects or grids.
pub fn starts_document(line: &str, next: &str, notation: AnyNotation) -> bool {
    let (line, next) = (text::trimmed(line), text::trimmed(next));
    let Some(rest) = line.strip_prefix('[') else {
        return line == "{" && next.starts_with('"');
    };
    let rest = if rest.is_empty() {
        next
    } else {
        rest.trim_start()
    };
    let first = serde_json::Deserializer::from_str(rest)
        .into_iter::<&RawValue>()
        .next();
    let is_grid =
        |item: &RawValue| notation.board.height() > 1 && notation.read_grid(item.get()).is_ok();
    rest == "{" || looks_like_one(rest) || first.is_some_and(|item| item.is_ok_and(is_grid))
}

/// The records of the next value, which is a list of them or just one.
pub fn document(input: &mut Input, options: &Options) -> Result<Option<Vec<Piece>>> {
    let first_line = input.taken as u64 + 1;
    let (mut text, mut depth, mut in_string, mut is_escaped) = (String::new(), 0, false, false);
    while let Some(line) = input.take()? {
        let Some(line) = line.ok().filter(|line| text.len() + line.len() < LONGEST) else {
            return Err(Error::new(
                ErrorKind::TooLong,
                format!(
                    "this JSON has more than {LONGEST} bytes, and is not one object a line; \
                 `jq -c '.[]'` makes that of a list"
                ),
            ));
        };
        for byte in line.bytes() {
            match byte {
                b'"' if !is_escaped => in_string = !in_string,
                b'[' | b'{' if !in_string => depth += 1,
                b']' | b'}' if !in_string => depth -= 1,
                _ => {}
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        text = text + line.trim_start_matches('\u{feff}') + "\n";
        if depth <= 0 {
            break;
        }
    }
    if text.is_empty() {
        return Ok(None);
    }
    let items = match serde_json::from_str::<Vec<&RawValue>>(&text) {
        Ok(items) => items.into_iter().map(RawValue::get).collect(),
        Err(_) => vec![text.as_str()],
    };
    let (mut line, mut counted) = (first_line, 0);
    let piece = |item: &str| {
        let start = item.as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..start].matches('\n').count() as u64;
        counted = start;
        let is_grid = item.len() < text.len() && !item.starts_with('{');
        let (body, id) = match serde_json::from_str(item) {
            Ok(text) => (Body::Text(text), None),
            Err(_) if is_grid => (Body::Text(item.into()), None),
            Err(_) => read(item, options),
        };
        Piece { line, id, body }
    };
    Ok(Some(items.into_iter().map(piece).collect()))
}

pub fn parse(text: &str) -> Result<Object> {
    let text = text::trimmed(text);
    let parsed = serde_json::from_str(text).or_else(|error| {
        // Python prints a dictionary with single quotes.
        serde_json::from_str(&text.replace('\'', "\"")).map_err(|_| error)
    });
    parsed.map_err(|error| {
        let cause = error.to_string().replace(" line 1 column", " column");
        Error::malformed(format!(
            "this is not one JSON object ({cause:.100}); write each whole on a line of its own"
        ))
    })
}

/// The record in the text of an object, and its `id`.
pub fn read(text: &str, options: &Options) -> (Body, Option<String>) {
    let object = match parse(text) {
        Ok(object) => object,
        Err(_) if text::trimmed(text).is_empty() => return (Body::Nothing, None),
        Err(_) if text::is_comment(text) => return (Body::Remark("there is only a comment"), None),
        Err(error) => return (Body::Bad(error), None),
    };
    // The `id` is copied as it was written, since a large number would lose digits.
    let written: Option<std::collections::BTreeMap<String, &RawValue>> =
        get(&object, "id").and_then(|_| serde_json::from_str(text::trimmed(text)).ok());
    let written = written.and_then(|keys| Some(keys.get("id")?.get().replace('\n', "")));
    let id = written.or_else(|| get(&object, "id").map(Value::to_string));
    let is_report = |key: &String| matches!(key.as_str(), "line" | "error" | "id");
    if object.contains_key("error") && object.contains_key("line") && object.keys().all(is_report) {
        return (
            Body::Remark("this is the report of a bad record, and holds no position"),
            id,
        );
    }
    (parts(&object, options).into(), id)
}

/// The value of a key in any case, unless it is `null`.
fn get<'a>(object: &'a Object, key: &str) -> Option<&'a Value> {
    let is_key = |(name, _): &(&String, _)| name.trim().eq_ignore_ascii_case(key);
    let value = object
        .get(key)
        .or_else(|| Some(object.iter().find(is_key)?.1));
    value.filter(|value| !value.is_null())
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
}

fn parts(object: &Object, options: &Options) -> Result<Parts> {
    let (notation, fields) = (options.notation, options.fields());
    let inner = |key| get(object, key).and_then(Value::as_object);
    check_board(inner("configuration").unwrap_or(object), notation.board)?;
    // Kaggle's agents have the board one level down.
    let observation = inner("observation");
    let position = |key: &str| match get(object, key).or_else(|| get(observation?, key)) {
        Some(Value::Number(number)) if !number.is_u64() => Err(Error::malformed(format!(
            "`{key}` is a number that may have lost digits; put it in quotes"
        ))),
        // The `moves` of a review are its verdicts.
        Some(Value::Array(items)) if items.iter().any(Value::is_object) => {
            Ok(get(object, "game").map(text_of))
        }
        value => Ok(value.map(text_of)),
    };
    let is_known = |key: &&String| {
        let key = text::name(key);
        NAMES.contains(&&*key) || KEYS.split(' ').any(|known| known == key) || fields.contains(&key)
    };
    let mut parts = Parts {
        board: position("board")?,
        grid: position("grid")?,
        turn: get(object, "turn").or(get(object, "to_move")).map(text_of),
        numbering: match get(object, "zero_based") {
            None => None,
            Some(Value::Bool(true)) => Some(Numbering::FromZero),
            Some(Value::Bool(false)) => Some(Numbering::FromOne),
            Some(_) => return Err(Error::malformed("`zero_based` must be true or false")),
        },
        ignored: object
            .keys()
            .filter(|key| !is_known(key))
            .cloned()
            .collect(),
        ..Parts::default()
    };
    for key in fields {
        let missing = || {
            Error::malformed(format!(
                "the object has no key `{key}`; name one that it has"
            ))
        };
        parts.moves.push(position(key)?.ok_or_else(missing)?);
    }
    if fields.is_empty() {
        parts.moves.extend(position("moves")?);
    }
    let has_grid = parts
        .board
        .iter()
        .chain(&parts.grid)
        .any(|text| text.parse::<AnyBoard>().is_err());
    if parts.moves.is_empty() && !has_grid {
        match get(object, "steps").and_then(Value::as_array) {
            Some(steps) => episode(steps, notation, &mut parts)?,
            None => parts.moves.extend(position("pos")?),
        }
    }
    if options.checks() {
        parts.claim = claim(object, notation.board.width())?;
    }
    Ok(parts)
}

/// Refuses a configuration, as Kaggle and OpenSpiel have it, that is of another game.
fn check_board(configuration: &Object, board: AnyBoard) -> Result<()> {
    let number = |key| get(configuration, key).and_then(Value::as_u64);
    let width = number("columns").unwrap_or(board.width().into());
    let height = number("rows").unwrap_or(board.height().into());
    let name = match number("inarow").or(number("x_in_row")) {
        Some(line) if line != u64::from(board.rules().line_length()) => {
            format!("{width}x{height}-connect{line}").replace("-connect4", "")
        }
        _ => text::resized(board, width, height),
    };
    if name == board.to_string() {
        return Ok(());
    }
    Err(other_board(name, board))
}

pub fn other_board(name: String, board: AnyBoard) -> Error {
    let message = format!("the record is for {name}, but the board is {board}");
    Error::new(ErrorKind::OtherBoard, message).flag("; use ", "board", name)
}

/// The game of a Kaggle episode. It is taken from the boards, since an idle agent has an action too.
fn episode(steps: &[Value], notation: AnyNotation, parts: &mut Parts) -> Result<()> {
    let boards = steps
        .iter()
        .map(|step| step[0]["observation"]["board"].as_array());
    let boards: Option<Vec<_>> = boards.collect();
    let boards = boards.ok_or_else(|| Error::malformed("a step of the episode has no board"))?;
    let changed = boards
        .windows(2)
        .filter_map(|pair| pair[0].iter().zip(pair[1]).position(|(a, b)| a != b));
    let width = usize::from(notation.board.width());
    let columns: Vec<_> = changed.map(|cell| (cell % width) as u8).collect();
    parts.moves.push(notation.write(&columns).to_string());
    parts.grid = boards
        .last()
        .map(|&board| Value::from(board.clone()).to_string());
    parts.numbering = None;
    Ok(())
}

/// The values of an object. Those of its columns are a list in `score`, as gamesolver.org has it, or
/// the objects in `columns` of `probe --json`.
fn claim(object: &Object, width: u8) -> Result<Claim> {
    let cell = |object, key| get(object, key).map(text_of).unwrap_or_default();
    let list = |key| get(object, key).and_then(Value::as_array);
    let column = |value: &Value| match value {
        Value::Null => Ok(None),
        Value::Object(object) => Ok(claim(object, width)?
            .values()
            .next()
            .or(Some(Stated::Unproven))),
        score => Stated::column(&text_of(score)),
    };
    let columns = list("columns").filter(|columns| columns.iter().any(Value::is_object));
    let columns = list("score").or(columns).map_or(&[][..], Vec::as_slice);
    if !columns.is_empty() && columns.len() != usize::from(width) {
        return Err(Error::malformed(format!(
            "{} columns have a value, but the board has {width}",
            columns.len()
        )));
    }
    let score =
        list("score").map_or_else(|| Stated::score(&cell(object, "score")), |_| Ok(None))?;
    let is_unproven = get(object, "proven") == Some(&Value::Bool(false));
    Ok(Claim {
        score: score.or(is_unproven.then_some(Stated::Unproven)),
        outcome: Stated::outcome(&cell(object, "outcome"))?,
        columns: columns.iter().map(column).collect::<Result<_>>()?,
    })
}
