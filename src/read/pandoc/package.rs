//! The zip archive that a Word file, an OpenDocument file or an EPUB is.

use std::io::{Cursor, Read, Write};

use base64::Engine;
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::source::limits;

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The members by the last part of their names.
    members: FxHashMap<String, Vec<String>>,
    /// The bytes that may still be unpacked. A picture counts each time that it is shown.
    budget: u64,
}

/// Why a member cannot be had.
pub(super) enum MemberError {
    Missing,
    OverBudget,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Option<Package<'a>> {
        let archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
        let mut members: FxHashMap<String, Vec<String>> = FxHashMap::default();
        for name in archive.file_names() {
            members.entry(last_part(name).to_owned()).or_default().push(name.to_owned());
        }
        Some(Package { archive, members, budget: limits::ASSET_BYTES })
    }

    pub fn member(&mut self, name: &str) -> Result<Vec<u8>, MemberError> {
        let mut bytes = Vec::new();
        let member = self.archive.by_name(name).map_err(|_| MemberError::Missing)?;
        let outcome = member.take(self.budget + 1).read_to_end(&mut bytes);
        self.budget = self.budget.checked_sub(bytes.len() as u64).ok_or(MemberError::OverBudget)?;
        outcome.map(|_| bytes).map_err(|_| MemberError::Missing)
    }

    /// The archive with `content` in the place of the member `name`.
    pub fn with_member(&mut self, name: &str, content: &[u8]) -> Option<Vec<u8>> {
        let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..self.archive.len() {
            let member = self.archive.by_index_raw(index).ok()?;
            // Members may overlap, so their copies can be larger than the archive.
            self.budget.checked_sub(member.compressed_size() + copy.get_ref()?.position())?;
            if member.name() != name {
                copy.raw_copy_file(member).ok()?;
            }
        }
        copy.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).ok()?;
        copy.write_all(content).ok()?;
        Some(copy.finish().ok()?.into_inner())
    }

    /// The picture that pandoc knows by `address`, as a `data:` URL. pandoc leaves out the folders that it lies under.
    pub fn picture(&mut self, address: &str) -> Result<String, MemberError> {
        let named = |path: &str| {
            let path = path.trim_start_matches(['.', '/']);
            let is_it =
                |name: &&String| name.strip_suffix(path).is_some_and(|top| top.is_empty() || top.ends_with('/'));
            self.members.get(last_part(path))?.iter().filter(is_it).min_by_key(|name| name.len()).cloned()
        };
        let name = named(address).or_else(|| named(&percent_decode_str(address).decode_utf8_lossy()));
        let bytes = self.member(&name.ok_or(MemberError::Missing)?)?;
        Ok(format!("data:;base64,{}", base64::prelude::BASE64_STANDARD.encode(bytes)))
    }
}

fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}
