//! Arguments, terminal output and exit codes. It uses the library through its public items alone.

mod args;
mod build;
mod check;
mod console;
mod diff;
mod init;
mod inputs;
mod licenses;
mod output;
mod render;
mod review;
mod settings;
mod watch;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Args, Command, Common};
use self::console::Console;

/// How a command ended. The later outranks the earlier when many inputs end differently.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    Differs,
    Failed,
    Usage,
}

/// The error has been shown already.
type Outcome<T = ()> = Result<T, Status>;

/// The exit code of a process that a signal ended.
const INTERRUPTED: i32 = 130;

pub fn run() -> ExitCode {
    let args = Args::parse();
    let console = Console::new(&args.common);
    // The library catches a panic in a decoder and reports the damaged file; the usual message would only confuse.
    static LAST_PANIC: std::sync::Mutex<String> = std::sync::Mutex::new(String::new());
    std::panic::set_hook(Box::new(|panic| drop(LAST_PANIC.lock().map(|mut last| *last = panic.to_string()))));
    // Without a handler, a signal still leaves the earlier output whole.
    let _ = ctrlc::set_handler(|| {
        messpress::between_writes(|| {
            eprintln!("messpress: interrupted; no file is left half-written");
            std::process::exit(INTERRUPTED)
        })
    });
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(args.common.jobs.map_or(0, usize::from))
        .stack_size(64 << 20)
        .build();
    let work = std::panic::AssertUnwindSafe(|| match pool {
        Ok(pool) => pool.install(|| dispatch(&args.command, &args.common, &console)),
        Err(error) => Err(console.fail(format!("cannot start threads: {error}"))),
    });
    let outcome = std::panic::catch_unwind(work).unwrap_or_else(|_| {
        let panic = LAST_PANIC.lock().map(|last| last.replace('\n', " ")).unwrap_or_default();
        Err(console.fail(format!("this is a fault in messpress, please report it: {panic}")))
    });
    ExitCode::from(match outcome.err().unwrap_or(Status::Done) {
        Status::Done => 0,
        Status::Failed => 1,
        Status::Usage => 2,
        Status::Differs => 3,
    })
}

fn dispatch(command: &Command, common: &Common, console: &Console) -> Outcome {
    match command {
        Command::Init(args) => init::init(args, console),
        Command::Settings(args) => settings::settings(args, common, console),
        Command::Build(args) => build::build(args, common, console),
        Command::Mdbook => build::for_mdbook(common, console),
        Command::Watch(args) => watch::watch(args, common, console),
        Command::Render(args) => render::render(args, common, console),
        Command::Check(args) => check::check(args, common, console),
        Command::Diff(args) => diff::diff(args, common, console),
        Command::Parse { input, xml } => {
            let job = inputs::job(std::slice::from_ref(input), common.job(), console)?;
            let parsed =
                (if *xml { job.parse_to_xml() } else { job.parse() }).map_err(|error| console.error(&error))?;
            console.diagnostics(&parsed.diagnostics);
            print(parsed.tree.as_bytes(), console)
        }
        Command::Fonts => {
            let lines = common.job().font_families().into_iter().map(|family| {
                let files: String = family.files.iter().map(|file| format!("    {}\n", file.display())).collect();
                format!("{}\n{}", family.name, if files.is_empty() { "    (built in)\n" } else { &files })
            });
            print(lines.collect::<String>().as_bytes(), console)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Args::command(), "messpress", &mut script);
            print(&script, console)
        }
        Command::Licenses => print(licenses::notices().as_bytes(), console),
        Command::Man => print(&args::manual().map_err(|error| console.fail(error))?, console),
    }
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
fn print(bytes: &[u8], console: &Console) -> Outcome {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(console.fail(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// "1 page", "2 pages".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
