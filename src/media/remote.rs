//! Downloading pictures into a cache.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};

use super::Fault;
use crate::source::{hexadecimal, write_atomically};

const MOST_BYTES: u64 = 32 << 20;
const EACH: Duration = Duration::from_secs(15);
const ALL: Duration = Duration::from_secs(300);

/// Leave to download, for one build.
pub(crate) struct Remote {
    cache: Option<PathBuf>,
    started: Instant,
}

impl Remote {
    /// Without a `cache`, the user's cache folder serves.
    pub fn new(cache: Option<PathBuf>) -> Remote {
        let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let users = || {
            variable("XDG_CACHE_HOME")
                .or_else(|| variable("LOCALAPPDATA"))
                .or_else(|| Some(variable("HOME")?.join(".cache")))
        };
        Remote { cache: cache.or_else(|| Some(users()?.join("messpress"))), started: Instant::now() }
    }

    /// What `read` makes of the file at `url`. Only a file that it accepts is kept, so an error page never is.
    pub(super) fn fetch<T>(&self, url: &str, read: impl Fn(&[u8]) -> Result<T, Fault>) -> Result<T, Fault> {
        let name = hexadecimal(&Sha256::digest(url));
        let kept = self.cache.as_ref().map(|folder| folder.join("pictures").join(name));
        if let Some(Ok(picture)) = kept.as_ref().and_then(|path| std::fs::read(path).ok()).map(|bytes| read(&bytes)) {
            return Ok(picture);
        }
        let left = ALL.saturating_sub(self.started.elapsed());
        let agent: ureq::Agent =
            ureq::Agent::config_builder().timeout_global(Some(EACH.min(left))).max_redirects(5).build().into();
        let download =
            || agent.get(url.replace(' ', "%20")).call()?.body_mut().with_config().limit(MOST_BYTES).read_to_vec();
        let bytes = download().map_err(|error| Fault::Unusable(format!("the download failed: {error}")))?;
        let picture = read(&bytes)?;
        if let Some(path) = kept {
            // A cache that cannot be written costs only another download.
            let _ = write_atomically(&path, &bytes);
        }
        Ok(picture)
    }
}
