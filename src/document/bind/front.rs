//! The texts that come before the text: title, authors, copyright, dedication, epigraph and abstract.

use super::directions::EPIGRAPH;
use super::line_ends::run_on;
use super::punctuation::Punctuator;
use super::scenes::set_epigraph;
use super::spacing::spacer;
use super::title::TitleHeadings;
use crate::document::split::into_lines;
use crate::document::{
    Block, BlockKind, Byline, Front, Inline, InlineKind, Visitor, emphasized, readable_text, walk_blocks,
};
use crate::source::Span;
use crate::style::Settings;

/// Reads the texts of `settings`, and leaves the title and the authors there as plain text, for the PDF's own
/// information. What the first headings said fills in for what is not set.
pub(super) fn gather(from_headings: TitleHeadings, settings: &mut Settings) -> Front {
    let line = |key: &str, text: &str, heading: Option<Vec<Inline>>| {
        let mut content = heading.filter(|_| text.is_empty()).unwrap_or_else(|| emphasized(text, settings.origin(key)));
        punctuate(settings, |punctuator| punctuator.inlines(&mut content));
        spacer(settings).inlines(&mut content);
        content
    };
    let page = |key: &str, text: &str| paragraphs(text, settings.origin(key), settings);
    let byline = |(names, places): (String, String)| Byline {
        names: line("author", &names, from_headings.author.clone()),
        affiliation: line("affiliation", &places, None),
    };
    let mut bylines: Vec<Byline> = bylines(settings).into_iter().map(byline).collect();
    bylines.retain(|byline| !(byline.names.is_empty() && byline.affiliation.is_empty()));
    let mut epigraph = page("epigraph", &parted_from_source(&settings.epigraph));
    set_epigraph(&mut epigraph);
    let named =
        |name: &str, body: Vec<Block>| body.first().map(|first| first.span).map(|span| Block::named(name, body, span));
    let front = Front {
        title: line("title", &settings.title, from_headings.title),
        subtitle: line("subtitle", &settings.subtitle, from_headings.subtitle),
        bylines,
        date: line("date", &settings.printed_date(), from_headings.date),
        copyright: page("copyright", &notice(&settings.copyright)),
        dedication: named("dedication", page("dedication", &settings.dedication)),
        epigraph: named(EPIGRAPH, epigraph),
        summary: page("abstract", &unwrapped(&settings.r#abstract)),
    };
    let names = front.bylines.iter().map(|byline| readable_text(&byline.names));
    (settings.title, settings.author) = (readable_text(&front.title), names.collect::<Vec<String>>().join(", "));
    front
}

fn punctuate(settings: &Settings, visit: impl FnOnce(&mut Punctuator)) {
    if settings.smart_quotes {
        visit(&mut Punctuator::new(&settings.language));
    }
}

/// An empty line or two breaks part paragraphs.
fn paragraphs(text: &str, span: Span, settings: &Settings) -> Vec<Block> {
    let lines: Vec<Vec<Inline>> = text
        .split('\n')
        .flat_map(|line| {
            into_lines(emphasized(line.trim_end().trim_end_matches('\\'), span), &|kind| *kind == InlineKind::Break)
        })
        .collect();
    let parting = Inline::new(InlineKind::Break, span.slice(0..0));
    let paragraph = |lines: &[Vec<Inline>]| Block::new(BlockKind::Paragraph(lines.join(&parting)), span);
    let mut blocks: Vec<Block> = lines.split(Vec::is_empty).filter(|lines| !lines.is_empty()).map(paragraph).collect();
    punctuate(settings, |punctuator| punctuator.body(&mut blocks));
    walk_blocks(&mut spacer(settings), &mut blocks);
    blocks
}

/// An abstract is prose, so its single line ends are spaces unless a backslash keeps them.
fn unwrapped(text: &str) -> String {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let paragraph = |lines: &[&str]| {
        let joint = |(at, line): (usize, &&str)| {
            let edges = line.chars().next_back().zip(lines.get(at + 1).and_then(|next| next.chars().next()));
            match edges {
                _ if line.ends_with('\\') => format!("{line}\n"),
                Some((last, next)) if run_on(last, next) => (*line).to_owned(),
                _ => format!("{line} "),
            }
        };
        lines.iter().enumerate().map(joint).collect::<String>()
    };
    lines.split(|line| line.is_empty()).map(paragraph).collect::<Vec<String>>().join("\n\n")
}

/// Puts an empty line before a last line that starts with a dash.
fn parted_from_source(epigraph: &str) -> String {
    let text = ["-/-", "<br>"].iter().fold(epigraph.trim().to_owned(), |text, mark| text.replace(mark, "\n"));
    match text.rsplit_once('\n') {
        Some((words, source)) if ["—", "–", "--"].iter().any(|dash| source.trim_start().starts_with(dash)) => {
            format!("{words}\n\n{source}")
        }
        _ => text,
    }
}

/// A notice that starts with its year gets the sign.
fn notice(copyright: &str) -> String {
    let is_marked = ["©", "copyright", "(c)"].iter().any(|mark| copyright.to_lowercase().contains(mark));
    let needs_sign = !is_marked && copyright.starts_with(|c: char| c.is_ascii_digit());
    format!("{}{copyright}", if needs_sign { "© " } else { "" })
}

/// Names, each with the places under them. Authors who follow one another and share a place share a line.
fn bylines(settings: &Settings) -> Vec<(String, String)> {
    let places: Vec<&str> = settings.affiliation.split(['\n', ';']).map(str::trim).collect();
    let places = places.strip_suffix(&[""]).unwrap_or(&places);
    if settings.authors.len() < 2 || places.len() != settings.authors.len() {
        return vec![(settings.author.clone(), places.join("\n"))];
    }
    let pairs: Vec<(&String, &&str)> = settings.authors.iter().zip(places).collect();
    let shared = |run: &[(&String, &&str)]| {
        (run.iter().map(|(name, _)| name.as_str()).collect::<Vec<&str>>().join(", "), (*run[0].1).to_owned())
    };
    pairs.chunk_by(|a, b| a.1 == b.1).map(shared).collect()
}
