//! Pages as pixels. They are drawn from the PDF itself, so they show what its readers will see.

use std::io;

use hayro::hayro_interpret::InterpreterSettings;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use image::ImageEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};

use crate::source::limits;

/// Any PDF, opened for drawing.
pub struct Pdf(pub(super) hayro::hayro_syntax::Pdf);

/// A drawn page.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// Red, green and blue, row by row.
    pub(crate) samples: Vec<u8>,
}

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

impl Pdf {
    /// Opens the bytes of a PDF file. It fails if they are damaged or encrypted.
    pub fn new(bytes: Vec<u8>) -> io::Result<Pdf> {
        let open = std::panic::catch_unwind(|| hayro::hayro_syntax::Pdf::new(bytes).ok());
        open.ok().flatten().map(Pdf).ok_or_else(|| invalid("it is damaged, encrypted or not a PDF"))
    }

    /// The number of pages.
    pub fn page_count(&self) -> usize {
        self.0.pages().len()
    }

    /// Draws the page at `index`, counted from 0, on white. It fails if there is no such page, or if the
    /// picture would be too large.
    pub fn render(&self, index: usize, dpi: f32) -> io::Result<Image> {
        let page = self.0.pages().get(index).ok_or_else(|| invalid(format!("there is no page {}", index + 1)))?;
        let (width, height) = page.render_dimensions();
        // Rounded up, as other renderers do.
        let [columns, rows] = [width, height].map(|side| (side * dpi / 72.0 - 0.001).ceil());
        let is_sound = |side: f32| (1.0..=f32::from(i16::MAX)).contains(&side);
        if !is_sound(columns) || !is_sound(rows) || (columns * rows) as u64 > limits::PICTURE_PIXELS {
            return Err(invalid(format!(
                "at {dpi} dpi page {} would be {columns} by {rows} pixels, outside the limits",
                index + 1
            )));
        }
        let size =
            PixmapSettings { x_scale: (columns + 0.01) / width, y_scale: (rows + 0.01) / height, bg_color: WHITE };
        let settings = RenderSettings { hinting: false, ..RenderSettings::default() };
        let draw = std::panic::AssertUnwindSafe(|| {
            hayro::render(page, &RenderCache::new(), &InterpreterSettings::default(), &settings, &size)
        });
        let pixmap = std::panic::catch_unwind(draw).map_err(|_| invalid(format!("page {} is damaged", index + 1)))?;
        let samples = pixmap.data().iter().flat_map(|pixel| [pixel.r, pixel.g, pixel.b]).collect();
        Ok(Image { width: pixmap.width().into(), height: pixmap.height().into(), samples })
    }
}

impl Image {
    /// The picture as a PNG file.
    pub fn to_png(&self) -> Vec<u8> {
        let mut png = Vec::new();
        let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Adaptive);
        encoder
            .write_image(&self.samples, self.width, self.height, image::ExtendedColorType::Rgb8)
            .expect("the samples fill the picture");
        png
    }
}
