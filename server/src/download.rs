//! The reply with one file, or a part of it, under the conditions of RFC 9110.

use crate::{
    refusal::{Refusal, log},
    table_file::TableFile,
};
use axum::{
    body::{Body, Bytes},
    http::{HeaderMap, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::{TryStreamExt, stream};
use headers::{
    AcceptRanges, CacheControl, ContentLength, ContentRange, ETag, HeaderMapExt, IfMatch,
    IfNoneMatch, IfRange,
};
use std::{io, ops::Range, sync::Arc};
use tokio::task::spawn_blocking;

/// Where a file's bytes are.
#[derive(Clone)]
pub enum Content {
    Memory(Bytes),
    Table(Arc<TableFile>),
}

/// A file that is served.
#[derive(Clone)]
pub struct Download {
    pub media_type: &'static str,
    pub content: Content,
}

impl Download {
    /// Answers a GET or a HEAD. The file has no date, so the conditions that name one do not apply.
    pub async fn reply(&self, request: &Parts, tag: &ETag) -> Result<Response, Refusal> {
        let (asked, len) = (&request.headers, self.content.len());
        let is_current = match asked.typed_try_get::<IfRange>() {
            Ok(condition) => condition.is_none_or(|it| !it.is_modified(Some(tag), None)),
            Err(_) => false,
        };
        let part = wanted_range(asked, len).filter(|_| is_current && request.method == Method::GET);
        let range = part
            .clone()
            .filter(|part| !part.is_empty())
            .unwrap_or(0..len);
        self.content.check(range.clone()).await?;

        if (asked.typed_get::<IfMatch>()).is_some_and(|it| !it.precondition_passes(tag)) {
            let message = "the file has another ETag than If-Match names; ask for it afresh";
            return Err(Refusal::new(StatusCode::PRECONDITION_FAILED, message));
        }
        let mut headers = HeaderMap::new();
        headers.typed_insert(tag.clone());
        headers.typed_insert(CacheControl::new().with_no_cache());
        headers.typed_insert(ContentLength(len));
        if (asked.typed_get::<IfNoneMatch>()).is_some_and(|it| !it.precondition_passes(tag)) {
            return Ok((StatusCode::NOT_MODIFIED, headers).into_response());
        }
        let status = match part {
            None => StatusCode::OK,
            Some(part) if part.is_empty() => return Ok(unsatisfiable(len)),
            Some(part) => {
                headers.typed_insert(ContentRange::bytes(part, len).expect("it lies in the file"));
                headers.typed_insert(ContentLength(range.end - range.start));
                StatusCode::PARTIAL_CONTENT
            }
        };
        headers.typed_insert(AcceptRanges::bytes());
        let media_type = [(header::CONTENT_TYPE, self.media_type)];
        Ok((status, headers, media_type, self.content.body(range)).into_response())
    }
}

impl Content {
    pub fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::Table(table) => table.len(),
        }
    }

    /// Refuses bytes that are no longer those for which the `ETag` stands.
    pub async fn check(&self, range: Range<u64>) -> Result<(), Refusal> {
        let Self::Table(table) = self.clone() else {
            return Ok(());
        };
        let checked = from_disk(move || table.check(range)).await;
        checked.map_err(Refusal::bad_table)
    }

    /// If a table changes on the way, the body breaks off before its stated length.
    fn body(&self, range: Range<u64>) -> Body {
        let table = match self {
            Self::Memory(bytes) => {
                return bytes.slice(range.start as usize..range.end as usize).into();
            }
            Self::Table(table) => table.clone(),
        };
        let chunks = stream::try_unfold(range, move |left| {
            let table = table.clone();
            async move {
                if left.is_empty() {
                    return Ok(None);
                }
                let Range { start, end } = left;
                let chunk = from_disk(move || table.read_chunk(start..end)).await?;
                let left = start + chunk.len() as u64..end;
                io::Result::Ok(Some((chunk, left)))
            }
        });
        Body::from_stream(chunks.inspect_err(|cause| log(cause)))
    }
}

/// Runs what may wait for a disk, away from the threads that answer.
async fn from_disk<T: Send + 'static>(
    reads: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    spawn_blocking(reads).await?
}

fn unsatisfiable(len: u64) -> Response {
    let message = format!("the file has {len} bytes; ask for a range within them");
    let mut response = Refusal::new(StatusCode::RANGE_NOT_SATISFIABLE, message).into_response();
    (response.headers_mut()).typed_insert(ContentRange::unsatisfied_bytes(len));
    response
}

/// The part of a file that one range asks for, which is empty if the file has none of it. Any other
/// `Range` is ignored, as HTTP allows.
fn wanted_range(headers: &HeaderMap, len: u64) -> Option<Range<u64>> {
    let range = headers.get(header::RANGE)?.to_str().ok()?;
    Some(match range.strip_prefix("bytes=")?.split_once('-')? {
        ("", count) => len.saturating_sub(count.parse().ok()?)..len,
        (first, "") => first.parse().ok()?..len,
        (first, last) => first.parse().ok()?..len.min(last.parse::<u64>().ok()?.saturating_add(1)),
    })
}
