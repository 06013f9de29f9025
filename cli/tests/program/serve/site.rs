//! The files of `serve --site`.

use super::{Reply, Server};
use crate::support::{EXACT_5X4, Folder};
use std::fs::{self, File};

/// A folder with a page, `whole.c4t`, and `t.c4t` in pieces.
fn folder_with_site() -> Folder {
    let folder = Folder::with("whole.c4t", &*EXACT_5X4);
    folder.run("split whole.c4t --size 64KiB --out t.c4t").ok();
    fs::create_dir_all(folder.path("site/lib")).unwrap();
    folder.write("site/index.html", "page");
    folder
}

impl Server {
    fn tag(&self) -> String {
        let head = self.get("/").head;
        let tag = head.lines().find_map(|line| line.strip_prefix("etag: "));
        tag.unwrap().to_owned()
    }
}

#[test]
fn the_site_has_the_page_and_the_named_tables_and_nothing_else() {
    let folder = folder_with_site();
    for name in [
        "site/index.html",
        "site/lib/a.js",
        "site/notes.txt",
        "site/.hidden.js",
        "site/other.c4t",
        "outside.js",
    ] {
        folder.write(name, name);
    }
    std::os::unix::fs::symlink("../outside.js", folder.path("site/link.js")).unwrap();
    let server = Server::start(&folder, "--site site --table t.c4t");
    assert_eq!(server.get("/?pos=44").body, b"site/index.html");
    assert!(server.get("/lib/a.js").head.contains("text/javascript"));
    for path in [
        "/notes.txt",
        "/.hidden.js",
        "/other.c4t",
        "/link.js",
        "/../outside.js",
        "/%2e%2e/outside.js",
        "/whole.c4t",
        "/lib/",
    ] {
        server.get(path).refuses(404, "no such");
    }
    let (len, ranged) = (EXACT_5X4.len(), |range| {
        Reply::of(server.begin("GET /t.c4t", &format!("range: bytes={range}\r\n"), ""))
    });
    for (range, part) in [
        ("65000-66000", 65000..66001),
        ("-5", len - 5..len),
        ("70000-", 70000..len),
        ("9-99999999", 9..len),
    ] {
        let reply = ranged(range);
        assert!(reply.head.contains(&format!(
            "content-range: bytes {}-{}/{len}",
            part.start,
            part.end - 1
        )));
        assert!(reply.status == 206 && reply.body == EXACT_5X4[part]);
    }
    ranged("99999999-").refuses(416, "bytes");
    folder
        .run("serve --port 0 --site .")
        .refuses(&["index.html"]);
}

#[test]
fn no_other_origin_may_read_a_file() {
    let folder = folder_with_site();
    let server = Server::start(&folder, "--site site --table t.c4t");
    let origin = "origin: https://example.com";
    let preflight = [origin, "access-control-request-method: GET"];
    for path in ["/", "/index.html", "/t.c4t"] {
        let reply = server.ask(&format!("GET {path}"), &[origin]);
        assert!(reply.status == 200 && !reply.head.contains("access-control"));
        assert!(
            reply
                .head
                .contains("cross-origin-resource-policy: same-origin")
        );
        assert!(reply.head.contains("x-content-type-options: nosniff"));
        server
            .ask(&format!("OPTIONS {path}"), &preflight)
            .refuses(404, "no such");
    }
    server.ask("GET /solve?pos=3", &[origin]).json(200);
    assert_eq!(server.ask("OPTIONS /solve", &preflight).status, 204);
}

