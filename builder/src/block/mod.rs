//! Turns the values of one profile into the bytes of its block, and back.

mod bits;
pub mod decode;
pub mod diagram;
pub mod ranked;

/// A block as the table holds it.
pub struct Encoded {
    /// Its bytes, with their checksum.
    pub bytes: Vec<u8>,
    /// The nodes of its diagram; 0 in the ranked coding.
    pub nodes: u64,
}

impl Encoded {
    fn new(content: Vec<u8>, nodes: u64) -> Self {
        let bytes = sealed(content);
        Self { bytes, nodes }
    }
}

/// Appends the checksum of `bytes` to them.
pub fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// The bytes before the checksum, if it holds.
pub fn unsealed(bytes: &[u8]) -> Option<&[u8]> {
    let (content, checksum) = bytes.split_last_chunk()?;
    (crc32fast::hash(content).to_le_bytes() == *checksum).then_some(content)
}
