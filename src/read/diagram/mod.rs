//! Mermaid and Graphviz listings, in whatever syntax they were written, to figures.

#[cfg(feature = "diagrams")]
mod dot;
mod fit;
#[cfg(feature = "diagrams")]
mod mermaid;
mod sketch;
mod svg;
mod watchdog;

use std::mem::take;

use base64::Engine;
use fit::Drawing;
pub(crate) use fit::{Bounds, LabelFont, Measurer, PageMetrics, Room, SvgMetrics};
use rayon::prelude::*;
use sketch::{Arrangement, Failure, Notation, Sketch};
use watchdog::Watchdog;

use crate::document::{Block, BlockKind, Chapter, Code, Command, Extent, Figure, Picture, Visitor, walk_blocks};
use crate::source::{Concern, Problem, Sources, Span};

/// What a list, quotation or call-out takes off the measure, in ems.
const INSET: f64 = 2.0;

/// Puts a figure in the place of each listing that describes a diagram.
pub(crate) fn draw(chapters: &mut [Chapter], metrics: &PageMetrics, sources: &mut Sources) {
    let mut orders = Vec::new();
    each_diagram(chapters, metrics, |block, notation, room| {
        if let BlockKind::Code(code) = &block.kind {
            orders.push((notation, code.text.clone(), room));
        }
    });
    if orders.is_empty() {
        return;
    }
    let watchdog = Watchdog::default();
    let draw_one = |(notation, source, room): (Notation, String, Room)| {
        let metrics = metrics.clone();
        watchdog.run(move || fit::draw(notation, &source, room, &metrics))
    };
    let mut outcomes = orders.into_par_iter().with_max_len(1).map(draw_one).collect::<Vec<_>>().into_iter();
    each_diagram(chapters, metrics, |block, notation, _| {
        let BlockKind::Code(code) = &mut block.kind else { return };
        match outcomes.next().expect("both walks meet the same listings") {
            Ok(drawing) => {
                sources.problems.extend(drawing.remarks(block.span.slice(0..1), metrics));
                block.kind = BlockKind::Figure(Box::new(figure(drawing, code, block.span)));
            }
            Err(failure) => {
                sources.report(explain(failure, notation, code));
                code.language = None;
            }
        }
    });
}

/// Has the notation's crate draw `source`. `None` if the diagram has no such arrangement.
#[cfg(feature = "diagrams")]
fn sketch(
    notation: Notation,
    source: &str,
    arrangement: Arrangement,
    metrics: &PageMetrics,
) -> Result<Option<Sketch>, Failure> {
    match notation {
        Notation::Mermaid => mermaid::sketch(source, arrangement, &metrics.measurer),
        Notation::Dot => dot::sketch(source, arrangement),
    }
}

#[cfg(not(feature = "diagrams"))]
fn sketch(_: Notation, _: &str, _: Arrangement, _: &PageMetrics) -> Result<Option<Sketch>, Failure> {
    Err(Failure::new(crate::source::built_without("diagrams")))
}

fn figure(drawing: Drawing, code: &mut Code, span: Span) -> Figure {
    let address = format!("data:image/svg+xml;base64,{}", base64::prelude::BASE64_STANDARD.encode(drawing.svg));
    let picture = Picture {
        width: Some(Extent::Points(drawing.width)),
        description: Some(drawing.description),
        ..Picture::new(address, span.file)
    };
    if code.caption.content.is_empty() {
        code.caption.content = take(&mut code.title);
    }
    Figure { float: code.float, caption: take(&mut code.caption), ..Figure::new(picture) }
}

fn explain(failure: Failure, notation: Notation, code: &Code) -> Problem {
    let at = failure.offset.unwrap_or(0);
    let message =
        format!("this {} diagram cannot be drawn, so its source is printed: {}", notation.name(), failure.why);
    Problem::warning(Concern::Diagram, code.text_span.slice(at..at + 1), message)
}

/// Calls `visit` with each listing of a diagram, and the room that it has where it stands.
fn each_diagram(chapters: &mut [Chapter], metrics: &PageMetrics, visit: impl FnMut(&mut Block, Notation, Room)) {
    let mut finder = Finder { visit, metrics, area: metrics.area, columns: metrics.columns, share: 1.0 };
    chapters.iter_mut().for_each(|chapter| walk_blocks(&mut finder, &mut chapter.blocks));
}

struct Finder<'a, F> {
    visit: F,
    metrics: &'a PageMetrics,
    area: Room,
    columns: u8,
    /// How much of a column the blocks round this place leave.
    share: f64,
}

impl<F: FnMut(&mut Block, Notation, Room)> Visitor for Finder<'_, F> {
    fn block(&mut self, block: &mut Block) {
        match block.kind {
            BlockKind::Command(Command::Columns(columns)) => self.columns = columns,
            BlockKind::Command(Command::Landscape) => self.area = self.metrics.landscape,
            BlockKind::Command(Command::Portrait) => self.area = self.metrics.upright,
            _ => {}
        }
        let (em, gap, outer_share) = (self.metrics.em, self.metrics.gap, self.share);
        let column = ((self.area.width + gap) / f64::from(self.columns.max(1)) - gap).max(em);
        let width = width_within(&block.kind, column * outer_share, em).max(em);
        if let BlockKind::Code(code) = &block.kind
            && let Some(notation) = code.language.as_deref().and_then(Notation::named)
        {
            (self.visit)(block, notation, Room { width, ..self.area });
        }
        self.share = width / column;
        self.within_block(block);
        self.share = outer_share;
    }
}

/// About how wide the content of a block may be, where the block itself may be as wide as `outer`.
fn width_within(block: &BlockKind, outer: f64, em: f64) -> f64 {
    let given = |width: Option<Extent>| match width {
        None => outer,
        Some(Extent::Pixels(pixels)) => pixels * fit::PIXEL,
        Some(Extent::Points(points)) => points,
        Some(Extent::Ems(ems)) => ems * em,
        Some(Extent::Percent(percent)) => outer * percent / 100.0,
    };
    match block {
        BlockKind::Code(code) => given(code.width).min(outer),
        BlockKind::Aligned { width, .. } => given(*width).min(outer),
        BlockKind::Table(table) => outer / table.rows.iter().map(|row| row.cells.len()).fold(1, usize::max) as f64,
        BlockKind::List(_) | BlockKind::Definitions(_) | BlockKind::Quote { .. } | BlockKind::Aside { .. } => {
            outer - INSET * em
        }
        _ => outer,
    }
}
