//! The fields of one JSON object.

use crate::{
    error::{Error, Result},
    names::{self, Fields, Name, Role},
    options::Options,
    text,
};
use c4_reader::notation::AnyNotation;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::{Value, value::RawValue};
use std::{borrow::Cow, fmt};

/// How far down objects within an object are read.
const DEEPEST: usize = 2;

/// The keys of an object with their values as they were written. A map would lose a key that comes twice,
/// and a parsed number its last digits.
pub struct Object<'a>(Vec<Key<'a>>);

struct Key<'a> {
    text: Cow<'a, str>,
    known: Option<Name>,
    value: &'a RawValue,
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(text: D) -> Result<Self, D::Error> {
        text.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, _>()? {
            let text = unquoted(key);
            let known = names::look_up(&text).first().copied();
            self.0.push(Key { text, known, value });
        }
        Ok(self)
    }
}

impl<'a> Object<'a> {
    /// The value of the first key that has this role, unless it is `null`.
    pub fn get(&self, role: Role) -> Option<&'a RawValue> {
        let is_wanted = |key: &&Key| {
            key.known.is_some_and(|known| known.1 == role) && key.value.get() != "null"
        };
        self.0.iter().find(is_wanted).map(|key| key.value)
    }

    pub fn has_position(&self) -> bool {
        let mut known = self.0.iter().filter_map(|key| key.known);
        known.any(|(_, role)| role.is_position())
    }

    /// Whether it is a line of this project's own output that reports a bad record, or sums up the others.
    pub fn is_report(&self) -> bool {
        let is_error = self.has("error") && (self.has("line") || self.has("file_line"));
        (is_error || self.has("summary")) && !self.has_position()
    }

    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|key| key.text == name)
    }
}

pub fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Option<T> {
    serde_json::from_str(value.get()).ok()
}

fn unquoted(string: &RawValue) -> Cow<'_, str> {
    match &string.get()[1..string.get().len() - 1] {
        inner if inner.contains('\\') => parse::<String>(string).map_or(inner.into(), Cow::Owned),
        inner => inner.into(),
    }
}

/// A string without its quotes, and any other value on one line.
pub fn text_of(value: &RawValue) -> String {
    let text = value.get();
    match text.as_bytes()[0] {
        b'"' => unquoted(value).into(),
        _ if text.contains('\n') => text.split('\n').map(str::trim).collect(),
        _ => text.into(),
    }
}

/// The keys of an object, and their values as texts.
pub fn keys_of(text: &str) -> Vec<(String, String)> {
    let keys = serde_json::from_str(text).map_or(Vec::new(), |Object(keys)| keys);
    Vec::from_iter(
        keys.into_iter()
            .map(|key| (key.text.into(), text_of(key.value))),
    )
}

pub fn fields_of(object: &Object, options: &Options) -> Result<Fields> {
    let mut fields = Fields::default();
    for key in &options.fields {
        let is_wanted = |own: &&Key| text::name(&own.text) == *key && own.value.get() != "null";
        let inner = object.get(Role::Group).and_then(parse::<Object>);
        let found = object
            .0
            .iter()
            .chain(inner.iter().flat_map(|inner| &inner.0))
            .find(is_wanted);
        let missing = || {
            Error::malformed(format!(
                "the object has no key `{key}`; name one that it has"
            ))
        };
        fields.push(
            "",
            Role::Given,
            position_of(key, found.ok_or_else(missing)?.value, object)?,
        );
    }
    add_keys(object, options, 0, &mut fields)?;
    if let Some(steps) = object.get(Role::Steps).and_then(parse::<Vec<Value>>)
        && !fields.list.iter().any(|field| field.role.is_position())
    {
        add_episode(&steps, options.notation, &mut fields)?;
    }
    Ok(fields)
}

