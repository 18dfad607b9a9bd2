//! What fills and strokes are made of: colours, gradients and patterns.

use lopdf::{Dictionary, Object, dictionary};
use usvg::{
    BaseGradient, Fill, FillRule, LineCap, LineJoin, Paint, PaintOrder, Pattern, Rect, Stop, Stroke, Transform,
};

use super::canvas::{Canvas, Kind, matrix, numbers};
use super::masks::SoftMask;
use super::{Painter, Place};
use crate::style::Color;
use crate::write::pdf::colors::{Inks, Tool};

/// One painting of a shape.
#[derive(Clone, Copy)]
pub(super) enum Pass<'t> {
    Fill(&'t Fill),
    Stroke(&'t Stroke),
}

pub(super) fn passes<'t>(
    fill: Option<&'t Fill>,
    stroke: Option<&'t Stroke>,
    order: PaintOrder,
) -> impl Iterator<Item = Pass<'t>> {
    let mut passes = [fill.map(Pass::Fill), stroke.map(Pass::Stroke)];
    if order == PaintOrder::StrokeAndFill {
        passes.reverse();
    }
    passes.into_iter().flatten()
}

impl Pass<'_> {
    pub fn operator(self) -> &'static str {
        match self {
            Pass::Fill(fill) if fill.rule() == FillRule::EvenOdd => "f*",
            Pass::Fill(_) => "f",
            Pass::Stroke(_) => "S",
        }
    }
}

/// A gradient with its shape: the type of its shading, and that type's coordinates.
struct Gradient<'t> {
    base: &'t BaseGradient,
    kind: i64,
    coordinates: Vec<f32>,
}

const AXIAL: i64 = 2;
const RADIAL: i64 = 3;

impl Painter<'_> {
    /// Sets all the state for `pass` over a shape that covers `extent`, and enters the shape's coordinates.
    pub(super) fn take_up(&mut self, pass: Pass<'_>, extent: Rect, place: Place<'_>, canvas: &mut Canvas) {
        let (paint, opacity, tool) = match pass {
            Pass::Fill(fill) => (fill.paint(), fill.opacity().get(), Tool::Fill),
            Pass::Stroke(stroke) => (stroke.paint(), stroke.opacity().get(), Tool::Stroke),
        };
        let pattern = match paint {
            Paint::Color(color) => {
                canvas.ops.color(Color(color.red, color.green, color.blue), place.inks, tool);
                None
            }
            Paint::Pattern(pattern) => Some(self.tiling(pattern, place)),
            Paint::LinearGradient(line) => {
                let coordinates = vec![line.x1(), line.y1(), line.x2(), line.y2()];
                Some(self.gradient(&Gradient { base: line, kind: AXIAL, coordinates }, extent, place, canvas))
            }
            Paint::RadialGradient(ring) => {
                let coordinates = vec![ring.fx(), ring.fy(), 0.0, ring.cx(), ring.cy(), ring.r().get()];
                Some(self.gradient(&Gradient { base: ring, kind: RADIAL, coordinates }, extent, place, canvas))
            }
        };
        if let Some(pattern) = pattern {
            canvas.ops.op(if tool == Tool::Fill { "/Pattern cs" } else { "/Pattern CS" });
            canvas.name(Kind::Pattern, pattern).op(if tool == Tool::Fill { "scn " } else { "SCN " });
        }
        if opacity < 1.0 {
            canvas.name(Kind::ExtGState, dictionary! { "ca" => opacity, "CA" => opacity }).op("gs ");
        }
        if !place.transform.is_identity() {
            canvas.transform(place.transform, "cm");
        }
        if let Pass::Stroke(stroke) = pass {
            set_pen(stroke, canvas);
        }
    }

    fn tiling(&mut self, pattern: &Pattern, place: Place<'_>) -> Object {
        let (mut tile, rect) = (Canvas::default(), pattern.rect());
        tile.name(Kind::XObject, self.shared_form(pattern.root(), place)).op("Do");
        let origin = place.within(pattern.transform()).within(Transform::from_translate(rect.x(), rect.y()));
        let step = |side: f32| side.clamp(1e-6, 1e9);
        let about = dictionary! {
            "Type" => "Pattern",
            "PatternType" => 1,
            "PaintType" => 1,
            "TilingType" => 1,
            "BBox" => numbers(&[0.0, 0.0, rect.width(), rect.height()]),
            "XStep" => step(rect.width()),
            "YStep" => step(rect.height()),
            "Matrix" => numbers(&matrix(origin.transform)),
        };
        self.document.add_object(tile.into_stream(about, self.rgb.as_ref())).into()
    }

    /// The pattern of a gradient. A shading has no opacity, so where the stops have any, a grey one masks it.
    fn gradient(&mut self, gradient: &Gradient<'_>, extent: Rect, place: Place<'_>, canvas: &mut Canvas) -> Object {
        let (stops, own) = (gradient.base.stops(), place.within(gradient.base.transform()).transform);
        if stops.iter().any(|stop| stop.opacity().get() < 1.0) {
            let mut mask = Canvas::default();
            mask.transform(own, "cm");
            mask.name(Kind::Shading, gradient.shading("DeviceGray".into(), |stop| vec![stop.opacity().get()])).op("sh");
            self.set_soft_mask(mask, place.bounds(extent), SoftMask::Luminosity, canvas);
        }
        let channels =
            |stop: &Stop| [stop.color().red, stop.color().green, stop.color().blue].map(|part| f32::from(part) / 255.0);
        let is_grey = stops.iter().map(Stop::color).all(|color| color.red == color.green && color.green == color.blue);
        let shading = if is_grey && place.inks == Inks::BlackAlone {
            gradient.shading("DeviceCMYK".into(), |stop| vec![0.0, 0.0, 0.0, 1.0 - channels(stop)[0]])
        } else {
            gradient.shading(self.rgb.clone().unwrap_or_else(|| "DeviceRGB".into()), |stop| channels(stop).to_vec())
        };
        let pattern = dictionary! { "Type" => "Pattern", "PatternType" => 2, "Shading" => shading, "Matrix" => numbers(&matrix(own)) };
        self.document.add_object(pattern).into()
    }
}

