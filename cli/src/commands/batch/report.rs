//! What `batch` prints, and the counts that make its exit status.

use super::{
    Args, Question,
    check::{self, Finding},
};
use crate::{
    console::{complain, note},
    notation::Notation,
    units::counted,
};
use anyhow::{Result, ensure};
use c4_engine::answer::{Answer, Move, json::Object};
use c4_reader::Numbering;
use c4_records::{Record, printable};
use serde_json::json;
use std::{
    borrow::Cow,
    io::{self, BufWriter, StdoutLock, Write},
};

/// The most unknown keys that get a note.
const MOST_IGNORED: usize = 16;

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

    /// The notation of the reply to a record, which may have its own numbering.
    pub fn notation(&self, record: &Record) -> Notation {
        let mut notation = self.notation;
        notation.numbering = record.numbering.unwrap_or(notation.numbering);
        notation
    }

    pub fn bad(&mut self, question: &Question, error: &str) -> Result<()> {
        self.bad_records += 1;
        if self.args.json {
            // Nothing goes to stderr, which a caller may never empty.
            return self.object(
                question,
                Object::from_iter([("error".to_owned(), json!(error))]),
            );
        }
        self.flush()?;
        complain(format_args!("line {}: {error}", question.line));
        Ok(())
    }

    /// Writes the reply to a question, with the keys that every reply has.
    pub fn object(&mut self, question: &Question, mut object: Object) -> Result<()> {
        object.insert("line".to_owned(), json!(question.line));
        if let Ok(record) = &question.record {
            if !record.ignored.is_empty() {
                object.insert("ignored".to_owned(), json!(record.ignored));
            }
            if let Some(numbering) = record.numbering {
                object.insert(
                    "zero_based".to_owned(),
                    json!(numbering == Numbering::FromZero),
                );
            }
        }
        let mut text = serde_json::Value::Object(object).to_string();
        if let Some(id) = &question.id {
            // It is JSON already, and parsing it could round a large number.
            text.insert_str(1, &format!("\"id\":{id},"));
        }
        Ok(writeln!(self.out, "{}", printable(&text))?)
    }

    /// Writes the column to play. A `?` after it says that the time ran out.
    pub fn column(&mut self, record: &Record, chosen: &Move) -> Result<()> {
        self.note_ignored(record);
        let (name, column) = (self.name(record), self.notation.number(chosen.column));
        let doubt = if self.args.limits.time.is_some() && !chosen.proven {
            " ?"
        } else {
            ""
        };
        Ok(writeln!(self.out, "{name} {column}{doubt}")?)
    }

    pub fn values(&mut self, line: u64, record: &Record, answer: &Answer) -> Result<()> {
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
        let name = self.name(record);
        if self.args.analyze {
            writeln!(self.out, "{name} {}", check::numbers(answer))?;
        } else {
            writeln!(
                self.out,
                "{name} {}",
                check::number(answer.worth, answer.values)
            )?;
        }
        Ok(())
    }

    /// Compares a claim, and counts the result.
    pub fn judge(&mut self, record: &Record, answer: &Answer) -> Finding {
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