fn add_keys(object: &Object, options: &Options, depth: usize, fields: &mut Fields) -> Result<()> {
    for &Key {
        text: ref key,
        known,
        value,
    } in &object.0
    {
        let is_given = !options.fields.is_empty() && options.fields.contains(&text::name(key));
        let Some((name, role)) = known.filter(|_| !is_given) else {
            fields
                .ignored
                .extend((depth == 0 && !is_given).then(|| key.to_string()));
            continue;
        };
        match (role, value.get().as_bytes()[0]) {
            (_, b'n') => {}
            (Role::Group | Role::Board | Role::Size | Role::Rules | Role::Note, b'{')
                if depth < DEEPEST =>
            {
                parse(value)
                    .map_or(Ok(()), |inner| add_keys(&inner, options, depth + 1, fields))?;
            }
            // gamesolver.org has a list in `score`, and `probe --json` a list of objects in `columns`.
            (Role::Score | Role::Width, b'[') => {
                let is_values =
                    options.checks() && (role == Role::Score || value.get().contains('{'));
                let columns = parse::<Vec<Option<&RawValue>>>(value).filter(|_| is_values);
                for column in columns.into_iter().flatten() {
                    fields.push(name, Role::Column, column.map(value_of).unwrap_or_default());
                }
            }
            (Role::Height, b'[') => {}
            (Role::Own, b'f') if name == "proven" => fields.push(name, Role::Score, "?".into()),
            _ if role.is_position() => fields.push(name, role, position_of(name, value, object)?),
            _ if role.is_read() => fields.push(name, role, text_of(value)),
            (Role::Likely | Role::Unlikely, _) if depth == 0 => {
                fields.ignored.push(key.to_string())
            }
            _ => {}
        }
    }
    // A score that is there comes before the `?` of one that is not proven.
    fields.list.sort_by_key(|field| field.name == "proven");
    Ok(())
}

/// The value of a column, which may be an object.
fn value_of(column: &RawValue) -> String {
    let Some(object) = parse::<Object>(column) else {
        return text_of(column);
    };
    let value = object.get(Role::Score).or(object.get(Role::Outcome));
    value.map_or("?".into(), text_of)
}

/// The text of the position that is the value of `key` in an `object`.
fn position_of(key: &str, value: &RawValue, object: &Object) -> Result<String> {
    let text = value.get();
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '-') && text.parse::<u64>().is_err() {
        let message = format!("`{key}` is a number that may have lost digits; put it in quotes");
        return Err(Error::malformed(message));
    }
    match object.get(Role::Note).filter(|_| text.starts_with('[')) {
        // The `moves` of a review are its verdicts, and those of moves that it could not judge are left out.
        Some(game) if key == "moves" && object.has("unjudged") => Ok(text_of(game)),
        _ if text.starts_with('[') && text.contains('{') => {
            game_of(&parse::<Vec<_>>(value).unwrap_or_default())
        }
        _ => Ok(text_of(value)),
    }
}

/// The game in a list of moves such as `{"n": 1, "col": 4, "by": "Ann"}`.
pub fn game_of(items: &[&RawValue]) -> Result<String> {
    let moves: Option<Vec<Object>> = items.iter().map(|item| parse(item)).collect();
    let moves = moves.unwrap_or_default();
    // Some programs write every number with a point.
    let whole = |value| text_of(value).trim_end_matches(".0").to_owned();
    let each = |role| Vec::from_iter(moves.iter().filter_map(|one| one.get(role).map(whole)));
    let (columns, sides) = (each(Role::Move), each(Role::Side));
    let numbers = Vec::from_iter(
        each(Role::Number)
            .iter()
            .filter_map(|number| number.parse::<u8>().ok()),
    );
    let is_whole = numbers.first().is_none_or(|&first| first <= 1)
        && numbers
            .windows(2)
            .all(|pair| matches!(pair[1].checked_sub(pair[0]), Some(0 | 1)));
    if columns.len() < items.len() {
        Err(Error::malformed(
            "a move of the list has no `column`; give each one",
        ))
    } else if !is_whole || sides.windows(2).any(|pair| pair[0] == pair[1]) {
        Err(Error::malformed(
            "these are not the moves of one game in order; check their numbers and sides",
        ))
    } else {
        Ok(format!("[{}]", columns.join(",")))
    }
}

/// Adds the game of a Kaggle episode. It is taken from the boards, since an idle agent has an action too.
fn add_episode(steps: &[Value], mut notation: AnyNotation, fields: &mut Fields) -> Result<()> {
    let boards: Option<Vec<_>> = steps
        .iter()
        .map(|step| step[0]["observation"]["board"].as_array())
        .collect();
    let boards = boards.ok_or_else(|| Error::malformed("a step of the episode has no board"))?;
    let changed = boards
        .windows(2)
        .filter_map(|pair| pair[0].iter().zip(pair[1]).position(|(a, b)| a != b));
    let width = usize::from(notation.board.width());
    let columns: Vec<_> = changed.map(|cell| (cell % width) as u8).collect();
    notation.letters = true;
    fields.push("moves", Role::Game, notation.write(&columns).to_string());
    let last = boards
        .last()
        .map(|&board| Value::from(board.clone()).to_string());
    last.into_iter()
        .for_each(|cells| fields.push("grid", Role::Grid, cells));
    Ok(())
}
