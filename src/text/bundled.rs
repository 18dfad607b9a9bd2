//! The fonts and patterns that are compiled in. `build.rs` compresses them, and each is inflated when it is first used.

use std::sync::{Arc, OnceLock};

use fontdb::{FaceInfo, ID, Language, Source, Stretch, Style, Weight};

/// A file in the gzip format.
#[derive(Clone, Copy)]
pub(super) struct Compressed(pub &'static [u8]);

impl Compressed {
    pub fn inflated(self) -> Vec<u8> {
        let length = u32::from_le_bytes(*self.0.last_chunk().expect("such a file ends with its length"));
        let mut bytes = vec![0; length as usize];
        libdeflater::Decompressor::new().gzip_decompress(self.0, &mut bytes).expect("the build made it");
        bytes
    }
}

struct Font {
    compressed: Compressed,
    bytes: OnceLock<Vec<u8>>,
}

impl AsRef<[u8]> for Font {
    fn as_ref(&self) -> &[u8] {
        self.bytes.get_or_init(|| self.compressed.inflated())
    }
}

/// The files of `fonts`, each by its PostScript name.
macro_rules! files {
    ($($name:literal),+) => { &[$(($name, Compressed(include_bytes!(concat!(env!("OUT_DIR"), "/", $name))))),+] };
}

/// The names of a family, and its files: regular, italic, bold, and both.
type Family = (&'static [&'static str], &'static [(&'static str, Compressed)]);

const MONOSPACED: &str = "DejaVu Sans Mono";
static FAMILIES: [Family; 4] = [
    (
        &["Libertinus Serif"],
        files!(
            "LibertinusSerif-Regular",
            "LibertinusSerif-Italic",
            "LibertinusSerif-Bold",
            "LibertinusSerif-BoldItalic"
        ),
    ),
    (&["Source Sans 3"], files!("SourceSans3-Regular", "SourceSans3-It", "SourceSans3-Bold", "SourceSans3-BoldIt")),
    (
        &[MONOSPACED],
        files!("DejaVuSansMono", "DejaVuSansMono-Oblique", "DejaVuSansMono-Bold", "DejaVuSansMono-BoldOblique"),
    ),
    (&["NewComputerModern Math", "NewComputerModernMath"], files!("NewCMMath-Book")),
];

/// What fontdb would say of the bundled fonts, without the cost of inflating them all.
pub(super) fn faces() -> impl Iterator<Item = FaceInfo> {
    FAMILIES.iter().flat_map(|(names, files)| {
        let styles = [Weight::NORMAL, Weight::BOLD]
            .into_iter()
            .flat_map(|weight| [(weight, Style::Normal), (weight, Style::Italic)]);
        files.iter().zip(styles).map(|((name, compressed), (weight, style))| FaceInfo {
            id: ID::dummy(),
            source: Source::Binary(Arc::new(Font { compressed: *compressed, bytes: OnceLock::new() })),
            index: 0,
            families: names.iter().map(|name| ((*name).to_owned(), Language::English_UnitedStates)).collect(),
            post_script_name: (*name).to_owned(),
            style,
            weight,
            stretch: Stretch::Normal,
            monospaced: names[0] == MONOSPACED,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_face_is_described_as_fontdb_finds_it() {
        let described = |face: &FaceInfo| {
            (
                face.families[0].0.clone(),
                face.post_script_name.clone(),
                face.style,
                face.weight,
                face.stretch,
                face.monospaced,
            )
        };
        let mut database = fontdb::Database::new();
        database.load_fonts_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fonts"));
        assert_eq!(database.len(), faces().count());
        for face in faces() {
            let read = database.load_font_source(face.source.clone())[0];
            assert_eq!(described(&face), described(database.face(read).unwrap()));
        }
    }
}
