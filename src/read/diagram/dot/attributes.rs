//! The attributes that Graphviz is allowed to see.

use super::tokens::{Kind, Token};
use crate::read::diagram::sketch::{Failure, Omission, is_monospaced};

/// Attributes that no value makes costly. Those that name files, set the page, or tune a search are not here.
const HARMLESS: &str = "arrowhead arrowtail bgcolor class cluster clusterrank color colorscheme compound concentrate \
    constraint decorate dir fillcolor fixedsize fontcolor forcelabels group headclip headlabel headport label \
    labelfloat labelfontcolor labeljust labelloc layout lhead ltail newrank nojustify ordering outputorder overlap \
    pencolor pin rank rankdir regular root samehead sametail shape splines style tailclip taillabel tailport xlabel";

/// Attributes that hold numbers, with the largest that each may hold.
const BOUNDED: [(&str, f64); 7] = [
    ("minlen peripheries distortion skew arrowsize", 10.0),
    ("nodesep ranksep width height len labeldistance", 50.0),
    ("sides penwidth margin sep esep", 100.0),
    ("fontsize labelfontsize", 200.0),
    ("orientation labelangle gradientangle", 360.0),
    ("weight", 1000.0),
    ("pos", 5000.0),
];
/// The most rows or columns that a cell of a table in a label may span.
const SPAN: f64 = 100.0;

/// Renames each attribute that Graphviz must not act on. Returns what the drawing will lack for it.
pub(super) fn vet(tokens: &mut [Token]) -> Result<Option<Omission>, Failure> {
    tokens.iter().filter(|token| token.kind == Kind::Html).try_for_each(check_html)?;
    let mut omission = None;
    for at in 0..tokens.len() {
        let [name, Token { kind: Kind::Mark('='), .. }, value, ..] = &mut tokens[at..] else { continue };
        if matches!(name.kind, Kind::Mark(_) | Kind::Edge) {
            continue;
        }
        if matches!(&*name.text, "image" | "shapefile") {
            omission = Some(Omission::Pictures);
        }
        if let Some(light) = light_choice(&value.text).filter(|_| name.text.contains("color")) {
            value.text = light.to_owned();
        }
        if matches!(&*name.text, "fontname" | "labelfontname") {
            (value.kind, value.text) = (Kind::Quoted, stand_in(&value.text).to_owned());
        } else if !is_allowed(&name.text, &value.text) {
            (name.kind, name.text) = (Kind::Word, "ignored".to_owned());
        }
    }
    Ok(omission)
}

fn is_allowed(name: &str, value: &str) -> bool {
    let is_among = |names: &str| names.split(' ').any(|known| known == name);
    let is_within = |most: f64| {
        let mut numbers = value.split([',', ' ', '!']).filter(|word| !matches!(*word, "" | "equally"));
        numbers.all(|number| number.parse::<f64>().is_ok_and(|number| number.abs() <= most))
    };
    is_among(HARMLESS) || BOUNDED.iter().any(|(names, most)| is_among(names) && is_within(*most))
}

/// Sites write `${light|dark}` for a colour that follows their theme.
fn light_choice(value: &str) -> Option<&str> {
    let (light, _) = value.strip_prefix("${")?.split_once('|')?;
    Some(light).filter(|light| !light.contains('\\'))
}

/// A font whose widths Graphviz knows, and which is as wide as the one that is printed for `name`.
fn stand_in(name: &str) -> &'static str {
    let says = |word: &str| name.to_ascii_lowercase().contains(word);
    match () {
        _ if is_monospaced(name) => "Courier",
        _ if says("bold") => "Helvetica-Bold",
        _ if says("italic") || says("oblique") => "Helvetica-Oblique",
        _ => "Helvetica",
    }
}

fn check_html(label: &Token) -> Result<(), Failure> {
    let text = label.text.to_ascii_lowercase();
    let refuse = |why: &str| Err(Failure::at(label.range.start, why));
    if text.contains("<img") {
        return refuse("a label holds a picture");
    }
    let mut spans = text.split("span").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('='));
    let is_small = |rest: &str| {
        let value = rest.split(['"', '\'']).nth(1).unwrap_or_default();
        value.trim().parse::<f64>().is_ok_and(|span| span <= SPAN)
    };
    if !spans.all(is_small) {
        return refuse(&format!("a cell spans more than the limit of {SPAN} rows or columns"));
    }
    Ok(())
}
