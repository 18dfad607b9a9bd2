//! Compresses the fonts and hyphenation patterns that the library holds, and chooses the linker's options for the command.

use std::collections::BTreeMap;
use std::error::Error;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use hyphenation::{Language, Load, Standard};
use libdeflater::{CompressionLvl, Compressor};

/// Under MIT, BSD or a short permissive notice.
const PERMISSIVE: &str = "as be bg bn cop cu cy da de-1901 de-1996 de-ch-1901 en-gb en-us es et eu fi fi-x-school fr \
    fur ga gu hi hr it kn la la-x-classic la-x-liturgic lt ml mn-cyrl mr mul-ethi nb nn oc or pa pi pl pms pt rm sa sl \
    sq ta te tk zh-latn-pinyin";
/// Under the GPL, LGPL, MPL or LPPL, or with no licence stated. NOTICES.md says which.
const COPYLEFT: &str = "af ca cs el-monoton el-polyton eo gl grc hsb hu hy ia id is ka kmr lv mk nl ro ru \
    sh-cyrl sh-latn sk sr-cyrl sv th tr uk";
/// Functions with equal code become one, and relocations are packed. Both make the file smaller, and the second also
/// spares every run the reading of megabytes. They need lld and glibc 2.36.
const LINKER_OPTIONS: [&str; 2] = ["-Wl,--icf=all", "-Wl,-z,pack-relative-relocs"];
/// The highest levels take seconds longer, and save a hundredth.
const LEVEL: i32 = 9;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    let is = |name: &str, value: &str| std::env::var(name).is_ok_and(|own| own == value);
    let is_native = is("HOST", &std::env::var("TARGET")?);
    if cfg!(feature = "cli") && is("PROFILE", "release") && is("CARGO_CFG_TARGET_OS", "linux") && is_native {
        for option in LINKER_OPTIONS.into_iter().filter(|option| works(option, &folder).unwrap_or(false)) {
            println!("cargo::rustc-link-arg-bins={option}");
        }
    }
    copy_fonts(&folder)?;
    copy_patterns(&folder)
}

fn write_compressed(path: &Path, bytes: &[u8]) -> Result<(), Box<dyn Error>> {
    let mut compressor = Compressor::new(CompressionLvl::new(LEVEL).expect("the level is in range"));
    let mut compressed = vec![0; compressor.gzip_compress_bound(bytes.len())];
    let length = compressor.gzip_compress(bytes, &mut compressed)?;
    Ok(std::fs::write(path, &compressed[..length])?)
}

fn copy_fonts(folder: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=fonts");
    for entry in std::fs::read_dir("fonts")? {
        let path = entry?.path();
        if let (Some(name), Some("otf" | "ttf")) = (path.file_stem(), path.extension().and_then(OsStr::to_str)) {
            write_compressed(&folder.join(name), &std::fs::read(&path)?)?;
        }
    }
    Ok(())
}

/// Whether a program that is linked with `option` runs here.
fn works(option: &str, folder: &Path) -> Result<bool, Box<dyn Error>> {
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    std::fs::write(&source, r#"fn main() { println!("linked"); }"#)?;
    let mut rustc = Command::new(std::env::var("RUSTC")?);
    rustc.args(std::env::var("CARGO_ENCODED_RUSTFLAGS")?.split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(std::env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.arg(format!("-Clink-arg={option}")).arg(&source).arg("-o").arg(&program);
    Ok(rustc.output()?.status.success() && Command::new(program).output()?.stdout == b"linked\n")
}

/// The crate `hyphenation` embeds either all of its patterns or none, and some of them are under copyleft licences.
/// So only this script is linked with them all, and it copies those that the features ask for.
fn copy_patterns(folder: &Path) -> Result<(), Box<dyn Error>> {
    let copyleft = if cfg!(feature = "copyleft-patterns") { COPYLEFT } else { "" };
    let mut table = String::new();
    for code in PERMISSIVE.split_whitespace().chain(copyleft.split_whitespace()) {
        let language = Language::try_from_code(code).ok_or_else(|| format!("there are no patterns for `{code}`"))?;
        write_compressed(&folder.join(code), &serialize(Standard::from_embedded(language)?)?)?;
        table += &format!("({code:?}, include_bytes!(concat!(env!(\"OUT_DIR\"), \"/{code}\"))),\n");
    }
    Ok(std::fs::write(folder.join("patterns.rs"), format!("&[{table}]"))?)
}

/// The bytes that `Standard::from_reader` reads. They end with the exceptions and the minima. The exceptions are a
/// hash map, which would be written in a new order by each build, so that ending is replaced by a sorted one.
fn serialize(mut dictionary: Standard) -> bincode::Result<Vec<u8>> {
    let exceptions: BTreeMap<String, Vec<usize>> = dictionary.exceptions.0.drain().collect();
    let mut bytes = bincode::serialize(&dictionary)?;
    let ending = bincode::serialize(&(&dictionary.exceptions, dictionary.minima))?;
    bytes.truncate(bytes.len() - ending.len());
    bytes.extend(bincode::serialize(&(exceptions, dictionary.minima))?);
    Ok(bytes)
}
