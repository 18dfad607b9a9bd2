//! The pages that hold only a picture: the cover, and plates.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::flow::{self, Run};
use super::{PageKind, Sheet, Sheets};
use crate::document::AnchorId;
use crate::layout::compose::{Plate, PlateKind};
use crate::layout::context::{Context, area_on};
use crate::layout::draft::Draft;
use crate::layout::picture::check_resolution;
use crate::media::Picture;
use crate::page::{Item, Mark, Role, Structure, Tag};
use crate::source::{Concern, Problem, Span};
use crate::style::{Length, Paper};

/// A plate that shows less of its picture than this was hardly meant for this page.
const LEAST_SHOWN: f64 = 0.7;

pub(super) fn cover(cx: &Context<'_>) -> Sheets {
    let (settings, span, mut structure) = (cx.settings, cx.settings.origin("cover"), Structure::default());
    let page = |picture: &Arc<Picture>| {
        let description = Some(if settings.title.is_empty() { "Cover".to_owned() } else { settings.title.clone() });
        let item = filling(picture, &format!("the cover `{}`", settings.cover), settings.paper, span, cx);
        Sheet::bleeding(Item { tag: structure.add(Role::Figure { description }, Tag::ROOT, span), ..item })
    };
    Sheets { pages: cx.cover.map(page).into_iter().collect(), structure }
}

/// `picture` over all of `paper` and its bleed, cropped where its shape differs.
fn filling(picture: &Arc<Picture>, name: &str, paper: Paper, span: Span, cx: &Context<'_>) -> Item {
    let bleed = cx.settings.length(cx.settings.bleed);
    let scale = (paper.width + bleed * 2).ratio(picture.width).max((paper.height + bleed * 2).ratio(picture.height));
    let (width, height) = (picture.width.scaled(scale), picture.height.scaled(scale));
    check_resolution(name, picture, (width, height), span, cx);
    let (x, y) = ((paper.width - width) / 2, (paper.height - height) / 2);
    Item { span, ..Item::new(x, y, width, height, Mark::Picture(Arc::clone(picture))) }
}

/// The pages of the `text`, with each of the `plates` at the first turn of a page after its place. So the page
/// before a plate is full.
pub(super) fn interleave<'a>(
    text: Vec<Sheet>,
    plates: Vec<Plate<'a>>,
    notes: &[Vec<Draft<'a>>],
    paper: Paper,
    cx: &Context<'a>,
) -> Vec<Sheet> {
    let places: Vec<AnchorId> = plates.iter().map(|plate| plate.place).collect();
    let mut waiting: FxHashMap<AnchorId, PlateKind<'a>> =
        plates.into_iter().map(|plate| (plate.place, plate.kind)).collect();
    let mut pages = Vec::with_capacity(text.len());
    for Sheet { mut items, margin, kind } in text {
        let is_blank = items.iter().all(|item| matches!(item.mark, Mark::Anchor(_)));
        let (mut before, mut after) = (Vec::new(), Vec::new());
        items.retain(|item| {
            let Mark::Anchor(anchor) = item.mark else { return true };
            let Some(plate) = waiting.remove(&anchor) else { return true };
            let is_at_turn = item.y == Length::ZERO && item.x < cx.em && !pages.is_empty();
            if is_at_turn { &mut before } else { &mut after }.extend(set(plate, anchor, notes, paper, cx));
            false
        });
        pages.append(&mut before);
        match after
            .first_mut()
            .or(pages.last_mut())
            .filter(|sheet: &&mut Sheet| is_blank && sheet.kind != PageKind::Text)
        {
            Some(plate) => plate.items.extend(items),
            None => pages.push(Sheet { items, margin, kind }),
        }
        pages.append(&mut after);
    }
    // A section with no text has no page for a place to fall on.
    pages.extend(
        places.into_iter().filter_map(|place| Some(set(waiting.remove(&place)?, place, notes, paper, cx))).flatten(),
    );
    pages
}

fn set<'a>(
    plate: PlateKind<'a>,
    place: AnchorId,
    notes: &[Vec<Draft<'a>>],
    paper: Paper,
    cx: &Context<'a>,
) -> Vec<Sheet> {
    let mut sheets: Vec<Sheet> = match plate {
        PlateKind::Bleeding { figure, tag, span } => {
            let page = |picture: &Arc<Picture>| {
                let item = filling(picture, &format!("the plate `{}`", figure.picture.address), paper, span, cx);
                if paper.width.ratio(item.width) * paper.height.ratio(item.height) < LEAST_SHOWN {
                    let problem =
                        Problem::warning(Concern::Placement, span, "much of this plate is cropped to fill the page");
                    cx.report(problem.hint("give it the shape of the page, or a caption to have it shown whole"));
                }
                Sheet::bleeding(Item { tag, ..item })
            };
            figure.picture.loaded.map(|id| page(&cx.pictures[id.0 as usize])).into_iter().collect()
        }
        PlateKind::Captioned(drafts) => {
            let area = area_on(paper, cx.settings);
            let centred = |Sheet { items, margin, .. }: Sheet| {
                let foot = items.iter().map(|item| item.y + item.height).max().unwrap_or_default();
                let sink = (area.height - foot).positive() / 2;
                Sheet {
                    items: items.into_iter().map(|item| item.moved(Length::ZERO, sink)).collect(),
                    margin: margin.into_iter().map(|item| item.moved(Length::ZERO, sink)).collect(),
                    kind: PageKind::Plate,
                }
            };
            flow::pages(&[Run { columns: 1, drafts }], notes, area, Length::ZERO, cx).into_iter().map(centred).collect()
        }
    };
    sheets.first_mut().into_iter().for_each(|first| first.items.push(Item::anchor(Length::ZERO, Length::ZERO, place)));
    sheets
}