impl Gradient<'_> {
    /// A shading in `space`, in which `value` gives the components at each stop.
    fn shading(&self, space: Object, value: impl Fn(&Stop) -> Vec<f32>) -> Dictionary {
        let stops = self.base.stops();
        let mut points: Vec<(f32, &Stop)> = stops.iter().map(|stop| (stop.offset().get(), stop)).collect();
        // The first and last colours hold out to the ends.
        points.splice(0..0, stops.first().map(|first| (0.0, first)));
        points.extend(stops.last().map(|last| (1.0, last)));
        let spans: Vec<&[(f32, &Stop)]> = points.windows(2).filter(|pair| pair[0].0 < pair[1].0).collect();
        let blend = |pair: &&[(f32, &Stop)]| {
            let (from, to) = (numbers(&value(pair[0].1)), numbers(&value(pair[1].1)));
            dictionary! { "FunctionType" => 2, "Domain" => numbers(&[0.0, 1.0]), "C0" => from, "C1" => to, "N" => 1 }
                .into()
        };
        let function = dictionary! {
            "FunctionType" => 3,
            "Domain" => numbers(&[0.0, 1.0]),
            "Functions" => spans.iter().map(blend).collect::<Vec<Object>>(),
            "Bounds" => numbers(&spans.iter().skip(1).map(|pair| pair[0].0).collect::<Vec<f32>>()),
            "Encode" => numbers(&[0.0, 1.0].repeat(spans.len())),
        };
        dictionary! {
            "ShadingType" => self.kind,
            "ColorSpace" => space,
            "Coords" => numbers(&self.coordinates),
            "Function" => function,
            "Extend" => vec![true.into(), true.into()],
        }
    }
}

/// A form inherits the pen of whatever shows it, so every part is stated.
fn set_pen(stroke: &Stroke, canvas: &mut Canvas) {
    canvas.numbers(&[stroke.width().get()]).op("w ");
    canvas.numbers(&[stroke.miterlimit().get()]).op("M ");
    canvas.ops.op(match stroke.linecap() {
        LineCap::Butt => "0 J ",
        LineCap::Round => "1 J ",
        LineCap::Square => "2 J ",
    });
    canvas.ops.op(match stroke.linejoin() {
        LineJoin::Miter | LineJoin::MiterClip => "0 j[",
        LineJoin::Round => "1 j[",
        LineJoin::Bevel => "2 j[",
    });
    canvas.numbers(stroke.dasharray().unwrap_or_default()).op("]");
    canvas.numbers(&[stroke.dashoffset()]).op("d ");
}