#[test]
fn conditions_and_head_are_those_of_rfc_9110() {
    let folder = folder_with_site();
    let server = Server::start(&folder, "--site site --table t.c4t --table whole.c4t");
    let (tag, range) = (server.tag(), "range: bytes=1-2");
    for (path, bytes) in [
        ("/", &b"page"[..]),
        ("/t.c4t", &EXACT_5X4),
        ("/whole.c4t", &EXACT_5X4),
    ] {
        for (headers, status) in [
            (&["if-none-match: TAG"][..], 304),
            (&["if-none-match: W/TAG"], 304),
            (&["if-none-match: \"a\", TAG"], 304),
            (&["if-none-match: \"a\"", "if-none-match: TAG"], 304),
            (&["if-none-match: *", range], 304),
            (&["if-none-match: \"a\""], 200),
            (&["if-match: \"a\", TAG", range], 206),
            (&["if-match: *"], 200),
            (&["if-match: W/TAG"], 412),
            (&["if-match: \"a\"", "if-none-match: TAG"], 412),
            (&["if-range: TAG", range], 206),
            (&["if-range: W/TAG", range], 200),
            (&["if-range: nonsense", range], 200),
            (&["if-range: Sun, 06 Nov 1994 08:49:37 GMT", range], 200),
            (&["range: bytes=0-0,2-2"], 200),
            (&["range: bytes=-0"], 416),
        ] {
            let lines = headers.join("\r\n").replace("TAG", &tag);
            let reply = server.ask(&format!("GET {path}"), &[&lines]);
            assert_eq!(reply.status, status, "{path} {lines}");
            match status {
                200 => assert!(reply.body == bytes),
                206 => assert!(reply.body == bytes[1..3]),
                304 => assert!(reply.body.is_empty() && reply.head.contains(&tag)),
                _ => drop(reply.json(status)),
            }
        }
        let reply = server.ask(&format!("HEAD {path}"), &[range]);
        let length = format!("content-length: {}", bytes.len());
        assert!(reply.status == 200 && reply.body.is_empty());
        assert!(reply.head.lines().any(|line| line == length), "{reply:?}");
    }
}

#[test]
fn a_table_that_has_changed_is_not_sent_under_its_old_tag() {
    let changes: [fn(&Folder, &str); 4] = [
        |folder, name| folder.write(name, ""),
        |folder, name| folder.write(name, vec![7; folder.read(name).len()]),
        // As `cp -p` does, from a file with the same time.
        |folder, name| {
            let time = folder.path(name).metadata().unwrap().modified().unwrap();
            folder.write(name, vec![7; folder.read(name).len()]);
            File::open(folder.path(name))
                .unwrap()
                .set_modified(time)
                .unwrap();
        },
        |folder, name| {
            folder.write(name, "");
            fs::remove_file(folder.path(name)).unwrap();
        },
    ];
    for change in changes {
        for table in ["whole.c4t", "t.c4t"] {
            let folder = folder_with_site();
            let server = Server::start(&folder, &format!("--site site --table {table}"));
            let is_file = |name: &String| {
                name == "whole.c4t" || (table == "t.c4t" && name.ends_with("1.c4p"))
            };
            let file = folder.names().into_iter().find(is_file).unwrap();
            change(&folder, &file);
            let known = format!("if-none-match: {}", server.tag());
            for headers in [&[][..], &["range: bytes=70000-70009"], &[&known]] {
                let reply = server.ask(&format!("GET /{table}"), headers);
                assert!(
                    reply.status == 500 && !reply.head.contains("etag"),
                    "{file}: {}",
                    reply.head
                );
                assert!(!String::from_utf8_lossy(&reply.body).contains(".c4"));
            }
            server.get("/healthz").refuses(500, "has changed");
            assert!(server.end().contains(&file));
        }
    }
}

#[test]
fn a_table_is_still_served_after_another_is_renamed_over_it() {
    let folder = folder_with_site();
    let server = Server::start(&folder, "--site site --table whole.c4t");
    fs::rename(folder.path("t.c4t"), folder.path("whole.c4t")).unwrap();
    assert!(server.get("/whole.c4t").body == *EXACT_5X4);
    server.get("/healthz").json(200);
}

#[test]
fn a_download_breaks_off_if_its_table_changes() {
    // It is more than the buffers of a connection hold.
    let opening = concat!(env!("CARGO_MANIFEST_DIR"), "/../engine/opening-7x6.c4t");
    let (folder, bytes) = (folder_with_site(), fs::read(opening).unwrap());
    folder.write("big.c4t", &bytes);
    let server = Server::start(&folder, "--site site --table big.c4t");
    let stream = server.begin("GET /big.c4t", "", "");
    stream.peek(&mut [0]).unwrap();
    folder.write("big.c4t", vec![7; bytes.len()]);
    let sent = Reply::of(stream).body;
    assert!(sent.len() < bytes.len() && bytes.starts_with(&sent));
    assert!(server.end().contains("big.c4t: it has changed"));
}
