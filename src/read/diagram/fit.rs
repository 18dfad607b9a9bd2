//! Finding the arrangement and the size at which a diagram can be read on the page.
//!
//! A diagram is made for a screen, which scrolls. On paper it is scaled so that its labels are a
//! little smaller than the text, and further if it does not fit. If that leaves the labels too small,
//! it is laid out again in other arrangements, from the least change to the most. The first that is
//! comfortable to read is taken, or else the one with the largest labels.

use std::sync::Arc;

use super::sketch::{Arrangement, Failure, Labels, Notation, Omission};
use super::svg;
use crate::source::{Concern, Problem, Span};

/// A CSS pixel, in points.
pub(super) const PIXEL: f64 = 0.75;
/// The size of labels where there is room, in ems of the text.
const USUAL_SIZE: f64 = 0.85;
/// Labels of this size are worth no change to the author's layout.
const COMFORTABLE_SIZE: f64 = 0.66;
/// Labels under this size, in points, get a warning.
const LEGIBLE_POINTS: f64 = 5.5;
/// Another arrangement must make the labels larger by this factor to be preferred.
const WORTHWHILE_GAIN: f64 = 1.06;
/// The share of the page's height that a diagram may take: the rest is for its caption or heading.
const TALLEST: f64 = 0.9;
/// Mermaid's own limit. Nothing longer could be read on one page.
const SOURCE_BYTES: usize = 50_000;

/// What diagrams need to know of the pages and the type. Lengths are in points.
#[derive(Clone)]
pub(crate) struct PageMetrics {
    /// The text area that the book starts with, and those after a command to turn the page.
    pub area: Room,
    pub upright: Room,
    pub landscape: Room,
    /// How many columns the text starts in, and the space between two.
    pub columns: u8,
    pub gap: f64,
    /// The size of the text.
    pub em: f64,
    pub measurer: Arc<dyn Measurer>,
}

#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub width: f64,
    pub height: f64,
}

/// Measures with the fonts that the diagram will be printed in.
pub(crate) trait Measurer: Send + Sync {
    /// The width of a line of text, in ems.
    fn width(&self, text: &str, label_font: LabelFont) -> f64;

    /// What an SVG picture comes to, unless it is unsound or blank.
    fn measure_svg(&self, svg: &str) -> Option<SvgMetrics>;
}

/// A face of the family `sans-serif`, or else of `monospace`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LabelFont {
    pub monospaced: bool,
    pub bold: bool,
    pub italic: bool,
}

/// Lengths are in pixels from the top left corner of the picture.
pub(crate) struct SvgMetrics {
    /// What holds all of its text, and those of its shapes that lie within the picture.
    pub ink: Bounds,
    /// The size of its ordinary labels, if it has any text.
    pub text_size: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

/// A diagram that is ready for the page.
pub(super) struct Drawing {
    pub svg: String,
    pub description: String,
    /// Its width on the page, and the size of its labels there.
    pub width: f64,
    label_size: f64,
    is_turned: bool,
    /// Whether it is the room's width that keeps it small, and not its height.
    is_wide: bool,
    omission: Option<Omission>,
}

impl Drawing {
    /// What the author should know of how the diagram at `span` came out.
    pub fn remarks(&self, span: Span, metrics: &PageMetrics) -> Vec<Problem> {
        let mut remarks = Vec::from_iter(self.omission.map(|omission| match omission {
            Omission::Icons => Problem::note(Concern::Diagram, span, "icons in a diagram are left out"),
            Omission::Pictures => Problem::warning(Concern::Diagram, span, "pictures in a diagram are left out"),
        }));
        if self.label_size < LEGIBLE_POINTS.min(COMFORTABLE_SIZE * metrics.em) {
            let message = format!("to fit the page, the labels of this diagram shrink to {:.1} pt", self.label_size);
            remarks.push(Problem::warning(Concern::Shrunk, span, message).hint("split it, or use larger paper"));
        }
        if self.is_turned {
            let message = "this diagram runs in another direction than it was written, so that its labels can be read";
            remarks.push(Problem::note(Concern::Diagram, span, message));
        }
        remarks
    }
}

pub(super) fn draw(notation: Notation, source: &str, room: Room, metrics: &PageMetrics) -> Result<Drawing, Failure> {
    if source.len() > SOURCE_BYTES {
        return Err(Failure::new(format!("it is longer than the limit of {SOURCE_BYTES} bytes")));
    }
    let attempt = |arrangement| arranged(notation, source, arrangement, room, metrics);
    let mut best = attempt(Arrangement::default())?.ok_or_else(|| Failure::new("it is empty"))?;
    let (labels, turned_labels) =
        if best.is_wide { (Labels::Narrow, Labels::Wide) } else { (Labels::Wide, Labels::Narrow) };
    for (labels, turned) in [(labels, false), (Labels::Usual, true), (labels, true), (turned_labels, true)] {
        if best.label_size >= COMFORTABLE_SIZE * metrics.em {
            break;
        }
        let other = attempt(Arrangement { labels, turned }).ok().flatten();
        best = other.filter(|other| other.label_size > best.label_size * WORTHWHILE_GAIN).unwrap_or(best);
    }
    Ok(best)
}

/// `None` if the diagram has no such arrangement, or shows nothing.
fn arranged(
    notation: Notation,
    source: &str,
    arrangement: Arrangement,
    room: Room,
    metrics: &PageMetrics,
) -> Result<Option<Drawing>, Failure> {
    let usual = USUAL_SIZE * metrics.em;
    let Some(sketch) = super::sketch(notation, source, arrangement, metrics)? else { return Ok(None) };
    let picture = svg::Picture::new(&sketch.svg)?;
    let Some(SvgMetrics { ink, text_size }) = metrics.measurer.measure_svg(&picture.whole()) else { return Ok(None) };
    let (across, down) = (room.width / ink.width, room.height * TALLEST / ink.height);
    let scale = text_size.map_or(PIXEL, |size| usual / size).min(across).min(down);
    Ok(Some(Drawing {
        svg: picture.cropped(ink),
        description: picture.description(),
        width: ink.width * scale,
        label_size: text_size.map_or(usual, |size| size * scale),
        is_turned: arrangement.turned,
        is_wide: across < down,
        omission: sketch.omission,
    }))
}
