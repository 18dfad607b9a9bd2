//! Comparing any two PDFs by how they look.

use std::io;

use rayon::prelude::*;

use super::compare::{Evidence, PixelPage};
use super::{Change, ChangeKind, Comparison, pdf_words};
use crate::write::{Image, Pdf};

const DPI: f32 = 96.0;

impl Image {
    fn pixel(&self, x: i64, y: i64) -> [u8; 3] {
        let is_inside = (0..self.width.into()).contains(&x) && (0..self.height.into()).contains(&y);
        let at = (y * i64::from(self.width) + x) as usize * 3;
        if is_inside { [self.samples[at], self.samples[at + 1], self.samples[at + 2]] } else { [255; 3] }
    }

    /// Whether `color` lies within the range of this picture's colours `tolerance` pixels round a place.
    fn has_near(&self, color: [u8; 3], x: i64, y: i64, tolerance: f64) -> bool {
        let reach = tolerance.ceil() as i64;
        let round =
            || (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |across| self.pixel(x + across, y + down)));
        // A thin stroke changes its darkest grey as it moves between pixels.
        let slack = (tolerance * 255.0).min(64.0) as u8;
        (0..3).all(|channel| {
            round().any(|near| near[channel] <= color[channel].saturating_add(slack))
                && round().any(|near| near[channel].saturating_add(slack) >= color[channel])
        })
    }
}

/// How many pixels differ, and a picture with what went in red and what came in blue.
fn overlay(old: &Image, new: &Image, reach: f64) -> (usize, Image) {
    let (width, height) = (old.width.max(new.width), old.height.max(new.height));
    let (mut count, mut samples) = (0, Vec::with_capacity(width as usize * height as usize * 3));
    for (x, y) in (0..height.into()).flat_map(|y| (0..width.into()).map(move |x| (x, y))) {
        let (was, now) = (old.pixel(x, y), new.pixel(x, y));
        let light = |color: [u8; 3]| color.iter().map(|channel| u32::from(*channel)).sum::<u32>();
        let differs = was != now && !(new.has_near(was, x, y, reach) && old.has_near(now, x, y, reach));
        count += usize::from(differs);
        samples.extend(match differs {
            true if light(was) < light(now) => [215, 30, 40],
            true => [20, 90, 220],
            false => [170 + (light(now) / 9) as u8; 3],
        });
    }
    (count, Image { width, height, samples })
}

impl Comparison<'_> {
    /// Compares two PDFs pixel by pixel, at 96 dpi, and names the words that changed if they look different.
    ///
    /// Moves of at most `tolerance` points are no change. It fails if either file is [damaged](Pdf::damage).
    pub fn of_pdfs(before: &Pdf, after: &Pdf, tolerance: f64) -> io::Result<Comparison<'static>> {
        for (pdf, which) in [(before, "first"), (after, "second")] {
            if let Some(damage) = pdf.damage() {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidData,
                    format!("the {which} PDF is damaged: {damage}"),
                ));
            }
        }
        let reach = (tolerance * f64::from(DPI) / 72.0).min(12.0);
        let page = |index: usize| -> io::Result<Option<(Option<Change>, PixelPage)>> {
            let [old, new] =
                [before, after].map(|pdf| (index < pdf.page_count()).then(|| pdf.render(index, DPI)).transpose());
            let (old, new) = (old?, new?);
            let spread = [&old, &new].map(|image| image.as_ref().map(|_| index));
            let mut pictures = [None, None, None];
            let mut change = None;
            if let (Some(old), Some(new)) = (&old, &new) {
                let Some((count, overlay)) = (old != new).then(|| overlay(old, new, reach)) else { return Ok(None) };
                let description = match (old.width, old.height) == (new.width, new.height) {
                    true if count == 0 => return Ok(None),
                    true => format!("{count} of {} differ", overlay.width * overlay.height),
                    false => "the page has another size".to_owned(),
                };
                change = Some(Change {
                    pages: Some(index + 1..=index + 1),
                    shown: vec![spread],
                    ..Change::general(ChangeKind::Pixels, description)
                });
                pictures[2] = Some(overlay.to_png());
            }
            (pictures[0], pictures[1]) = (old.as_ref().map(Image::to_png), new.as_ref().map(Image::to_png));
            Ok(Some((change, PixelPage { spread, pictures })))
        };
        let pages = (0..before.page_count().max(after.page_count()))
            .into_par_iter()
            .map(page)
            .collect::<io::Result<Vec<_>>>()?;
        let (looks, pages): (Vec<Option<Change>>, Vec<PixelPage>) = pages.into_iter().flatten().unzip();
        let mut changes = if pages.is_empty() { Vec::new() } else { pdf_words::changes(before, after) };
        for change in &mut changes {
            let own = change.pages.as_ref().map(|pages| pages.start() - 1);
            change.shown = pages.iter().map(|page| page.spread).filter(|[_, after]| *after == own).collect();
        }
        let mut looks: Vec<Change> = looks.into_iter().flatten().collect();
        // Where words are named, the pixels follow from them.
        if let [first, .., last] = &mut looks[..]
            && !changes.is_empty()
        {
            first.pages = first.pages.take().zip(last.pages.take()).map(|(first, last)| *first.start()..=*last.end());
            looks[0].description = format!("{} pages look different", looks.len());
            looks.truncate(1);
        }
        changes.extend(looks);
        changes.extend(Change::of_page_count(before.page_count(), after.page_count()));
        Ok(Comparison { changes, evidence: Evidence::Pixels(pages) })
    }
}
