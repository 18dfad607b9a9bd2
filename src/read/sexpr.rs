//! The component tree as an s-expression, which `parse` prints for Plumark and Markdown.

use std::fmt::{Display, Write};

use crate::document::{
    Block, BlockKind, Caption, Cell, Extent, Inline, InlineKind, Label, Marker, Namespace, Numerals, Picture, Script,
    Size, Style, Table, Target,
};

/// `(document …)` on one line, without spans, and with adjacent texts merged.
pub(crate) fn print(blocks: &[Block]) -> String {
    let mut printer = Printer { out: "(document".to_owned() };
    printer.blocks(blocks);
    printer.out + ")\n"
}

struct Printer {
    out: String,
}

impl Printer {
    fn node(&mut self, head: &str, inside: impl FnOnce(&mut Printer)) {
        self.out.push_str(" (");
        self.out.push_str(head);
        inside(self);
        self.out.push(')');
    }

    fn atom(&mut self, atom: impl Display) {
        write!(self.out, " {atom}").expect("a string takes any text");
    }

    fn flag(&mut self, name: &str, on: bool) {
        if on {
            self.atom(format_args!(":{name}"));
        }
    }

    fn option(&mut self, name: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            self.atom(format_args!(":{name} {value}"));
        }
    }

    fn string(&mut self, text: &str) {
        self.atom(quoted(text));
    }

    fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            if block.labels.is_empty() {
                self.block(&block.kind);
            } else {
                self.node("labelled", |p| {
                    block.labels.iter().for_each(|label| p.label(label));
                    p.block(&block.kind);
                });
            }
        }
    }

    fn block(&mut self, kind: &BlockKind) {
        match kind {
            BlockKind::Paragraph(content) => self.node("p", |p| p.inlines(content)),
            BlockKind::Heading(heading) => self.node("heading", |p| {
                p.atom(heading.level);
                p.flag("unnumbered", !heading.numbered);
                p.flag("unlisted", !heading.listed);
                p.inlines(&heading.content);
            }),
            BlockKind::Quote { body, source } => self.node("quote", |p| {
                p.blocks(body);
                source.iter().for_each(|source| p.node("source", |p| p.inlines(source)));
            }),
            BlockKind::List(items) => self.node("list", |p| {
                for item in items {
                    p.node("item", |p| {
                        p.marker(item.marker);
                        p.blocks(&item.body);
                    });
                }
            }),
            BlockKind::Definitions(definitions) => self.node("definitions", |p| {
                for definition in definitions {
                    p.node("definition", |p| {
                        p.node("term", |p| p.inlines(&definition.term));
                        p.blocks(&definition.body);
                    });
                }
            }),
            BlockKind::Code(code) => self.node("code", |p| {
                p.option("language", code.language.as_deref().map(quoted));
                p.option("first-line", code.first_line);
                code.marks.iter().for_each(|(line, mark)| p.option(&name(mark), Some(line + 1)));
                p.flag("keep-together", code.keep_together);
                if !code.title.is_empty() {
                    p.node("title", |p| p.inlines(&code.title));
                }
                p.string(&code.text);
                p.caption(&code.caption);
            }),
            BlockKind::Figure(figure) => self.node("figure", |p| {
                p.picture(&figure.picture);
                p.option("float", figure.float.map(name));
                p.flag("plate", figure.plate);
                figure.link.iter().for_each(|target| p.node("link", |p| p.target(target)));
                p.caption(&figure.caption);
            }),
            BlockKind::Table(table) => self.node("table", |p| p.table(table)),
            BlockKind::Equation { tex, numbered, .. } => self.node("equation", |p| {
                p.flag("numbered", *numbered);
                p.string(tex);
            }),
            BlockKind::Aside { tone, title, body } => self.node("aside", |p| {
                p.atom(name(tone));
                title.iter().for_each(|title| p.node("title", |p| p.inlines(title)));
                p.blocks(body);
            }),
            BlockKind::Aligned { align, width, body } => self.node("aligned", |p| {
                p.atom(name(align));
                p.option("width", width.map(extent));
                p.blocks(body);
            }),
            BlockKind::Styled { style, body } => self.node("group", |p| {
                p.style(style);
                p.blocks(body);
            }),
            BlockKind::Rule => self.atom("(rule)"),
            BlockKind::Note { key, keeps_key, body } => self.node("note-text", |p| {
                p.string(key);
                p.flag("keeps-key", *keeps_key);
                p.blocks(body);
            }),
            BlockKind::Command(command) => self.node("command", |p| p.atom(command)),
            BlockKind::Direction(direction) => self.node("command", |p| p.atom(direction)),
            BlockKind::Verse(stanza) => self.node("verse", |p| {
                for line in &stanza.lines {
                    p.node("line", |p| {
                        p.option("indent", (line.indent > 0).then_some(line.indent));
                        p.inlines(&line.content);
                    });
                }
            }),
            // Only binding makes these.
            BlockKind::SceneBreak | BlockKind::Entries(..) => {}
        }
    }

    fn marker(&mut self, marker: Marker) {
        match marker {
            Marker::Bullet | Marker::Note(_) => {}
            Marker::Number(number, numerals) => {
                self.atom(number);
                self.flag("lower-latin", numerals == Numerals::LowerLatin);
                self.flag("upper-latin", numerals == Numerals::UpperLatin);
                self.flag("lower-roman", numerals == Numerals::LowerRoman);
                self.flag("upper-roman", numerals == Numerals::UpperRoman);
            }
            Marker::Check(on) => self.atom(if on { ":checked" } else { ":unchecked" }),
            Marker::Radio(on) => self.atom(if on { ":selected" } else { ":unselected" }),
            Marker::Branch => self.atom(":branch"),
        }
    }

    fn table(&mut self, table: &Table) {
        for row in &table.rows {
            row.rule_above.iter().for_each(|stroke| self.node("rule", |p| p.atom(name(stroke))));
            self.node("row", |p| {
                p.option("color", row.color);
                row.cells.iter().for_each(|cell| p.cell(cell));
            });
        }
        table.rule_below.iter().for_each(|stroke| self.node("rule", |p| p.atom(name(stroke))));
        self.caption(&table.caption);
    }

    fn cell(&mut self, cell: &Cell) {
        self.node(if cell.header { "header" } else { "cell" }, |p| {
            p.option("align", cell.align.map(name));
            p.option("columns", (cell.columns != 1).then_some(cell.columns));
            p.option("rows", (cell.rows != 1).then_some(cell.rows));
            p.blocks(&cell.body);
        });
    }

    fn caption(&mut self, caption: &Caption) {
        if !caption.content.is_empty() {
            self.node("caption", |p| p.inlines(&caption.content));
        }
    }

    fn inlines(&mut self, content: &[Inline]) {
        let mut after_text = false;
        for inline in content {
            match &inline.kind {
                InlineKind::Text(text) if text.is_empty() => continue,
                InlineKind::Text(text) if after_text => {
                    self.out.pop();
                    self.out.push_str(&quoted(text)[1..]);
                }
                kind => self.inline(kind),
            }
            after_text = matches!(inline.kind, InlineKind::Text(_));
        }
    }

    fn inline(&mut self, kind: &InlineKind) {
        match kind {
            InlineKind::Text(text) => self.string(text),
            InlineKind::Styled(style, content) => self.node("span", |p| {
                p.style(style);
                p.inlines(content);
            }),
            InlineKind::Link(target, content) => self.node("link", |p| {
                p.target(target);
                p.inlines(content);
            }),
            InlineKind::Break => self.atom("(break)"),
            InlineKind::LineEnd { shown } => self.node("line-end", |p| p.flag("hidden", !shown)),
            InlineKind::NoteReference(key) => self.node("note-ref", |p| p.string(key)),
            InlineKind::Note(body) => self.node("note", |p| p.blocks(body)),
            InlineKind::Call { note, .. } => self.node("call", |p| p.atom(note.0)),
            InlineKind::Math(tex) => self.node("math", |p| p.string(tex)),
            InlineKind::Picture(picture) => self.node("picture", |p| p.picture(picture)),
            InlineKind::Anchor(label, _) => self.node("anchor", |p| p.label(label)),
            InlineKind::Reference(label) => self.node("ref", |p| p.label(label)),
            InlineKind::NumberOf(label) => self.node("number-of", |p| p.label(label)),
            InlineKind::PageOf(target) => self.node("page-of", |p| p.target(target)),
            InlineKind::Index(mark) => self.node("index", |p| mark.path.iter().for_each(|term| p.string(&term.text))),
            InlineKind::Citation(citation) => self.node("cite", |p| {
                citation.cites.iter().for_each(|cite| p.node("key", |p| p.string(&cite.key)));
                p.inlines(&citation.written);
            }),
            InlineKind::Blank(ems) => self.node("blank", |p| p.atom(ems)),
            InlineKind::Progress(share) => self.node("progress", |p| p.atom(share)),
        }
    }

    fn style(&mut self, style: &Style) {
        self.flag("bold", style.bold);
        self.flag("italic", style.italic);
        self.flag("underline", style.underline);
        self.flag("strike", style.strike);
        self.flag("small-caps", style.small_caps);
        self.flag("code", style.code);
        self.flag("key", style.key);
        self.flag("badge", style.badge);
        self.flag("spoiler", style.spoiler);
        self.flag("sub", style.script == Some(Script::Sub));
        self.flag("super", style.script == Some(Script::Super));
        self.option("color", style.color);
        self.option("highlight", style.highlight);
        self.option("background", style.background);
        self.option("style", style.named.as_deref().map(quoted));
        style.classes.iter().for_each(|class| self.option("class", Some(quoted(class))));
        self.option("font", style.font.as_deref().map(quoted));
        let size = style.size.map(|size| match size {
            Size::Points(points) => Extent::Points(points),
            Size::Ems(ems) => Extent::Ems(ems),
        });
        self.option("size", size.map(extent));
        self.option("language", style.language.as_deref().map(quoted));
    }

    fn picture(&mut self, picture: &Picture) {
        self.string(&picture.address);
        self.option("width", picture.width.map(extent));
        self.option("height", picture.height.map(extent));
        self.option("description", picture.description.as_deref().map(quoted));
    }

    fn target(&mut self, target: &Target) {
        match target {
            Target::Address { address, .. } | Target::Url(address) => self.string(address),
            Target::Label(label) => self.option("label", Some(quoted(label))),
            Target::Anchor(anchor) => self.option("anchor", Some(anchor.0)),
            Target::Broken => self.atom(":broken"),
        }
    }

    fn label(&mut self, label: &Label) {
        self.flag(&name(label.space), label.space != Namespace::Plain);
        self.string(&label.name);
    }
}

/// The name of a one-word variant.
fn name(variant: impl std::fmt::Debug) -> String {
    format!("{variant:?}").to_lowercase()
}

fn extent(extent: Extent) -> String {
    match extent {
        Extent::Pixels(amount) => format!("{amount}px"),
        Extent::Points(amount) => format!("{amount}pt"),
        Extent::Ems(amount) => format!("{amount}em"),
        Extent::Percent(amount) => format!("{amount}%"),
    }
}

fn quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\t' => out.extend(c.escape_default()),
            _ if c.is_control() => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out + "\""
}
