//! A player that is another program. It is sent a line with the game so far, and answers with a line.

use crate::notation;
use anyhow::{Context, Result, bail};
use c4_engine::{Game, Notation};
use c4_records::Lines;
use std::{
    fmt,
    io::Write,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::Duration,
};

/// An answer may be this late, since it has to come through a pipe on a busy machine.
const GRACE: Duration = Duration::from_millis(250);

/// The first answer may be later by this much more, while the program starts.
const START: Duration = Duration::from_secs(10);

/// The most characters of a bad answer that are shown.
const SHOWN: usize = 40;

/// Why a program loses a game.
pub enum Fault {
    Late,
    Ended,
    Illegal(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Late => f.write_str("did not answer in time"),
            Self::Ended => f.write_str("ended without an answer"),
            Self::Illegal(answer) => write!(f, "answered `{answer}`, which is no legal column"),
        }
    }
}

pub struct Program {
    command: String,
    /// After a fault it is started again, so that no answer is taken for that of another question.
    running: Option<Running>,
    has_answered: bool,
}

struct Running {
    child: Child,
    questions: Sender<String>,
    answers: Receiver<String>,
}

impl Program {
    pub fn new(command: &str) -> Self {
        Self {
            command: command.to_owned(),
            running: None,
            has_answered: false,
        }
    }

    /// Its legal move, or its fault. It is an error if it never gets as far as a first answer.
    pub fn ask(
        &mut self,
        game: &Game,
        time: Duration,
        notation: Notation,
    ) -> Result<Result<u8, Fault>> {
        let (running, start) = match self.running.take() {
            Some(running) => (running, Duration::ZERO),
            None => (Running::start(&self.command)?, START),
        };
        let moves = notation.write(game.columns()).to_string();
        // If the program has ended, waiting for the answer says so.
        let _ = running.questions.send(format!("{moves}\n"));
        let answer = match running
            .answers
            .recv_timeout(time.saturating_add(GRACE + start))
        {
            Ok(answer) => answer,
            Err(RecvTimeoutError::Timeout) => return Ok(Err(Fault::Late)),
            Err(RecvTimeoutError::Disconnected) if self.has_answered => {
                return Ok(Err(Fault::Ended));
            }
            Err(RecvTimeoutError::Disconnected) => bail!(
                "`{}` ended before its first answer; a player is a level from 1 to 5, or a command that \
                 answers each line of moves with a column",
                self.command
            ),
        };
        self.has_answered = true;
        let column = column_in(&answer, &moves, notation);
        let Some(column) = column.filter(|&column| game.position().play(column).is_ok()) else {
            return Ok(Err(Fault::Illegal(answer.chars().take(SHOWN).collect())));
        };
        self.running = Some(running);
        Ok(Ok(column))
    }
}

/// The column of an answer. As in that of `batch --best`, the `moves` may come before it, and a `?` after it.
fn column_in(answer: &str, moves: &str, notation: Notation) -> Option<u8> {
    let words = Vec::from_iter(answer.split_whitespace());
    match words.strip_suffix(&["?"]).unwrap_or(&words) {
        [word] => notation::column(word, notation),
        [game, word] if *game == moves => notation::column(word, notation),
        _ => None,
    }
}

impl Running {
    fn start(command: &str) -> Result<Self> {
        let child = shell(command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let mut child = child.with_context(|| format!("cannot start `{command}`"))?;
        let (mut input, output) = child
            .stdin
            .take()
            .zip(child.stdout.take())
            .context("no pipes")?;
        let ((questions, asked), (answered, answers)) =
            (mpsc::channel::<String>(), mpsc::channel());
        // Writing may block as well as reading, so both are done where the clock does not wait for them.
        let talk = move || {
            let mut lines = Lines::new(output);
            for question in asked {
                let _ = input.write_all(question.as_bytes());
                let answer = lines.next()?.unwrap_or_else(|error| error.to_string());
                answered.send(answer).ok()?;
            }
            Some(())
        };
        let running = Self {
            child,
            questions,
            answers,
        };
        thread::Builder::new()
            .spawn(talk)
            .context("cannot start a thread")?;
        Ok(running)
    }
}

#[cfg(unix)]
fn shell(command: &str) -> Command {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("sh");
    // In a group of its own, all that it starts can be ended with it.
    shell.args(["-c", command]).process_group(0);
    shell
}

#[cfg(windows)]
fn shell(command: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    shell.args(["/S", "/C"]).raw_arg(format!("\"{command}\""));
    shell
}

impl Drop for Running {
    /// A program that went on thinking would take time from the other player.
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
