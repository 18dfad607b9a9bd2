//! Compressed content streams and subsets of fonts, kept from one PDF to the next.

use std::sync::{Mutex, MutexGuard};

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use crate::media::deflate;

/// Streams by the digest of what they were made from.
#[derive(Default)]
pub(crate) struct Streams(Mutex<FxHashMap<[u8; 32], Kept>>);

struct Kept {
    bytes: Vec<u8>,
    is_used: bool,
}

impl Streams {
    fn kept(&self) -> MutexGuard<'_, FxHashMap<[u8; 32], Kept>> {
        self.0.lock().expect("no holder panics")
    }

    pub(super) fn deflate(&self, plain: &[u8]) -> Vec<u8> {
        self.recall(Sha256::digest(plain).into(), || deflate(plain))
    }

    pub(super) fn recall(&self, digest: [u8; 32], make: impl FnOnce() -> Vec<u8>) -> Vec<u8> {
        let found = self.kept().remove(&digest);
        let bytes = found.map_or_else(make, |kept| kept.bytes);
        self.kept().insert(digest, Kept { bytes: bytes.clone(), is_used: true });
        bytes
    }

    /// Drops those that were not asked for since the last sweep.
    pub(super) fn sweep(&self) {
        self.kept().retain(|_, kept| std::mem::take(&mut kept.is_used));
    }
}
