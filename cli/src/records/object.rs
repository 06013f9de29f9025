//! JSON Lines: an object on each line.

use super::{Body, Claim, Fields, Rules, Stated, input::Line, text};
use anyhow::{Result, anyhow, bail, ensure};
use serde_json::Value;

type Object = serde_json::Map<String, Value>;

/// Whether a text starts as an object does. Braces around numbers are a list, as C has it.
pub fn looks_like_one(text: &str) -> bool {
    let inner = text::trimmed(text).strip_prefix('{').map(str::trim_start);
    inner.is_some_and(|inner| inner.starts_with(['"', '\'']) && inner.contains(':'))
}

/// Whether a line and the one after it start a list of objects, or one that is spread over lines.
pub fn starts_other_json(line: &str, next: &str) -> bool {
    let (line, next) = (text::trimmed(line), text::trimmed(next));
    line.starts_with("[{\"")
        || (line == "[" && (next == "{" || looks_like_one(next)))
        || (line == "{" && next.starts_with('"'))
}

pub fn parse(text: &str) -> Result<Object> {
    let text = text::trimmed(text);
    let parsed = serde_json::from_str(text).or_else(|error| {
        // Python prints a dictionary with single quotes.
        serde_json::from_str(&text.replace('\'', "\"")).map_err(|_| error)
    });
    parsed.map_err(|error| {
        let cause = error.to_string().replace(" line 1 column", " column");
        anyhow!("this is not one JSON object ({cause:.100}); write each whole on a line of its own")
    })
}

pub fn body(line: Line, rules: Rules) -> Body {
    let object = match line {
        Ok(line) if text::trimmed(&line).is_empty() => return Body::Nothing,
        Ok(line) if text::is_comment(&line) => return Body::Remark("there is only a comment"),
        Ok(line) => parse(&line),
        Err(error) => Err(error.into()),
    };
    match object {
        Ok(object)
            if object.len() == 2
                && ["line", "error"].map(|k| object.contains_key(k)) == [true; 2] =>
        {
            Body::Remark("this is the report of a bad record, and holds no position")
        }
        object => object.and_then(|object| fields(&object, rules)).into(),
    }
}

/// The value of a key in any case, unless it is `null`.
fn get<'a>(object: &'a Object, key: &str) -> Option<&'a Value> {
    let in_any_case = || {
        let mut pairs = object.iter();
        let pair = pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(key));
        pair.map(|(_, value)| value)
    };
    let value = object.get(key).or_else(in_any_case);
    value.filter(|value| !value.is_null())
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
}

pub fn fields(object: &Object, rules: Rules) -> Result<Fields> {
    // Kaggle's episodes keep the board one level down.
    let observation = get(object, "observation").and_then(Value::as_object);
    let position = |key| match get(object, key).or_else(|| get(observation?, key)) {
        Some(Value::Number(number)) if !number.is_u64() => {
            bail!("`{key}` is a number that may have lost digits; put it in quotes")
        }
        value => Ok(value.map(text_of)),
    };
    let mut fields = Fields {
        moves: position("moves")?,
        board: position("board")?,
        grid: position("grid")?,
        claim: Claim::default(),
    };
    if rules.check {
        fields.claim = claim(object)?;
        fields.claim.columns = columns(object, rules.notation.board.width())?;
    }
    Ok(fields)
}

fn claim(object: &Object) -> Result<Claim> {
    let cell = |key| get(object, key).map(text_of).unwrap_or_default();
    Ok(Claim {
        score: Stated::score(&cell("score"))?,
        outcome: Stated::outcome(&cell("outcome"))?,
        columns: Vec::new(),
    })
}

/// The values in `columns`, if that is as `probe --json` writes it. Kaggle's is a number.
fn columns(object: &Object, width: u8) -> Result<Vec<Option<Stated>>> {
    let columns = get(object, "columns").and_then(Value::as_array);
    let Some(columns) = columns.filter(|columns| columns.iter().any(Value::is_object)) else {
        return Ok(Vec::new());
    };
    ensure!(
        columns.len() == usize::from(width),
        "`columns` has {} values, but the board has {width} columns",
        columns.len()
    );
    let value = |column: &Value| {
        let claim = column.as_object().map(claim).transpose()?;
        Ok(claim.and_then(|claim| claim.values().next()))
    };
    columns.iter().map(value).collect()
}
