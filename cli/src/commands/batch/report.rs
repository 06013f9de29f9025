//! What `batch` prints, and the counts that make its exit status.

use super::{
    args::Args,
    check::{self, Finding, Found},
    input::Entry,
};
use crate::{
    console::{complain, note, write_json},
    units::counted,
};
use anyhow::{Result, ensure};
use c4_engine::{Notation, json};
use c4_reader::Numbering;
use c4_records::{Record, printable};
use serde::Serialize;
use serde_json::value::RawValue;
use std::{
    borrow::Cow,
    io::{self, BufWriter, StdoutLock, Write},
};

/// The most unknown keys that get a note.
const MOST_IGNORED: usize = 16;

/// The JSON that answers a record.
#[derive(Serialize)]
struct Reply<'a, T> {
    /// As it was written, since parsing it could round a large number.
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a RawValue>,
    line: u64,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    ignored: &'a [String],
    /// With `--check`; null if that is not proven.
    #[serde(skip_serializing_if = "Option::is_none")]
    matches: Option<Option<bool>>,
    #[serde(flatten)]
    answer: T,
}

pub struct Report<'a> {
    args: &'a Args,
    notation: Notation,
    out: BufWriter<StdoutLock<'static>>,
    matches: u64,
    mismatches: u64,
    unproven: u64,
    bad_records: u64,
    /// The unknown keys that have had their note.
    ignored: Vec<String>,
    /// Whether a row of digits that count from 0 was a mismatch.
    may_have_lost_zeros: bool,
}

impl<'a> Report<'a> {
    pub fn new(args: &'a Args, notation: Notation) -> Self {
        Self {
            args,
            notation,
            out: BufWriter::new(io::stdout().lock()),
            matches: 0,
            mismatches: 0,
            unproven: 0,
            bad_records: 0,
            ignored: Vec::new(),
            may_have_lost_zeros: false,
        }
    }

    pub fn has_failures(&self) -> bool {
        self.mismatches + self.bad_records > 0
    }

    pub fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }

    /// The notation of a reply, which may have a `numbering` of its own.
    pub fn notation(&self, numbering: Option<Numbering>) -> Notation {
        let mut notation = self.notation;
        notation.numbering = numbering.unwrap_or(notation.numbering);
        notation
    }

    pub fn bad(&mut self, entry: &Entry, error: &str) -> Result<()> {
        self.bad_records += 1;
        if self.args.json {
            // Nothing goes to stderr, which a caller may never empty.
            return self.object(entry, None, serde_json::json!({ "error": error }));
        }
        self.flush()?;
        complain(format_args!("line {}: {error}", entry.line));
        Ok(())
    }

    fn object(
        &mut self,
        entry: &Entry,
        matches: Option<Option<bool>>,
        answer: impl Serialize,
    ) -> Result<()> {
        let reply = Reply {
            id: entry.id.as_deref().map(serde_json::from_str).transpose()?,
            line: entry.line,
            ignored: entry.record.as_ref().map_or(&[], |record| &record.ignored),
            matches,
            answer,
        };
        Ok(write_json(&mut self.out, &reply)?)
    }

    /// Writes the column to play. A `?` after it says that the time ran out.
    pub fn column(&mut self, entry: &Entry, record: &Record, mut chosen: json::Move) -> Result<()> {
        let (false, Some(column)) = (self.args.json, chosen.column) else {
            repeat_numbering(record, &mut chosen.subject.zero_based);
            return self.object(entry, None, chosen);
        };
        self.note_ignored(record);
        let is_late = self.args.limits.time.is_some() && chosen.proven == Some(false);
        let (name, doubt) = (self.name(record), if is_late { " ?" } else { "" });
        Ok(writeln!(self.out, "{name} {column}{doubt}")?)
    }

    /// Writes the values of a record as JSON.
    pub fn probe(&mut self, entry: &Entry, record: &Record, mut probe: json::Probe) -> Result<()> {
        let matches =
            (self.args.check).then(|| match self.judge(record, &Found::of(&probe.analysis)) {
                Finding::Unproven => None,
                finding => Some(matches!(finding, Finding::Match)),
            });
        probe.columns.take_if(|_| !self.args.analyze);
        repeat_numbering(record, &mut probe.subject.zero_based);
        self.object(entry, matches, probe)
    }

    /// Writes them as a plain line.
    pub fn values(&mut self, line: u64, record: &Record, answer: &Found) -> Result<()> {
        self.note_ignored(record);
        if self.args.check {
            if let Finding::Mismatch { mut found, stated } = self.judge(record, answer) {
                // A plain line shows what it stated.
                if record.text.is_none() || self.notation.letters {
                    found += &format!(", not {stated}");
                }
                let name = self.name(record);
                writeln!(self.out, "line {line}: {name}: {found}")?;
            }
            return Ok(());
        }
        let numbers = if self.args.analyze {
            answer.numbers()
        } else {
            answer.number(answer.bounds)
        };
        let name = self.name(record);
        Ok(writeln!(self.out, "{name} {numbers}")?)
    }

    /// Compares a claim, and counts the result.
    fn judge(&mut self, record: &Record, answer: &Found) -> Finding {
        let finding = check::compare(&record.claim, answer, self.args.weak);
        match finding {
            Finding::Match => self.matches += 1,
            Finding::Unproven => self.unproven += 1,
            Finding::Mismatch { .. } => self.mismatches += 1,
        }
        let is_mismatch = matches!(finding, Finding::Mismatch { .. });
        let is_row_from_zero =
            self.notation.numbering == Numbering::FromZero && record.text.is_none();
        self.may_have_lost_zeros |=
            is_mismatch && is_row_from_zero && record.reading.game().is_some();
        finding
    }

    /// Ends a check of the input `name` with its summary.
    pub fn finish(&mut self, name: &str) -> Result<()> {
        if !self.args.check {
            return Ok(());
        }
        let total = self.matches + self.mismatches + self.unproven;
        ensure!(total > 0, "{name} has no `moves score` line to check");
        let mut summary = format!("{} of {total} match", self.matches);
        if self.unproven > 0 {
            summary += &format!("; {} unproven", self.unproven);
        }
        if self.bad_records > 0 {
            summary += &format!("; {}", counted(self.bad_records, "bad line", "bad lines"));
        }
        if self.may_have_lost_zeros {
            note(
                "If a spreadsheet or pandas saved these games, they lost the zeros that they started with; write them as letters, without --digits.",
            );
        }
        if self.args.json {
            note(summary);
        } else {
            writeln!(self.out, "{summary}")?;
        }
        self.flush()
    }

    /// Says once of each unknown key that it has no effect.
    fn note_ignored(&mut self, record: &Record) {
        for key in &record.ignored {
            if self.ignored.len() < MOST_IGNORED && !self.ignored.contains(key) {
                note(format_args!(
                    "The key {key:?} means nothing here, and is ignored."
                ));
                self.ignored.push(key.clone());
            }
        }
    }

    /// What stands for a record in the output.
    fn name<'q>(&self, record: &'q Record) -> Cow<'q, str> {
        match &record.text {
            Some(line) if !self.notation.letters => printable(line),
            _ => c4_records::write_line(&record.reading, self.notation).into(),
        }
    }
}

/// If a record says how it counts columns, so does its reply.
fn repeat_numbering(record: &Record, zero_based: &mut Option<bool>) {
    if let Some(numbering) = record.numbering {
        *zero_based = Some(numbering == Numbering::FromZero);
    }
}
