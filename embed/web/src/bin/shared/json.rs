//! JSON without an allocator: each part is something that displays as JSON, as numbers and `bool` do.

use core::{
    cell::RefCell,
    fmt::{self, Display},
};

/// An object with these keys. The values are worked out when it is written.
macro_rules! object {
    ($first:ident: $value:expr $(, $key:ident: $other:expr)* $(,)?) => {
        core::fmt::from_fn(move |f| {
            write!(
                f,
                concat!("{{\"", stringify!($first), "\":{}", $(",\"", stringify!($key), "\":{}",)* "}}"),
                $value $(, $other)*
            )
        })
    };
}
pub(crate) use object;

/// A list, which can be written once.
pub fn list(items: impl IntoIterator<Item: Display>) -> impl Display {
    let items = RefCell::new(items.into_iter());
    fmt::from_fn(move |f| {
        f.write_str("[")?;
        let mut comma = "";
        for item in &mut *items.borrow_mut() {
            write!(f, "{comma}{item}")?;
            comma = ",";
        }
        f.write_str("]")
    })
}

pub fn or_null(value: Option<impl Display>) -> impl Display {
    fmt::from_fn(move |f| match &value {
        Some(value) => value.fmt(f),
        None => f.write_str("null"),
    })
}

/// A text of our own, which has no character that JSON would have to escape.
pub fn quoted(text: impl Display) -> impl Display {
    fmt::from_fn(move |f| write!(f, "\"{text}\""))
}
