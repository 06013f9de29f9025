//! Decides the one form of an input, by reading it for its evidence alone.
//!
//! A record may show more once the form is known: a grid tells who began only when the order of its cells
//! is settled. So the first records are read for a guess at the form, and then all of them in that form. If
//! they overturn it, they are read once more.

use crate::{
    advice,
    cut::{Piece, Pieces},
    error::{Error, ErrorKind, Result},
    evidence::Form,
    options::Options,
    read::Reader,
};

/// The records that make the first guess, and that decide a stream.
pub const FIRST_RECORDS: u64 = 256;

/// The most bytes of records that are kept for advice.
const SAMPLE_BYTES: usize = 1 << 20;

/// Starts an input from its beginning.
pub type Open<'a> = dyn Fn() -> Result<Pieces<'a>> + Send + 'a;

/// One pass over an input.
struct Survey {
    reader: Reader,
    /// Its first records, and the errors among them by their place there.
    sample: Vec<Piece>,
    errors: Vec<(usize, Error)>,
    is_complete: bool,
}

impl Survey {
    /// Reads in `form`, up to the `most` records.
    fn of(mut pieces: Pieces, options: &Options, form: Form, most: u64) -> Result<Self> {
        let mut reader = Reader::new(options.clone());
        reader.form = form;
        let (mut sample, mut errors, mut bytes) = (Vec::new(), Vec::new(), 0);
        let is_complete = loop {
            let (answers, failures) = (reader.evidence.answers, reader.evidence.failures);
            let is_hopeless = answers == 0 && failures >= FIRST_RECORDS && !pieces.is_texts();
            if is_hopeless || answers + failures >= most || reader.evidence.other_board.is_some() {
                break answers + failures < most;
            }
            let may_skim = answers >= FIRST_RECORDS;
            pieces.skim(|game| may_skim && reader.skims(game));
            let Some(piece) = pieces.next(options)? else {
                break true;
            };
            if may_skim && piece.only_game().is_some_and(|game| reader.skims(game)) {
                continue;
            }
            let record = reader.read(&piece);
            if let Some(record) = record.filter(|_| answers + failures < FIRST_RECORDS)
                && bytes < SAMPLE_BYTES
            {
                errors.extend(record.err().map(|error| (sample.len(), error)));
                bytes += piece.bytes();
                sample.push(piece);
            }
        };
        Ok(Self {
            reader,
            sample,
            errors,
            is_complete,
        })
    }

    /// One message for records that all failed. The first may be a title, unlike the others.
    fn unreadable(&self) -> Error {
        let is_odd = matches!(&self.errors[..], [one, two, _, ..] if one.1.kind() != two.1.kind());
        let (place, error) = &self.errors[usize::from(is_odd)];
        let (count, line) = (self.reader.evidence.failures, self.sample[*place].line);
        let error = advice::with_field(error.clone(), &self.sample, &self.reader.options);
        let start = format!("none of the first {count} records can be read; line {line}");
        error.after(start).with_kind(ErrorKind::Unreadable)
    }
}

/// A reader in the form of the input. That is refused if its evidence calls for it, or if it has no answer
/// and at least so many failures.
pub fn decide<'a>(
    open: &dyn Fn() -> Result<Pieces<'a>>,
    options: &Options,
    least_failures: u64,
) -> Result<Reader> {
    let mut survey = Survey::of(open()?, options, Form::default(), FIRST_RECORDS)?;
    for _ in 0..2 {
        let form = survey.reader.evidence.form();
        if !survey.is_complete || form != survey.reader.form {
            survey = Survey::of(open()?, options, form, u64::MAX)?;
        }
    }
    let evidence = &survey.reader.evidence;
    let all_fail = evidence.answers == 0 && evidence.failures >= least_failures;
    weigh(&mut survey.reader, &survey.sample, all_fail)?;
    if all_fail && !survey.errors.is_empty() {
        return Err(survey.unreadable());
    }
    Ok(survey.reader)
}

/// Refuses the input if the evidence so far calls for it. `pieces` are those at hand.
pub fn weigh(reader: &mut Reader, pieces: &[Piece], all_fail: bool) -> Result<()> {
    let evidence = &reader.evidence;
    if let Some(line) = evidence
        .fields
        .filter(|_| all_fail || evidence.has_doubtful_fields)
    {
        let error = Error::ambiguous(format!("line {line} has several fields, so all lines may"));
        return Err(advice::with_field(error, pieces, &reader.options));
    }
    reader.form = evidence.weigh(reader.form)?;
    Ok(())
}

/// Whether an input reads soundly: it is not refused, and most of its records get an answer.
pub fn try_all<'a>(open: &dyn Fn() -> Result<Pieces<'a>>, options: &Options) -> Result<()> {
    let evidence = decide(open, options, 1)?.evidence;
    if evidence.answers > evidence.failures {
        return Ok(());
    }
    Err(Error::malformed("too many records fail"))
}
