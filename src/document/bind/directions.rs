//! Carrying out directions, and finding what each named style and class stands for.

use std::mem::take;

use crate::document::{Block, BlockKind, Direction, Inline, InlineKind, Style, Visitor, walk_blocks};
use crate::source::{Concern, Problem, Sources, Span, limits};
use crate::style::Settings;

pub(super) const VERSE: &str = "verse";
pub(super) const EPIGRAPH: &str = "epigraph";

pub(super) fn carry_out(blocks: &mut Vec<Block>, settings: &Settings, sources: &mut Sources) {
    let mut applier = DirectionApplier { settings, sources, depth: 0 };
    applier.body(blocks);
    walk_blocks(&mut applier, blocks);
}

struct DirectionApplier<'a> {
    settings: &'a Settings,
    sources: &'a mut Sources,
    /// How many blocks lie round the one in hand.
    depth: usize,
}

/// A style whose blocks are being gathered.
struct Group {
    name: String,
    span: Span,
    /// Whether an `end` closes it, rather than its first block.
    has_end: bool,
    /// The blocks before it.
    outer: Vec<Block>,
}

impl DirectionApplier<'_> {
    /// Replaces the directions among `blocks` by their effects.
    fn body(&mut self, blocks: &mut Vec<Block>) {
        if !blocks.iter().any(|block| matches!(block.kind, BlockKind::Direction(_))) {
            return;
        }
        let paired = pair(blocks);
        let (mut groups, mut waiting): (Vec<Group>, Vec<(Direction, Span)>) = Default::default();
        for (block, is_paired) in take(blocks).into_iter().zip(paired) {
            let BlockKind::Direction(direction) = block.kind else {
                self.add(block, &mut waiting, &mut groups, blocks);
                continue;
            };
            if !block.labels.is_empty() {
                blocks.push(Block { labels: block.labels, ..Block::placeholder(block.span) });
            }
            match direction {
                Direction::Style(_) if self.depth + groups.len() >= limits::NESTING => {
                    let message = format!("this nests deeper than the limit of {} levels", limits::NESTING);
                    return self.sources.report(Problem::error(block.span, message));
                }
                Direction::Style(name) => {
                    groups.push(Group { name, span: block.span, has_end: is_paired, outer: take(blocks) })
                }
                Direction::End(_) if is_paired => {
                    while groups.pop().is_some_and(|group| !self.close(group, blocks)) {}
                    self.close_single(&mut groups, blocks);
                }
                Direction::End(_) => self.ignore(&direction, block.span, "no such style is open"),
                _ => waiting.push((direction, block.span)),
            }
        }
        waiting.iter().for_each(|(direction, span)| self.ignore(direction, *span, "nothing follows it"));
        groups.into_iter().rev().for_each(|group| _ = self.close(group, blocks));
    }

    /// Adds a block that is no direction, as the directions before it ask.
    fn add(
        &mut self,
        mut block: Block,
        waiting: &mut Vec<(Direction, Span)>,
        groups: &mut Vec<Group>,
        blocks: &mut Vec<Block>,
    ) {
        if matches!(block.kind, BlockKind::Note { .. } | BlockKind::Command(_)) {
            return blocks.push(block);
        }
        for (direction, span) in waiting.drain(..) {
            match (&direction, &mut innermost(&mut block).kind) {
                (Direction::Part, BlockKind::Heading(heading)) => heading.level = 0,
                (Direction::Unnumbered, BlockKind::Heading(heading)) => heading.numbered = false,
                (Direction::Unlisted, BlockKind::Heading(heading)) => heading.listed = false,
                (Direction::Plate, BlockKind::Figure(figure)) => (figure.plate, figure.float) = (true, None),
                (Direction::Plate, _) => self.ignore(&direction, span, "no picture follows it"),
                _ => self.ignore(&direction, span, "no heading follows it"),
            }
        }
        blocks.push(block);
        self.close_single(groups, blocks);
    }

    /// Closes the groups that were waiting for one block.
    fn close_single(&mut self, groups: &mut Vec<Group>, blocks: &mut Vec<Block>) {
        while let Some(group) = groups.pop_if(|group| !group.has_end) {
            self.close(group, blocks);
        }
    }

    /// Makes one block of `blocks`, after those before the group. Returns whether the group has an `end`.
    fn close(&mut self, Group { name, span, has_end, outer }: Group, blocks: &mut Vec<Block>) -> bool {
        let body = std::mem::replace(blocks, outer);
        match body.last().map(|last| span.to(last.span)) {
            Some(span) => blocks.push(Block::named(&name, body, span)),
            None => self.ignore(&Direction::Style(name), span, "nothing follows it"),
        }
        has_end
    }

    fn ignore(&mut self, direction: &Direction, span: Span, reason: &str) {
        self.sources.report(Problem::warning(
            Concern::IgnoredOption,
            span,
            format!("`{direction}` has no effect: {reason}"),
        ));
    }

    /// Leaves `style` with the name of a look that exists, or with none. Returns whether it asks for a plate.
    fn resolve(&mut self, style: &mut Style, span: Span) -> bool {
        let asked = style.named.take().map(|name| (name, true));
        let mut is_plate = false;
        for (name, is_required) in
            asked.into_iter().chain(take(&mut style.classes).into_iter().map(|name| (name, false)))
        {
            let name = name.trim().to_lowercase().replace('_', "-");
            match name.as_str() {
                known if self.settings.styles.contains_key(known) => _ = style.named.get_or_insert(name),
                "poem" | "poetry" => _ = style.named.get_or_insert_with(|| VERSE.to_owned()),
                "smallcaps" | "small-caps" => style.small_caps = true,
                "plate" => is_plate = true,
                _ if is_required => {
                    let problem = Problem::warning(Concern::UnknownMarkup, span, format!("there is no style `{name}`"));
                    let hint = format!("define it in the settings, as in `styles.{name}.italic = true`");
                    self.sources.report(problem.hint(hint).suggest(&name, self.settings.styles.keys().take(100)));
                }
                _ => {}
            }
        }
        is_plate
    }
}

