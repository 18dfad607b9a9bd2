//! The command line.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser, Subcommand, ValueEnum};
use messpress::{Job, Syntax};

const EXAMPLES: &str = "\
Examples:
  messpress init novel my-novel                  Starts a book in a new folder
  messpress build story.mess                     Writes story.pdf
  messpress build novel.md --theme book          A book with title page and contents
  messpress build docs/ -o manual.pdf --strict   A documentation site; warnings fail
  messpress watch story.mess --set paper=a5      Builds again on every save
  messpress settings my-novel                    Lists every setting, with its value
  messpress check *.mess --golden tests/golden   Compares pages with stored ones

Exit codes: 0 done, 1 the document has an error, 2 wrong usage, 3 pages differ.";

/// Typesets Markless, Markdown, Markup, Markright and Plumark as PDF.
#[derive(Parser)]
#[command(name = "messpress", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Start a novel, article, thesis or manual that builds at once
    #[command(after_help = "Examples:\n  messpress init novel my-novel\n  messpress init article --markdown")]
    Init(Init),
    /// Make a PDF of manuscripts, joined in order, or of a book folder
    #[command(
        after_help = "Examples:\n  messpress build one.md two.md -o both.pdf\n  messpress build --each notes/*.mess -o out/\n  cat story.md | messpress build - --from markdown -o story.pdf"
    )]
    Build(Build),
    /// Build, and build again whenever a file that was read changes
    #[command(after_help = "Example:\n  messpress watch story.mess -o preview.pdf")]
    Watch(Watch),
    /// Draw pages as page-001.png and so on
    #[command(after_help = "Example:\n  messpress render story.mess -o pages/ --pages 1,4-6 --dpi 200")]
    Render(Render),
    /// Compare each input with its stored pages
    #[command(
        after_help = "Examples:\n  messpress check docs/*.md --golden golden/ --update\n  messpress check docs/*.md --golden golden/ --report report/"
    )]
    Check(Check),
    /// Compare two manuscripts, snapshots or PDFs
    #[command(after_help = "Example:\n  messpress diff old.pdf new.pdf --report report/")]
    Diff(Diff),
    /// List every setting: its value, where that comes from, and what it means
    #[command(
        after_help = "Examples:\n  messpress settings\n  messpress settings margin --theme novel\n  messpress settings my-novel --key heading-1\n  messpress settings docs/ --message-format json"
    )]
    Settings(Settings),
    /// Print the tree of a manuscript
    Parse {
        /// A manuscript, or - for standard input
        input: PathBuf,
        /// Print Markup as XML
        #[arg(long)]
        xml: bool,
    },
    /// List the font families that can be used, and their files
    Fonts,
    /// Print the licences of all that this program holds
    Licenses,
    /// Act as an mdBook back end: read the book from standard input and write book.pdf
    Mdbook,
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  messpress completions bash > ~/.local/share/bash-completion/completions/messpress"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  messpress man > ~/.local/share/man/man1/messpress.1")]
    Man,
}

