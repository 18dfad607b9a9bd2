//! `settings`.

use std::path::{Path, PathBuf};

use messpress::{Origin, Setting, Severity, Syntax};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::args::{Common, MessageFormat, Settings};
use super::console::{Message, harmless, relative};
use super::{Console, Outcome, Status, inputs, print};

/// The columns that a meaning is wrapped to, with its indent.
const WIDTH: usize = 80;
const INDENT: &str = "    ";
/// A key that is further than this many edits from a misspelt one is not suggested for it.
const MOST_EDITS: usize = 2;

pub fn settings(args: &Settings, common: &Common, console: &Console) -> Outcome {
    let (words, files): (Vec<PathBuf>, Vec<PathBuf>) = args.inputs.iter().cloned().partition(|input| is_key(input));
    let keys: Vec<String> = words.iter().map(|word| word.display().to_string()).chain(args.key.clone()).collect();
    let in_force = inputs::job(&files, common.job(), console)?.settings().map_err(|error| console.error(&error))?;
    console.diagnostics(&in_force.diagnostics);
    let all = &in_force.settings;
    if let Some(unknown) = keys.iter().find(|key| !all.iter().any(|setting| is_under(setting, key))) {
        return Err(no_such_key(unknown, all, console));
    }
    let shown = all.iter().filter(|setting| keys.is_empty() || keys.iter().any(|key| is_under(setting, key)));
    let text: String = match console.format {
        MessageFormat::Json => shown.map(for_programs).collect(),
        _ if keys.is_empty() => overview(all),
        _ => shown.map(in_full).collect(),
    };
    print(text.as_bytes(), console)
}

/// Whether an argument is meant as a key: it names no file, and does not look as if it should.
fn is_key(input: &Path) -> bool {
    !inputs::is_stdio(input) && !input.exists() && Syntax::of_path(input).is_none() && input.iter().count() == 1
}

/// Whether `key` is that of `setting`, or of the look that it belongs to.
fn is_under(setting: &Setting, key: &str) -> bool {
    let [own, key] = [&setting.key, key].map(|key| key.to_lowercase().replace('_', "-"));
    own.strip_prefix(&key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The look that `setting` belongs to, and its key within that.
fn within_look(setting: &Setting) -> Option<(&str, &str)> {
    setting.key.rsplit_once('.').filter(|_| !setting.key.starts_with("markup-tags."))
}

fn no_such_key(key: &str, all: &[Setting], console: &Console) -> Status {
    let looks = all.iter().filter_map(within_look).map(|(look, _)| look);
    let known = all.iter().map(|setting| setting.key.as_str()).chain(looks);
    let nearest = known.map(|known| (strsim::damerau_levenshtein(key, known), known)).min();
    let hint = match nearest {
        Some((..=MOST_EDITS, known)) => format!("did you mean `{known}`?"),
        _ => "`messpress settings` lists them all".to_owned(),
    };
    let text = format!("there is no setting or file `{key}`");
    console.message(&Message { severity: Severity::Error, code: None, text: &text, hint: Some(&hint), places: vec![] });
    Status::Usage
}

/// Every look has the same keys, so their meanings are left to be asked for.
fn overview(all: &[Setting]) -> String {
    let (of_looks, plain): (Vec<&Setting>, Vec<&Setting>) = all.iter().partition(|own| within_look(own).is_some());
    let mut text: String = plain.into_iter().map(in_full).collect();
    let look_of = |setting: &Setting| within_look(setting).map(|(look, _)| look.to_owned());
    for look in of_looks.chunk_by(|one, next| look_of(one) == look_of(next)) {
        let (set, unset): (Vec<&Setting>, Vec<&Setting>) = look.iter().partition(|own| own.value.is_some());
        let unset: Vec<&str> = unset.into_iter().filter_map(within_look).map(|(_, key)| key).collect();
        text += &format!("\n[{}]\n", harmless(&look_of(look[0]).unwrap_or_default()));
        text.extend(set.into_iter().map(headline));
        text.extend((!unset.is_empty()).then(|| wrapped(&format!("Not set: {}", unset.join(", ")))));
    }
    text + "\nTo see what the keys of a look mean, name it: messpress settings --key heading-1\n"
}

fn in_full(setting: &Setting) -> String {
    headline(setting) + &wrapped(&setting.meaning)
}

fn headline(setting: &Setting) -> String {
    let Some(value) = &setting.value else { return format!("{}  (not set)\n", harmless(&setting.key)) };
    let place = setting.location.as_ref().map(|place| format!("{}:{}", relative(&place.path).display(), place.line));
    let origin = match (setting.origin, place) {
        (Origin::Theme, Some(place)) => format!("theme, {place}"),
        (_, Some(place)) => place,
        (Origin::Job, None) => "command line".to_owned(),
        (origin, None) => name_of(origin).to_owned(),
    };
    harmless(&format!("{} = {}  ({origin})", setting.key, json!(value))) + "\n"
}

fn name_of(origin: Origin) -> &'static str {
    match origin {
        Origin::Default => "default",
        Origin::Theme => "theme",
        Origin::Project => "project",
        Origin::Config => "config",
        Origin::Manuscript => "manuscript",
        Origin::Job => "command-line",
        _ => "inferred",
    }
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < WIDTH => line.extend([" ", word]),
            _ => lines.push(format!("{INDENT}{word}")),
        }
    }
    lines.join("\n") + "\n"
}

fn for_programs(setting: &Setting) -> String {
    let place = setting.location.as_ref();
    let object = json!({
        "type": "setting",
        "key": setting.key,
        "value": setting.value,
        "origin": name_of(setting.origin),
        "file": place.map(|place| relative(&place.path).to_string_lossy()),
        "line": place.map(|place| place.line),
        "meaning": setting.meaning,
    });
    format!("{object}\n")
}
