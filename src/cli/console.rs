//! What is said on standard error: diagnostics, summaries and progress.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use messpress::{Diagnostic, Location, Severity};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::args::{Common, MessageFormat};
use super::{Status, counted};

/// After this many different messages of one build, a reader has seen enough.
const MOST_SHOWN: usize = 200;
/// Work that ends sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Console {
    pub format: MessageFormat,
    quiet: bool,
    is_terminal: bool,
    has_color: bool,
    bar: ProgressBar,
}

/// One thing to say.
pub struct Message<'a> {
    pub severity: Severity,
    pub code: Option<&'a str>,
    pub text: &'a str,
    pub hint: Option<&'a str>,
    /// Every place that it is true of.
    pub places: Vec<&'a Location>,
}

/// A manuscript must not be able to drive the terminal, or to start a line that CI would obey.
pub fn harmless(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{FFFD}").replace("##[", "##\u{200B}[")
}

/// GitHub matches an annotation to a file by its path from the top of the checkout, wherever the step runs.
fn in_workspace(path: &Path) -> String {
    let real = |path: &Path| path.canonicalize().ok();
    let workspace = std::env::var_os("GITHUB_WORKSPACE").and_then(|top| real(Path::new(&top)));
    let checkout = || real(Path::new("."))?.ancestors().find(|above| above.join(".git").exists()).map(Path::to_owned);
    let tops = [workspace.or_else(checkout), real(Path::new("."))];
    let within =
        real(path).and_then(|file| Some(tops.iter().flatten().find_map(|top| file.strip_prefix(top).ok())?.to_owned()));
    within.as_deref().unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The path from the working directory, where it lies under that.
pub fn relative(path: &Path) -> &Path {
    std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path)
}

impl Console {
    pub fn new(common: &Common) -> Console {
        let is_terminal = std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let has_color = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Console {
            format: common.message_format,
            quiet: common.quiet,
            is_terminal,
            has_color,
            bar: ProgressBar::hidden(),
        }
    }

    fn say(&self, text: &str) {
        // With standard error closed there is nobody left to tell.
        self.bar.suspend(|| drop(std::io::stderr().lock().write_all(text.as_bytes())));
    }

    /// Shows how many `things` are done, if the work is long and somebody watches.
    pub fn progress(&self, things: &'static str) -> impl Fn(usize, usize) + Send + Sync + use<> {
        let (bar, start) = (self.bar.clone(), Instant::now());
        let is_wanted = self.is_terminal && !self.quiet && self.format == MessageFormat::Human;
        move |done, all| {
            if !is_wanted || start.elapsed() < PATIENCE {
                return;
            }
            if bar.is_hidden() {
                bar.set_style(
                    ProgressStyle::with_template("[{bar:30}] {pos}/{len} {msg}")
                        .expect("the template is sound")
                        .progress_chars("=> "),
                );
                bar.set_message(things);
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_length(all as u64);
            bar.set_position(done as u64);
        }
    }

    pub fn end_progress(&self) {
        self.bar.finish_and_clear();
        self.bar.set_draw_target(ProgressDrawTarget::hidden());
        self.bar.reset();
    }

    /// A line on how the work went, with the same as fields for a program.
    pub fn summary(&self, text: &str, mut fields: serde_json::Value) {
        (fields["type"], fields["severity"], fields["message"]) = ("summary".into(), "info".into(), text.into());
        match self.format {
            _ if self.quiet => {}
            MessageFormat::Json => self.say(&format!("{fields}\n")),
            _ => self.say(&format!("{}\n", harmless(text))),
        }
    }

    pub fn fail(&self, text: impl Display) -> Status {
        self.message(&Message {
            severity: Severity::Error,
            code: None,
            text: &text.to_string(),
            hint: None,
            places: Vec::new(),
        });
        Status::Failed
    }

    pub fn misuse(&self, text: impl Display) -> Status {
        self.fail(text);
        Status::Usage
    }

    pub fn error(&self, error: &messpress::Error) -> Status {
        self.diagnostics(error.diagnostics());
        if error.is_usage() { Status::Usage } else { Status::Failed }
    }

    /// Shows diagnostics, with those that say the same folded into one.
    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) {
        let mut messages: Vec<Message<'_>> = Vec::new();
        let mut known: HashMap<(Severity, &str), usize> = HashMap::new();
        for Diagnostic { severity, code, message, hint, location, .. } in
            diagnostics.iter().filter(|said| !self.quiet || said.severity > Severity::Info)
        {
            let index = *known.entry((*severity, message)).or_insert_with(|| {
                messages.push(Message {
                    severity: *severity,
                    code: *code,
                    text: message,
                    hint: hint.as_deref(),
                    places: Vec::new(),
                });
                messages.len() - 1
            });
            messages[index].places.extend(location);
        }
        let (mut warnings, mut errors, mut unshown) = (0, 0, 0);
        let mut text = String::new();
        for message in &messages {
            let count = if message.severity == Severity::Error { &mut errors } else { &mut warnings };
            *count += 1;
            if *count > MOST_SHOWN && self.format != MessageFormat::Json {
                unshown += 1;
            } else {
                text += &self.render(message);
            }
        }
        if unshown > 0 {
            text +=
                &format!("{} not shown; `--message-format json` lists them all\n", counted(unshown, "further message"));
        }
        if !text.is_empty() {
            self.say(&text);
        }
    }

