//! What a device may spend on one move.

use core::fmt;

/// The nodes and the memory that a strategy's search may use for one move.
///
/// ```
/// use c4_reader::strategy::Limits;
/// assert_eq!(Limits::new(10_000, 32 << 10), Ok(Limits::DEFAULT));
/// assert_eq!(Limits::DEFAULT.words(), 4096);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    nodes: u32,
    words: u32,
}

impl Limits {
    /// 10,000 nodes and 32 KiB.
    pub const DEFAULT: Self = Self {
        nodes: 10_000,
        words: 4096,
    };

    const LEAST_NODES: u64 = 1;
    const MOST_NODES: u64 = 100_000_000;
    const MOST_BYTES: u64 = 1 << 28;

    /// From 1 to 100,000,000 `nodes`, and up to 256 MiB. The `bytes` are rounded down to whole
    /// words of eight, and may be 0.
    pub const fn new(nodes: u64, bytes: u64) -> Result<Self, LimitsError> {
        if nodes < Self::LEAST_NODES || nodes > Self::MOST_NODES {
            Err(LimitsError::Nodes)
        } else if bytes > Self::MOST_BYTES {
            Err(LimitsError::Memory)
        } else {
            Ok(Self {
                nodes: nodes as u32,
                words: (bytes / 8) as u32,
            })
        }
    }

    /// The most nodes that one move takes.
    pub const fn nodes(self) -> u32 {
        self.nodes
    }

    /// The length of the `[u64]` that a move needs.
    pub const fn words(self) -> usize {
        self.words as usize
    }

    /// The same memory in bytes.
    pub const fn bytes(self) -> u64 {
        self.words as u64 * 8
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Why numbers are not [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitsError {
    /// The budget is 0 or too large.
    Nodes,
    /// The memory is too large.
    Memory,
}

impl fmt::Display for LimitsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nodes => "a strategy's budget must be from 1 to 100000000 nodes",
            Self::Memory => "a strategy's memory may be at most 256 MiB",
        })
    }
}

impl core::error::Error for LimitsError {}
