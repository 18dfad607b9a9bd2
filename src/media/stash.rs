//! Where the samples of pictures wait until the PDF is written.
//!
//! An illustrated book may have gigabytes of them, and nothing looks at them in the meantime. So the first few
//! megabytes stay in memory, and the rest go to a temporary file that has no name and vanishes with the pictures.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

/// The samples of one build take no more memory than this.
const MOST_IN_MEMORY: usize = 8 << 20;

/// The samples of one build.
#[derive(Default)]
pub(super) struct Stash {
    offered: AtomicUsize,
    /// `None` if no temporary file could be made.
    file: OnceLock<Option<Arc<Mutex<File>>>>,
}

/// The coded samples of one picture, or of its mask.
#[derive(Debug)]
pub(crate) enum Samples {
    InMemory(Vec<u8>),
    InFile { file: Arc<Mutex<File>>, start: u64, length: usize },
}

impl Stash {
    /// Moves `samples` to the file if memory has had its share. With a full or read-only disk they stay where they are.
    pub fn keep(&self, samples: &mut Samples) {
        let Samples::InMemory(bytes) = samples else { return };
        if self.offered.fetch_add(bytes.len(), Ordering::Relaxed) + bytes.len() <= MOST_IN_MEMORY {
            return;
        }
        let Some(file) = self.file.get_or_init(|| Some(Arc::new(tempfile::tempfile().ok()?.into()))) else { return };
        let mut open = file.lock().expect("no holder panics");
        if let Ok(start) = open.seek(SeekFrom::End(0))
            && open.write_all(bytes).is_ok()
        {
            *samples = Samples::InFile { file: Arc::clone(file), start, length: bytes.len() };
        }
    }
}

impl Samples {
    pub fn len(&self) -> usize {
        match self {
            Samples::InMemory(bytes) => bytes.len(),
            Samples::InFile { length, .. } => *length,
        }
    }

    pub fn copy_to(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Samples::InMemory(bytes) => out.write_all(bytes),
            Samples::InFile { file, start, length } => {
                let (mut open, mut bytes) = (file.lock().expect("no holder panics"), vec![0; *length]);
                open.seek(SeekFrom::Start(*start))?;
                open.read_exact(&mut bytes)?;
                out.write_all(&bytes)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_come_back_whole_from_memory_and_from_the_file() {
        let stash = Stash::default();
        let originals: Vec<Vec<u8>> = (0..5).map(|n| vec![n; MOST_IN_MEMORY / 3 + usize::from(n)]).collect();
        let mut kept: Vec<Samples> = originals.iter().cloned().map(Samples::InMemory).collect();
        kept.iter_mut().for_each(|samples| stash.keep(samples));
        assert_eq!(kept.iter().filter(|samples| matches!(samples, Samples::InFile { .. })).count(), 3);
        for (samples, original) in kept.iter().zip(&originals).rev() {
            let mut bytes = Vec::new();
            samples.copy_to(&mut bytes).unwrap();
            assert!(bytes == *original && samples.len() == original.len());
        }
    }
}
