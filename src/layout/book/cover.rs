//! The cover.

use std::sync::Arc;

use super::Sheets;
use crate::layout::context::Context;
use crate::page::{Item, Mark, Role, Structure, Tag};

/// The cover picture fills the page and its bleed, and is cropped where its shape differs.
pub(super) fn cover(cx: &Context<'_>) -> Sheets {
    let (settings, mut structure) = (cx.settings, Structure::default());
    let (paper, bleed, span) = (settings.paper, settings.length(settings.bleed), settings.origin("cover"));
    let page = |picture: &Arc<crate::media::Picture>| {
        let scale =
            (paper.width + bleed * 2).ratio(picture.width).max((paper.height + bleed * 2).ratio(picture.height));
        let (width, height) = (picture.width.scaled(scale), picture.height.scaled(scale));
        crate::layout::picture::check_resolution(
            &format!("the cover `{}`", settings.cover),
            picture,
            (width, height),
            span,
            cx,
        );
        let description = Some(if settings.title.is_empty() { "Cover".to_owned() } else { settings.title.clone() });
        let item = Item::new(
            (paper.width - width) / 2,
            (paper.height - height) / 2,
            width,
            height,
            Mark::Picture(Arc::clone(picture)),
        );
        vec![Item { tag: structure.add(Role::Figure { description }, Tag::ROOT, span), span, ..item }]
    };
    Sheets { pages: cx.cover.map(page).into_iter().collect(), structure }
}
