//! Telling what an address means.

use std::path::{Component, Path, PathBuf};

use crate::document::Target;

/// The scheme of a URL, in lower case. A drive letter is none.
pub(crate) fn address_scheme(address: &str) -> Option<String> {
    let (scheme, _) = address.split_once(':')?;
    let sound = scheme.len() > 1
        && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    sound.then(|| scheme.to_ascii_lowercase())
}

/// Schemes by which a viewer would run a script, start a program or open a local file.
pub(super) fn is_unsafe(scheme: &str) -> bool {
    matches!(scheme, "javascript" | "vbscript" | "data" | "file" | "launch" | "run" | "jar" | "smb" | "search-ms")
        || scheme.starts_with("ms-")
}

impl Target {
    /// A link to a file or URL that is no part of the document, unless following it would be unsafe.
    pub fn outside(address: &str) -> Target {
        let address: String = address.trim().chars().filter(|c| !c.is_control()).collect();
        let is_local_path = address.starts_with(['/', '\\']) || address.get(1..2) == Some(":");
        match address_scheme(&address) {
            _ if address.len() > crate::source::limits::ADDRESS_BYTES => Target::Broken,
            Some(scheme) if is_unsafe(&scheme) => Target::Broken,
            None if is_local_path || address.is_empty() => Target::Broken,
            _ => Target::Url(address),
        }
    }
}

/// What a chapter's own path and every link to it have in common: `a/../b.md` and `b.html` agree.
pub(super) fn file_key(path: &Path) -> PathBuf {
    let mut key = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match part {
            Component::ParentDir => drop(key.pop()),
            other => key.push(other),
        }
    }
    key
}

/// The same key with the extension off, and with a folder's front page under one name.
pub(super) fn page_key(path: &Path) -> PathBuf {
    let mut key = file_key(path).with_extension("");
    if key.file_name().is_some_and(|name| name.eq_ignore_ascii_case("readme")) {
        key.set_file_name("index");
    }
    key
}
