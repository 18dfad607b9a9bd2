//! What of a picture's file bears on its look. Snapshots store digests of these, so they must never change.

use usvg::roxmltree;

use super::digest;

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The chunks that give pixels and colours. Size and orientation are compared apart.
const PNG_CHUNKS: [&[u8]; 8] = [b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"iCCP", b"sRGB", b"gAMA", b"cHRM"];
/// The markers of JPEG segments that hold EXIF and XMP, Photoshop's data, and comments.
const JPEG_METADATA: [u8; 3] = [0xE1, 0xED, 0xFE];
const JPEG_SCAN: u8 = 0xDA;

/// A digest of a raster file without its metadata.
pub(super) fn of_raster(bytes: &[u8], orientation: u8) -> String {
    let kept = png_data(bytes).or_else(|| jpeg_data(bytes));
    digest(format!("{} {orientation}", digest(kept.as_deref().unwrap_or(bytes))).as_bytes())
}

fn png_data(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut rest, mut kept) = (bytes.strip_prefix(PNG_SIGNATURE)?, Vec::new());
    loop {
        let (length, after) = rest.split_first_chunk::<4>()?;
        let (name, after) = after.split_first_chunk::<4>()?;
        if name == b"IEND" {
            return Some(kept);
        }
        let (data, after) = after.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        if PNG_CHUNKS.contains(&&name[..]) {
            kept.extend_from_slice(data);
        }
        let (_checksum, after) = after.split_first_chunk::<4>()?;
        rest = after;
    }
}

fn jpeg_data(bytes: &[u8]) -> Option<Vec<u8>> {
    let (mut rest, mut kept) = (bytes.strip_prefix(b"\xFF\xD8")?, Vec::new());
    loop {
        let &[0xFF, marker, high, low, ..] = rest else { return None };
        if marker == JPEG_SCAN {
            return Some([&kept, rest].concat());
        }
        let (segment, after) = rest.split_at_checked(2 + usize::from(u16::from_be_bytes([high, low])))?;
        if !JPEG_METADATA.contains(&marker) {
            kept.extend_from_slice(segment);
        }
        rest = after;
    }
}

/// A digest of the elements and text of an SVG file, without comments, indentation or the kind of its line ends.
pub(super) fn of_svg(xml: &roxmltree::Document<'_>) -> String {
    let (mut kept, mut open) = (String::new(), None);
    for node in xml.descendants() {
        let depth = node.ancestors().count();
        if node.is_element() {
            kept += &format!("\0{depth} {}", node.tag_name().name());
            kept.extend(node.attributes().map(|attribute| format!("\0{}={}", attribute.name(), attribute.value())));
            open = None;
        } else if let Some(text) = node.text().filter(|_| node.is_text())
            && (!text.trim().is_empty() || node.ancestors().any(|above| above.tag_name().name() == "text"))
        {
            // A comment cuts text in two.
            if open.replace(depth) != Some(depth) {
                kept += &format!("\0{depth}>");
            }
            kept += &text.replace("\r\n", "\n");
        }
    }
    digest(kept.as_bytes())
}
