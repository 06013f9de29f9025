//! `serve`, as clients on loopback see it.

mod damage;
mod site;

use crate::{
    cases,
    support::{EXACT_4X4, Folder, each, opponent_games},
};
use serde_json::{Value, json};
use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, ChildStderr, Command, Stdio},
    sync::Mutex,
    thread::sleep,
    time::Duration,
};

/// Held by a test that opens 512 connections. Two at once would pass the usual limit of 1,024 files.
static MANY_FILES: Mutex<()> = Mutex::new(());

/// A search that lasts for as long as it may.
const HARD: &str = "/v1/probe?board=9x9";

struct Server {
    child: Child,
    log: BufReader<ChildStderr>,
    address: String,
}

#[derive(Debug)]
struct Reply {
    status: u16,
    /// In lower case.
    head: String,
    body: Vec<u8>,
}

impl Server {
    fn start(folder: &Folder, flags: &str) -> Self {
        Self::of(folder.command(&format!("serve --port 0 {flags}")))
    }

    fn of(mut command: Command) -> Self {
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let (mut log, mut line) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        log.read_line(&mut line).unwrap();
        let address = line.trim().split_once("http://").expect(&line).1.to_owned();
        assert!(address.starts_with("127.0.0.1:"));
        Self {
            child,
            log,
            address,
        }
    }

    /// `start` is the request's line without its version. `headers` end in a line break each.
    fn begin(&self, start: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let length = if body.is_empty() {
            String::new()
        } else {
            format!("content-length: {}\r\n", body.len())
        };
        let request = format!(
            "{start} HTTP/1.1\r\nhost: c4\r\nconnection: close\r\n{length}{headers}\r\n{body}"
        );
        stream.write_all(request.as_bytes()).unwrap();
        stream
    }

    fn ask(&self, start: &str, headers: &[&str]) -> Reply {
        let lines = String::from_iter(headers.iter().flat_map(|line| [line, "\r\n"]));
        Reply::of(self.begin(start, &lines, ""))
    }

    fn get(&self, path: &str) -> Reply {
        Reply::of(self.begin(&format!("GET {path}"), "", ""))
    }

    fn post(&self, path: &str, body: &str) -> Reply {
        Reply::of(self.begin(&format!("POST {path}"), "", body))
    }

    /// Ends the server, and gives what it wrote to stderr.
    fn end(mut self) -> String {
        assert!(self.child.try_wait().unwrap().is_none(), "it has died");
        self.child.kill().unwrap();
        std::io::read_to_string(&mut self.log).unwrap()
    }

    /// Asks for a short search until the reply has this status.
    fn await_status(&self, status: u16) -> Reply {
        let ask = |_| {
            sleep(Duration::from_millis(5));
            self.get("/v1/probe?board=2x2")
        };
        let mut replies = (0..2000).map(ask);
        replies.find(|reply| reply.status == status).unwrap()
    }