/// For each block, whether it is a style or an `end` that has found the other.
fn pair(blocks: &[Block]) -> Vec<bool> {
    let mut paired = vec![false; blocks.len()];
    let mut open: Vec<(usize, &String)> = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        match &block.kind {
            BlockKind::Direction(Direction::Style(name)) => open.push((index, name)),
            BlockKind::Direction(Direction::End(wanted)) => {
                let mut latest = open.iter().enumerate().rev().take(limits::NESTING);
                if let Some((at, (start, _))) =
                    latest.find(|(_, (_, name))| wanted.as_ref().is_none_or(|it| it == *name))
                {
                    (paired[*start], paired[index]) = (true, true);
                    open.truncate(at);
                }
            }
            _ => {}
        }
    }
    paired
}

/// The first block within whatever only aligns or styles it.
fn innermost(block: &mut Block) -> &mut Block {
    if block.kind.group().is_none_or(|body| body.is_empty()) {
        return block;
    }
    innermost(&mut block.kind.group().expect("it was seen to be a group")[0])
}

impl Visitor for DirectionApplier<'_> {
    fn block(&mut self, block: &mut Block) {
        self.depth += 1;
        block.kind.bodies().into_iter().for_each(|body| self.body(body));
        if let BlockKind::Styled { style, body } = &mut block.kind
            && self.resolve(style, block.span)
        {
            for block in body {
                if let BlockKind::Figure(figure) = &mut innermost(block).kind {
                    (figure.plate, figure.float) = (true, None);
                }
            }
        }
        self.within_block(block);
        self.depth -= 1;
    }

    fn inline(&mut self, inline: &mut Inline) {
        match &mut inline.kind {
            InlineKind::Styled(style, _) => _ = self.resolve(style, inline.span),
            InlineKind::Note(body) => self.body(body),
            _ => {}
        }
        self.within_inline(inline);
    }
}
