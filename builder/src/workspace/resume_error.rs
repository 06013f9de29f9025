//! Why saved work could not be taken up, and so whether it may be discarded.
//!
//! Work is given up only if it is proven bad: a file is missing or short, or fails its checksum. A
//! failure to read proves nothing, so it stops the job and leaves every file as it is.

use crate::{Error, Unusable};
use std::{
    io::{self, ErrorKind},
    path::Path,
};

pub enum ResumeError {
    /// The saved work is of no use, and may be discarded.
    Unusable(Unusable),
    /// It could not be read. It may be sound, so it must be kept.
    Failed(Error),
}

impl ResumeError {
    pub const DAMAGED: Self = Self::Unusable(Unusable::Damaged);

    /// For `map_err` on a read of saved work.
    pub fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| match cause.kind() {
            ErrorKind::NotFound | ErrorKind::UnexpectedEof => Self::DAMAGED,
            _ => Self::Failed(Error::at(path)(cause)),
        }
    }
}

impl From<Error> for ResumeError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
