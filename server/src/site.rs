//! The page and the named tables. All are found at the start, so no request ever names a path on the
//! disk.

use crate::{
    Error, Options,
    download::{Content, Download},
    oracle::Oracle,
    refusal::Refusal,
};
use axum::{
    http::{HeaderValue, Method, StatusCode, request::Parts},
    response::Response,
};
use headers::ETag;
use std::{
    collections::HashMap,
    fs, io,
    path::{Path, PathBuf},
};

const BYTES: &str = "application/octet-stream";

/// The files of the page, by how their names end.
const KINDS: [(&str, &str); 6] = [
    (".html", "text/html; charset=utf-8"),
    (".css", "text/css; charset=utf-8"),
    (".js", "text/javascript; charset=utf-8"),
    (".wasm", "application/wasm"),
    ("/opening-7x6.c4t", BYTES),
    ("/weights.c4n", BYTES),
];

/// The page's own folders. No other is looked into.
const FOLDERS: [&str; 4] = ["", "view/", "lib/", "lib/sources/"];

pub struct Site {
    /// By their paths.
    files: HashMap<String, Download>,
    /// The `ETag` of all files, which is new for each start.
    version: ETag,
}

impl Site {
    pub fn open(options: &Options, oracle: &Oracle) -> Result<Self, Error> {
        let version = format!("\"{:016x}\"", fastrand::u64(..));
        let mut site = Self {
            files: HashMap::new(),
            version: version.parse().expect("it is in quotes"),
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
        let mut paths = HashMap::new();
        for (path, content) in oracle
            .files()
            .filter(|(path, _)| options.tables.contains(path))
        {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let name = format!("/{name}");
            let path = path.canonicalize().map_err(failed(path.clone()))?;
            // The same file may be named twice, and may be the page's own opening table.
            let own = || folder.join(&name[1..]).canonicalize().ok();
            let other = (paths.insert(name.clone(), path.clone()))
                .or_else(|| own().filter(|_| site.files.contains_key(&name)));
            if other.is_some_and(|other| other != path) {
                return Err(Error::SameName(name));
            }
            site.add(name, BYTES, content.clone());
        }
        Ok(site)
    }

    fn add(&mut self, name: String, media_type: &'static str, content: Content) {
        self.files.insert(
            name,
            Download {
                media_type,
                content,
            },
        );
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
                self.add(name, kind, Content::Memory(bytes.into()));
            }
        }
        Ok(())
    }

    pub async fn serve(&self, request: &Parts) -> Result<Response, Refusal> {
        let path = percent_encoding::percent_decode_str(request.uri.path()).decode_utf8_lossy();
        let is_read = [Method::GET, Method::HEAD].contains(&request.method);
        let Some(file) = self.files.get(&*path).filter(|_| is_read) else {
            let message = "there is no such route or file; /openapi.json lists the routes";
            return Err(Refusal::new(StatusCode::NOT_FOUND, message));
        };
        let mut response = file.reply(request, &self.version).await?;
        // Without CORS another origin cannot fetch a file, but it could still load one as a script.
        let policy = HeaderValue::from_static("same-origin");
        (response.headers_mut()).insert("cross-origin-resource-policy", policy);
        Ok(response)
    }
}

fn failed(path: PathBuf) -> impl FnOnce(io::Error) -> Error {
    |cause| Error::Site { path, cause }
}
