//! A vector picture, with the fonts and the pictures that it uses.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use usvg::{Group, ImageKind, Node, Text, Tree, fontdb};

use super::raster::Budget;
use super::{Content, PIXEL, Picture};
use crate::style::Length;
use crate::text::{Embedding, Face};

/// usvg resolves an SVG file to paths, placed glyphs and pictures. The last two stand for faces and pictures of ours,
/// so that they reach the PDF as those of a page do.
#[derive(Debug)]
pub(crate) struct Drawing {
    pub tree: Tree,
    /// Whether its text has a character that no font has.
    pub lacks_glyph: bool,
    faces: Vec<(Arc<Face>, fontdb::ID)>,
    pictures: InnerPictures,
}

/// The pictures in a drawing, each by the address of what stands for it in the tree. That is kept too, so that no
/// other can come to have its address.
#[derive(Debug, Default)]
pub(super) struct InnerPictures(FxHashMap<usize, (ImageKind, Arc<Picture>)>);

fn address_of(kind: &ImageKind) -> usize {
    match kind {
        ImageKind::SVG(tree) => Arc::as_ptr(tree.fontdb()).addr(),
        ImageKind::JPEG(data) | ImageKind::PNG(data) | ImageKind::GIF(data) | ImageKind::WEBP(data) => {
            Arc::as_ptr(data).addr()
        }
    }
}

impl InnerPictures {
    /// Keeps `picture`, and gives what is to stand for it. usvg asks only for its size, which it reads from a header.
    pub fn stand_in_for(&mut self, picture: Picture) -> ImageKind {
        const PNG_HEAD: &[u8] = b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR";
        let kind = match &picture.content {
            Content::Vector(drawing) => ImageKind::SVG(drawing.tree.clone()),
            Content::Raster(raster) => {
                let (width, height) = raster.upright((raster.columns, raster.rows));
                ImageKind::PNG(Arc::new([PNG_HEAD, &width.to_be_bytes(), &height.to_be_bytes()].concat()))
            }
        };
        self.0.insert(address_of(&kind), (kind.clone(), Arc::new(picture)));
        kind
    }
}

impl Drawing {
    pub(super) fn new(tree: Tree, faces: Vec<(Arc<Face>, fontdb::ID)>, pictures: InnerPictures) -> Drawing {
        let mut drawing = Drawing { tree, lacks_glyph: false, faces, pictures };
        // Glyphs in colour may be bitmaps, which usvg has taken from the font itself.
        let mut glyphs = Vec::new();
        for text in drawing.texts().into_iter().filter(|text| drawing.is_painted(text)) {
            walk(text.flattened(), &mut |node| {
                if let Node::Image(image) = node
                    && let ImageKind::PNG(data) = image.kind()
                    && let Ok(picture) = Picture::raster(data, &Budget::default())
                {
                    glyphs.push((address_of(image.kind()), (image.kind().clone(), Arc::new(picture))));
                }
            });
        }
        drawing.pictures.0.extend(glyphs);
        drawing
    }

    pub(super) fn into_picture(self, digest: String) -> Picture {
        let side = |pixels: f32| PIXEL.scaled(pixels.into()).max(Length(1));
        let (width, height) = (side(self.tree.size().width()), side(self.tree.size().height()));
        Picture {
            width,
            height,
            pixel: PIXEL,
            fingerprint: digest.clone(),
            digest,
            content: Content::Vector(Box::new(self)),
        }
    }

    pub fn face(&self, id: fontdb::ID) -> Option<&Arc<Face>> {
        self.faces.iter().find(|(_, known)| *known == id).map(|(face, _)| face)
    }

    pub fn picture(&self, kind: &ImageKind) -> Option<&Arc<Picture>> {
        self.pictures.0.get(&address_of(kind)).map(|(_, picture)| picture)
    }

    /// The pictures in it, in the order of their digests.
    pub fn pictures(&self) -> Vec<&Picture> {
        let mut all: Vec<&Picture> = self.pictures.0.values().map(|(_, picture)| &**picture).collect();
        all.sort_by_key(|picture| &picture.digest);
        all
    }

    /// Whether `text` has a glyph that no PDF font can or may hold, and so is drawn as shapes and pictures.
    pub fn is_painted(&self, text: &Text) -> bool {
        let mut glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
        glyphs.any(|glyph| {
            self.face(glyph.font).is_none_or(|face| face.has_color || face.embedding() == Embedding::Barred)
        })
    }

    /// All its text, with that of its patterns, masks and clips.
    pub fn texts(&self) -> Vec<&Text> {
        let patterns = self.tree.patterns().iter().map(|pattern| pattern.root());
        let masks = self.tree.masks().iter().map(|mask| mask.root());
        let clips = self.tree.clip_paths().iter().map(|clip| clip.root());
        let mut texts = Vec::new();
        for root in [self.tree.root()].into_iter().chain(patterns).chain(masks).chain(clips) {
            walk(root, &mut |node| {
                if let Node::Text(text) = node {
                    texts.push(&**text);
                }
            });
        }
        texts
    }
}

fn walk<'t>(group: &'t Group, visit: &mut impl FnMut(&'t Node)) {
    for node in group.children() {
        match node {
            Node::Group(inner) => walk(inner, visit),
            _ => visit(node),
        }
    }
}
