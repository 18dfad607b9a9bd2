//! What a group is seen through: its masks, clips, opacity and blend mode.

use lopdf::{Dictionary, dictionary};
use usvg::{BlendMode, ClipPath, FillRule, Group, Mask, MaskType, Node, Rect};

use super::canvas::{Canvas, Kind};
use super::{Painter, Place};
use crate::write::pdf::colors::Inks;

/// What of a soft mask lets things through.
#[derive(Clone, Copy)]
pub(super) enum SoftMask {
    Alpha,
    Luminosity,
}

/// Marks a form as one that is put together before it is blended with what lies behind.
fn as_a_whole() -> Dictionary {
    dictionary! { "Group" => dictionary! { "S" => "Transparency", "I" => true } }
}

impl Painter<'_> {
    /// Shows `content`, the children of `group`, through all that masks the group. A stream has only one soft mask at a
    /// time, so each wraps the last in another form.
    pub(super) fn masked(&mut self, group: &Group, mut content: Canvas, place: Place<'_>, canvas: &mut Canvas) {
        let bounds = place.bounds(group.layer_bounding_box().to_rect());
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            let form = self.form(std::mem::take(&mut content), bounds, as_a_whole());
            self.mask(mask, place, &mut content);
            content.name(Kind::XObject, form).op("Do");
        }
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            let mut clipped = Canvas::default();
            let about = if clip_by_path(clip, place, &mut clipped) {
                Dictionary::new()
            } else {
                self.clip_by_mask(clip, bounds, place, &mut clipped);
                as_a_whole()
            };
            clipped.name(Kind::XObject, self.form(content, bounds, about)).op("Do");
            content = clipped;
        }
        let (opacity, mode) = (group.opacity().get(), group.blend_mode());
        let is_blended = opacity < 1.0 || mode != BlendMode::Normal || group.isolate();
        canvas.ops.op("q");
        if is_blended {
            // SVG and PDF give the modes the same names.
            let state = dictionary! { "ca" => opacity, "CA" => opacity, "BM" => format!("{mode:?}").as_str() };
            canvas.name(Kind::ExtGState, state).op("gs");
        }
        let form = self.form(content, bounds, if is_blended { as_a_whole() } else { Dictionary::new() });
        canvas.name(Kind::XObject, form).op("Do Q\n");
    }

    /// The colours of a mask are never printed, and as ink its black would let a little through.
    fn mask(&mut self, mask: &Mask, place: Place<'_>, canvas: &mut Canvas) {
        let (mut content, rect) = (Canvas::default(), mask.rect());
        content.transform(place.transform, "cm");
        content.numbers(&[rect.x(), rect.y(), rect.width(), rect.height()]).op("re W n");
        content.name(Kind::XObject, self.shared_form(mask.root(), Place { inks: Inks::Any, ..place })).op("Do");
        let soft_mask = if mask.kind() == MaskType::Alpha { SoftMask::Alpha } else { SoftMask::Luminosity };
        self.set_soft_mask(content, place.bounds(rect.to_rect()), soft_mask, canvas);
    }

    /// A PDF cannot clip to the union of several shapes, but it can mask by them.
    fn clip_by_mask(&mut self, clip: &ClipPath, bounds: Rect, place: Place<'_>, canvas: &mut Canvas) {
        let mut content = Canvas::default();
        content.transform(place.within(clip.transform()).transform, "cm");
        content.name(Kind::XObject, self.shared_form(clip.root(), Place { inks: Inks::Any, ..place })).op("Do");
        self.set_soft_mask(content, bounds, SoftMask::Alpha, canvas);
    }

    pub(super) fn set_soft_mask(&mut self, content: Canvas, bounds: Rect, soft_mask: SoftMask, canvas: &mut Canvas) {
        let space = self.rgb.clone().unwrap_or_else(|| "DeviceRGB".into());
        let group = dictionary! { "Group" => dictionary! { "S" => "Transparency", "CS" => space } };
        let (form, kind) = (
            self.form(content, bounds, group),
            if matches!(soft_mask, SoftMask::Alpha) { "Alpha" } else { "Luminosity" },
        );
        let state = dictionary! { "SMask" => dictionary! { "Type" => "Mask", "S" => kind, "G" => form } };
        canvas.name(Kind::ExtGState, state).op("gs ");
    }
}

/// Clips `canvas` if `clip` is one plain path, and tells whether it was.
fn clip_by_path(clip: &ClipPath, place: Place<'_>, canvas: &mut Canvas) -> bool {
    let (mut group, mut place) = (clip.root(), place.within(clip.transform()));
    loop {
        place = place.within(group.transform());
        match group.children() {
            [Node::Group(inner)] if inner.clip_path().is_none() => group = inner,
            [Node::Path(path)] if path.is_visible() => {
                let Some(outline) = path.data().clone().transform(place.transform) else { return false };
                let is_even_odd = path.fill().is_some_and(|fill| fill.rule() == FillRule::EvenOdd);
                canvas.outline(&outline).op(if is_even_odd { "W* n" } else { "W n" });
                return true;
            }
            _ => return false,
        }
    }
}
