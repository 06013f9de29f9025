//! What can stop a build, a trim or a check.

use c4_reader::{
    Board, OpenError, ProbeError,
    format::{
        header,
        pieces::{MOST_PIECES, PIECE_UNIT},
    },
};
use std::{
    io,
    path::{Path, PathBuf},
};

/// Why the builder gave up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The board has too many height profiles for a table.
    #[error(
        "a {0} table would have {profiles} height profiles, and the limit is {limit}; choose a board with fewer columns",
        profiles = header::profiles(*.0), limit = header::MAX_PROFILES
    )]
    TooManyProfiles(Board),
    /// The memory limit is below what the build needs even if it spills all it can.
    #[error(
        "this build needs about {} of memory even when it spills to disk, but may use {}; allow more memory, use fewer threads or choose a smaller board",
        size(*needed), size(*allowed)
    )]
    Memory {
        /// The estimated least, in bytes.
        needed: u64,
        /// The limit, in bytes.
        allowed: u64,
    },
    /// The disk has too little room.
    #[error(
        "this build needs about {} of disk, but {} has {} free; free some, write elsewhere, store fewer plies or choose a smaller board",
        size(*needed), folder.display(), size(*free)
    )]
    Disk {
        /// Where the table would go.
        folder: PathBuf,
        /// The estimate, in bytes.
        needed: u64,
        /// What is free, in bytes.
        free: u64,
    },
    /// The positions of a census could not be counted.
    #[error("a census takes boards up to 13x13, and memory to count them in: {0}")]
    Census(crate::count::Error),
    /// The board has too many lines for a census.
    #[error("a census takes boards with up to 128 lines, which {0} exceeds; build it without one")]
    TooManyLines(Board),
    /// An [`Order`](crate::Order) is not one of this board.
    #[error(
        "an order for {board} names each square of its left half and middle once, but {problem}; `c4-cli order` prints one"
    )]
    Order {
        /// The board.
        board: Board,
        /// What is wrong.
        problem: String,
    },
    /// Another process is making the same file.
    #[error(
        "another process is writing {}; wait for it, or write to another file. If there is none, as after a kill on a file system without locks or a crash on NFS, delete {} and run the same command again",
        .0.display(), lock_of(.0).display()
    )]
    Busy(PathBuf),
    /// The output's name is that of a folder, a device or a stream.
    #[error("{} is not a regular file; name a file to write", .0.display())]
    NotAFile(PathBuf),
    /// The output's name is that of a piece, without which its table would not open.
    #[error("{} has the name of a piece of a table; name another file to write", .0.display())]
    Piece(PathBuf),
    /// A file holds something that the one to replace it will not. Nothing has been changed.
    /// [`Options::replace`](crate::Options::replace) allows it.
    #[error("{loss}; name another file, or add --yes to replace it")]
    #[non_exhaustive]
    WouldLose {
        /// The file, what it holds and what would be lost.
        loss: String,
    },
    /// Such a file came while the table was built. The finished table waits in the work folder.
    #[error(
        "{loss}. The new table is finished and kept: move that file away or add --yes, and run the same command, which solves nothing again"
    )]
    #[non_exhaustive]
    Waiting {
        /// The file, what it holds and what would be lost.
        loss: String,
    },
    /// Such a loss showed only when any other output was finished, so that got another name.
    #[error("{loss}. So it is kept, and the new file is {}; rename that as you wish", kept.display())]
    #[non_exhaustive]
    SetAside {
        /// The file, what it holds and what would be lost.
        loss: String,
        /// The new file.
        kept: PathBuf,
    },
    /// The work folder has the work of another job. Nothing has been changed.
    /// [`Options::restart`](crate::Options::restart) discards it.
    #[error(
        "{found}; {remedy}, or write to another file, or discard it by adding --restart to `build` or `trim`"
    )]
    #[non_exhaustive]
    OtherCheckpoint {
        /// The folder and what it holds.
        found: String,
        /// How to use that work.
        remedy: String,
        /// The job's settings, if they are known, as the names and values of flags.
        settings: Vec<(&'static str, String)>,
    },
    /// The census would take the place of the table.
    #[error("{} is the table; name another file for the census", .0.display())]
    CensusIsTable(PathBuf),
    /// The census could not be written. Any counts are kept in the work folder.
    #[error(
        "cannot write the census to {}: {cause}; mend that or name another file, and run the command again",
        path.display()
    )]
    CensusFile {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file could not be read or written.
    #[error("cannot use {}: {cause}; mend that and run the same command again", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The input is no table.
    #[error(transparent)]
    Open(#[from] OpenError),
    /// The input is damaged.
    #[error(transparent)]
    Probe(#[from] ProbeError),
    /// A value differs from the best among its children, though all checksums hold.
    #[error(
        "the table is wrong near ply {ply}: the position {moves} disagrees with its children; build it again"
    )]
    Inconsistent {
        /// The position's ply.
        ply: u8,
        /// Its moves, as letters.
        moves: String,
    },
    /// A trim asks for values that the table lacks.
    #[error("the table holds only win, draw and loss; exact scores need a build of their own")]
    NoScores,
    /// A trim asks for a size that not even the header fits.
    #[error("the smallest table of this board takes {0} bytes; allow at least that")]
    TooSmall(u64),
    /// A table cannot be [split](crate::split) into pieces so small.
    #[error(
        "a piece is a multiple of {PIECE_UNIT} bytes, and a table has at most {MOST_PIECES} of them; allow at least {0} bytes for a piece"
    )]
    PieceTooSmall(u64),
    /// A build that spills has a scratch folder whose files are kept in memory.
    #[error(
        "{} is kept in memory (tmpfs), so spilling there frees none; name a scratch folder on a disk",
        .0.display()
    )]
    ScratchInMemory(PathBuf),
    /// The search for an order outgrew its memory.
    #[error(
        "finding this order needs more than the {} of memory that it may use; allow more memory, or use fewer threads or parts",
        size(*.0)
    )]
    OrderMemory(u64),
    /// The launcher has started more or fewer tasks than MPI has joined into one job.
    #[error(
        "{variable} says that {tasks} tasks were started, but this MPI job has {ranks} rank(s); start them with `srun --mpi=pmix`, or with the `mpirun` of the MPI that the program was built with"
    )]
    Launcher {
        /// The variable of the environment that has the launcher's count.
        variable: &'static str,
        /// That count.
        tasks: usize,
        /// The size of MPI's world.
        ranks: usize,
    },
    /// [`Options::stop`](crate::Options::stop) or [`Trim::stop`](crate::Trim::stop) was set.
    #[error("the build was stopped; the same build goes on from where it was")]
    Stopped,
    /// MPI cannot be used.
    #[error("cannot use MPI: {0}")]
    Mpi(&'static str),
    /// A rank's version or settings differ from those of the first.
    #[error(
        "the ranks differ in version or settings; give all the same program and flags\n  rank 0:    {first}\n  this rank: {own}"
    )]
    Mismatch {
        /// Those of this rank.
        own: String,
        /// Those of rank 0.
        first: String,
    },
    /// A part of the checkpoint is not on this machine. It may be on another, so nothing is
    /// discarded.
    #[error(
        "the checkpoint was written by {ranks} rank(s), and its file {} is not here; run on the same ranks and machines, gather the work folders in shared storage, or discard it with --restart",
        path.display()
    )]
    OutOfReach {
        /// The file.
        path: PathBuf,
        /// The ranks that wrote the checkpoint.
        ranks: usize,
    },
    /// A checkpoint's record is in the work folder of another rank than the first.
    #[error(
        "{} on this machine holds a checkpoint, but that of rank 0 does not; run rank 0 on this machine, gather the work folders in shared storage, or discard it with --restart",
        .0.display()
    )]
    NotOnFirstRank(PathBuf),
}

impl Error {
    /// For `map_err`.
    pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io {
            path: path.to_owned(),
            cause,
        }
    }
}

/// The file whose lock keeps a table, or a scratch folder.
fn lock_of(busy: &Path) -> PathBuf {
    if busy.is_dir() {
        return busy.join("lock");
    }
    busy.with_added_extension("build").join("lock")
}

fn size(bytes: u64) -> String {
    let (unit, name) = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")]
        .into_iter()
        .find(|&(unit, _)| bytes as f64 >= unit)
        .unwrap_or((1e3, "kB"));
    format!("{:.1} {name}", bytes as f64 / unit)
}
