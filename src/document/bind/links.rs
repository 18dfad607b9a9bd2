//! Deciding where each link and cross-reference leads.

use std::path::Path;

use percent_encoding::percent_decode_str;

use super::address::{address_scheme, file_key, is_unsafe};
use super::labels::{Labels, Place};
use crate::document::{Block, BlockKind, Inline, InlineKind, Namespace, Target, Visitor, plain_text, tex};
use crate::source::{Concern, FileId, Problem, Sources, Span, limits};
use crate::style::Settings;

pub(super) struct Linker<'a> {
    pub labels: &'a Labels,
    pub chapter: usize,
    pub settings: &'a Settings,
    pub sources: &'a mut Sources,
    /// False inside a note, where an address is printed in brackets rather than as a further note.
    pub may_note: bool,
}

impl Linker<'_> {
    fn resolve(&mut self, target: &mut Target, span: Span) {
        let resolved = match target {
            Target::Label(name) => self.label(name, span),
            Target::Address { address, base } => self.address(address.trim(), *base, span),
            _ => return,
        };
        *target = resolved.unwrap_or_else(|problem| {
            self.sources.report(problem);
            Target::Broken
        });
    }

    fn label(&self, name: &str, span: Span) -> Result<Target, Problem> {
        self.labels.find(self.chapter, None, name).map(|place| Target::Anchor(place.anchor)).ok_or_else(|| {
            Problem::warning(Concern::BrokenLink, span, format!("broken link: there is no label or heading `{name}`"))
                .suggest(name, self.labels.names(self.chapter))
        })
    }

    fn address(&mut self, address: &str, base: FileId, span: Span) -> Result<Target, Problem> {
        if address.len() > limits::ADDRESS_BYTES {
            return Err(Problem::warning(
                Concern::Limit,
                span,
                format!("an address longer than {} bytes is not made a link", limits::ADDRESS_BYTES),
            ));
        }
        // Viewers drop these characters before they look at the scheme.
        let compact: String = address.chars().filter(|c| !c.is_control()).collect();
        match address_scheme(compact.trim()) {
            Some(scheme) if is_unsafe(&scheme) => {
                return Err(Problem::warning(
                    Concern::UnsafeLink,
                    span,
                    format!("a `{scheme}:` address is not made a link, for safety"),
                ));
            }
            Some(_) => return Ok(Target::Url(compact)),
            None if address.starts_with("//") => return Ok(Target::Url(format!("https:{compact}"))),
            None if address.starts_with("www.") => return Ok(Target::Url(format!("https://{compact}"))),
            None => {}
        }
        let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let (path, fragment) = address.split_once('#').unwrap_or((address, ""));
        let (path, fragment) = (path.split('?').next().unwrap_or(path), decoded(fragment));
        if path.is_empty() {
            return match self.labels.find_fragment(self.chapter, &fragment) {
                Some(place) => Ok(Target::Anchor(place.anchor)),
                None if fragment.is_empty() => Ok(Target::Broken),
                None => self.label(&fragment, span),
            };
        }
        let chapter_at = |path: &str| {
            // The top of the site is one of the folders that hold the file.
            let from_top = || {
                let (own, within) = (file_key(self.sources.path(base)), path.strip_prefix('/')?);
                let tops: Vec<&Path> = own.ancestors().skip(1).collect();
                tops.iter().rev().find_map(|top| self.labels.chapter_at(&top.join(within)))
            };
            self.labels.chapter_at(&self.sources.beside(base, path)).or_else(from_top)
        };
        let Some((chapter, start)) = chapter_at(&decoded(path)).or_else(|| chapter_at(path)) else {
            if !self.settings.base_url.is_empty() {
                return Ok(Target::outside(&self.labels.url_of(
                    self.sources.path(base),
                    address,
                    &self.settings.base_url,
                )));
            }
            return Err(Problem::warning(
                Concern::BrokenLink,
                span,
                format!("broken link: `{path}` is not part of this document"),
            )
            .hint("build it together with this file, or set `base-url` to where the manuscripts are published"));
        };
        if fragment.is_empty() {
            return Ok(Target::Anchor(start));
        }
        let place = self.labels.find_fragment(chapter, &fragment);
        if place.is_none() {
            let message = format!("broken link: `{path}` has no label or heading `{fragment}`");
            let problem = Problem::warning(Concern::BrokenLink, span, message);
            self.sources.report(problem.suggest(&fragment, self.labels.names(chapter)));
        }
        // Without its fragment, a link still reaches its page, as in a browser.
        Ok(Target::Anchor(place.map_or(start, |place| place.anchor)))
    }

    /// What prints the address of a link for readers who hold paper.
    fn printed_address(&self, link: &Inline) -> Option<Inline> {
        let InlineKind::Link(target, content) = &link.kind else { return None };
        let Target::Url(url) = &**target else { return None };
        let span = link.span;
        if url.trim_start_matches("mailto:") == plain_text(content) {
            return None;
        }
        let address = Inline::new(InlineKind::Link(target.clone(), vec![Inline::text(url, span)]), span);
        Some(if self.may_note {
            Inline::new(InlineKind::Note(vec![Block::new(BlockKind::Paragraph(vec![address]), span)]), span)
        } else {
            Inline::styled(Default::default(), vec![Inline::text(" (", span), address, Inline::text(")", span)], span)
        })
    }

    /// Puts the numbers in place of the references within a formula.
    fn formula(&mut self, source: &mut String, span: Span) {
        *source = tex::with_references(source, |name| match self.labels.find(self.chapter, None, name) {
            Some(place) => place.number.clone().unwrap_or_else(|| place.name.clone()),
            None => {
                let message = format!("this formula refers to `{name}`, but there is no such label");
                let problem = Problem::warning(Concern::BrokenReference, span, message);
                self.sources.report(problem.suggest(name, self.labels.names(self.chapter)));
                "??".to_owned()
            }
        });
    }

    fn in_note(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.may_note, false);
        visit(self);
        self.may_note = outer;
    }
}

