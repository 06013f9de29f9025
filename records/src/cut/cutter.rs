//! Cuts an input into records, by the layout that its first lines show.
//!
//! On a pipe the layout is told from the lines that have arrived, and told again as more do. If it
//! changes once a record has been given, that record was misread, and the input is refused.

use super::{
    Body, Piece,
    drawing::Drawings,
    games::Games,
    input::{Input, Source},
    json,
    layout::{self, Layout},
};
use crate::{
    error::{Error, Result},
    options::Options,
    text,
};
use std::collections::VecDeque;

pub struct Cutter<'a> {
    pub input: Input<'a>,
    /// As it was told. A table's later headers change only the copy that is `in_use`.
    layout: Layout,
    in_use: Layout,
    /// The first lines that it was told from.
    surveyed: usize,
    has_given_record: bool,
    /// What has been cut ahead: titles, or the rest of a JSON list.
    pending: VecDeque<Piece>,
    games: Games,
    drawings: Drawings,
}

impl<'a> Cutter<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Self {
            input,
            layout: Layout::Unknown,
            in_use: Layout::Unknown,
            surveyed: 0,
            has_given_record: false,
            pending: VecDeque::new(),
            games: Games::default(),
            drawings: Drawings::default(),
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
        if self.pending.is_empty() {
            self.survey(options)?;
        }
        if let Some(piece) = self.pending.pop_front() {
            return Ok(Some(piece));
        }
        let input = &mut self.input;
        let line = input.taken as u64 + 1;
        let at = |error: Error| error.after(format!("line {line}"));
        let piece = match &mut self.in_use {
            Layout::Table(table) => table.next(input, options).map_err(at)?,
            Layout::Drawings => return self.drawings.next(input, options),
            Layout::Documents => json::document(input, options).map_err(at)?.map(|pieces| {
                self.pending = pieces.into();
                Body::NOTHING.into()
            }),
            Layout::Objects => (input.take()?).map(|line| {
                line.map_or_else(|e| Body::Bad(e).into(), |line| json::object(line, options))
            }),
            layout => {
                // Programs send the empty board down a pipe as an empty line.
                let has_grids =
                    options.notation.grid || (*layout == Layout::Grids && !options.replies_to_all);
                let skips_empty = input.source == Source::File || has_grids || options.checks();
                self.games.next(input, skips_empty, options)?
            }
        };
        self.has_given_record |=
            piece
                .as_ref()
                .is_some_and(|piece| match (&piece.body, &self.layout) {
                    (Body::Line(line), Layout::Unknown) => {
                        text::is_empty(line) && !options.replies_to_all
                    }
                    (body, _) => matches!(body, Body::Line(_) | Body::Fields(_)),
                });
        Ok(piece.map(|piece| Piece { line, ..piece }))
    }

    /// Passes over the records that are a game and nothing else of weight, for as long as `takes` takes the games.
    pub fn skim(&mut self, mut takes: impl FnMut(&str) -> bool) {
        match &self.in_use {
            _ if !self.pending.is_empty() => {}
            Layout::Games if self.games.is_plain() => self.input.skim(takes),
            Layout::Table(table) => self
                .input
                .skim(|line| table.only_game(line).is_some_and(&mut takes)),
            _ => {}
        }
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
            let (layout, start) = layout::tell(&self.input.first, options)?;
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
                Layout::Drawings => error.advise("for drawn grids, add", "grid", ""),
                _ => error.and("; give the input as a file"),
            });
        }
        if matches!(layout, Layout::Games | Layout::Grids) {
            self.input.lines.limit = text::LONGEST_PLAIN;
        }
        // Bad lines above a drawing are still records.
        if layout != Layout::Drawings {
            let titles =
                start - usize::from(matches!(&layout, Layout::Table(table) if table.has_header()));
            let titles = (1..).zip(&self.input.first).take(titles).skip(taken);
            let remark = |(line, words): (u64, &String)| Piece {
                line,
                ..Body::remark(words.clone()).into()
            };
            self.pending.extend(titles.map(remark));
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
        if !options.fields.is_empty() {
            return true;
        }
        let gets_reply = match text::is_empty(line) {
            true => !options.checks() && !options.notation.grid,
            false => text::is_digits(line),
        };
        self.may_hold_errors(options) && !gets_reply
    }
}
