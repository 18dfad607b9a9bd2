//! Ending a region: what that costs, and what it leaves for the next.

use super::cost::{self, Gap};
use super::material::{Content, Float, Prose};
use super::notes::{NoteArea, PageContents, PendingNotes};
use super::plan::Entry;
use super::search::{FUZZ, Search};
use super::state::{ENOUGH_ROWS, Queue, RegionState, State, Step, Turn};
use crate::layout::breaking::{Line, Point};
use crate::layout::geometry::{Keep, Position};
use crate::style::Length;

/// How many late floats count against a page. More would make a long queue outweigh every other fault.
const COUNTED_FLOATS: usize = 4;
/// The fewest lines of a paragraph that stand on either side of a good break.
const LEAST_LINES: usize = 2;

/// Why a region ends.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// The text goes on in the next, so this one should be full.
    Turn,
    /// No text is left for it.
    Last,
}

impl<'g> Search<'_, 'g> {
    /// Ends the region here, unless that gains nothing, and queues the next to take up the piece at `entry`.
    pub(super) fn try_turn(&mut self, state: &State<'g>, penalty: f64, entry: Entry<'g>) {
        if self.must_take(state) && !self.waits_for_a_fresh_page(state) {
            return;
        }
        if self.is_outdone(state, penalty, &entry) {
            return;
        }
        let (mut next, turn) = self.turn(state, Ending::Turn, entry.clone());
        next.cost += penalty;
        let waiting = self.resuming.entry(entry.point).or_default();
        let twin = waiting.iter().position(|(other, at)| at.left_off == entry.left_off && other.has_same_future(&next));
        let dearest = (0..waiting.len()).max_by(|a, b| waiting[*a].0.cost.total_cmp(&waiting[*b].0.cost));
        if let Some(rival) = twin.or(dearest.filter(|_| waiting.len() >= self.effort.beam_beside_floats)) {
            if waiting[rival].0.cost <= next.cost {
                return;
            }
            waiting.remove(rival);
        }
        next.history = state.history.clone();
        next.record(Step::Turn(Box::new(turn)));
        waiting.push((Box::new(next), entry));
        if self.resuming.len() > self.effort.resumptions {
            self.drop_dearest_resumption();
        }
    }

    /// Whether a region as fresh as the one after `state` already waits at `entry`, and costs less than `state` did
    /// before its turn. Most turns in prose are spared so.
    pub(super) fn is_outdone(&self, state: &State<'g>, penalty: f64, entry: &Entry<'g>) -> bool {
        let is_better = |(other, at): &(Box<State<'g>>, Entry<'g>)| {
            other.cost <= state.cost + penalty
                && at.left_off == entry.left_off
                && other.notes.is_empty()
                && other.queue.placed == state.queue.placed
        };
        self.regions.columns == 1
            && self.resuming.get(&entry.point).is_some_and(|waiting| waiting.iter().any(is_better))
    }

    /// Whether the queue is held up by what even an empty region cannot take: a figure across the columns of a page
    /// that has begun, or one for the top of a page that opens with a title.
    fn waits_for_a_fresh_page(&self, state: &State<'g>) -> bool {
        state.queue.is_closed && (state.region.column > 0 || state.queue.is_top_passed)
    }

    fn drop_dearest_resumption(&mut self) {
        let cheapest = |waiting: &[(Box<State<'g>>, Entry<'g>)]| {
            waiting.iter().map(|(state, _)| state.cost).fold(f64::INFINITY, f64::min)
        };
        let dearest = self.resuming.iter().max_by(|a, b| cheapest(a.1).total_cmp(&cheapest(b.1)));
        if let Some(point) = dearest.map(|(point, _)| *point) {
            self.resuming.remove(&point);
        }
    }

    /// The least height in which the piece in hand can start well: up to the first good break in or after it.
    pub(super) fn lead_of_piece(&self) -> Length {
        *self.lead.get_or_init(|| {
            let mut lead = Length::ZERO;
            for (index, piece) in self.pieces().iter().enumerate().skip(self.piece) {
                if (index > self.piece && piece.keep < Keep::Close) || lead > self.regions.column.height {
                    break;
                }
                lead += piece.gap.natural;
                match &piece.content {
                    Content::Paragraph(prose) => {
                        let lines = &prose.ways[0].lines;
                        lead += self.lead_of_lines(prose, lines);
                        if first_good_break(prose, lines) < lines.len() {
                            break;
                        }
                    }
                    Content::Row(row) => {
                        lead += row.height + self.material.notes.with_calls(&PendingNotes::default(), row.calls).least
                    }
                    Content::PageBreak | Content::Clear => break,
                }
            }
            lead
        })
    }

    /// The same for the `lines` that are left of a paragraph, with the notes that they call.
    pub(super) fn lead_of_lines(&self, prose: &Prose<'g>, lines: &[Line]) -> Length {
        let lines = &lines[..first_good_break(prose, lines)];
        let calls = &prose.calls[lines[0].calls.start as usize..lines[lines.len() - 1].calls.end as usize];
        lines.iter().map(Line::height).sum::<Length>()
            + self.material.notes.with_calls(&PendingNotes::default(), calls).least
    }

    /// What the text needs to go on at `entry`. A gap no larger than that has a reason.
    fn lead_at(&self, entry: &Entry<'g>) -> Length {
        match (&entry.left_off, self.pieces().get(self.piece).map(|piece| &piece.content)) {
            (Some((way, line)), Some(Content::Paragraph(prose))) => self.lead_of_lines(prose, &way.lines[*line..]),
            _ => self.lead_of_piece(),
        }
    }

    /// Shares out what the text has left among the notes.
    fn allot_notes(&self, state: &State<'g>) -> NoteArea {
        let (height, shrink) = (self.page_height(state) - state.region.spans.sum(), state.depth.shrink);
        let room = height + FUZZ - state.figures.sum() - state.bottom();
        // Glue shrinks to take a note whole, or to start one, but not to take a line more of one.
        let is_tight = state.notes.whole <= room + shrink || state.notes.least > room;
        let contents = if state.is_blank() && height >= self.regions.column.height {
            PageContents::Alone
        } else {
            PageContents::Text
        };
        self.material.notes.allot(&state.notes, if is_tight { room + shrink } else { room }, contents)
    }

    /// The fresh region after `state`, without its history, and the step that ends the old one.
    fn turn(&self, state: &State<'g>, ending: Ending, entry: Entry<'g>) -> (State<'g>, Turn<'g>) {
        let foot = self.allot_notes(state);
        let room = self.room_for_text(state, foot.height);
        let (fill, ratio) = self.cost_of_filling(state, room, &foot, ending, &entry);
        let mut cost =
            state.cost + fill + self.cost_of_notes(state, &foot) + self.cost_of_floats(state, ending, &entry);
        let region = self.region_after(state, ending);
        if self.regions.text_limit.is_some()
            && state.region.is_on_first_page
            && !region.is_on_first_page
            && ending == Ending::Turn
        {
            cost += cost::UNBALANCED;
        }
        let is_figures_only = !state.has_text() && state.figures.sum() > Length::ZERO && ending == Ending::Turn;
        // Figures that have a page to themselves stand a little above its middle.
        let top = state.region.spans.top + if is_figures_only { room.positive() * 2 / 5 } else { Length::ZERO };
        let depth = (state.bottom() + state.depth.at(ratio) - state.y()).positive();
        // What the glue leaves goes under the figures at the top, unless there is something at the foot to stand off from.
        let is_top_gap_wider =
            ratio > 0.0 && state.figures.top > Length::ZERO && state.figures.foot + foot.height == Length::ZERO;
        let text = top + state.figures.top + if is_top_gap_wider { (room - depth).positive() } else { Length::ZERO };
        let text_end = text + depth;
        let stays_low = !is_figures_only && (ending == Ending::Turn || self.passage.sequel.is_none());
        let figures = if stays_low { top + state.figures.top + room.positive() } else { text_end };
        let turn = Turn {
            column: state.region.column,
            ratio,
            top,
            text,
            foot: figures.max(text_end),
            bottom: match state.region.spans.foot > Length::ZERO {
                true => self.page_height(state),
                false if state.figures.foot > Length::ZERO => figures + state.figures.foot,
                false => text_end,
            },
            floor: self.page_height(state) - state.region.spans.foot,
            notes: foot.parts,
            piece: self.piece,
            entry,
            floats: state.queue.placed,
            pending: foot.rest.clone(),
        };
        let queue = Queue { placed: state.queue.placed, ..Queue::default() };
        (State { cost, region, queue, notes: foot.rest, ..State::default() }, turn)
    }

    /// The next column, or the first of the next page.
    fn region_after(&self, state: &State<'g>, ending: Ending) -> RegionState {
        let is_page_spent = state.region.spans.sum() > Length::ZERO
            && state.figures.sum() == Length::ZERO
            && self.is_full_of_figures(state);
        let waits_to_span = ending == Ending::Last
            && self.waiting(state).first().is_some_and(|float| matches!(float.position, Position::Spanning(_)));
        if state.region.column + 1 < self.regions.columns
            && !is_page_spent
            && !(waits_to_span && state.notes.is_empty())
        {
            RegionState { column: state.region.column + 1, ..state.region }
        } else {
            RegionState::default()
        }
    }

    /// The cost of how well the text fills its `room`, and the ratio by which its glue gives.
    fn cost_of_filling(
        &self,
        state: &State<'g>,
        room: Length,
        foot: &NoteArea,
        ending: Ending,
        entry: &Entry<'g>,
    ) -> (f64, f64) {
        let (leading, height, slack) = (self.material.leading, self.regions.column.height, room - state.bottom());
        if ending == Ending::Last && foot.rest.is_empty() && slack >= Length::ZERO {
            let is_page_stub = (1..ENOUGH_ROWS).contains(&state.rows)
                && state.figures.sum() == Length::ZERO
                && state.region.column == 0;
            let is_stub = is_page_stub
                && !state.region.is_opening
                && !state.region.is_on_first_page
                && self.passage.sequel.is_none();
            let strands_sequel =
                self.piece == self.passage.pieces && self.passage.sequel.is_some_and(|sequel| sequel > slack);
            return (
                if is_stub { cost::STUB_PAGE } else { 0.0 }
                    + if strands_sequel { cost::of_keep(Keep::Together) } else { 0.0 },
                0.0,
            );
        }
        if !state.has_text() && !state.is_blank() {
            return (cost::of_figure_page(slack.positive().ratio(height)), 0.0);
        }
        // The space above the notes gives too, and so does that beside a figure.
        let gives = u8::from(!foot.parts.is_empty()) + u8::from(state.figures.sum() > Length::ZERO);
        let stretch = state.depth.stretch + leading * 3 / 4 * i64::from(gives);
        if let Some((cost, ratio)) = cost::of_glue(slack, stretch, state.depth.shrink) {
            return (cost, ratio);
        }
        let lines = slack.ratio(leading);
        if self.regions.text_limit.is_some() {
            return (cost::UNEVEN_COLUMN_LINE * lines, 0.0);
        }
        let below_floats = state.exclusions.clear(state.bottom()) - state.bottom();
        let needed = (self.lead_at(entry) + below_floats + state.notes.whole - foot.height.min(state.notes.whole))
            .ratio(leading);
        let is_before_row = self.pieces().get(self.piece).is_some_and(|piece| piece.row().is_some());
        (cost::of_gap(Gap { lines, needed, is_before_row, share: slack.ratio(height) }), 0.0)
    }

    fn cost_of_notes(&self, state: &State<'g>, foot: &NoteArea) -> f64 {
        let alone = if state.is_blank() && !foot.parts.is_empty() { cost::NOTES_ALONE } else { 0.0 };
        if foot.rest.is_empty() {
            return alone;
        }
        let broken_off = foot.rest.parts().len() - foot.adrift;
        alone
            + cost::of_carrying(foot.rest.whole.ratio(self.regions.column.height))
            + cost::NOTES_INTERLEAVED * broken_off.saturating_sub(1) as f64
            + cost::NOTE_ADRIFT * foot.adrift as f64
    }

    fn cost_of_floats(&self, state: &State<'g>, ending: Ending, entry: &Entry<'g>) -> f64 {
        // A float whose place is just here loses nothing by starting the next region.
        let is_late = |float: &&Float<'g>| {
            let was_put_off = state.queue.is_closed && matches!(float.position, Position::Side(_));
            float.piece < self.piece || entry.point > Point::START || was_put_off || ending == Ending::Last
        };
        let late = self.waiting(state).iter().take(COUNTED_FLOATS).filter(is_late).count();
        let bare = (state.exclusions.bottom - state.y()).ratio(self.material.leading);
        cost::FLOAT_DELAY * late as f64
            + if ending == Ending::Turn && bare > 1.0 { cost::BARE_LINE_BESIDE_FLOAT * bare } else { 0.0 }
    }

    fn end_region(&self, state: &mut State<'g>, ending: Ending) {
        let (next, turn) = self.turn(state, ending, Entry::default());
        state.record(Step::Turn(Box::new(turn)));
        *state = State { history: std::mem::take(&mut state.history), ..next };
    }

    /// Places every float that is due, with no text beside them, in as many regions as that takes.
    fn place_all_floats(&self, state: &mut State<'g>, ending: Ending) {
        self.place_floats_that_fit(state);
        while !self.waiting(state).is_empty() {
            if ending == Ending::Last {
                self.place_last_figures(state);
            }
            if !self.waiting(state).is_empty() {
                self.end_region(state, ending);
                self.place_floats_that_fit(state);
            }
        }
    }

    /// Goes on below every float.
    pub(super) fn clear(&self, state: &mut State<'g>) {
        self.place_all_floats(state, Ending::Turn);
        state.depth.natural = state.exclusions.clear(state.y());
    }

    /// Ends the page, and adds regions until no float or note is left.
    pub(super) fn flush(&self, mut state: Box<State<'g>>) -> Box<State<'g>> {
        let is_side_next = self.next_float(&state).is_some_and(|float| matches!(float.position, Position::Side(_)));
        if is_side_next && state.rows > 0 {
            state.depth.natural += self.material.leading / 2;
        }
        self.place_all_floats(&mut state, Ending::Last);
        while !state.is_empty() {
            self.end_region(&mut state, Ending::Last);
        }
        if state.region.column > 0 {
            state.region = RegionState::default();
        }
        state
    }
}

/// How many of the `lines` that are left of a paragraph come before the first break that leaves no widow or orphan.
fn first_good_break(prose: &Prose<'_>, lines: &[Line]) -> usize {
    if prose.is_one_piece || lines.len() < 2 * LEAST_LINES { lines.len() } else { LEAST_LINES }
}
