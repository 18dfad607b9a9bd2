//! The code chunks of R Markdown and Quarto. None is run: a chunk is a listing, is hidden, or only names a picture.

use super::Info;
use crate::document::{Figure, Picture};
use crate::read::html::{Piece, Role};
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::page::Page;
use crate::read::markdown::steps::{Owner, Step};
use crate::read::markdown::{Dialect, Passage, blocks, jsx, labels};
use crate::source::{Concern, Problem};

/// What stands in for a hidden chunk's figure or table, so that its caption and the references to it remain.
const STAND_IN: &str = "(made by code that is not run)";

/// Gathers a chunk's options in its attributes. Returns the lines to list, unless `steps` now say all.
pub(super) fn read(info: &mut Info, lines: &Passage, page: &Page, steps: &mut Vec<Step>) -> Option<Passage> {
    let (span, engine) = (info.attributes.span, info.language.clone().unwrap_or_default());
    let (options, code) = options(info, lines);
    let is_on = |key: &str| {
        let stated = |prefix: &str| page.variable(&format!("{prefix}execute.{key}"));
        let of_page = || stated("").or_else(|| stated("meta.")).map(|value| value != "false");
        options.switch(key).or_else(of_page).unwrap_or(true)
    };
    if !is_on("include") {
        return None;
    }
    // Older bookdown writes its call-outs and theorems as chunks.
    if matches!(engine.as_str(), "block" | "block2" | "asis") || labels::theorem(None, [&*engine].into_iter()).is_some()
    {
        let mut division = Attributes::none(span);
        division.set("class", options.get("type").unwrap_or(&engine));
        options.get("label").into_iter().for_each(|label| division.set("id", label));
        steps.extend(blocks::division(&division, options.get("name").map(|name| Passage::new(name, span)), span));
        steps.push(Step::Blocks(code));
        return None;
    }
    info.attributes = attributes(&options, &code.text, page.options.dialect);
    let is_diagram = matches!(engine.as_str(), "mermaid" | "dot");
    if let Some(names) = pictures(&code.text).filter(|_| is_on("eval")) {
        for name in names {
            let figure = Figure::new(Picture::new(name, page.file()));
            steps.extend([
                Step::open(Role::Division, span),
                Step::Piece(Piece::Picture(Box::new(figure), span)),
                Step::Close,
            ]);
        }
        steps.push(Step::Attributes(Owner::PreviousBlock, std::mem::replace(&mut info.attributes, options)));
        return None;
    }
    if is_diagram || (is_on("echo") && !is_on("eval")) {
        return Some(code);
    }
    let has_caption = info.attributes.has("caption");
    if is_on("eval") && (has_caption || !only_prepares(&code.text)) {
        let message = "this chunk is not run, so what it would print or draw is missing";
        // Shown code is all that most chunks have to say. A hidden one is there for its output alone.
        let problem = if is_on("echo") { Problem::note } else { Problem::warning };
        steps.push(Step::Report(problem(Concern::NotRendered, span, message)));
    }
    match is_on("echo") {
        true => Some(code),
        false => has_caption.then(|| Passage::new(STAND_IN, span)).inspect(|_| info.language = None),
    }
}

/// Whether every statement of `code` loads, sets or assigns something, and so would print nothing.
fn only_prepares(code: &str) -> bool {
    const QUIET: [&str; 9] =
        ["#", "library(", "require(", "source(", "options(", "set.seed(", "knitr::opts", "import ", "from "];
    let assigns =
        |line: &str| line.split('(').next().is_some_and(|start| start.contains("<-") || start.contains(" = "));
    let mut statements =
        code.lines().filter(|line| line.starts_with(|c: char| !c.is_whitespace() && !")}]".contains(c)));
    statements.all(|line| assigns(line) || QUIET.iter().any(|start| line.starts_with(start)))
}

/// The options in the fence and on the `#|` lines, with hyphens in their names, and the code after them.
fn options(info: &Info, lines: &Passage) -> (Attributes, Passage) {
    let mut pairs: Vec<(String, String)> = info.attributes.attributes.clone();
    pairs.extend(info.attributes.words.get(1).map(|label| ("label".to_owned(), label.clone())));
    let mut code = lines.text.as_str();
    while let Some(rest) = ["#|", "//|", "%%|", "--|"].iter().find_map(|prefix| code.strip_prefix(prefix)) {
        let (line, after) = rest.split_at(rest.find('\n').map_or(rest.len(), |at| at + 1));
        match (line.split_once(':').filter(|_| !line.starts_with("  ")), pairs.last_mut()) {
            (Some((key, value)), _) => {
                pairs.push((key.trim().to_owned(), value.trim().trim_start_matches(['|', '>']).to_owned()))
            }
            (None, Some((_, value))) => value.extend([" ", line.trim()]),
            (None, None) => {}
        }
        code = after;
    }
    let mut options = Attributes::none(info.attributes.span);
    for (key, value) in pairs {
        options.set(&key.replace('.', "-"), jsx::string(&value).unwrap_or(&value));
    }
    (options, lines.part(code.trim_start_matches('\n')))
}

/// What the options say of the listing or figure, in the keys of pandoc.
fn attributes(options: &Attributes, code: &str, dialect: Dialect) -> Attributes {
    let mut attributes = Attributes::none(options.span);
    // knitr's `kable` takes the caption of its table as an argument.
    let in_call = code
        .split_once("caption")
        .filter(|_| code.contains("kable"))
        .map(|(_, rest)| Attributes::among(&format!("caption{rest}"), options.span));
    let of_table = in_call.as_ref().and_then(|call| call.get("caption"));
    let caption = options.any(&["lst-cap", "fig-cap", "tbl-cap"]).or(of_table);
    let label = options.any(&["lst-label", "label"]).map(|label| match dialect {
        Dialect::Bookdown => format!("{}:{label}", if of_table.is_some() { "tab" } else { "fig" }),
        _ => label.to_owned(),
    });
    let label = label.filter(|label| caption.is_some() || (dialect != Dialect::Bookdown && labels::is_of_float(label)));
    let kept = [
        ("caption", caption),
        ("id", label.as_deref()),
        ("width", options.get("out-width")),
        ("height", options.get("out-height")),
        ("alt", options.get("fig-alt")),
        ("filename", options.get("filename")),
        ("line-numbers", options.get("code-line-numbers")),
    ];
    kept.into_iter().filter_map(|(key, value)| Some((key, value?))).for_each(|(key, value)| attributes.set(key, value));
    attributes
}

/// The files that a chunk names, if all it does is call `include_graphics`.
fn pictures(code: &str) -> Option<Vec<&str>> {
    let call = code.trim();
    let arguments =
        call.strip_prefix("knitr::").unwrap_or(call).strip_prefix("include_graphics(")?.strip_suffix(')')?;
    let arguments = arguments.trim().trim_start_matches("path").trim_start_matches([' ', '=']);
    let list = arguments.strip_prefix("c(").and_then(|list| list.split(')').next()).or(arguments.split(',').next())?;
    list.split(',').map(jsx::string).collect()
}
