//! Tables that are damaged, or that change while they are served. No reply has a value from them, or the folder
//! of a table. The engine's tests try the many kinds of damage.

use super::{Reply, Server};
use crate::support::{EXACT_4X4, Folder};
use std::fs;

/// A server for `secret/t.c4t`, by its whole path.
fn serve(bytes: &[u8]) -> (Folder, Server) {
    let folder = Folder::new();
    fs::create_dir(folder.path("secret")).unwrap();
    folder.write("secret/t.c4t", bytes);
    let flags = format!("--table {}", folder.path("secret/t.c4t").display());
    let server = Server::start(&folder, &flags);
    (folder, server)
}

/// Asks about the first plies on each route, by a look-up and by a search.
fn ask_all(server: &Server) -> Vec<Reply> {
    let paths = "/solve /v1/probe /v1/probe?explain /v1/move /v1/review?pos=1".split(' ');
    let mut replies = Vec::from_iter(paths.map(|path| server.get(path)));
    replies.push(server.post("/v1/batch", "{}"));
    for reply in &replies {
        let text = reply.head.clone() + &String::from_utf8_lossy(&reply.body);
        assert!(!text.contains("secret"), "{text}");
        assert!(reply.status == 200 || !text.contains(".c4"), "{text}");
    }
    replies
}

fn refuses_all(server: Server) {
    for reply in ask_all(&server) {
        reply.refuses(500, "damaged");
    }
    server.get("/healthz").refuses(500, "damaged");
    // Other boards are not affected.
    server.get("/solve?board=7x6&pos=44").json(200);
    assert!(server.end().contains("secret/t.c4t"));
}

#[test]
fn a_question_that_meets_damage_gets_an_error() {
    let mut bytes = EXACT_4X4.clone();
    let block = c4_reader::format::index::locate(&&bytes[..], "4x4".parse().unwrap(), 0);
    bytes[block.unwrap().start as usize] ^= 1;
    let (_folder, server) = serve(&bytes);
    server.get("/solve?pos=11223").json(200);
    server.get("/healthz").json(200);
    refuses_all(server);
}

#[test]
fn a_table_that_is_overwritten_or_cut_short_gives_only_errors() {
    for bytes in [&EXACT_4X4[..], &EXACT_4X4[..EXACT_4X4.len() / 2], &[]] {
        let (folder, server) = serve(&EXACT_4X4);
        // Now every block that these need has passed its checksum.
        assert!(ask_all(&server).iter().all(|reply| reply.status == 200));
        let health = server.get("/healthz");
        assert!(health.status == 200 && health.head.contains("cache-control: no-store"));
        folder.write("secret/t.c4t", bytes);
        server.get("/healthz").refuses(500, "has changed");
        refuses_all(server);
    }
}
