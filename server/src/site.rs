//! The page and the named tables. All are opened at the start, so no request ever names a path on the
//! disk.

use crate::{Error, Options, refusal::Refusal};
use axum::{
    body::Bytes,
    extract::Request,
    http::{HeaderMap, Method, StatusCode, header},
    response::{IntoResponse, Response},
};
use c4_engine::MappedFile;
use std::{
    collections::HashMap,
    fs, io,
    ops::Range,
    path::{Path, PathBuf},
};

const BYTES: &str = "application/octet-stream";

/// The files of the page, by how their names end.
const KINDS: [(&str, &str); 5] = [
    (".html", "text/html; charset=utf-8"),
    (".css", "text/css; charset=utf-8"),
    (".js", "text/javascript; charset=utf-8"),
    (".wasm", "application/wasm"),
    ("/opening-7x6.c4t", BYTES),
];

/// The page's own folders. No other is looked into.
const FOLDERS: [&str; 4] = ["", "view/", "lib/", "lib/sources/"];

pub struct Site {
    /// Each file's media type and bytes, by its path.
    files: HashMap<String, (&'static str, Bytes)>,
    /// The `ETag` of all files, which is new for each start.
    version: String,
}

struct Table(MappedFile);

impl AsRef<[u8]> for Table {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Site {
    pub fn open(options: &Options) -> Result<Self, Error> {
        let mut site = Self {
            files: HashMap::new(),
            version: format!("\"{:016x}\"", fastrand::u64(..)),
        };
        let Some(folder) = &options.site else {
            return Ok(site);
        };
        for part in FOLDERS {
            site.add_folder(folder, part)?;
        }
        let Some(page) = site.files.get("/index.html").cloned() else {
            return Err(failed(folder.join("index.html"))(
                io::ErrorKind::NotFound.into(),
            ));
        };
        site.files.insert("/".to_owned(), page);
        for path in &options.tables {
            let name = format!(
                "/{}",
                path.file_name().unwrap_or_default().to_string_lossy()
            );
            let bytes = Bytes::from_owner(Table(MappedFile::open(path)?));
            if site
                .files
                .insert(name.clone(), (BYTES, bytes.clone()))
                .is_some_and(|old| old.1 != bytes)
            {
                return Err(Error::SameName(name));
            }
        }
        Ok(site)
    }

    /// Reads the page's files in one of its folders. Links and hidden files are left out.
    fn add_folder(&mut self, site: &Path, part: &str) -> Result<(), Error> {
        let folder = site.join(part);
        if !part.is_empty()
            && !folder
                .components()
                .as_path()
                .symlink_metadata()
                .is_ok_and(|m| m.is_dir())
        {
            return Ok(());
        }
        for entry in fs::read_dir(&folder)
            .map_err(failed(folder.clone()))?
            .flatten()
        {
            let name = format!("/{part}{}", entry.file_name().to_string_lossy());
            let kind = KINDS.iter().find(|(ending, _)| name.ends_with(ending));
            let is_plain =
                !name.contains("/.") && entry.file_type().is_ok_and(|kind| kind.is_file());
            if let Some(&(_, kind)) = kind.filter(|_| is_plain) {
                let bytes = fs::read(entry.path()).map_err(failed(entry.path()))?;
                self.files.insert(name, (kind, bytes.into()));
            }
        }
        Ok(())
    }

    pub fn serve(&self, request: &Request) -> Result<Response, Refusal> {
        let path = percent_encoding::percent_decode_str(request.uri().path()).decode_utf8_lossy();
        let is_read = [Method::GET, Method::HEAD].contains(request.method());
        let Some((kind, bytes)) = self.files.get(&*path).filter(|_| is_read) else {
            let message = "there is no such route or file; /openapi.json lists the routes";
            return Err(Refusal::new(StatusCode::NOT_FOUND, message));
        };
        let headers = request.headers();
        let common = [
            (header::CONTENT_TYPE, *kind),
            (header::ACCEPT_RANGES, "bytes"),
            (header::CACHE_CONTROL, "no-cache"),
            (header::ETAG, &self.version),
        ];
        if headers
            .get(header::IF_NONE_MATCH)
            .is_some_and(|tag| *tag == *self.version)
        {
            return Ok((StatusCode::NOT_MODIFIED, common).into_response());
        }
        let is_current = headers
            .get(header::IF_RANGE)
            .is_none_or(|tag| *tag == *self.version);
        let len = bytes.len();
        Ok(match wanted_range(headers, len).filter(|_| is_current) {
            None => (common, bytes.clone()).into_response(),
            Some(range) if range.is_empty() => {
                let refusal = Refusal::new(
                    StatusCode::RANGE_NOT_SATISFIABLE,
                    format!("the file has {len} bytes"),
                );
                ([(header::CONTENT_RANGE, format!("bytes */{len}"))], refusal).into_response()
            }
            Some(range) => {
                let stated = [(
                    header::CONTENT_RANGE,
                    format!("bytes {}-{}/{len}", range.start, range.end - 1),
                )];
                (
                    StatusCode::PARTIAL_CONTENT,
                    common,
                    stated,
                    bytes.slice(range),
                )
                    .into_response()
            }
        })
    }
}

fn failed(path: PathBuf) -> impl FnOnce(io::Error) -> Error {
    |cause| Error::Site { path, cause }
}

/// The part of a file that one range asks for. Any other `Range` is ignored, as HTTP allows.
fn wanted_range(headers: &HeaderMap, len: usize) -> Option<Range<usize>> {
    let range = headers
        .get(header::RANGE)?
        .to_str()
        .ok()?
        .strip_prefix("bytes=")?;
    Some(match range.split_once('-')? {
        ("", count) => len.saturating_sub(count.parse().ok()?)..len,
        (first, "") => first.parse().ok()?..len,
        (first, last) => {
            first.parse().ok()?..len.min(last.parse::<usize>().ok()?.saturating_add(1))
        }
    })
}
