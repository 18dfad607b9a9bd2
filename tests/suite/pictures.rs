//! Pictures of every kind, judged by what the PDF shows.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, Rgb, RgbImage};

use crate::support::*;

const RED: [u8; 3] = [220, 0, 0];

/// Blue, with a red top left quarter.
fn flag() -> DynamicImage {
    RgbImage::from_fn(96, 48, |x, y| Rgb(if x < 48 && y < 24 { RED } else { [0, 0, 220] })).into()
}

fn encoded(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// The picture's mark, the colours of its quarters in reading order, and the PDF.
fn shown(bytes: &[u8]) -> (Mark, [[u8; 3]; 4], Vec<u8>) {
    let scratch = Scratch::with(&[("a.mess", "[ image picture.bin ]\n[ image copy.bin ]")]);
    scratch.write("picture.bin", bytes);
    scratch.write("copy.bin", bytes);
    let typeset = scratch.job("a.mess").set("paper", "3x6in").set("margin", "30pt").strict(true).typeset().unwrap();
    let (mark, pdf) = (pages_of(&typeset)[0].of_kind("picture").remove(0), typeset.pdf().unwrap());
    let page = image::load_from_memory(&messpress::Pdf::new(pdf.clone()).unwrap().render(0, 72.0).unwrap().to_png())
        .unwrap()
        .into_rgb8();
    let at = |(x, y): (f64, f64)| page.get_pixel((mark.x + mark.width * x) as u32, (mark.y + mark.height * y) as u32).0;
    (mark.clone(), [(0.25, 0.25), (0.75, 0.25), (0.25, 0.75), (0.75, 0.75)].map(at), pdf)
}

fn red_quarter(colors: [[u8; 3]; 4]) -> Vec<usize> {
    (0..4).filter(|quarter| colors[*quarter][0] > 180 && colors[*quarter][2] < 60).collect()
}

fn count(haystack: &[u8], needle: &[u8]) -> usize {
    haystack.windows(needle.len()).filter(|window| *window == needle).count()
}

#[test]
fn every_format_is_known_by_its_content_and_stored_once() {
    for format in
        [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Gif, ImageFormat::WebP, ImageFormat::Bmp, ImageFormat::Tiff]
    {
        let (mark, colors, pdf) = shown(&encoded(&flag(), format));
        assert_eq!(
            (mark.width / mark.height, red_quarter(colors), count(&pdf, b"/Subtype/Image")),
            (2.0, vec![0], 1),
            "{format:?}"
        );
    }
}

#[test]
fn all_eight_orientations_are_turned_upright_with_the_jpeg_untouched() {
    let jpeg = encoded(&flag(), ImageFormat::Jpeg);
    for (orientation, quarter) in (1..=8).zip([0, 1, 3, 2, 0, 1, 3, 2]) {
        let exif =
            [&b"\xFF\xE1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[orientation], &[0; 6]]
                .concat();
        let file = [&jpeg[..2], &exif, &jpeg[2..]].concat();
        let (mark, colors, pdf) = shown(&file);
        let size = if orientation < 5 { (72.0, 36.0) } else { (36.0, 72.0) };
        assert_eq!(
            ((mark.width, mark.height), red_quarter(colors), count(&pdf, &file)),
            (size, vec![quarter], 1),
            "orientation {orientation}"
        );
    }
}

#[test]
fn a_stated_resolution_sets_the_size() {
    let mut jpeg = encoded(&flag(), ImageFormat::Jpeg);
    jpeg[13..18].copy_from_slice(&[1, 0, 192, 0, 192]);
    assert_eq!(shown(&jpeg).0.width, 36.0);
}

#[test]
fn alpha_grey_and_sixteen_bits_are_kept() {
    let mut clear = flag().into_rgba16();
    clear.pixels_mut().filter(|pixel| pixel[0] == 0).for_each(|pixel| pixel[3] = 0);
    let (_, colors, pdf) = shown(&encoded(&clear.into(), ImageFormat::Png));
    assert_eq!((colors[0], colors[3], count(&pdf, b"/BitsPerComponent 16") > 0), (RED, [255; 3], true));
    let grey = flag().into_luma8();
    assert_eq!(shown(&encoded(&grey.clone().into(), ImageFormat::Png)).1[0], [grey.get_pixel(0, 0)[0]; 3]);
}

#[test]
fn svg_stays_vectors_and_says_what_it_cannot_draw() {
    let svg = |inside: &str| {
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="96" height="48"><rect width="48" height="24" fill="red"/>{inside}</svg>"#
        )
    };
    let (mark, colors, pdf) = shown(svg(r#"<text y="47" font-size="5">text</text>"#).as_bytes());
    assert_eq!((mark.width, red_quarter(colors), count(&pdf, b"/Subtype/Image")), (72.0, vec![0], 0));
    let scratch = Scratch::with(&[("a.mess", "[ image a.svg ]"), ("a.svg", &svg("<foreignObject/>"))]);
    assert_has(
        messages(scratch.job("a.mess").typeset().unwrap().diagnostics()),
        "its `<foreignObject>` cannot be drawn",
    );
}

#[test]
fn sizes_are_as_specified_and_never_past_the_page() {
    let sizes = |parameters: &str| {
        markless(&format!("[ image chart.svg{parameters} ]"))[0]
            .of_kind("picture")
            .iter()
            .map(|mark| (mark.width, mark.height))
            .next()
            .unwrap()
    };
    assert_eq!(
        ["", ", width 50%", ", height 2em", ", width 40px, height 80px", ", width 900%"].map(sizes),
        [(180.0, 120.0), (150.0, 100.0), (33.0, 22.0), (30.0, 60.0), (300.0, 200.0)]
    );
}

#[test]
fn a_damaged_missing_or_remote_picture_becomes_a_link_with_a_warning() {
    let scratch = Scratch::with(&[(
        "a.mess",
        "[ image cut.png ]\n[ image cut.jpg ]\n[ image absent.png, description Gone ]\n[ image https://example.org/a.png ]",
    )]);
    for (name, format) in [("cut.png", ImageFormat::Png), ("cut.jpg", ImageFormat::Jpeg)] {
        let whole = encoded(&flag(), format);
        scratch.write(name, &whole[..whole.len() - 40]);
    }
    let typeset = scratch.job("a.mess").typeset().unwrap();
    assert_eq!(pages_of(&typeset)[0].text("text"), "cut.png\ncut.jpg\nGone\nhttps://example.org/a.png");
    assert_eq!(messages(typeset.diagnostics()).matches("is set as a link").count(), 4);
}

#[test]
fn too_many_pixels_are_refused_before_they_are_decoded() {
    let mut gif = encoded(&flag(), ImageFormat::Gif);
    gif[6..10].copy_from_slice(&[0, 100, 0, 100]);
    let scratch = Scratch::with(&[("a.mess", "[ image big.gif ]")]);
    scratch.write("big.gif", gif);
    assert_has(scratch.job("a.mess").typeset().unwrap_err().to_string(), "limit of 100 million pixels");
}

#[test]
fn tiffs_with_a_palette_or_four_inks_keep_their_colours() {
    use tiff::encoder::{TiffEncoder, colortype};
    let is_red: Vec<u8> = flag().into_rgb8().pixels().map(|pixel| u8::from(pixel.0 == RED)).collect();
    let (mut indexed, mut inked) = (Cursor::new(Vec::new()), Cursor::new(Vec::new()));
    let mut file = TiffEncoder::new(&mut indexed).unwrap();
    let mut picture = file.new_image::<colortype::Gray8>(96, 48).unwrap();
    let map: Vec<u16> = (0..768).map(|entry| if entry == 1 { u16::MAX } else { 0 }).collect();
    picture.encoder().write_tag(tiff::tags::Tag::PhotometricInterpretation, 3u16).unwrap();
    picture.encoder().write_tag(tiff::tags::Tag::ColorMap, &map[..]).unwrap();
    picture.write_data(&is_red).unwrap();
    assert_eq!(red_quarter(shown(indexed.get_ref()).1), [0]);
    let inks: Vec<u8> = is_red.iter().flat_map(|red| [0, red * 255, red * 255, 0]).collect();
    TiffEncoder::new(&mut inked).unwrap().write_image::<colortype::CMYK8>(96, 48, &inks).unwrap();
    let (_, colors, pdf) = shown(inked.get_ref());
    assert_eq!((red_quarter(colors), count(&pdf, b"/DeviceCMYK")), (vec![0], 1));
}

#[test]
fn an_svg_has_its_gradients_patterns_masks_clips_and_blends_on_screen_and_for_print() {
    const WHITE: [u8; 3] = [255; 3];
    let (red, blue, green) = ([255, 0, 0], [0, 0, 255], [0, 128, 0]);
    let expected = [
        ("gradient", (10, 50), red),
        ("gradient", (90, 50), blue),
        ("fade", (150, 50), green),
        ("fade", (104, 4), WHITE),
        ("pattern", (262, 70), [20; 3]),
        ("pattern", (287, 70), WHITE),
        ("mask", (350, 50), WHITE),
        ("mask", (310, 10), blue),
        ("clip", (50, 150), red),
        ("clip", (8, 108), WHITE),
        ("clip of two", (180, 180), red),
        ("clip of two", (180, 120), WHITE),
        ("opacity", (250, 150), [127, 127, 255]),
        ("dash", (320, 175), green),
        ("dash", (350, 175), WHITE),
        ("blend", (250, 250), [0, 255, 0]),
        ("inner drawing", (325, 225), red),
    ];
    let scratch = Scratch::with(&[("a.mess", "[ image a.svg ]"), ("a.svg", include_str!("../pictures/effects.svg"))]);
    for print in ["false", "true"] {
        let typeset = scratch.job("a.mess").set("print", print).strict(true).typeset().unwrap();
        let mark = pages_of(&typeset)[0].of_kind("picture").remove(0);
        let drawn = messpress::Pdf::new(typeset.pdf().unwrap()).unwrap().render(0, 72.0).unwrap();
        let page = image::load_from_memory(&drawn.to_png()).unwrap().into_rgb8();
        for (what, (x, y), color) in expected {
            let found = page.get_pixel((mark.x + f64::from(x) * 0.75) as u32, (mark.y + f64::from(y) * 0.75) as u32).0;
            assert!(found.iter().zip(color).all(|(a, b)| a.abs_diff(b) < 25), "{what}, print {print}: {found:?}");
        }
    }
}

#[test]
fn a_jpeg_in_an_svg_is_turned_upright_and_left_untouched() {
    use base64::Engine;
    let jpeg = encoded(&flag(), ImageFormat::Jpeg);
    let exif = b"\xFF\xE1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let file = [&jpeg[..2], exif, &jpeg[2..]].concat();
    let data = base64::engine::general_purpose::STANDARD.encode(&file);
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="48" height="96"><image href="data:image/jpeg;base64,{data}"/></svg>"#
    );
    let (_, colors, pdf) = shown(svg.as_bytes());
    assert_eq!((red_quarter(colors), colors[3][2] > 180, count(&pdf, &file)), (vec![1], true, 1));
}

/// A TIFF of 16 by 16 equal pixels, with any further tags.
fn tiff_of<C: tiff::encoder::colortype::ColorType>(pixel: [C::Inner; 4], extra: Option<u16>) -> Vec<u8>
where
    C::Inner: Copy,
    [C::Inner]: tiff::encoder::TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = tiff::encoder::TiffEncoder::new(&mut bytes).unwrap();
    let mut image = encoder.new_image::<C>(16, 16).unwrap();
    extra.into_iter().for_each(|kind| image.encoder().write_tag(tiff::tags::Tag::ExtraSamples, kind).unwrap());
    image.write_data(&pixel.repeat(256)).unwrap();
    bytes.into_inner()
}

#[test]
fn a_tiff_keeps_sixteen_bits_of_ink_and_has_premultiplied_alpha_undone() {
    let (.., pdf) = shown(&tiff_of::<tiff::encoder::colortype::CMYK16>([0, 9000, 0, 500], None));
    assert_eq!((count(&pdf, b"/DeviceCMYK"), count(&pdf, b"/BitsPerComponent 16") > 0), (1, true));
    let (_, colors, _) = shown(&tiff_of::<tiff::encoder::colortype::RGBA8>([0, 0, 64, 64], Some(1)));
    assert!(colors[0][2] > 250 && colors[0][0].abs_diff(191) < 4, "{colors:?}");
}

#[test]
fn a_fonts_embedding_bits_hold_for_pictures_too() {
    let with_bits = |bits: u16, text: &str, standard: Option<&str>| {
        let mut font = std::fs::read(in_project("fonts/SourceSans3-Regular.otf")).unwrap();
        let entry = font.windows(4).position(|tag| tag == b"OS/2").unwrap();
        let table = u32::from_be_bytes(font[entry + 8..entry + 12].try_into().unwrap()) as usize;
        font[table + 8..table + 10].copy_from_slice(&bits.to_be_bytes());
        let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><text y="20" font-family="sans-serif">Quay</text></svg>"#;
        let scratch = Scratch::with(&[("a.mess", text), ("a.svg", svg)]);
        scratch.write("own.otf", font);
        let job = scratch.job("a.mess").font_path(scratch.path("own.otf"));
        standard.into_iter().fold(job, |job, standard| job.set("pdf-standard", standard)).typeset()
    };
    let (words, picture) = ("! set font sans-serif\nQuay", "[ image a.svg ]");
    let fonts = |bits: u16| {
        let pdf = lopdf::Document::load_mem(&with_bits(bits, picture, Some("a-2b")).unwrap().pdf().unwrap()).unwrap();
        format!("{:?}", pdf.objects.values().filter_map(|object| object.as_dict().ok()).collect::<Vec<_>>())
    };
    assert_has(fonts(0), "SourceSans3");
    for barred in [0x2, 0x200] {
        let refusal = with_bits(barred, words, Some("a-2b")).unwrap_err().to_string();
        assert_has(refusal, "leave to embed the font `Source Sans 3`");
        assert_has(messages(with_bits(barred, words, None).unwrap().diagnostics()), "forbids embedding");
        assert!(!fonts(barred).contains("SourceSans3"), "in a picture its letters become shapes");
    }
    let size = |bits: u16| with_bits(bits, picture, None).unwrap().pdf().unwrap().len();
    assert!(size(0x100) > size(0) * 5, "a font that may not be subset goes in whole");
}

/// The page of a drawing that is 300 by 100 points, at its top left, and the messages.
fn drawn(svg: &[u8]) -> (RgbImage, String) {
    let scratch = Scratch::with(&[("a.mess", "[ image a.svg ]")]);
    scratch.write("a.svg", svg);
    let job = scratch.job("a.mess").font_path(in_project("tests/pictures/Widening.ttf"));
    let typeset = job.set("paper", "400x300pt").set("margin", "50pt").typeset().unwrap();
    let mark = pages_of(&typeset)[0].of_kind("picture").remove(0);
    let png = messpress::Pdf::new(typeset.pdf().unwrap()).unwrap().render(0, 72.0).unwrap().to_png();
    let page = image::load_from_memory(&png).unwrap().crop_imm(mark.x.round() as u32, mark.y as u32, 300, 100);
    (page.into_rgb8(), messages(typeset.diagnostics()))
}

fn lettered(attributes: &str, text: &str) -> String {
    let root = r#"<svg xmlns="http://www.w3.org/2000/svg" width="300pt" height="100pt" viewBox="0 0 300 100">"#;
    format!(r#"{root}<text y="60" font-size="50" {attributes}>{text}</text></svg>"#)
}

#[test]
fn svg_text_in_a_variable_font_is_spaced_at_the_weight_that_is_printed() {
    // The widths of the first bar, the gap and the second bar.
    let stripes = |attributes: &str, text: &str| {
        let (page, messages) = drawn(lettered(&format!(r#"font-family="Widening" {attributes}"#), text).as_bytes());
        let row: Vec<bool> = (0..300).map(|x| page.get_pixel(x, 50)[0] < 128).collect();
        (row.chunk_by(|a, b| a == b).map(<[bool]>::len).take(3).collect::<Vec<usize>>(), messages)
    };
    for (attributes, width) in [("", 20), (r#"font-weight="bold""#, 35), (r#"style="font-weight:300""#, 20)] {
        assert_eq!(stripes(attributes, "ll"), (vec![width; 3], String::new()), "{attributes}");
    }
    assert_eq!(stripes("", r#"<tspan font-weight="900">l</tspan>l"#).0, [35, 35, 20]);
    assert_eq!(stripes(r#"style="font-variation-settings:normal""#, "ll"), (vec![20; 3], String::new()));
    let (widths, messages) = stripes(r#"style="font-variation-settings:'wght' 250""#, "ll");
    assert_eq!(widths, [20; 3]);
    assert_has(messages, "`font-variation-settings` are not followed");
}

#[test]
fn an_svg_is_read_in_the_encoding_that_it_states_or_with_a_warning() {
    let svg = lettered("", "Паром придёт утром");
    let declared = |name: &str| format!("<?xml version='1.0' encoding='{name}'?>{svg}");
    let cyrillic = |text: &str| encoding_rs::WINDOWS_1251.encode(text).0.into_owned();
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let right = drawn(svg.as_bytes());
    assert!(right.1.is_empty() && right != drawn(lettered("", "").as_bytes()));
    let stated = [
        encoding_rs::KOI8_R.encode(&declared("koi8-r")).0.into_owned(),
        cyrillic(&declared("windows-1251")),
        wide(&format!("\u{FEFF}{svg}")),
        wide(&declared("UTF-16")),
        declared("UTF-16").into_bytes(),
        format!("\u{FEFF}{}", declared("ISO-8859-1")).into_bytes(),
    ];
    for (index, bytes) in stated.iter().enumerate() {
        assert!(drawn(bytes) == right, "file {index}");
    }
    for bytes in [cyrillic(&svg), cyrillic(&declared("UTF-8"))] {
        let (page, messages) = drawn(&bytes);
        assert!(page == right.0);
        assert_has(messages, "a.mess:1:1: warning: in the picture `a.svg`, the text is not UTF-8");
    }
}

#[test]
fn pictures_past_what_memory_keeps_reach_the_file_whole() {
    let scratch = Scratch::with(&[("a.mess", "[ image 0.jpg ]\n[ image 1.jpg ]\n[ image 2.jpg ]")]);
    // A JPEG is embedded as it is, with whatever follows its end.
    let files = [0, 1, 2].map(|number| [encoded(&flag(), ImageFormat::Jpeg), vec![number; 5 << 20]].concat());
    files.iter().enumerate().for_each(|(number, bytes)| scratch.write(&format!("{number}.jpg"), bytes));
    let (typeset, folder) = (scratch.job("a.mess").strict(true).typeset().unwrap(), tempfile::tempdir().unwrap());
    typeset.write_pdf(folder.path().join("a.pdf")).unwrap();
    let pdf = std::fs::read(folder.path().join("a.pdf")).unwrap();
    assert!(pdf == typeset.pdf().unwrap());
    let document = lopdf::Document::load_mem(&pdf).unwrap();
    let streams = || document.objects.values().filter_map(|object| object.as_stream().ok());
    assert!(files.iter().all(|file| streams().any(|stream| stream.content == *file)));
    assert!(streams().all(|stream| !stream.dict.has(b"Withheld")));
}
