//! A small file from which a stopped job goes on.
//!
//! A record is the job's *identity* as a line of text, its fields in `postcard`'s encoding, and a
//! checksum. It is replaced atomically, and must be saved only after all that it points to is on the
//! disk.

use super::{ResumeError, Workspace, disk};
use crate::{Error, Unusable};
use serde::{Serialize, de::DeserializeOwned};
use std::{
    fs,
    io::{self, ErrorKind},
    path::Path,
};

/// Writes a record to `path`.
pub fn save(
    record: &impl Serialize,
    identity: &str,
    path: &Path,
    workspace: &Workspace,
) -> Result<(), Error> {
    workspace.check_lock()?;
    let new = workspace.new_record();
    let mut bytes = postcard::to_extend(record, Vec::from(identity))
        .map_err(io::Error::other)
        .map_err(Error::at(&new))?;
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    disk::replace(disk::create(&new, &bytes)?, &new, path)
}

/// The bytes of the record at `path` before its checksum, if there is one.
fn read(path: &Path) -> Result<Option<Vec<u8>>, ResumeError> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(ResumeError::reading(path))?,
    };
    let (content, checksum) = bytes.split_last_chunk().ok_or(ResumeError::DAMAGED)?;
    if crc32fast::hash(content).to_le_bytes() != *checksum {
        return Err(ResumeError::DAMAGED);
    }
    Ok(Some(content.to_vec()))
}

/// The identity of the record at `path`, if there is a sound one.
pub fn identity(path: &Path) -> Result<Option<String>, Error> {
    let content = match read(path) {
        Ok(content) => content.unwrap_or_default(),
        Err(ResumeError::Unusable(_)) => return Ok(None),
        Err(ResumeError::Failed(error)) => return Err(error),
    };
    let line = content.split_inclusive(|&byte| byte == b'\n').next();
    Ok(line.map(|line| String::from_utf8_lossy(line).into_owned()))
}

/// The record at `path`, if there is one.
pub fn load<R: DeserializeOwned>(identity: &str, path: &Path) -> Result<Option<R>, ResumeError> {
    let Some(content) = read(path)? else {
        return Ok(None);
    };
    let fields = content
        .strip_prefix(identity.as_bytes())
        .ok_or(ResumeError::Unusable(Unusable::OtherBuild))?;
    postcard::from_bytes(fields)
        .map(Some)
        .map_err(|_| ResumeError::DAMAGED)
}
