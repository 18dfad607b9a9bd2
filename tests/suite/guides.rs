//! The tutorial and the guides are carried out as a reader would, each in an empty folder.
//!
//! A fence with `title="NAME"` is a file to write, and with `title="Add to NAME"` is added to its end. In a `console`
//! fence, a line that starts with `$` is a command, and the lines under it are what it must print; `…` stands for any
//! text. A command must succeed, unless `echo $?` follows it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{Ran, Scratch, in_project};

struct Fence<'p> {
    info: &'p str,
    lines: Vec<&'p str>,
}

fn fences(page: &str) -> Vec<Fence<'_>> {
    let (mut lines, mut found) = (page.lines(), Vec::new());
    while let Some(opening) = lines.find(|line| line.starts_with("```")) {
        let (ticks, info) = opening.split_at(opening.len() - opening.trim_start_matches('`').len());
        found.push(Fence { info, lines: lines.by_ref().take_while(|line| *line != ticks).collect() });
    }
    found
}

struct Reader {
    scratch: Scratch,
    folder: PathBuf,
    commands: usize,
}

impl Reader {
    fn write(&self, title: &str, lines: &[&str]) {
        let added_to = title.strip_prefix("Add to ");
        let path = self.folder.join(added_to.unwrap_or(title));
        let before = added_to.map_or(String::new(), |_| fs::read_to_string(&path).unwrap() + "\n");
        messpress::write_atomically(&path, (before + &lines.join("\n") + "\n").as_bytes()).unwrap();
    }

    /// The exit code, and all that was printed.
    fn run(&mut self, command: &str) -> (i32, String) {
        self.commands += 1;
        match command.split(' ').collect::<Vec<&str>>()[..] {
            ["mkdir", name] => fs::create_dir(self.folder.join(name)).unwrap(),
            ["cd", name] => self.folder.push(name),
            ["messpress", ref args @ ..] => {
                let mut program = Command::new(env!("CARGO_BIN_EXE_messpress"));
                program.args(args).arg("--no-system-fonts").current_dir(&self.folder);
                program.env("GITHUB_WORKSPACE", self.scratch.path("")).env_remove("SOURCE_DATE_EPOCH");
                let ran = Ran::from(program.output().unwrap());
                return (ran.code, ran.out + &ran.err);
            }
            _ => panic!("the test cannot run `{command}`"),
        }
        (0, String::new())
    }

    fn type_in(&mut self, lines: &[&str]) {
        let mut steps = lines.chunk_by(|_, next| !next.starts_with("$ ")).peekable();
        while let Some(step) = steps.next() {
            let command = step[0].strip_prefix("$ ").expect("a console fence starts with a command");
            let (code, printed) = self.run(command);
            let expected = steps.next_if(|next| next[0] == "$ echo $?").map_or(0, |echo| echo[1].parse().unwrap());
            assert_eq!(code, expected, "{command}\n{printed}");
            let shown = step[1..].join("\n");
            let printed = printed.trim_end().replace(std::path::MAIN_SEPARATOR, "/");
            assert!(fits(&shown, &printed), "`{command}` prints\n{printed}\nbut the page shows\n{shown}");
        }
    }
}

fn fits(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once('…') else { return shown == printed };
    let Some(printed) = printed.strip_prefix(start) else { return false };
    (0..=printed.len()).filter_map(|at| printed.get(at..)).any(|tail| fits(rest, tail))
}

fn follow(name: &str) -> Reader {
    let page = fs::read_to_string(in_project("docs").join(name)).unwrap();
    let scratch = Scratch::with(&[]);
    let mut reader = Reader { folder: scratch.path(""), scratch, commands: 0 };
    for Fence { info, lines } in fences(&page) {
        match info.split_once(" title=\"") {
            Some((_, title)) => reader.write(title.trim_end_matches('"'), &lines),
            None if info == "console" => reader.type_in(&lines),
            None => {}
        }
    }
    assert!(reader.commands > 0, "{name} has no commands");
    reader
}

#[test]
fn the_tutorial_ends_with_a_book_for_the_press() {
    let reader = follow("tutorial.md");
    let pdf = lopdf::Document::load(reader.folder.join("press.pdf")).unwrap();
    let pages = pdf.get_pages();
    assert_eq!(pages.len() % 4, 0);
    assert!(pages.values().all(|page| pdf.get_dictionary(*page).unwrap().has(b"BleedBox")));
    assert!(pdf.catalog().unwrap().has(b"OutputIntents"));
}

#[test]
fn the_guide_to_ci_works() {
    follow("guide-ci.md");
}

#[test]
fn the_guide_to_golden_tests_works() {
    assert!(follow("guide-golden.md").folder.join("report/index.html").is_file());
}

#[test]
fn the_gallery_of_themes_works() {
    follow("themes.md");
}

#[test]
fn the_examples_of_commands_and_settings_work() {
    follow("commands.md");
    follow("settings.md");
    follow("warnings.md");
}

#[test]
fn only_an_ellipsis_stands_for_other_text() {
    assert!(fits("wrote a: … KB, …", "wrote a: 12 KB, 3 ms"));
    assert!(!fits("wrote a: … KB", "wrote a: 12 KB, 3 ms") && !fits("wrote b…", "wrote a") && !fits("", "a"));
}

#[test]
fn the_manual_holds_every_page_and_the_readme_links_to_each() {
    let (config, readme) = (include_str!("../../docs/messpress.toml"), include_str!("../../README.md"));
    let names = in_project("docs").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    for name in names.filter(|name| name.ends_with(".md")) {
        assert!(config.contains(&format!("\"{name}\"")), "docs/messpress.toml lacks {name}");
        assert!(readme.contains(&format!("(docs/{name})")), "README.md lacks {name}");
    }
}
