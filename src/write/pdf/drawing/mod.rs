//! Vector pictures as forms. Their glyphs, colours and pictures are written by the code that writes those of a page.
//!
//! The tree is walked with the transform that leads to the form in hand, and each shape states that transform itself.
//! A group that is clipped, masked or see-through becomes a form of its own. So no stream nests its state more than two
//! deep, whatever the picture does, and a pattern's matrix is always that of its shape.

mod canvas;
mod lettering;
mod masks;
mod paint;

use lopdf::{Dictionary, Document, Object, ObjectId, dictionary};
use rustc_hash::FxHashMap;
use usvg::{Group, Image, ImageKind, Node, Path, Rect, Transform};

use self::canvas::{Canvas, Kind, numbers};
pub(super) use self::lettering::runs_in;
use super::colors::Inks;
use super::fonts::Subsets;
use super::pictures::{name_of, upright};
use crate::media::{Content, Drawing, Picture};

/// Adds the forms of vector pictures to a document that already has all fonts and rasters.
pub(super) struct Painter<'p> {
    pub document: &'p mut Document,
    pub subsets: &'p Subsets<'p>,
    /// The document's fonts and rasters, by name.
    pub fonts: Dictionary,
    pub rasters: Dictionary,
    /// What RGB means, where the output intent does not say.
    pub rgb: Option<Object>,
    /// Forms that may be used many times, by the address of the group that they show.
    pub shared: FxHashMap<(usize, Inks), ObjectId>,
}

/// Where a part of a drawing is painted.
#[derive(Clone, Copy)]
struct Place<'d> {
    drawing: &'d Drawing,
    /// From its own coordinates to those of the form in hand.
    transform: Transform,
    inks: Inks,
}

impl Place<'_> {
    fn within(self, transform: Transform) -> Self {
        Place { transform: self.transform.pre_concat(transform), ..self }
    }

    /// What `rect` covers of the form in hand.
    fn bounds(&self, rect: Rect) -> Rect {
        rect.transform(self.transform).unwrap_or(rect)
    }
}

impl Painter<'_> {
    /// The form of a drawing. It fills the unit square, as an image does.
    pub fn drawing(&mut self, drawing: &Drawing, inks: Inks) -> ObjectId {
        let key = (std::ptr::from_ref(drawing).addr(), inks);
        if let Some(known) = self.shared.get(&key) {
            return *known;
        }
        let (mut canvas, size) = (Canvas::default(), drawing.tree.size());
        self.group(drawing.tree.root(), Place { drawing, transform: Transform::identity(), inks }, &mut canvas);
        let matrix = numbers(&[1.0 / size.width(), 0.0, 0.0, -1.0 / size.height(), 0.0, 1.0]);
        let bounds = size.to_non_zero_rect(0.0, 0.0).to_rect();
        let form = self.form(canvas, bounds, dictionary! { "Matrix" => matrix });
        self.shared.insert(key, form);
        form
    }

    /// The form of the root of a pattern, mask or clip, in its own coordinates.
    fn shared_form(&mut self, root: &Group, place: Place<'_>) -> ObjectId {
        let key = (std::ptr::from_ref(root).addr(), place.inks);
        if let Some(known) = self.shared.get(&key) {
            return *known;
        }
        let (mut canvas, place) = (Canvas::default(), Place { transform: Transform::identity(), ..place });
        self.group(root, place, &mut canvas);
        let form = self.form(canvas, canvas::everywhere(), Dictionary::new());
        self.shared.insert(key, form);
        form
    }

    fn form(&mut self, canvas: Canvas, bounds: Rect, mut about: Dictionary) -> ObjectId {
        about.set("Type", "XObject");
        about.set("Subtype", "Form");
        about.set("BBox", numbers(&[bounds.left(), bounds.top(), bounds.right(), bounds.bottom()]));
        self.document.add_object(canvas.into_stream(about, self.rgb.as_ref()))
    }

    fn group(&mut self, group: &Group, place: Place<'_>, canvas: &mut Canvas) {
        let place = place.within(group.transform());
        if group.should_isolate() {
            let mut apart = Canvas::default();
            self.children(group, place, &mut apart);
            self.masked(group, apart, place, canvas);
        } else {
            self.children(group, place, canvas);
        }
    }

    fn children(&mut self, group: &Group, place: Place<'_>, canvas: &mut Canvas) {
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner, place, canvas),
                Node::Path(path) => self.path(path, place, canvas),
                Node::Image(image) => self.image(image, place, canvas),
                Node::Text(text) if place.drawing.is_painted(text) => self.group(text.flattened(), place, canvas),
                Node::Text(text) => self.text(text, place, canvas),
            }
        }
    }

    fn path(&mut self, path: &Path, place: Place<'_>, canvas: &mut Canvas) {
        if !path.is_visible() {
            return;
        }
        for pass in paint::passes(path.fill(), path.stroke(), path.paint_order()) {
            canvas.ops.op("q ");
            self.take_up(pass, path.stroke_bounding_box(), place, canvas);
            canvas.outline(path.data()).op(pass.operator()).op(" Q\n");
        }
    }

    fn image(&mut self, image: &Image, place: Place<'_>, canvas: &mut Canvas) {
        let Some(picture) = place.drawing.picture(image.kind()).filter(|_| image.is_visible()) else {
            // A glyph in colour may be a drawing that usvg has taken from the font.
            if let (ImageKind::SVG(tree), true) = (image.kind(), image.is_visible()) {
                self.group(tree.root(), place, canvas);
            }
            return;
        };
        let Some(object) = self.object_of(picture, place.inks) else { return };
        let (width, height) = (image.size().width(), image.size().height());
        let [a, b, c, d, e, f] = upright(picture).map(|entry| entry as f32);
        let square = place.within(Transform::from_row(width, 0.0, 0.0, -height, 0.0, height));
        canvas.ops.op("q ");
        canvas.transform(square.within(Transform::from_row(a, b, c, d, e, f)).transform, "cm");
        canvas.name(Kind::XObject, object).op("Do Q\n");
    }

    fn object_of(&mut self, picture: &Picture, inks: Inks) -> Option<Object> {
        match &picture.content {
            Content::Raster(_) => self.rasters.get(name_of(picture).as_bytes()).ok().cloned(),
            Content::Vector(drawing) => Some(self.drawing(drawing, inks).into()),
        }
    }
}
