//! Pandoc's further markers of list items: `a.`, `(iv)`, `#.` and the numbered examples `(@)`.

use super::containers::{CODE_INDENT, Container, Extent, Kind, after_marker};
use super::line::Line;
use super::{Found, Scanner};
use crate::document::{Marker, Numerals};
use crate::read::markdown::Extension;
use crate::read::markdown::steps::Step;

/// Longer Roman numerals are words such as "mix" and "CD" more often than they are numbers of items.
const HIGHEST_ROMAN: u64 = 99;

pub(super) fn item<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let is_in_list = scanner.containers.iter().any(|container| container.bullet.is_some());
    if !scanner.page.has(Extension::FancyLists) || !(scanner.at_block_start() || is_in_list) {
        return None;
    }
    let written = line.text().split([' ', '\t']).next()?;
    let name = match written.strip_prefix('(') {
        Some(rest) => rest.strip_suffix(')')?,
        None => written
            .strip_suffix(['.', ')'])
            .filter(|name| !name.starts_with(|c: char| c.is_ascii_digit() || c == '@'))?,
    };
    let (gap, rest) = after_marker(line.after(written.len())).filter(|(_, rest)| !rest.is_blank())?;
    let is_initial = name.len() == 1 && name.starts_with(char::is_uppercase) && written.ends_with('.') && gap < 2;
    let is_page = written == "p." && rest.text().starts_with(|c: char| c.is_ascii_digit());
    if is_initial || is_page {
        return None;
    }
    let before = match scanner.sibling() {
        Some(Kind::Item(Marker::Number(number, numerals))) => Some((number, numerals)),
        _ => None,
    };
    let (marker, width) = match name.strip_prefix('@') {
        Some(label) => (Marker::Number(example(label, scanner)?, Numerals::Arabic), CODE_INDENT),
        None => (marker(name, before)?, written.len() + gap),
    };
    // A wrapped line may start with "(b)" or "c." by chance. In mid-paragraph only a first or a next item counts.
    if !scanner.at_block_start()
        && before.is_none()
        && !matches!(marker, Marker::Number(1, _))
        && !name.starts_with('@')
    {
        return None;
    }
    let container = Container::new(Extent::Indented(line.indent() + width), vec![Step::Marker(marker)]);
    Some(Found::Container(Container { kind: Kind::Item(marker), bullet: Some("+ ".to_owned()), ..container }, rest))
}

/// The marker that `name` stands for after an item that had the marker `before`.
fn marker(name: &str, before: Option<(u64, Numerals)>) -> Option<Marker> {
    if name == "#" {
        let (number, numerals) = before.unwrap_or((0, Numerals::Arabic));
        return Some(Marker::Number(number + 1, numerals));
    }
    let (latin, roman) = match name.chars().next()? {
        'A'..='Z' => (Numerals::UpperLatin, Numerals::UpperRoman),
        _ => (Numerals::LowerLatin, Numerals::LowerRoman),
    };
    let arabic = name.parse::<u32>().ok().map(|number| (number.into(), Numerals::Arabic));
    let letter = matches!(name.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z'])
        .then(|| (u64::from(name.as_bytes()[0].to_ascii_lowercase() - b'a') + 1, latin));
    let is_numeral = name.chars().all(|c| "ivxlc".contains(c.to_ascii_lowercase()));
    let numeral = (1..=HIGHEST_ROMAN).take_while(|_| is_numeral).find(|n| roman.spell(*n) == name).map(|n| (n, roman));
    // "i" is a numeral and "c" a letter, unless the list already counts the other way.
    let readings = if name.eq_ignore_ascii_case("i") { [numeral, letter] } else { [letter, numeral] };
    let mut readings = readings.into_iter().chain([arabic]).flatten();
    let next = before.filter(|(_, numerals)| readings.clone().any(|(_, own)| own == *numerals));
    let (number, numerals) = next.map(|(number, numerals)| (number + 1, numerals)).or_else(|| readings.next())?;
    Some(Marker::Number(number, numerals))
}

/// Examples count on through the page. One whose label was used before repeats that number.
fn example(label: &str, scanner: &mut Scanner) -> Option<u64> {
    label.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)).then_some(())?;
    let (count, labelled) = &mut scanner.page.examples;
    let mut next = || {
        *count += 1;
        *count
    };
    Some(if label.is_empty() { next() } else { *labelled.entry(label.to_owned()).or_insert_with(next) })
}
