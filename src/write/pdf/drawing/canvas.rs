//! The content of one form or pattern, with the resources that it names.

use std::io::Write;

use lopdf::{Dictionary, Object, Stream};
use usvg::tiny_skia_path::{Path, PathSegment, Point};
use usvg::{Rect, Transform};

use crate::media::deflate;
use crate::write::pdf::deflated;
use crate::write::pdf::ops::Ops;

/// PDF/A allows no integer beyond 32 bits, and no real very near zero.
const LARGEST: f32 = 2e9;
const SMALLEST: f32 = 1e-12;
/// Bounds that are far outside any picture, yet within what readers can rasterise.
const FAR: f32 = 1e6;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    ExtGState,
    Font,
    Pattern,
    Shading,
    XObject,
}

impl Kind {
    const NAMES: [&str; 5] = ["ExtGState", "Font", "Pattern", "Shading", "XObject"];
}

#[derive(Default)]
pub(super) struct Canvas {
    pub ops: Ops,
    /// For each kind.
    resources: [Vec<Object>; Kind::NAMES.len()],
}

fn in_range(value: f32) -> f32 {
    if value.abs() >= SMALLEST { value.clamp(-LARGEST, LARGEST) } else { 0.0 }
}

pub(super) fn numbers(values: &[f32]) -> Object {
    values.iter().map(|value| Object::Real(in_range(*value))).collect::<Vec<Object>>().into()
}

pub(super) fn matrix(Transform { sx, ky, kx, sy, tx, ty }: Transform) -> [f32; 6] {
    [sx, ky, kx, sy, tx, ty]
}

pub(super) fn everywhere() -> Rect {
    Rect::from_ltrb(-FAR, -FAR, FAR, FAR).expect("its sides are in order")
}

impl Canvas {
    pub fn numbers(&mut self, values: &[f32]) -> &mut Ops {
        for value in values {
            write!(self.ops.0, "{} ", in_range(*value)).expect("writing to memory cannot fail");
        }
        &mut self.ops
    }

    pub fn transform(&mut self, transform: Transform, operator: &str) {
        self.numbers(&matrix(transform)).op(operator).op(" ");
    }

    /// Writes a name for `object`. The last few are looked through, so that one in steady use is listed once.
    pub fn name(&mut self, kind: Kind, object: impl Into<Object>) -> &mut Ops {
        const RECENT: usize = 16;
        let (object, known) = (object.into(), &mut self.resources[kind as usize]);
        let found = (0..known.len()).rev().take(RECENT).find(|place| known[*place] == object);
        let place = found.unwrap_or_else(|| {
            known.push(object);
            known.len() - 1
        });
        self.ops.op("/R").decimal(place as i64, 0)
    }

    pub fn outline(&mut self, path: &Path) -> &mut Ops {
        let mut pen = Point::zero();
        for segment in path.segments() {
            match segment {
                PathSegment::MoveTo(to) => self.numbers(&[to.x, to.y]).op("m "),
                PathSegment::LineTo(to) => self.numbers(&[to.x, to.y]).op("l "),
                PathSegment::QuadTo(by, to) => {
                    let near = |end: f32, by: f32| (end + by * 2.0) / 3.0;
                    let handles = [near(pen.x, by.x), near(pen.y, by.y), near(to.x, by.x), near(to.y, by.y)];
                    self.numbers(&handles);
                    self.numbers(&[to.x, to.y]).op("c ")
                }
                PathSegment::CubicTo(a, b, to) => self.numbers(&[a.x, a.y, b.x, b.y, to.x, to.y]).op("c "),
                PathSegment::Close => self.ops.op("h "),
            };
            if let PathSegment::MoveTo(to)
            | PathSegment::LineTo(to)
            | PathSegment::QuadTo(_, to)
            | PathSegment::CubicTo(.., to) = segment
            {
                pen = to;
            }
        }
        &mut self.ops
    }

    /// A form does not inherit the page's meaning of RGB, so each states `rgb` again.
    pub fn into_stream(self, mut about: Dictionary, rgb: Option<&Object>) -> Stream {
        let mut resources = Dictionary::new();
        for (kind, objects) in Kind::NAMES.into_iter().zip(self.resources).filter(|(_, objects)| !objects.is_empty()) {
            let named = objects.into_iter().enumerate().map(|(place, object)| (format!("R{place}"), object));
            resources.set(kind, named.collect::<Dictionary>());
        }
        if let Some(rgb) = rgb {
            resources.set("ColorSpace", lopdf::dictionary! { "DefaultRGB" => rgb.clone() });
        }
        about.set("Resources", resources);
        deflated(about, deflate(&self.ops.0))
    }
}
