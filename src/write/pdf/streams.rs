//! Compressed content streams, kept from one PDF to the next.

use std::sync::{Mutex, MutexGuard};

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use crate::media::deflate;

/// Streams by the digest of their plain bytes.
#[derive(Default)]
pub(crate) struct Streams(Mutex<FxHashMap<[u8; 32], Kept>>);

struct Kept {
    deflated: Vec<u8>,
    is_used: bool,
}

impl Streams {
    fn kept(&self) -> MutexGuard<'_, FxHashMap<[u8; 32], Kept>> {
        self.0.lock().expect("no holder panics")
    }

    pub(super) fn deflate(&self, plain: &[u8]) -> Vec<u8> {
        let digest: [u8; 32] = Sha256::digest(plain).into();
        let found = self.kept().remove(&digest);
        let deflated = found.map_or_else(|| deflate(plain), |kept| kept.deflated);
        self.kept().insert(digest, Kept { deflated: deflated.clone(), is_used: true });
        deflated
    }

    /// Drops those that were not asked for since the last sweep.
    pub(super) fn sweep(&self) {
        self.kept().retain(|_, kept| std::mem::take(&mut kept.is_used));
    }
}
