//! Turns the values of one profile into the bytes of its block, and back.
//!
//! Early plies take the [ranked] coding, and the others the [diagram] coding. `docs/format.md`
//! defines both. A block ends in its checksum.

mod bits;
pub mod decode;
pub mod diagram;
pub mod ranked;

/// A block as the table holds it.
pub struct EncodedBlock {
    /// Its bytes, with their checksum.
    pub bytes: Vec<u8>,
    /// The nodes of its diagram; 0 in the ranked coding.
    pub nodes: u64,
}

impl EncodedBlock {
    fn new(content: Vec<u8>, nodes: u64) -> Self {
        let bytes = with_checksum(content);
        Self { bytes, nodes }
    }
}

/// Appends the checksum of `bytes` to them.
pub fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// The bytes before the checksum, or `None` if they do not match it.
pub fn strip_checksum(bytes: &[u8]) -> Option<&[u8]> {
    let (content, checksum) = bytes.split_last_chunk()?;
    (crc32fast::hash(content).to_le_bytes() == *checksum).then_some(content)
}