    /// Starts a search that takes the only turn.
    fn occupy(&self, path: &str) -> TcpStream {
        loop {
            let stream = self.begin(&format!("GET {path}"), "", "");
            sleep(Duration::from_millis(50));
            if self.get("/v1/probe?board=2x2").status == 503 {
                return stream;
            }
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Reply {
    fn of(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let end = bytes.windows(4).position(|gap| gap == b"\r\n\r\n").unwrap();
        let head = String::from_utf8_lossy(&bytes[..end]).to_lowercase();
        Self {
            status: head[9..12].parse().unwrap(),
            head,
            body: bytes[end + 4..].to_vec(),
        }
    }

    #[track_caller]
    fn json(&self, status: u16) -> Value {
        let body = String::from_utf8_lossy(&self.body);
        assert_eq!(self.status, status, "{body}");
        assert!(self.head.contains("content-type: application/json"));
        assert!(status == 200 || self.head.contains("cache-control: no-store"));
        // Only the site gives these.
        let is_open = self.head.contains("access-control-allow-origin: *");
        assert_eq!(is_open, ![404, 412, 416].contains(&status), "{}", self.head);
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    fn refuses(&self, status: u16, cause: &str) {
        let object = self.json(status);
        assert!(
            object["error"].as_str().unwrap().contains(cause),
            "{object}"
        );
        assert_eq!(object.as_object().unwrap().len(), 1);
    }
}

#[test]
fn solve_answers_as_gamesolver_does() {
    let folder = Folder::new();
    let server = Server::start(&folder, "");
    assert_eq!(
        server.get("/solve?pos=44&_=1").body,
        br#"{"pos":"44","score":[-3,-3,-2,1,-2,-3,-3]}"#
    );
    assert_eq!(server.get("/solve?pos=444444").json(200)["score"][3], 100);
    // Two other solvers agree on these scores.
    let reply = server.get("/solve?pos=226744515337");
    assert_eq!(reply.json(200)["score"], json!([-1, 0, -1, 7, 6, -2, 0]));
    // A client may call from any page, and by any name.
    let reply = server.ask("GET /solve?pos=&callback", &["origin: https://example.com"]);
    assert_eq!(reply.json(200)["score"], json!([-2, -1, 0, 1, 0, -1, -2]));
    let pons = Server::start(&folder, "--full-column -1000 --time 0.01");
    pons.get("/solve?board=9x9").refuses(504, "out of time");
    assert_eq!(pons.get("/solve?pos=444444").json(200)["score"][3], -1000);
}

#[test]
fn ludolabs_route_ranks_the_open_columns() {
    let server = Server::start(&Folder::new(), "");
    let ranked = |query: &str| server.get(&format!("/solve/connect4?{query}")).json(200);
    let exact = ranked("position=444444&level=10");
    assert_eq!(
        (
            exact[0]["move"].is_string(),
            exact.as_array().unwrap().len()
        ),
        (true, 6)
    );
    let exact = ranked("position=44");
    assert_eq!(exact[0], json!({"move": "4", "score": 1.0}));
    assert_eq!(
        each(&exact, "score"),
        json!([1.0, -2.0, -2.0, -3.0, -3.0, -3.0, -3.0])
    );
    let mut weak = (0..100).map(|_| ranked("position=44&level=1"));
    let other = weak.find(|list| list[0] != exact[0]).unwrap();
    assert!(other[1] == exact[0] && exact.as_array().unwrap().contains(&other[0]));
}

#[test]
fn the_table_of_cases() {
    let server = Server::start(&Folder::new(), "");
    let parameters = |flags: &'static str| {
        let flags = flags.split("--").skip(1).map(str::trim);
        flags.map(|flag| flag.split_once(' ').unwrap_or(("zero_based", "true")))
    };
    cases::check("text", |case| {
        let mut body =
            json!({"pos": String::from_utf8(cases::input(case.file)).unwrap(), "time": 0.001});
        parameters(case.flags).for_each(|(name, value)| body[name] = value.into());
        let reply = server.post("/v1/probe", &format!("\u{feff}{body}"));
        let text = String::from_utf8(reply.body).unwrap();
        let Some(advice) = case.advice() else {
            return case.fault(&case.read_back(&text));
        };
        let is_named =
            parameters(advice).all(|(name, value)| text.contains(&format!("{name}={value}")));
        (reply.status != 400 || !is_named).then(|| format!("{}: {text}", case.file))
    });
}

#[test]
#[ignore = "needs the published sets in $C4_TRUTH"]
fn published_sets_of_late_positions_are_served() {
    let server = Server::start(&Folder::new(), "--time 600");
    for line in c4_tests::truth::pons_set("L3_R1").lines() {
        let (game, score) = line.split_once(' ').unwrap();
        let object = server.get(&format!("/solve?pos={game}")).json(200);
        let scores = object["score"].as_array().unwrap().iter();
        let best = scores.filter_map(Value::as_i64).filter(|&s| s != 100).max();
        assert_eq!(best, score.parse().ok(), "{game}");
    }
}

/// The keys that a schema describes, with those of the schemas that it is joined from, and whether each is
/// required.
fn described(schema: &Value, description: &Value) -> Vec<(String, bool)> {
    if let Some(path) = schema["$ref"].as_str() {
        return described(description.pointer(&path[1..]).unwrap(), description);
    }
    let is_required =
        |key: &str| (schema["required"].as_array()).is_some_and(|keys| keys.contains(&key.into()));
    let own = schema["properties"].as_object().into_iter().flatten();
    let parts = schema["allOf"].as_array().into_iter().flatten();
    (own.map(|(key, _)| (key.clone(), is_required(key))))
        .chain(parts.flat_map(|part| described(part, description)))
        .collect()
}

#[test]
fn the_objects_are_the_programs_and_as_described() {
    let folder = Folder::with("t.c4t", &*EXACT_4X4);
    let server = Server::start(&folder, "--table t.c4t");
    let description = server.get("/openapi.json").json(200);
    for (route, query, command) in [
        ("probe", "pos=33", "probe -t t.c4t 33"),
        ("probe", "pos=1212121", "probe -t t.c4t 1212121"),
        ("probe", "pos=4455&board=7x6", "probe 4455"),
        ("probe", "board=3x3&explain", "probe --board 3x3 --explain"),
        ("move", "pos=33", "batch --best -t t.c4t"),
        ("review", "pos=121213", "review -t t.c4t 121213"),
        (
            "review",
            "pos=121213&explain=1",
            "review -t t.c4t --explain 121213",
        ),
    ] {
        let object = server.get(&format!("/v1/{route}?{query}")).json(200);
        let mut printed = folder
            .feed(&format!("{command} --json --time 600"), "33\n")
            .json();
        if route == "move" {
            // The number of the input's line.
            printed.as_object_mut().unwrap().remove("line");
        }
        assert_eq!(object, printed, "{command}");

        let reply = &description["paths"][format!("/v1/{route}")]["get"]["responses"]["200"];
        let keys = described(
            &reply["content"]["application/json"]["schema"],
            &description,
        );
        let object = object.as_object().unwrap();
        assert!(
            object
                .keys()
                .all(|key| keys.iter().any(|(own, _)| own == key))
        );
        assert!(
            keys.iter()
                .all(|(key, is_required)| !is_required || object.contains_key(key))
        );
    }
    // Every reference leads somewhere.
    for rest in description.to_string().split("\"$ref\":\"#").skip(1) {
        assert!(
            description
                .pointer(rest.split('"').next().unwrap())
                .is_some(),
            "{rest:.60}"
        );
    }
    let unproven = server.get(&format!("{HARD}&time=0.01")).json(200);
    assert!(unproven["proven"] == false && unproven["score"].is_null());
}

#[test]
fn a_level_and_a_seed_give_the_first_move_that_every_language_has() {
    let server = Server::start(&Folder::new(), "--time 600");
    for [board, start, level, seed, moves] in opponent_games() {
        let body =
            format!(r#"{{"board":"{board}","pos":"{start}","level":{level},"seed":{seed}}}"#);
        let column = &server.post("/v1/move", &body).json(200)["column"];
        assert_eq!(column, moves.as_bytes()[0] - b'a' + 1, "{body}");
    }
    let line = Folder::new().feed("batch --best --tricky --seed 5 --json", "44444\n");
    let tricky = server.get("/v1/move?pos=44444&tricky=true&seed=5");
    assert_eq!(tricky.json(200)["column"], line.json()["column"]);
    let explained = server.get("/v1/probe?pos=4&explain=true").json(200);
    assert_eq!(explained["columns"][3]["replies"]["holding"], 1);
    let hurried = server.get("/v1/move?board=9x9&level=2.5&time=0.01");
    assert!(hurried.json(200)["column"].is_u64() && hurried.json(200)["proven"] == false);
}

#[test]
fn a_batch_answers_each_line_with_its_id() {
    let server = Server::start(&Folder::new(), "");
    let lines = "{\"id\":\"a\",\"pos\":\"4453\"}\r\n\n{\"id\":2,\"pos\":\"48\"}\nnonsense\n{\"id\":[3],\"ask\":\"move\"}";
    let text = String::from_utf8(server.post("/v1/batch", lines).body).unwrap();
    let answers: Value = text
        .lines()
        .map(|line| line.parse::<Value>().unwrap())
        .collect();
    assert_eq!(each(&answers, "id"), json!(["a", 2, null, [3]]));
    assert_eq!(
        (&answers[0]["score"], &answers[3]["column"]),
        (&json!(-2), &json!(4))
    );
    let large = server
        .post("/v1/batch", "\u{feff}{\"id\": 12345678901234567890123}")
        .body;
    assert!(large.starts_with(br#"{"id":12345678901234567890123,"best""#));
    assert!(answers[1]["error"].is_string() && answers[2]["error"].is_string());
    server
        .post("/v1/batch", &"{}\n".repeat(1001))
        .refuses(413, "1000 lines");
}

#[test]
fn a_bad_request_gets_its_cause() {
    let folder = Folder::new();
    let server = Server::start(&folder, "");
    for (path, status, cause) in [
        ("/solve?pos=48", 400, "move 2"),
        ("/solve?pos=1212121", 400, "over"),
        ("/solve?pos=4&pos=5", 400, "twice"),
        ("/solve?pos=%3Cb%3E%0A%ff", 400, "pos: "),
        ("/v1/probe?pos=4453+2", 400, "add field=1"),
        ("/solve?pos=330", 400, "zero_based=true on /v1/probe"),
        ("/solve?position=44", 400, "use `pos`"),
        ("/solve?moves=44", 400, "use `pos`"),
        ("/solve?p=44", 400, "use `pos`"),
        ("/solve?44", 400, "use `pos`"),
        ("/solve?pos=44&rows=5", 400, "`rows` is not taken"),
        ("/solve/connect4?pos=44", 400, "use `position`"),
        ("/solve/connect4?level=11", 400, "1 to 10"),
        ("/v1/probe?cells=up", 400, "cells=up: write rows"),
        ("/v1/probe?moves=44", 400, "`moves` is not taken"),
        ("/v1/probe?level=1", 400, "`level` is not taken"),
        ("/v1/probe?board=99x99", 400, "board: "),
        ("/v1/probe?time=NaN", 400, "seconds"),
        ("/v1/move?level=6", 400, "1 to 5"),
        ("/v1/move?level=1&seed=-1", 400, "seed: give a whole"),
        ("/v1/move?explain=why", 400, "explain: give true"),
        ("/v1/move?seed=6", 400, "add `level`"),
        ("/v1/move?tricky=true&level=3", 400, "no `level`"),
        ("/v1/review?board=2x2&pos=../xo", 400, "a grid"),
        ("/v1/batch", 405, "method"),
        ("/index.html", 404, "no such route"),
        (&format!("/solve?pos={}", "4".repeat(5000)), 414, "4096"),
    ] {
        server.get(path).refuses(status, cause);
    }
    Reply::of(server.begin("GET /solve", "", r#"{"pos":"44"}"#)).refuses(400, "?pos=");
    server
        .post("/v1/probe", "[4]")
        .refuses(400, "no JSON object");
    server
        .post("/v1/probe", r#"{"pos":44}"#)
        .refuses(400, "send a string");
    Reply::of(server.begin("POST /v1/probe", "content-length: 99999999\r\n", ""))
        .refuses(413, "16384");
    let preflight = server.ask("OPTIONS /v1/move", &["access-control-request-method: POST"]);
    assert!(preflight.status == 204 && preflight.head.contains("allow-methods: get,head,post"));
    let port = server.address.split(':').nth(1).unwrap();
    folder
        .run(&format!("serve --port {port}"))
        .refuses(&["cannot listen"]);
}

#[test]
fn a_reply_has_no_control_character_of_its_request() {
    let server = Server::start(&Folder::new(), "");
    let reply = server.get("/solve?pos=44+%23%1B%C2%9B");
    assert_eq!(reply.json(200)["pos"], "44 #\x1b\u{9b}");
    assert!(reply.body.is_ascii());
    assert!(
        server
            .post("/v1/batch", "{\"id\":\"\u{9b}\"}")
            .body
            .is_ascii()
    );
}

#[test]
fn searches_are_bounded_and_end_when_their_client_leaves() {
    let server = Server::start(&Folder::new(), "--threads 1 --queue 0 --time 600");
    for path in [HARD, "/solve?board=9x9", "/v1/review?board=9x9&pos=5"] {
        let hard = server.occupy(path);
        let refused = server.await_status(503);
        refused.refuses(503, "queue");
        assert!(refused.head.contains("retry-after: 1"));
        server.get("/solve?pos=44").json(200);
        drop(hard);
        server.await_status(200);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn searches_are_fitted_to_a_limited_address_space() {
    let mut shell = Command::new("sh");
    let script = "ulimit -v 200000 && exec \"$0\" serve --port 0 --threads 200 --time 600";
    shell.args(["-c", script, env!("CARGO_BIN_EXE_c4-cli")]);
    shell.env_remove("C4_TABLE");
    let server = Server::of(shell);
    let ask = |_| server.begin("GET /solve?board=4x4", "", "");
    for stream in Vec::from_iter((0..60).map(ask)) {
        assert_eq!(Reply::of(stream).json(200)["score"], json!([0, 0, 0, 0]));
    }
}

#[test]
fn sigterm_finishes_the_requests_in_hand() {
    let folder = Folder::new();
    let mut server = Server::start(&folder, "--threads 1 --queue 0");
    let hard = server.occupy(&format!("{HARD}&time=0.5"));
    #[allow(unsafe_code)]
    // SAFETY: it takes only numbers, and the child has not been waited for.
    unsafe {
        libc::kill(server.child.id() as i32, libc::SIGTERM)
    };
    assert_eq!(Reply::of(hard).json(200)["proven"], false);
    assert!(server.child.wait().unwrap().success());
    let log = std::io::read_to_string(&mut server.log).unwrap();
    assert!(log.contains("no authentication"));
}

#[test]
fn slow_clients_are_dropped_and_further_ones_turned_away() {
    let server = Server::start(&Folder::new(), "");
    let _alone = MANY_FILES.lock();
    let slow_body = server.begin("POST /v1/probe", "content-length: 5\r\n", "");
    let mut silent = Vec::from_iter((1..512).map(|_| TcpStream::connect(&server.address).unwrap()));
    server.get("/healthz").refuses(503, "512 connections");
    Reply::of(slow_body).refuses(408, "did not arrive");
    silent
        .last_mut()
        .unwrap()
        .read_to_end(&mut Vec::new())
        .unwrap();
    server.await_status(200);
}

#[test]
fn idle_connections_stay_until_others_need_their_places() {
    let server = Server::start(&Folder::new(), "");
    let connect = || TcpStream::connect(&server.address).unwrap();
    // Asks on a connection that stays open.
    let is_answered = |mut stream: &TcpStream| {
        let request = b"GET /healthz HTTP/1.1\r\nhost: c4\r\n\r\n";
        let mut reply = Vec::new();
        let _ = stream.write_all(request);
        let _ = BufReader::new(stream).read_until(b'}', &mut reply);
        reply.starts_with(b"HTTP/1.1 200")
    };
    let idle = [connect(), connect()];
    assert!(idle.iter().all(is_answered));
    // A silent one that came later is closed first.
    assert_eq!(connect().read(&mut [0]).unwrap(), 0);
    assert!(is_answered(&idle[1]));

    let _alone = MANY_FILES.lock();
    let others = Vec::from_iter((2..512).map(|_| connect()));
    assert!(is_answered(&connect()));
    assert!(!is_answered(&idle[0]) && is_answered(&idle[1]) && is_answered(&others[0]));
}

#[test]
fn a_grid_whose_game_takes_long_to_find_is_refused() {
    // Every column jams in its middle, so the search goes through all ways of getting there.
    let grid = "......./OOOOOOO/XXXXXXX/OOOOOOO/XXXXXXX/OOOOOOO/XOXOOOO/OOOOXOX/OXOXXOO/XXXOOXX/\
        XXOXOXO/OOXXXXX/XXXXXXX/OOOOOOO/XXXXXXX/OOOOOOO/XXXXXXX";
    let cause = "too long to tell whether a game reaches";
    let folder = Folder::new();
    let server = Server::start(&folder, "");
    server
        .get(&format!("/v1/probe?board=7x17-connect8&pos={grid}"))
        .refuses(400, cause);
    let run = folder.run(&format!("probe --board 7x17-connect8 --time 0.1 {grid}"));
    run.refuses(&[cause]);

    // Fewer rows of it are within the program's limit, but not the server's.
    let lower = &grid[3 * 8..grid.len() - 2 * 8];
    server
        .get(&format!("/v1/probe?board=7x12-connect8&pos={lower}"))
        .refuses(400, cause);
    folder
        .run(&format!("probe --board 7x12-connect8 {lower}"))
        .ok();
}
