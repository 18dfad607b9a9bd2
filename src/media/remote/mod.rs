//! Downloading pictures into a cache.

mod trust;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use sha2::{Digest, Sha256};
use ureq::tls::{RootCerts, TlsConfig};

use super::Fault;
use crate::source::{hexadecimal, write_atomically};

const MOST_BYTES: u64 = 32 << 20;
const EACH: Duration = Duration::from_secs(15);
const ALL: Duration = Duration::from_secs(300);
const REDIRECTS: u32 = 5;
/// What a browser encodes in an address, besides all that is not ASCII. An escape that is there already stays.
const NOT_IN_ADDRESSES: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`').add(b'{').add(b'}').add(b'|').add(b'^').add(b'\\');

/// Leave to download, for one build.
pub(crate) struct Remote {
    cache: Option<PathBuf>,
    started: Instant,
    certificates: OnceLock<Option<RootCerts>>,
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
        Remote {
            cache: cache.or_else(|| Some(users()?.join("messpress"))),
            started: Instant::now(),
            certificates: OnceLock::new(),
        }
    }

    /// Why a picture is not downloaded when there is no leave.
    pub(super) fn unasked() -> Fault {
        Fault::Unusable("it is remote, and `--allow-remote` was not given".into())
    }

    /// What `read` makes of the file at `url`. Only a file that it accepts is kept, so an error page never is.
    pub(super) fn fetch<T>(&self, url: &str, read: impl Fn(&[u8]) -> Result<T, Fault>) -> Result<T, Fault> {
        let name = hexadecimal(&Sha256::digest(url));
        let kept = self.cache.as_ref().map(|folder| folder.join("pictures").join(name));
        if let Some(Ok(picture)) = kept.as_ref().and_then(|path| std::fs::read(path).ok()).map(|bytes| read(&bytes)) {
            return Ok(picture);
        }
        let bytes = self.download(url).map_err(|error| Fault::Unusable(format!("the download failed: {error}")))?;
        let picture = read(&bytes)?;
        if let Some(path) = kept {
            // A cache that cannot be written costs only another download.
            let _ = write_atomically(&path, &bytes);
        }
        Ok(picture)
    }

    /// Trusts the machine's certificates, which a proxy or a company's server needs, and else those built in.
    fn download(&self, url: &str) -> Result<Vec<u8>, ureq::Error> {
        let url = utf8_percent_encode(url.split('#').next().unwrap_or(url), NOT_IN_ADDRESSES).to_string();
        let trusting = |certificates: RootCerts| {
            let left = ALL.saturating_sub(self.started.elapsed());
            // aws-lc, the other choice, adds post-quantum key exchange, but takes a minute and a half more to compile.
            #[allow(deprecated)]
            let ciphers = Arc::new(rustls::crypto::ring::default_provider());
            let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(ciphers).root_certs(certificates);
            let config = ureq::Agent::config_builder()
                .tls_config(tls.build())
                .timeout_global(Some(EACH.min(left)))
                .max_redirects(REDIRECTS);
            let mut response = ureq::Agent::from(config.build()).get(&url).call()?;
            response.body_mut().with_config().limit(MOST_BYTES).read_to_vec()
        };
        match self.certificates.get_or_init(trust::of_machine).clone().map(trusting) {
            Some(Err(error)) if error.to_string().contains("UnknownIssuer") => trusting(RootCerts::WebPki),
            Some(outcome) => outcome,
            None => trusting(RootCerts::WebPki),
        }
    }
}
