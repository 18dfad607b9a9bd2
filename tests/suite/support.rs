//! Making manuscripts, and reading pages back from their snapshots.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use messpress::{Job, Typeset};

/// The text area of `job`: left, top, right and bottom.
pub const AREA: [f64; 4] = [50.0, 50.0, 350.0, 470.0];

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A page of 30 lines of 14 pt, with nothing in its margins. The sample pictures lie beside the manuscript.
pub fn job(name: &str, text: impl Into<Vec<u8>>) -> Job {
    static BASE: std::sync::LazyLock<Job> = std::sync::LazyLock::new(|| Job::default().system_fonts(false));
    let base = BASE.clone().add_text(in_project("samples/pictures").join(name), text);
    base.set("paper", "400x520pt").set("margin", "50pt").set("line-height", "14pt").set("page-numbers", "false")
}

pub fn markless(text: &str) -> Vec<Page> {
    pages_of(&job("test.mess", text).typeset().unwrap())
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub kind: String,
    pub x: f64,
    /// The baseline of text, the top of anything else.
    pub y: f64,
    pub width: f64,
    /// The size of text.
    pub height: f64,
    pub fields: Vec<String>,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub label: String,
    pub marks: Vec<Mark>,
}

impl Page {
    pub fn of_kind(&self, kind: &str) -> Vec<Mark> {
        self.marks.iter().filter(|mark| mark.kind == kind).cloned().collect()
    }

    /// The runs of one kind, joined into lines.
    pub fn lines(&self, kind: &str) -> Vec<Mark> {
        let mut lines: Vec<Mark> = Vec::new();
        for run in self.of_kind(kind) {
            match lines.last_mut() {
                Some(line) if (line.y - run.y).abs() < 6.0 && (line.x + line.width - run.x).abs() < 9.0 => {
                    line.width = run.x + run.width - line.x;
                    line.text += &run.text;
                }
                _ => lines.push(run),
            }
        }
        lines
    }

    pub fn text(&self, kind: &str) -> String {
        self.lines(kind).iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n")
    }
}

pub fn pages_of(typeset: &Typeset) -> Vec<Page> {
    let mut pages: Vec<Page> = Vec::new();
    for line in typeset.snapshot().to_string().lines().filter(|line| !line.starts_with('+')) {
        let (head, text) = line
            .find('"')
            .map_or((line, String::new()), |at| (&line[..at], serde_json::from_str(&line[at..]).unwrap()));
        let fields: Vec<String> = head.split_whitespace().map(str::to_owned).collect();
        let number = |index: usize| fields[index].parse::<f64>().unwrap();
        match (fields.first().map(String::as_str), pages.last_mut()) {
            (Some("page"), _) => pages.push(Page { label: fields[1].clone(), marks: Vec::new() }),
            (Some(kind), Some(page)) if kind != "end" => page.marks.push(Mark {
                kind: kind.to_owned(),
                x: number(1),
                y: number(2),
                width: number(3),
                height: number(4),
                fields: fields[5..].to_vec(),
                text,
            }),
            _ => {}
        }
    }
    pages
}

/// The text of one kind on all pages, with divided words joined.
pub fn all_text(pages: &[Page], kind: &str) -> String {
    pages.iter().map(|page| page.text(kind) + "\n").collect::<String>().replace("\u{AD}\n", "")
}

pub fn page_with(pages: &[Page], kind: &str, words: &str) -> usize {
    pages.iter().position(|page| page.text(kind).contains(words)).unwrap_or_else(|| panic!("no {kind} has {words:?}"))
}

pub fn assert_within_margins(pages: &[Page]) {
    for mark in pages.iter().flat_map(|page| &page.marks).filter(|mark| mark.kind != "link") {
        let is_text = !matches!(mark.kind.as_str(), "rule" | "picture" | "spoiler");
        // Punctuation may hang.
        let (hang, foot) = if is_text { (3.0, mark.y) } else { (0.1, mark.y + mark.height) };
        assert!(
            mark.x >= AREA[0] - hang
                && mark.x + mark.width <= AREA[2] + hang
                && mark.y >= AREA[1] - 3.0
                && foot <= AREA[3] + 0.5,
            "{mark:?}"
        );
    }
}

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Words of the sample story, which hyphenate as English does.
    pub fn prose(&mut self, count: usize) -> String {
        let words: Vec<&str> = include_str!("../../samples/story.mess")
            .split(' ')
            .filter(|word| word.trim_end_matches(',').bytes().all(|byte| byte.is_ascii_lowercase()) && !word.is_empty())
            .collect();
        (0..count).map(|_| self.pick(&words)).collect::<Vec<_>>().join(" ")
    }

    pub fn paragraphs(&mut self, count: usize) -> String {
        (0..count)
            .map(|_| {
                let length = 15 + self.below(130);
                format!("Start {} end.\n\n", self.prose(length))
            })
            .collect()
    }
}

pub fn messages(diagnostics: &[messpress::Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| format!("{diagnostic}\n")).collect()
}

#[track_caller]
pub fn assert_has(text: impl AsRef<str>, part: &str) {
    assert!(text.as_ref().contains(part), "{part:?} is not in:\n{}", text.as_ref());
}

/// A folder to run the binary in.
pub struct Scratch(pub tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { code: output.status.code().unwrap_or(-1), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        messpress::write_atomically(&self.path(name), bytes.as_ref()).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn job(&self, name: &str) -> Job {
        Job::new(self.path(name)).system_fonts(false)
    }

    /// The binary with arguments that hold no spaces.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_messpress"));
        command
            .args(args.split(' '))
            .arg("--no-system-fonts")
            .current_dir(self.0.path())
            .env_remove("SOURCE_DATE_EPOCH");
        command
    }

    #[track_caller]
    pub fn run(&self, args: &str, code: i32) -> Ran {
        let ran = Ran::from(self.command(args).output().unwrap());
        assert_eq!(ran.code, code, "messpress {args}\n{}{}", ran.out, ran.err);
        ran
    }
}
