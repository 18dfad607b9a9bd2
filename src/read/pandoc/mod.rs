//! pandoc's tree in JSON, and through it the formats that pandoc reads: Word, OpenDocument, EPUB and others.

mod ast;
mod blocks;
mod inlines;
mod metadata;
mod office;
mod omissions;
mod package;
mod places;
mod prepare;
mod program;
mod table;
#[cfg(test)]
mod tests;

use std::path::Path;

use ast::Document;
use blocks::Lowering;
use package::Package;
use places::Places;
use program::Fault;

use super::html::Tree;
use super::markdown::{Builder, Dialect, Options, Page};
use super::{Manuscript, front_matter};
use crate::document::Target;
use crate::source::{Concern, FileId, Problem, Sources, Span};

/// A format that the program pandoc reads for us.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Docx,
    Odt,
    Epub,
    Rst,
    Org,
}

impl Format {
    /// The format that a file's extension stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<Format> {
        let extension = path.extension()?;
        let all = [Format::Docx, Format::Odt, Format::Epub, Format::Rst, Format::Org];
        all.into_iter().find(|format| extension.eq_ignore_ascii_case(format.name()))
    }

    /// Its extension, which is pandoc's name for it too.
    fn name(self) -> &'static str {
        match self {
            Format::Docx => "docx",
            Format::Odt => "odt",
            Format::Epub => "epub",
            Format::Rst => "rst",
            Format::Org => "org",
        }
    }

    fn description(self) -> &'static str {
        match self {
            Format::Docx => "a Word file",
            Format::Odt => "an OpenDocument file",
            Format::Epub => "an EPUB",
            Format::Rst => "reStructuredText",
            Format::Org => "an Org file",
        }
    }
}

/// Reads a file that holds pandoc's tree.
pub(crate) fn read_tree(file: FileId, sources: &mut Sources) -> Result<Manuscript, Problem> {
    let json = sources.text(file);
    let document = Document::parse(json.as_bytes()).map_err(|error| unsound(&json, file, &error))?;
    lower(&document, file, Places::in_transcript(file), None, sources)
}

fn unsound(json: &str, file: FileId, error: &serde_json::Error) -> Problem {
    let line_start: usize = json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = line_start + error.column().saturating_sub(1);
    let message = match error.to_string().split(" at line ").next().unwrap_or_default() {
        _ if Document::is_outdated(json.as_bytes()) => "this tree was made by a pandoc older than 2.10".to_owned(),
        "recursion limit exceeded" => "this tree nests deeper than the limit".to_owned(),
        reason => format!("this is not pandoc's tree: {}", reason.split(", expected one of").next().unwrap_or(reason)),
    };
    Problem::error(Span::new(file, at..at + 1), message).hint("make it with `pandoc --standalone --to json`")
}

/// Has pandoc read `bytes`, the content of `path`, which was asked for at `span`.
pub(crate) fn convert(
    path: &Path,
    bytes: Vec<u8>,
    format: Format,
    span: Span,
    sources: &mut Sources,
) -> Result<(FileId, Manuscript), Problem> {
    let refuse = |why: &str| {
        Problem::error(span, format!("cannot read `{}` as {}: {why}", path.display(), format.description()))
    };
    if matches!(format, Format::Rst | Format::Org) {
        let file = sources.add(path, bytes, None, span)?;
        let text = sources.text(file);
        let document = run(text.as_bytes(), format, file, &refuse, sources)?;
        return Ok((file, lower(&document, file, Places::in_original(file, text), None, sources)?));
    }
    let mut package = Package::open(&bytes).ok_or_else(|| refuse("it is damaged, or has a password"))?;
    let file = sources.add(path, Vec::new(), None, span)?;
    let prepared = prepare::for_pandoc(&mut package, format);
    let mut document = run(prepared.as_ref().unwrap_or(&bytes), format, file, &refuse, sources)?;
    office::tidy(&mut document.blocks);
    let manuscript = lower(&document, file, Places::in_transcript(file), Some(&mut package), sources)?;
    if office::lacks_headings(&document.blocks) {
        let problem = Problem::note(Concern::Pandoc, Span::new(file, 0..0), "no paragraph of this file is a heading");
        sources.report(problem.hint("for chapters and contents, give their titles the style “Heading 1”"));
    }
    for message in omissions::find(&mut package, format, &sources.text(file)) {
        let problem = Problem::warning(Concern::NotRendered, Span::new(file, 0..0), message);
        sources.report(problem.hint("make plain text or a picture of it, or try a newer pandoc"));
    }
    Ok((file, manuscript))
}

fn run(
    input: &[u8],
    format: Format,
    file: FileId,
    refuse: &dyn Fn(&str) -> Problem,
    sources: &mut Sources,
) -> Result<Document, Problem> {
    let output = program::convert(input, format).map_err(|fault| match fault {
        Fault::Missing => refuse("install pandoc 2.15 or later, and put it on the PATH"),
        Fault::Failed(why) => refuse(&format!("pandoc failed: {why}")),
    })?;
    let text = sources.text(file);
    for warning in output.warnings {
        let line = warning.split(" line ").nth(1).and_then(|rest| rest.split(' ').next()?.parse::<usize>().ok());
        let at = text.split_inclusive('\n').take(line.unwrap_or(0).saturating_sub(1)).map(str::len).sum();
        sources.report(Problem::warning(Concern::Pandoc, Span::new(file, at..at), format!("pandoc says: {warning}")));
    }
    Document::parse(&output.json).map_err(|error| refuse(&format!("pandoc's tree is not understood: {error}")))
}

fn lower(
    document: &Document,
    file: FileId,
    mut places: Places,
    package: Option<&mut Package>,
    sources: &mut Sources,
) -> Result<Manuscript, Problem> {
    let matter = metadata::front_matter(&document.meta);
    let mut settings = front_matter::settings(&matter, places.of(&matter), sources).unwrap_or_default();
    let has_references = blocks::has_references(&document.blocks);
    settings.retain(|setting| !(has_references && setting.key == "bibliography"));
    let target = |address: &str| Target::Address { address: address.to_owned(), base: file };
    let options = Options::of(Dialect::Pandoc);
    let mut page = Page::new(&options, vec![file], settings);
    let mut tree = Tree::new("", file, &target, sources);
    let builder = Builder::new(&mut tree, &mut page);
    let outcome = Lowering {
        builder,
        places: &mut places,
        package,
        notes: Vec::new(),
        anchors: Default::default(),
        has_references,
    }
    .document(&document.blocks);
    let blocks = tree.finish();
    // An error, too, has its place in the transcript.
    places.into_transcript().map_or(Ok(()), |transcript| sources.retell(file, transcript))?;
    outcome.map(|()| Manuscript { blocks, settings: page.settings })
}