    pub fn message(&self, message: &Message<'_>) {
        self.say(&self.render(message));
    }

    fn render(&self, message: &Message<'_>) -> String {
        match self.format {
            MessageFormat::Human => self.for_people(message),
            MessageFormat::Json => for_programs(message),
            MessageFormat::Github => for_github(message),
        }
    }

    fn for_people(&self, message: &Message<'_>) -> String {
        let color = match message.severity {
            Severity::Error => 31,
            Severity::Warning => 33,
            _ => 36,
        };
        let paint = |text: &dyn Display| {
            if self.has_color { format!("\x1b[1;{color}m{text}\x1b[0m") } else { text.to_string() }
        };
        let is_note = message.severity == Severity::Info && message.code.is_some();
        let label = if is_note { paint(&"note") } else { paint(&message.severity) };
        let mut text = format!("{label}: {}\n", harmless(message.text));
        if let Some(place) = message.places.first() {
            let gutter = " ".repeat(place.line.to_string().len());
            let [before, marked] =
                [0..place.marked.start, place.marked.clone()].map(|bytes| harmless(&place.excerpt[bytes]).width());
            text += &format!(
                "{gutter}--> {}\n{} | {}\n",
                harmless(&place.to_string()),
                place.line,
                harmless(&place.excerpt)
            );
            text += &format!("{gutter} | {}{}\n", " ".repeat(before), paint(&"^".repeat(marked.max(1))));
        }
        text.extend(message.hint.map(|hint| format!("  hint: {}\n", harmless(hint))));
        text.extend(repeats(message).map(|repeats| format!("  {}\n", harmless(&repeats))));
        text.extend(message.code.map(|code| format!("  code: {code}\n")));
        text
    }
}

fn repeats(message: &Message<'_>) -> Option<String> {
    let others = message.places.get(1..).filter(|others| !others.is_empty())?;
    let listed: Vec<String> = others.iter().take(3).map(ToString::to_string).collect();
    Some(format!(
        "repeated {}: {}{}",
        counted(others.len(), "more time"),
        listed.join(", "),
        if others.len() > 3 { ", …" } else { "" }
    ))
}

fn for_programs(message: &Message<'_>) -> String {
    let place = |place: &&Location| json!({ "file": relative(&place.path).to_string_lossy(), "line": place.line, "column": place.column });
    let mut object =
        message.places.first().map_or_else(|| json!({ "file": null, "line": null, "column": null }), place);
    (object["type"], object["severity"]) = ("diagnostic".into(), message.severity.to_string().into());
    (object["message"], object["hint"], object["count"]) =
        (message.text.into(), message.hint.into(), message.places.len().max(1).into());
    object["code"] = message.code.into();
    object["also"] = message.places.iter().skip(1).take(1000).map(place).collect();
    format!("{object}\n")
}

fn for_github(message: &Message<'_>) -> String {
    let escape = |text: &str| harmless(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let level = if message.severity == Severity::Info { "notice".to_owned() } else { message.severity.to_string() };
    let place = message.places.first().map_or(String::new(), |place| {
        let file = escape(&in_workspace(&place.path)).replace(':', "%3A").replace(',', "%2C");
        format!(" file={file},line={},col={}", place.line, place.column)
    });
    let lines = [
        Some(message.text.to_owned()),
        message.hint.map(|hint| format!("hint: {hint}")),
        repeats(message),
        message.code.map(|code| format!("code: {code}")),
    ];
    format!("::{level}{place}::{}\n", escape(&lines.into_iter().flatten().collect::<Vec<String>>().join("\n")))
}
