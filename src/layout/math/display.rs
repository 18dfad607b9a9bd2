//! A formula on lines of its own, with its numbers at the margin.

use super::boxes::MathBox;
use super::cut::Cutter;
use super::setter::Setter;
use super::with_formula;
use crate::document::Serial;
use crate::document::tex::{Formula, Level, Node, Outcome};
use crate::layout::canvas::Slab;
use crate::layout::context::Context;
use crate::layout::draft::EquationDraft;
use crate::layout::geometry::Region;
use crate::layout::shrink::Shrink;
use crate::page::Item;
use crate::source::Span;
use crate::style::Length;

/// A formula that would have to be shrunk below this is broken in worse places.
pub(super) const SMALLEST: f64 = 0.75;
/// A formula that takes more of the page's height than one part in so many may go on over the page.
const UNDIVIDED_SHARE: i64 = 4;

/// The lines of a display, and its numbers.
#[derive(Default)]
struct Display {
    lines: Vec<MathBox>,
    /// Each with the line that it stands on, or none if it is for all.
    numbers: Vec<(Option<usize>, MathBox)>,
    /// The room that the numbers take, with the space before them.
    margin: Length,
}

impl Display {
    fn new<'a>(formula: &Formula, draft: &EquationDraft<'a>, room: Length, cx: &Context<'a>) -> Outcome<Display> {
        let (style, mut serial) = (&draft.style, draft.number);
        let mut setter = Setter::new(style, Level::Text, room / 3, cx);
        let mut numbers = Vec::new();
        for number in formula.numbers(draft.number.is_some()) {
            if !number.tags.is_empty() {
                numbers.push((number.row, setter.tags(&number.tags)?));
            } else if let Some(own) = serial {
                numbers.push((number.row, setter.node(&Node::Text(format!("({own})")))?));
                serial = Some(Serial { count: own.count + 1, ..own });
            }
        }
        let margin = numbers.iter().map(|(_, set)| (set.width + style.size).min(room / 2)).max().unwrap_or_default();
        (setter.level, setter.measure) = (Level::Display, room - margin);
        let mut lines = match formula.lines() {
            Some(array) => setter.after_switches(&formula.nodes).0.rows(array)?,
            None => setter.lines(setter.parts(&formula.nodes, None)?, setter.measure),
        };
        let (above, below) = style.extent();
        if let Some(first) = lines.first_mut() {
            first.ascent = (first.ascent + style.size / 6).max(above);
        }
        if let Some(last) = lines.last_mut() {
            last.descent = (last.descent + style.size / 6).max(below);
        }
        Ok(Display { lines, numbers, margin })
    }

    /// Cuts up the lines that would have to be shrunk too far to fit `room`. A number goes with the end of its line.
    fn cut_to(&mut self, room: Region, cutter: &Cutter<'_, '_>) {
        let mut ends = Vec::new();
        for line in std::mem::take(&mut self.lines) {
            let strips = cutter.across(line, room.width - self.margin);
            self.lines.extend(strips.into_iter().flat_map(|strip| cutter.down(strip, room.height)));
            ends.push(self.lines.len().saturating_sub(1));
        }
        self.numbers.iter_mut().for_each(|(line, _)| *line = line.and_then(|line| ends.get(line).copied()));
    }

    fn width(&self) -> Length {
        self.lines.iter().map(|line| line.width).max().unwrap_or_default()
    }
}

/// How wide a display is with its numbers, if it has `room`.
pub(in crate::layout) fn natural_width<'a>(
    draft: &EquationDraft<'a>,
    room: Length,
    span: Span,
    cx: &Context<'a>,
) -> Option<Length> {
    let display = with_formula(draft.tex, span, cx, |formula| Display::new(formula, draft, room, cx))?;
    Some(display.width() + display.margin * 2)
}

/// A display within `room`, in the pieces between which a page may break. One that is too wide is broken, and then shrunk or cut.
pub(in crate::layout) fn display<'a>(
    draft: &EquationDraft<'a>,
    room: Region,
    span: Span,
    cx: &Context<'a>,
) -> Option<Vec<Slab>> {
    let mut display = with_formula(draft.tex, span, cx, |formula| Display::new(formula, draft, room.width, cx))?;
    display.cut_to(room, &Cutter { size: draft.style.size, span, cx });
    let (width, measure) = (display.width(), room.width - display.margin);
    let is_tall = display.lines.iter().map(MathBox::height).sum::<Length>() > room.height / UNDIVIDED_SHARE;
    let mut slabs: Vec<Slab> = display.lines.into_iter().map(|line| slab_of(line, width)).collect();
    let tallest = slabs.iter().map(|slab| slab.height).max().unwrap_or_default();
    let factor = measure.ratio(width).min(room.height.ratio(tallest));
    if factor < 1.0 {
        let shrink = Shrink::new(factor, "this formula is too large for the page", span, cx);
        slabs.iter_mut().for_each(|slab| shrink.slab(slab));
    }
    if !display.numbers.is_empty() {
        for slab in &mut slabs {
            let x = ((room.width - slab.width) / 2).min(measure - slab.width);
            (slab.canvas, slab.width) = (std::mem::take(&mut slab.canvas).moved(x, Length::ZERO), room.width);
        }
    }
    let (of_lines, of_all): (Vec<_>, Vec<_>) = display.numbers.into_iter().partition(|(line, _)| line.is_some());
    for (line, number) in of_lines {
        if let Some(slab) = line.and_then(|line| slabs.get_mut(line)) {
            put_number(number, slab, slab.baseline.unwrap_or_default());
        }
    }
    if !is_tall && slabs.len() > 1 {
        let mut whole = Slab { width: slabs[0].width, ..Slab::default() };
        for slab in slabs {
            let y = whole.height;
            whole.height += slab.height;
            whole.add(slab, Length::ZERO, y);
        }
        whole.baseline = Some(whole.height / 2 + draft.style.size / 4);
        slabs = vec![whole];
    }
    if let Some(((_, number), slab)) = of_all.into_iter().next().zip(slabs.last_mut()) {
        put_number(number, slab, slab.baseline.unwrap_or_default());
    }
    slabs.iter_mut().flat_map(|slab| &mut slab.canvas.items).for_each(|item| (item.tag, item.span) = (draft.tag, span));
    Some(slabs)
}

fn slab_of(line: MathBox, width: Length) -> Slab {
    let mut slab = Slab { width, height: line.height(), baseline: Some(line.ascent), ..Slab::default() };
    slab.canvas.items = line.items.into_iter().map(|item: Item| item.moved(Length::ZERO, line.ascent)).collect();
    slab
}

fn put_number(number: MathBox, slab: &mut Slab, baseline: Length) {
    let x = slab.width - number.width;
    slab.canvas.items.extend(number.items.into_iter().map(|item| item.moved(x, baseline)));
}
