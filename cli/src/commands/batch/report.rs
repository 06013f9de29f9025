//! What `batch` prints, and the counts that make its exit status.

use super::{
    Args,
    check::{self, Mismatch},
};
use crate::{
    analysis::Analysis,
    console::{complain, note},
    json::Object,
    records::{self, Question},
    units::counted,
};
use anyhow::{Error, Result, ensure};
use c4_engine::notation::Notation;
use serde_json::json;
use std::{
    borrow::Cow,
    io::{self, BufWriter, StdoutLock, Write},
};

pub struct Report<'a> {
    args: &'a Args,
    notation: Notation,
    out: BufWriter<StdoutLock<'static>>,
    matches: u64,
    mismatches: u64,
    bad_records: u64,
}

impl<'a> Report<'a> {
    pub fn new(args: &'a Args, notation: Notation) -> Self {
        Self {
            args,
            notation,
            out: BufWriter::new(io::stdout().lock()),
            matches: 0,
            mismatches: 0,
            bad_records: 0,
        }
    }

    pub fn has_failures(&self) -> bool {
        self.mismatches + self.bad_records > 0
    }

    pub fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }

    pub fn bad(&mut self, number: u64, error: &Error) -> Result<()> {
        self.bad_records += 1;
        if self.args.json {
            // Nothing goes to stderr, which a caller may never empty.
            let error = json!(format!("{error:#}"));
            return self.object(number, Object::from_iter([("error".to_owned(), error)]));
        }
        self.flush()?;
        complain(format_args!("line {number}: {error:#}"));
        Ok(())
    }

    pub fn object(&mut self, number: u64, mut object: Object) -> Result<()> {
        object.insert("line".to_owned(), json!(number));
        Ok(writeln!(self.out, "{}", serde_json::Value::Object(object))?)
    }

    pub fn column(&mut self, question: &Question, column: u8) -> Result<()> {
        let name = self.name(question);
        Ok(writeln!(
            self.out,
            "{name} {}",
            self.notation.number(column)
        )?)
    }

    pub fn values(&mut self, number: u64, question: &Question, analysis: &Analysis) -> Result<()> {
        if self.args.check {
            if let Some(Mismatch { mut found, stated }) = self.judge(question, analysis) {
                // A plain line shows what it stated.
                if question.line.is_none() {
                    found += &format!(", not {stated}");
                }
                let name = self.name(question);
                writeln!(self.out, "line {number}: {name}: {found}")?;
            }
            return Ok(());
        }
        let name = self.name(question);
        if self.args.analyze {
            writeln!(self.out, "{name} {}", check::numbers(&analysis.columns))?;
        } else {
            writeln!(self.out, "{name} {}", analysis.value.number())?;
        }
        Ok(())
    }

    /// Compares a claim, and counts the result.
    pub fn judge(&mut self, question: &Question, analysis: &Analysis) -> Option<Mismatch> {
        let mismatch = check::mismatch(&question.claim, analysis, self.args.weak);
        match mismatch {
            Some(_) => self.mismatches += 1,
            None => self.matches += 1,
        }
        mismatch
    }

    /// Ends a check of the input `name` with its summary.
    pub fn finish(&mut self, name: &str) -> Result<()> {
        if !self.args.check {
            return Ok(());
        }
        let total = self.matches + self.mismatches;
        ensure!(total > 0, "{name} has no `moves score` line to check");
        let mut summary = format!("{} of {total} match", self.matches);
        if self.bad_records > 0 {
            summary += &format!("; {}", counted(self.bad_records, "bad line", "bad lines"));
        }
        if self.args.json {
            note(summary);
        } else {
            writeln!(self.out, "{summary}")?;
        }
        self.flush()
    }

    /// What stands for a record in the output.
    fn name<'q>(&self, question: &'q Question) -> Cow<'q, str> {
        match &question.line {
            Some(line) => line.into(),
            None => records::one_line(&question.reading, self.notation).into(),
        }
    }
}
