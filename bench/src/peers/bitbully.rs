//! The `bitbully` package: drives `time_bitbully.py`, which times it from inside Python.

use super::timing::{Pass, Policy, Reset, Solver};
use crate::{files::Set, venv};
use anyhow::{Context, Result, bail};
use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
    time::Duration,
};

/// A Python process with the solver and its book loaded.
pub struct BitBully(Child);

impl BitBully {
    /// Starts the solver with one of its two drivers, `mtdf` or `null-window`.
    pub fn start(driver: &str) -> Result<Self> {
        let child = Command::new(venv::with_peers()?)
            .arg(venv::in_bench("time_bitbully.py"))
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
