//! Cuts an input into records, by the layout that its first lines show.
//!
//! On a pipe the layout is told from the lines that have arrived, and told again as more do. If it
//! changes once a record has been given, that record was misread, and the input is refused.

use crate::{
    drawing,
    error::{Error, Result},
    input::{Input, Source},
    layout::{self, Layout},
    object,
    options::Options,
    plain,
    record::{Body, Piece},
    table::Table,
    text,
};
use std::collections::VecDeque;

pub struct Splitter<'a> {
    input: Input<'a>,
    /// As it was told. A table's later headers change only the copy that is `in_use`.
    layout: Layout,
    in_use: Layout,
    /// The first lines that it was told from.
    surveyed: usize,
    has_given_record: bool,
    /// The rest of a JSON list.
    pending: VecDeque<Piece>,
}

impl<'a> Splitter<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Self {
            input,
            layout: Layout::Unknown,
            in_use: Layout::Unknown,
            surveyed: 0,
            has_given_record: false,
            pending: VecDeque::new(),
        }
    }

    pub fn has_arrived(&self) -> bool {
        !self.pending.is_empty() || self.input.has_arrived()
    }

    /// Whether nobody waits to hear that a line is bad.
    pub fn may_hold_errors(&self, options: &Options) -> bool {
        !options.replies_to_all && self.input.source != Source::Terminal
    }

    pub fn next(&mut self, options: &Options) -> Result<Option<Piece>> {
        if let Some(piece) = self.pending.pop_front() {
            return Ok(Some(piece));
        }
        self.survey(options)?;
        let input = &mut self.input;
        let line = input.taken as u64 + 1;
        let at = |error: Error| error.after(format!("line {line}"));
        let found = match &mut self.in_use {
            Layout::Table(table) => table.next(input, options).map_err(at)?,
            Layout::Drawings => drawing::next(input, options)?.map(|body| (body, None)),
            Layout::Documents => object::document(input, options).map_err(at)?.map(|pieces| {
                self.pending = pieces.into();
                (Body::Nothing, None)
            }),
            Layout::Objects => input.take()?.map(|line| match line {
                Ok(line) => object::read(&line, options),
                Err(error) => (Body::Bad(error), None),
            }),
            layout => {
                let has_grids = *layout == Layout::Grids && !options.replies_to_all;
                let has_fields = !options.fields().is_empty();
                let skips_empty =
                    has_grids || has_fields || options.checks() || options.notation.grid;
                input
                    .take()?
                    .map(|line| match plain::body(line, skips_empty) {
                        Body::Line(_) if has_fields => (Body::Bad(no_such_field(options)), None),
                        body => (body, None),
                    })
            }
        };
        self.has_given_record |= match (&found, &self.layout) {
            (Some((Body::Line(line), _)), Layout::Unknown) => {
                text::is_empty(line) && !options.replies_to_all
            }
            (Some((body, _)), _) => matches!(body, Body::Line(_) | Body::Parts(_)),
            (None, _) => false,
        };
        Ok(found.map(|(body, id)| Piece { line, id, body }))
    }

    /// Tells the layout, unless no new line of the first could change it.
    fn survey(&mut self, options: &Options) -> Result<()> {
        if matches!(
            self.layout,
            Layout::Objects | Layout::Documents | Layout::Drawings
        ) {
            return Ok(());
        }
        self.input
            .read_first(self.input.first.len() <= self.input.taken)?;
        while self.surveyed < self.input.first.len() {
            self.surveyed = self.input.first.len();
            let (layout, start) = layout::survey(&self.input.first, options)?;
            if layout != self.layout {
                self.adopt(layout, start)?;
            }
            let waits = self.layout == Layout::Unknown && self.may_wait(options);
            self.input
                .read_first(waits || self.input.first.len() <= self.input.taken)?;
        }
        Ok(())
    }

    fn adopt(&mut self, layout: Layout, start: usize) -> Result<()> {
        let taken = self.input.taken;
        let spans_lines = matches!(layout, Layout::Drawings | Layout::Documents);
        let reads_alike = self.layout == Layout::Unknown && layout == Layout::Games;
        if (self.has_given_record && !reads_alike) || (spans_lines && start < taken) {
            let error = Error::ambiguous(format!(
                "line {}: the lines so far are laid out otherwise than the first of them seemed",
                self.surveyed
            ));
            return Err(match layout {
                Layout::Drawings => error.flag("; for drawn grids, add ", "grid", ""),
                _ => error.and("; give the input as a file"),
            });
        }
        if matches!(layout, Layout::Games | Layout::Grids) {
            self.input.lines.limit = text::LONGEST_PLAIN;
        }
        // Bad lines above a drawing are still records.
        if layout != Layout::Drawings {
            self.input.skip(start.saturating_sub(taken));
        }
        (self.in_use, self.layout) = (layout.clone(), layout);
        Ok(())
    }

    /// Whether the line to come gets no answer, and may be a title or the top of a drawing.
    fn may_wait(&self, options: &Options) -> bool {
        let line = self
            .input
            .first
            .get(self.input.taken)
            .map_or("", String::as_str);
        if !options.fields().is_empty() {
            return true;
        }
        let gets_reply = match text::is_empty(line) {
            true => !options.checks() && !options.notation.grid,
            false => text::is_digits(line),
        };
        self.may_hold_errors(options) && !gets_reply
    }
}

fn no_such_field(options: &Options) -> Error {
    let fields = options.fields().join(",");
    Error::malformed(format!(
        "no header or key names `{fields}`; give the field's number"
    ))
}

/// The record that one whole text is, and its `id`.
pub fn of_text(text: String, options: &Options) -> (Body, Option<String>) {
    if object::looks_like_one(&text) {
        return object::read(&text, options);
    }
    let Some(indices) = options.field_indices() else {
        let has_name = !options.fields().is_empty();
        return (
            if has_name {
                Body::Bad(no_such_field(options))
            } else {
                Body::Text(text)
            },
            None,
        );
    };
    let line = text::trimmed(&text);
    let table = Table::by_number("", &[line], &indices, options);
    match table.and_then(|mut table| table.row(line, options)) {
        _ if line.contains('\n') => (
            Body::Bad(Error::malformed(
                "these are several lines; give one, or use `batch`",
            )),
            None,
        ),
        Ok((Body::Nothing, _)) => (Body::Bad(Error::malformed("there is no position")), None),
        Ok(row) => row,
        Err(error) => (Body::Bad(error), None),
    }
}