impl Visitor for Linker<'_> {
    fn block(&mut self, block: &mut Block) {
        match &mut block.kind {
            BlockKind::Note { .. } => return self.in_note(|linker| linker.within_block(block)),
            BlockKind::Equation { tex, .. } => self.formula(tex, block.span),
            BlockKind::Figure(figure) => figure.link.iter_mut().for_each(|target| self.resolve(target, block.span)),
            _ => {}
        }
        self.within_block(block);
    }

    fn inlines(&mut self, content: &mut Vec<Inline>) {
        content.iter_mut().for_each(|inline| self.inline(inline));
        if self.settings.link_notes {
            for inline in std::mem::take(content) {
                let address = self.printed_address(&inline);
                content.push(inline);
                content.extend(address);
            }
        }
    }

    fn inline(&mut self, inline: &mut Inline) {
        if let InlineKind::Math(tex) = &mut inline.kind {
            return self.formula(tex, inline.span);
        }
        let span = inline.span;
        let is_bare = matches!(inline.kind, InlineKind::NumberOf(_));
        match &mut inline.kind {
            InlineKind::Link(target, _) | InlineKind::PageOf(target) => self.resolve(target, span),
            InlineKind::Note(_) => return self.in_note(|linker| linker.within_inline(inline)),
            InlineKind::Reference(label) | InlineKind::NumberOf(label) => {
                let space = Some(label.space).filter(|space| *space != Namespace::Plain);
                let (target, text) = match self.labels.find(self.chapter, space, &label.name) {
                    Some(Place { anchor, number: Some(number), .. }) if is_bare => {
                        (Target::Anchor(*anchor), number.clone())
                    }
                    Some(place) => (Target::Anchor(place.anchor), place.name.clone()),
                    None => {
                        let problem = Problem::warning(
                            Concern::BrokenReference,
                            span,
                            format!("there is no label `{}` to refer to", label.name),
                        );
                        self.sources.report(match self.labels.find(self.chapter, None, &label.name) {
                            Some(_) => {
                                problem.hint("this label belongs to something of another kind than the reference names")
                            }
                            None => problem.suggest(&label.name, self.labels.names(self.chapter)),
                        });
                        (Target::Broken, format!("[{}?]", label.name))
                    }
                };
                match self.sources.charge(text.len(), span) {
                    Ok(()) => inline.kind = InlineKind::Link(Box::new(target), vec![Inline::text(text, span)]),
                    Err(problem) => self.sources.report(problem),
                }
                return;
            }
            _ => {}
        }
        self.within_inline(inline);
    }
}
