//! Users' text, made safe to show.

use std::borrow::Cow;

/// A text in which each character that a terminal would obey is written out, as `\u001b` is for Escape.
/// Tabs and line feeds stay. It is JSON's form too, so JSON keeps its meaning.
///
/// ```
/// assert_eq!(c4_records::printable("44\t# \x1b[2J\u{9b}é"), "44\t# \\u001b[2J\\u009bé");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    // Most text is plain ASCII, which a pass without branches is quick to tell.
    let is_plain = text
        .bytes()
        .fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_plain || !text.contains(is_obeyed) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if is_obeyed(character) {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

fn is_obeyed(character: char) -> bool {
    match character {
        '\t' | '\n' => false,
        // These turn the direction of what follows, so that a score could show in another place.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        _ => character.is_control(),
    }
}
