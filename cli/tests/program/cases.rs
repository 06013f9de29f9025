//! The table of cases in `tests/inputs`, at each door of the program. What a door answers in JSON is fed
//! to `batch` for its score, so that output must read back too.

use crate::support::{Folder, Run};
use std::{collections::BTreeSet, fs, path::Path};

pub struct Case {
    pub file: &'static str,
    pub flags: &'static str,
    result: &'static str,
    doors: &'static str,
}

/// The cases for a door; with an empty name, all of them.
pub fn cases(door: &'static str) -> impl Iterator<Item = Case> {
    let case = |row: &'static str| {
        let mut cells = row.split('\t');
        let [file, flags, result, doors] = [(); 4].map(|()| cells.next().unwrap_or_default());
        Case {
            file,
            flags,
            result,
            doors,
        }
    };
    let rows = include_str!("../../../tests/inputs/cases.tsv")
        .lines()
        .skip(1);
    rows.map(case)
        .filter(move |case| door.is_empty() || case.doors.split(' ').any(|own| own == door))
}

pub fn input(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/inputs");
    fs::read(folder.join(name)).unwrap()
}

impl Case {
    /// The flags that its refusal advises, if it is refused.
    pub fn advice(&self) -> Option<&'static str> {
        self.result.strip_prefix("refused").map(str::trim)
    }

    /// What `batch` makes of the JSON that another door gave.
    pub fn read_back(&self, json: &str) -> Run {
        let board = self
            .flags
            .split("--")
            .find(|flag| flag.starts_with("board"));
        Folder::new().feed(
            &format!(
                "batch {}",
                board.map_or(String::new(), |flag| format!("--{flag}"))
            ),
            json,
        )
    }

    /// What is wrong with a run, if anything.
    pub fn fault(&self, run: &Run) -> Option<String> {
        let errors = run.stderr.matches("error: ").count();
        let is_right = if let Some(advice) = self.advice() {
            let has_no_other = run.stderr.matches(" --").count() == advice.matches("--").count();
            run.stderr.contains(advice) && has_no_other && errors == 1 && run.stdout.is_empty()
        } else {
            let scores = run
                .stdout
                .lines()
                .filter_map(|line| line.rsplit(' ').next());
            scores.eq(self.result.split(' ').filter(|&word| word != "!"))
                && errors == self.result.matches('!').count()
        };
        let is_right = is_right && run.code == Some((errors > 0).into());
        (!is_right).then(|| format!("{} {}: {run:?}", self.file, self.flags))
    }

    /// The same for a command that answers in JSON.
    fn fault_in_json(&self, mut run: Run) -> Option<String> {
        run.stdout = self.read_back(&run.stdout).stdout;
        self.fault(&run)
    }
}

#[track_caller]
pub fn check(door: &'static str, fault: impl Fn(&Case) -> Option<String>) {
    assert!(cases(door).count() > 20);
    let faults = Vec::from_iter(cases(door).filter_map(|case| fault(&case)));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn batch_on_a_file() {
    check("", |case| {
        case.fault(&Folder::with("in", input(case.file)).run(&format!("batch {} in", case.flags)))
    });
    let tested = BTreeSet::from_iter(cases("").map(|case| case.file.to_owned()));
    for folder in ["misread", "refused"] {
        for file in fs::read_dir(format!(
            "{}/../tests/inputs/{folder}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap()
        {
            let name = format!("{folder}/{}", file.unwrap().file_name().display());
            assert!(tested.contains(&name), "{name} has no case");
        }
    }
}

#[test]
fn batch_on_a_pipe() {
    // A pipe answers an empty line, and cannot know what comes late.
    let differs = ["misread/empty-lines.txt", "misread/late-zero.txt"];
    check("", |case| {
        let fault =
            case.fault(&Folder::new().feed(&format!("batch {}", case.flags), input(case.file)));
        fault.filter(|_| !differs.contains(&case.file))
    });
}

#[test]
fn probe() {
    check("text", |case| {
        let command = format!("probe - --json --time 0.001 {}", case.flags);
        case.fault_in_json(Folder::new().feed(&command, input(case.file)))
    });
}

#[test]
fn review() {
    check("games", |case| {
        let command = format!("review in --json --time 0.001 {}", case.flags);
        case.fault_in_json(Folder::with("in", input(case.file)).run(&command))
    });
}
