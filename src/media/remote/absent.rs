//! Without the feature `remote` nothing is downloaded, whether there is leave or not.

use std::path::PathBuf;

use super::Fault;
use crate::source::built_without;

pub(crate) struct Remote;

impl Remote {
    pub fn new(_: Option<PathBuf>) -> Remote {
        Remote
    }

    pub(super) fn unasked() -> Fault {
        Fault::Unusable(format!("it is remote, and {}", built_without("remote")))
    }

    pub(super) fn fetch<T>(&self, _: &str, _: impl Fn(&[u8]) -> Result<T, Fault>) -> Result<T, Fault> {
        Err(Remote::unasked())
    }
}
