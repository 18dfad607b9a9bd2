//! Bounds on untrusted input. Each lies well above real use; `docs/safety.md` lists them.

/// Blocks within blocks, or inline styles within inline styles.
pub(crate) const NESTING: usize = 100;
/// Files that include files.
pub(crate) const INCLUDE_DEPTH: usize = 32;
/// Times that files are read as text in one build, counting every inclusion.
pub(crate) const FILES: usize = 20_000;
/// Bytes of text in one build, counting every inclusion.
pub(crate) const TEXT_BYTES: usize = 32 << 20;
/// Signs that may open markup in that text, such as `*` and `<`. Line ends and others that may open a block count three times.
pub(crate) const SIGNS: usize = 2_000_000;
/// Paragraphs, cells, lines of code and other blocks in one document.
pub(crate) const BLOCKS: usize = 250_000;
/// Lines and styled phrases of the manuscript, in one document.
pub(crate) const PHRASES: usize = 1_000_000;
/// Bytes in one picture, font or colour profile.
pub(crate) const ASSET_BYTES: u64 = 256 << 20;
/// Pixels in one picture.
pub(crate) const PICTURE_PIXELS: u64 = 100_000_000;
/// Pixels in all the pictures of one build that have to be decoded.
pub(crate) const TOTAL_PIXELS: u64 = 1_000_000_000;
/// The largest font size, in points.
pub(crate) const FONT_POINTS: f64 = 1000.0;
/// Pages in one document.
pub(crate) const PAGES: usize = 20_000;
/// Bytes in the address of a link.
pub(crate) const ADDRESS_BYTES: usize = 4096;
/// Works cited in one document, counting each time.
pub(crate) const CITATIONS: usize = 20_000;
/// Columns in one table.
pub(crate) const COLUMNS: usize = 256;
/// Bytes in a setting that is printed again and again, such as `note-call`.
pub(crate) const TEMPLATE_BYTES: usize = 200;
/// Bytes of memory that the pages of one document are reckoned to take.
pub(crate) const LAYOUT_BYTES: usize = 1400 << 20;
