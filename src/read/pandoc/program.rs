//! Running pandoc. Nothing in a manuscript has a say in which program runs, or how.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::Format;
use crate::source::limits;

/// The file comes on standard input. The sandbox keeps pandoc from every other file and from the network. It does
/// not cover `--extract-media`, so we take pictures from the file ourselves. `-M` limits its memory.
const ARGUMENTS: [&str; 6] = ["--sandbox", "--standalone", "--to=json", "+RTS", "-M4g", "-RTS"];
/// A novel takes a few seconds.
const PATIENCE: Duration = Duration::from_secs(300);
const MESSAGE_BYTES: u64 = 1 << 20;

pub(super) struct Output {
    pub json: Vec<u8>,
    /// Its warnings, each on one line.
    pub warnings: Vec<String>,
}

pub(super) enum Fault {
    /// There is no pandoc, or only one without a sandbox.
    Missing,
    Failed(String),
}

pub(super) fn convert(input: &[u8], format: Format) -> Result<Output, Fault> {
    let program = find(&std::env::var_os("PATH").unwrap_or_default()).ok_or(Fault::Missing)?;
    let failed = |error: std::io::Error| Fault::Failed(error.to_string());
    let mut command = Command::new(program);
    command.arg(format!("--from={}", format.name())).args(ARGUMENTS);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().map_err(failed)?;
    let (json, messages) = converse(&mut child, input);
    let status = child.wait().map_err(failed)?;
    let json = json.map_err(Fault::Failed)?;
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<&str>>().join(" ");
    match status.success() {
        true => Ok(Output { json, warnings: messages.split("[WARNING]").skip(1).map(one_line).collect() }),
        false if messages.contains("Unknown option --sandbox") => Err(Fault::Missing),
        false if messages.trim().is_empty() => Err(Fault::Failed(format!("it ended with {status}"))),
        false => Err(Fault::Failed(one_line(messages.split("CallStack").next().unwrap_or_default()))),
    }
}

/// The first pandoc in `path`. A relative folder is passed over, as it could lie in the manuscript's own checkout.
fn find(path: &std::ffi::OsStr) -> Option<PathBuf> {
    let name = Path::new("pandoc").with_extension(std::env::consts::EXE_EXTENSION);
    let folders = std::env::split_paths(path).filter(|folder| folder.is_absolute());
    folders.map(|folder| folder.join(&name)).find(|program| program.is_file())
}

/// Feeds `input` to the child, and gives its output and its messages. One that passes a limit is stopped.
fn converse(child: &mut Child, input: &[u8]) -> (Result<Vec<u8>, String>, String) {
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else { unreachable!("all three are piped") };
    let (sender, receiver) = channel();
    // Each pipe has a thread, since the child may block on any of them. Its exit status tells of their errors.
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input).ok());
        scope.spawn(move || sender.send(drain(stdout, limits::ASSET_BYTES)).ok());
        let messages = scope.spawn(move || drain(stderr, MESSAGE_BYTES));
        let json = match receiver.recv_timeout(PATIENCE) {
            Ok(json) if (json.len() as u64) < limits::ASSET_BYTES => Ok(json),
            Err(RecvTimeoutError::Timeout) => {
                Err(format!("it takes longer than the limit of {} s", PATIENCE.as_secs()))
            }
            _ => Err(format!("its tree is larger than the limit of {} MiB", limits::ASSET_BYTES >> 20)),
        };
        if json.is_err() {
            child.kill().ok();
        }
        (json, String::from_utf8_lossy(&messages.join().unwrap_or_default()).into_owned())
    })
}

fn drain(pipe: impl Read, most: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    pipe.take(most).read_to_end(&mut bytes).ok();
    bytes
}