#[derive(clap::Args)]
pub struct Init {
    /// What to start
    pub kind: Starter,
    /// The folder to write into; it is made if need be [default: the working directory]
    pub folder: Option<PathBuf>,
    /// Write a novel or an article in Markdown, in place of Markless
    #[arg(long)]
    pub markdown: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Starter {
    /// A paperback with front pages and chapters, in Markless
    Novel,
    /// A paper with an abstract, a figure and references, in Markless
    Article,
    /// Numbered chapters with formulas, tables and references, in Markdown
    Thesis,
    /// Technical documentation with code, tables and call-outs, in Markdown
    Manual,
}

#[derive(clap::Args)]
pub struct Settings {
    /// Manuscripts or a book folder; a word that names no file is a key [default: the working directory]
    pub inputs: Vec<PathBuf>,
    /// Show only this setting, or the keys of this look; may be repeated
    #[arg(long, value_name = "KEY")]
    pub key: Vec<String>,
}

#[derive(clap::Args)]
pub struct Build {
    /// Manuscripts, a book folder, or - for standard input [default: `inputs` of messpress.toml]
    pub inputs: Vec<PathBuf>,
    /// The PDF, or - for standard output; with --each, a folder [default: beside the input]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Make one PDF of each input, and go on past a failure
    #[arg(long, requires = "inputs")]
    pub each: bool,
    /// Write the files that were read as a rule for make
    #[arg(long, value_name = "FILE", visible_alias = "deps")]
    pub depfile: Option<PathBuf>,
    /// Show how long each stage took
    #[arg(long)]
    pub timings: bool,
}

#[derive(clap::Args)]
pub struct Watch {
    /// Manuscripts or a book folder [default: `inputs` of messpress.toml]
    pub inputs: Vec<PathBuf>,
    /// The PDF [default: beside the input]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Show how long each stage took
    #[arg(long)]
    pub timings: bool,
}

#[derive(clap::Args)]
pub struct Render {
    /// Manuscripts, a book folder, a PDF, or - for standard input
    pub inputs: Vec<PathBuf>,
    /// The folder for the pictures
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The pages to draw, counted from 1: 3, 2-5, 7- or a list of these [default: all]
    #[arg(long, value_delimiter = ',', value_parser = page_range)]
    pub pages: Vec<RangeInclusive<usize>>,
    /// Pixels to the inch
    #[arg(long, default_value_t = 150, value_parser = clap::value_parser!(u16).range(1..=2400))]
    pub dpi: u16,
}

#[derive(clap::Args)]
pub struct Check {
    /// Manuscripts or book folders, each a document of its own
    #[arg(required = true)]
    pub inputs: Vec<PathBuf>,
    /// The folder of snapshots
    #[arg(long, value_name = "DIR")]
    pub golden: PathBuf,
    /// Store the pages as they are now
    #[arg(long)]
    pub update: bool,
    /// Show each changed document, and ask whether to store its pages
    #[arg(long, conflicts_with = "update")]
    pub review: bool,
    /// Remove the snapshots whose documents are gone
    #[arg(long)]
    pub prune: bool,
    #[command(flatten)]
    pub comparing: Comparing,
}

#[derive(clap::Args)]
pub struct Diff {
    /// A manuscript, book folder, snapshot or PDF
    pub before: PathBuf,
    /// The same, as it is now
    pub after: PathBuf,
    #[command(flatten)]
    pub comparing: Comparing,
}

#[derive(clap::Args)]
pub struct Comparing {
    /// Write index.html here, to review the changed pages in
    #[arg(long, value_name = "DIR")]
    pub report: Option<PathBuf>,
    /// Write the changes as Markdown, for a pull request; - is standard output
    #[arg(long, value_name = "FILE")]
    pub summary: Option<PathBuf>,
    /// Allow moves up to this length, such as 0.5pt or 0.2mm
    #[arg(long, value_name = "LENGTH", default_value = "0", value_parser = points)]
    pub tolerance: f64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MessageFormat {
    /// With the source line
    Human,
    /// One object a line
    Json,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Read the inputs in this syntax, whatever their extension
    #[arg(long, global = true, value_name = "SYNTAX", value_parser = syntaxes())]
    from: Option<Syntax>,
    /// Make a setting, such as paper=a5; may be repeated. `messpress settings` lists them
    #[arg(long, global = true, value_name = "KEY=VALUE", value_parser = setting)]
    set: Vec<(String, String)>,
    /// Read settings from this file [default: the nearest messpress.toml]
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    /// article, book, manual, novel, thesis, or a .toml file
    #[arg(long, global = true, value_name = "NAME")]
    theme: Option<String>,
    /// Also use the fonts in this folder; may be repeated
    #[arg(long, global = true, value_name = "DIR")]
    font_path: Vec<PathBuf>,
    /// Use only the built-in fonts and those of --font-path
    #[arg(long, global = true)]
    no_system_fonts: bool,
    /// Let manuscripts read files under this folder alone
    #[arg(long, global = true, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The encoding of files without a byte-order mark [default: UTF-8, else detected]
    #[arg(long, global = true, value_name = "NAME")]
    encoding: Option<String>,
    /// Download remote pictures, and keep them for later builds
    #[arg(long, global = true)]
    allow_remote: bool,
    /// Keep downloads here [default: messpress in the user's cache folder]
    #[arg(long, global = true, value_name = "DIR")]
    cache_dir: Option<PathBuf>,
    /// Fail on any warning
    #[arg(long, global = true)]
    strict: bool,
    /// How diagnostics are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
    /// How many threads to use [default: one a core]
    #[arg(short, long, global = true, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Show only warnings and errors
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

impl Common {
    /// A job with these options and no inputs.
    pub fn job(&self) -> Job {
        let mut job =
            Job::default().system_fonts(!self.no_system_fonts).strict(self.strict).allow_remote(self.allow_remote);
        job = self.from.into_iter().fold(job, Job::syntax);
        job = self.config.iter().fold(job, Job::config);
        job = self.root.iter().fold(job, Job::root);
        job = self.encoding.iter().fold(job, Job::encoding);
        job = self.cache_dir.iter().fold(job, Job::cache);
        job = self.font_path.iter().fold(job, Job::font_path);
        job = self.theme.iter().fold(job, |job, theme| job.set("theme", theme));
        self.set.iter().fold(job, |job, (key, value)| job.set(key, value))
    }
}

fn syntaxes() -> impl TypedValueParser<Value = Syntax> {
    let named = |name: String| {
        Syntax::NAMED.iter().find(|(known, _)| *known == name).map(|(_, syntax)| *syntax).unwrap_or_default()
    };
    PossibleValuesParser::new(Syntax::NAMED.iter().map(|(name, _)| *name)).map(named)
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(key, value)| (key.to_owned(), value.to_owned()))
        .ok_or("expected KEY=VALUE, such as paper=a5")
}

fn page_range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.trim().split_once('-').unwrap_or((text, text));
    let number = |text: &str, open: usize| {
        if text.is_empty() { Some(open) } else { text.trim().parse().ok().filter(|number| *number > 0) }
    };
    let range = number(first, 1).zip(number(last, usize::MAX)).map(|(first, last)| first..=last);
    range.filter(|range| !range.is_empty()).ok_or("expected a page such as 3, or a range such as 2-5 or 7-")
}

fn points(text: &str) -> Result<f64, &'static str> {
    let units = [("pt", 1.0), ("mm", 72.0 / 25.4), ("cm", 72.0 / 2.54), ("in", 72.0), ("", 1.0)];
    let length =
        units.iter().find_map(|(unit, points)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points));
    length.filter(|points| (0.0..1e6).contains(points)).ok_or("expected a length such as 0.5pt or 0.2mm")
}

/// One manual page, with the options of every command.
pub fn manual() -> std::io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let man = clap_mangen::Man::new(Args::command());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    for command in Args::command().get_subcommands() {
        let mut command = command.clone().bin_name(format!("messpress {}", command.get_name())).disable_help_flag(true);
        let help = command.render_help().to_string().replace('\\', "\\e").replace("\n.", "\n\\&.");
        page.extend(format!(".SH \"{}\"\n.nf\n{help}.fi\n", command.get_name().to_uppercase()).into_bytes());
    }
    man.render_options_section(&mut page)?;
    page.extend(format!(".SH EXAMPLES\n.nf\n{}\n.fi\n", EXAMPLES.trim_start_matches("Examples:\n")).into_bytes());
    Ok(page)
}
