//! Short names for content.

use sha2::{Digest, Sha256};

/// The first eight bytes of the SHA-256 of `bytes`, in hexadecimal. Snapshots store these.
pub(crate) fn digest(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes)[..8])
}

pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
