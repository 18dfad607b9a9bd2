//! Pictures of pixels, brought into a form that a PDF can hold without loss.

use std::io::Cursor;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::compress::PlaneCompressor;
use super::stash::{Samples, Stash};
use super::tiff::Alpha;
use super::{Content, Fault, PIXEL, Picture, digest, fingerprint, jpeg, planes, png, resolution, tiff};
use crate::source::limits;
use crate::style::Length;

#[derive(Debug)]
pub(crate) struct Raster {
    /// As stored, before `orientation`.
    pub columns: u32,
    pub rows: u32,
    /// The EXIF value, 1 to 8.
    pub orientation: u8,
    pub color: ColorSpace,
    pub bits: u8,
    pub profile: Option<Vec<u8>>,
    /// Whether it came with a profile that is damaged, or that a PDF cannot hold.
    pub has_lost_profile: bool,
    pub coding: Coding,
    pub data: Samples,
    /// One sample a pixel, coded as [`Coding::Png`].
    pub alpha: Option<Samples>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum ColorSpace {
    Gray,
    Rgb,
    /// Adobe's programs store the inks `inverted`.
    Cmyk {
        inverted: bool,
    },
    /// Red, green and blue for each index.
    Palette(Vec<u8>),
}

impl ColorSpace {
    /// The components that a colour profile for it must have.
    pub fn components(&self) -> u8 {
        match self {
            ColorSpace::Gray => 1,
            ColorSpace::Rgb | ColorSpace::Palette(_) => 3,
            ColorSpace::Cmyk { .. } => 4,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    /// The JPEG file itself.
    Jpeg,
    /// Filtered rows, deflated.
    Png,
}

/// What decoding may still use in one build.
#[derive(Default)]
pub(crate) struct Budget {
    pixels: AtomicU64,
    /// Held while a very large picture is in memory, so that there is only one.
    large: Mutex<()>,
    stash: Stash,
}

const MOST_DECODED_BYTES: u64 = 512 << 20;

impl Budget {
    fn spend(&self, pixels: u64) -> Result<(), Fault> {
        if self.pixels.fetch_add(pixels, Ordering::Relaxed) + pixels <= limits::TOTAL_PIXELS {
            return Ok(());
        }
        let reason =
            format!("the pictures together pass the limit of {} million pixels", limits::TOTAL_PIXELS / 1_000_000);
        Err(Fault::Refused { reason, hint: None })
    }
}

impl Picture {
    /// Reads a picture of any raster format, which its content tells.
    pub(super) fn raster(bytes: &[u8], budget: &Budget) -> Result<Picture, Fault> {
        let format = image::guess_format(bytes).ok().filter(|format| format.reading_enabled());
        let format = format
            .ok_or_else(|| Fault::Unusable("it is not a PNG, JPEG, GIF, WebP, BMP, TIFF or SVG picture".into()))?;
        let (mut raster, exif) = match Raster::read(bytes, format, budget) {
            Err(Fault::Unusable(_))
                if let Some((image, orientation)) =
                    (format == ImageFormat::Tiff).then(|| tiff::rare(bytes)).flatten() =>
            {
                let mut raster = Raster::empty(image.width(), image.height(), orientation);
                budget.spend(u64::from(raster.columns) * u64::from(raster.rows))?;
                raster.encode(image, tiff::alpha(bytes));
                raster.take_profile(tiff::profile(bytes));
                (raster, None)
            }
            other => other?,
        };
        raster.alpha.iter_mut().chain([&mut raster.data]).for_each(|samples| budget.stash.keep(samples));
        let pixel = |per_inch: f64| Length::points(72.0 / per_inch);
        let (across, down) =
            resolution::stated(bytes, format, exif).map_or((PIXEL, PIXEL), |(x, y)| (pixel(x), pixel(y)));
        let (width, height) = (across * raster.columns.into(), down * raster.rows.into());
        let (width, height) = raster.upright((width, height));
        let fingerprint = fingerprint::of_raster(bytes, raster.orientation);
        Ok(Picture {
            width,
            height,
            pixel: across,
            digest: digest(bytes),
            fingerprint,
            content: Content::Raster(raster),
        })
    }
}

/// Whether an ICC profile has its header, a white point, and all its tags within its length.
pub(crate) fn is_sound_profile(profile: &[u8]) -> bool {
    let number = |at: usize| profile.get(at..)?.first_chunk().map(|bytes| u32::from_be_bytes(*bytes) as usize);
    let (Some(size), Some(count @ 1..=100)) = (number(0), number(128)) else { return false };
    let tags = || (0..count).map(|tag| 132 + tag * 12);
    let is_inside =
        |at: usize| number(at + 4).zip(number(at + 8)).is_some_and(|(offset, length)| offset + length <= size);
    size <= profile.len()
        && &profile[36..40] == b"acsp"
        && tags().all(is_inside)
        && tags().any(|at| profile[at..].starts_with(b"wtpt"))
}

fn too_large(subject: &str) -> Fault {
    let (pixels, bytes) = (limits::PICTURE_PIXELS / 1_000_000, MOST_DECODED_BYTES >> 20);
    let reason = format!("{subject} passes the limit of {pixels} million pixels or {bytes} MiB");
    Fault::Refused { reason, hint: Some("scale it down".into()) }
}

fn fault(error: image::ImageError) -> Fault {
    match error {
        image::ImageError::Limits(_) => too_large("it"),
        other => Fault::Unusable(format!("it is damaged or of a rare kind: {}", other.to_string().trim())),
    }
}

impl Raster {
    fn empty(columns: u32, rows: u32, orientation: u8) -> Raster {
        let (color, coding) = (ColorSpace::Gray, Coding::Png);
        Raster {
            columns,
            rows,
            orientation,
            color,
            bits: 8,
            profile: None,
            has_lost_profile: false,
            coding,
            data: Samples::InMemory(Vec::new()),
            alpha: None,
        }
    }

    /// The picture, and any EXIF data in its file.
    fn read(bytes: &[u8], format: ImageFormat, budget: &Budget) -> Result<(Raster, Option<Vec<u8>>), Fault> {
        let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
        let mut bounds = image::Limits::default();
        bounds.max_alloc = Some(MOST_DECODED_BYTES);
        reader.limits(bounds);
        let mut decoder = reader.into_decoder().map_err(fault)?;
        let (columns, rows) = decoder.dimensions();
        let pixels = u64::from(columns) * u64::from(rows);
        if pixels == 0 {
            return Err(Fault::Unusable("it has no pixels".into()));
        }
        if pixels > limits::PICTURE_PIXELS || decoder.total_bytes() > MOST_DECODED_BYTES {
            return Err(too_large(&format!("at {columns} by {rows} pixels it")));
        }
        let mut raster = Raster::empty(columns, rows, decoder.orientation().map_or(1, Orientation::to_exif));
        let is_tiff = format == ImageFormat::Tiff;
        // The image crate bounds the tags of a TIFF by the size of its pixels, which loses the profile of a small one.
        let profile = if is_tiff { tiff::profile(bytes) } else { decoder.icc_profile().ok().flatten() };
        let exif = decoder.exif_metadata().ok().flatten();
        if format == ImageFormat::Jpeg {
            (raster.color, raster.coding) = (jpeg::color_space(bytes)?, Coding::Jpeg);
            raster.data = Samples::InMemory(bytes.to_vec());
        } else {
            budget.spend(pixels)?;
            let _alone = (decoder.total_bytes() > 64 << 20).then(|| budget.large.lock());
            if let Some((inks, bits)) = is_tiff.then(|| tiff::inks(bytes)).flatten() {
                let stride = 4 * usize::from(bits / 8);
                (raster.color, raster.bits) = (ColorSpace::Cmyk { inverted: false }, bits);
                raster.data = raster.plane(&inks, stride, 0..stride);
            } else if format != ImageFormat::Png || raster.part_png(bytes).is_none() {
                // Even a PNG that will be copied is decoded, to be sure that it is whole.
                let image = DynamicImage::from_decoder(decoder).map_err(fault)?;
                if format != ImageFormat::Png || image.has_alpha() || raster.copy_png(bytes).is_none() {
                    raster.encode(image, if is_tiff { tiff::alpha(bytes) } else { Alpha::Straight });
                }
            }
        }
        raster.take_profile(profile);
        Ok((raster, exif))
    }

    /// A stored width and height, as they are once the picture is turned upright.
    pub(super) fn upright<T>(&self, (width, height): (T, T)) -> (T, T) {
        if self.orientation >= 5 { (height, width) } else { (width, height) }
    }

    /// Keeps `profile` if it is sound, of a version and class that the PDF standards allow, and for these colours.
    fn take_profile(&mut self, mut profile: Option<Vec<u8>>) {
        let is_fit = |profile: &[u8]| {
            is_sound_profile(profile)
                && matches!((profile[8], &profile[12..16]), (2..=4, b"scnr" | b"mntr" | b"prtr" | b"spac"))
        };
        self.has_lost_profile = profile.take_if(|profile| !is_fit(profile)).is_some();
        // A grey picture often carries its maker's RGB profile, which cannot apply to it.
        let space = [&b"GRAY"[..], b"", b"RGB ", b"CMYK"][usize::from(self.color.components()) - 1];
        self.profile = profile.filter(|profile| &profile[16..20] == space);
    }

    /// A PDF reads the compressed rows of a plain PNG as they are.
    fn copy_png(&mut self, bytes: &[u8]) -> Option<()> {
        let chunk = |name: &[u8]| png::chunks(bytes).find(|(kind, _)| *kind == name).map(|(_, content)| content);
        let &[.., bits, color, _, _, 0] = chunk(b"IHDR")? else { return None };
        self.color = match color {
            0 => ColorSpace::Gray,
            2 => ColorSpace::Rgb,
            3 => ColorSpace::Palette(chunk(b"PLTE").filter(|palette| (3..=768).contains(&palette.len()))?.to_vec()),
            _ => return None,
        };
        self.bits = bits;
        self.data = Samples::InMemory(png::rows(bytes));
        Some(())
    }

    /// Those of a PNG with alpha need only be parted, which takes a fraction of the time and memory of decoding them.
    fn part_png(&mut self, bytes: &[u8]) -> Option<()> {
        let (_, &[.., bits @ (8 | 16), kind, _, _, 0]) = png::chunks(bytes).next()? else { return None };
        let color = match kind {
            4 => ColorSpace::Gray,
            6 => ColorSpace::Rgb,
            _ => return None,
        };
        let (columns, rows, alpha) = (self.columns as usize, self.rows as usize, usize::from(bits / 8));
        let layout = png::Layout { columns, rows, color: alpha * usize::from(color.components()), alpha };
        let planes = png::part(&png::rows(bytes), layout)?;
        (self.color, self.bits) = (color, bits);
        (self.data, self.alpha) = (Samples::InMemory(planes.color), planes.alpha.map(Samples::InMemory));
        Some(())
    }

    fn encode(&mut self, image: DynamicImage, alpha: Alpha) {
        let image = match image {
            DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_) => image.into_rgba16().into(),
            other => other,
        };
        let kind = image.color();
        let stride = usize::from(kind.bytes_per_pixel());
        let sample = stride / usize::from(kind.channel_count());
        let mut samples = image.into_bytes();
        if sample == 2 && cfg!(target_endian = "little") {
            samples.chunks_exact_mut(2).for_each(<[u8]>::reverse);
        }
        let colors = if kind.has_color() { 3 * sample } else { sample };
        if alpha == Alpha::Premultiplied && kind.has_alpha() {
            samples.chunks_exact_mut(stride).for_each(|pixel| tiff::divide_by_alpha(pixel, sample));
        }
        self.color = if kind.has_color() { ColorSpace::Rgb } else { ColorSpace::Gray };
        self.bits = 8 * sample as u8;
        self.data = self.plane(&samples, stride, 0..colors);
        if kind.has_alpha() && !planes::is_opaque(&samples, stride, colors) {
            self.alpha = Some(self.plane(&samples, stride, colors..stride));
        }
    }

    /// The bytes `part` of every pixel, coded as [`Coding::Png`].
    fn plane(&self, samples: &[u8], stride: usize, part: std::ops::Range<usize>) -> Samples {
        let mut plane = PlaneCompressor::new();
        planes::filter(samples, self.columns as usize, stride, part, |row| plane.add(row));
        Samples::InMemory(plane.finish())
    }
}
