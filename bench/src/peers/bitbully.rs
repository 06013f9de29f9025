//! The `bitbully` package: installs it in a virtual environment under `bench/target`, and drives
//! `time_bitbully.py`, which times it from inside Python.

use super::timing::{Pass, Policy, Reset, Solver};
use crate::files::Set;
use anyhow::{Context, Result, bail, ensure};
use std::{
    io::{BufRead, BufReader, Write},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    time::Duration,
};

const BENCH: &str = env!("CARGO_MANIFEST_DIR");

/// A Python process with the solver and its book loaded.
pub struct BitBully(Child);

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("{command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// The Python interpreter of an environment that has the package.
fn install() -> Result<PathBuf> {
    let environment = Path::new(BENCH).join("target/venv");
    let python = environment.join("bin/python");
    if !environment.join("bin/pip").exists() {
        succeed(
            Command::new("python3")
                .args(["-m", "venv"])
                .arg(&environment),
        )?;
    }
    succeed(
        Command::new(&python)
            .args([
                "-m",
                "pip",
                "install",
                "--quiet",
                "--disable-pip-version-check",
                "-r",
            ])
            .arg(Path::new(BENCH).join("requirements.txt")),
    )?;
    Ok(python)
}

impl BitBully {
    /// Starts the solver with one of its two drivers, `mtdf` or `null-window`.
    pub fn start(driver: &str) -> Result<Self> {
        let child = Command::new(install()?)
            .arg(Path::new(BENCH).join("time_bitbully.py"))
            .arg(driver)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        Ok(Self(child))
    }
}

impl Solver for BitBully {
    fn pass(&mut self, set: &Set, policy: Policy) -> Result<Pass> {
        let reset = match policy.reset {
            Reset::Set => "set",
            Reset::Position => "position",
        };
        let requests = self.0.stdin.as_mut().context("no pipe to Python")?;
        let give_up = policy.give_up.unwrap_or(Duration::MAX).as_nanos();
        writeln!(requests, "{reset} {give_up} {}", set.path.display())?;
        let mut answer = String::new();
        BufReader::new(self.0.stdout.as_mut().context("no pipe from Python")?)
            .read_line(&mut answer)?;
        let [nanoseconds, answered, correct] = Vec::from_iter(answer.split_whitespace())[..] else {
            bail!("bitbully gave no answer")
        };
        Ok(Pass {
            time: Duration::from_nanos(nanoseconds.parse()?),
            answered: answered.parse()?,
            correct: correct.parse()?,
        })
    }
}

impl Drop for BitBully {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.0.wait();
    }
}
