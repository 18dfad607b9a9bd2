//! `init` and `settings`, the commands that a new user meets first.

use messpress::{Job, Origin};

use crate::support::{Scratch, all_text, assert_has, pages_of};

fn words_of(scratch: &Scratch, folder: &str) -> String {
    let pages = pages_of(&scratch.job(folder).strict(true).typeset().unwrap());
    (all_text(&pages, "text") + &all_text(&pages, "note")).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn every_starter_builds_strictly_with_the_command_that_init_names() {
    for kind in ["novel", "article", "thesis", "manual"] {
        let scratch = Scratch::with(&[]);
        let said = scratch.run(&format!("init {kind} mine"), 0).err;
        let next = said.trim_end().rsplit_once("messpress ").unwrap().1;
        assert_has(scratch.run(&format!("{next} --strict"), 0).err, "wrote mine.pdf");
        assert_has(words_of(&scratch, "mine"), "Your Name");
    }
}

#[test]
fn a_starter_says_the_same_in_markdown() {
    for kind in ["novel", "article"] {
        let scratch = Scratch::with(&[]);
        assert_has(scratch.run(&format!("init {kind} one"), 0).err, ".mess");
        assert!(!scratch.run(&format!("init {kind} other --markdown"), 0).err.contains(".mess"));
        assert_eq!(words_of(&scratch, "one"), words_of(&scratch, "other"));
    }
}

#[test]
fn the_settings_that_a_starter_offers_in_comments_work() {
    for (kind, first) in [("novel", "bleed"), ("thesis", "pdf-standard")] {
        let scratch = Scratch::with(&[]);
        scratch.run(&format!("init {kind}"), 0);
        let config = String::from_utf8(scratch.read("messpress.toml")).unwrap();
        let (before, offered) = config.split_at(config.find(&format!("# {first} =")).unwrap());
        scratch.write("messpress.toml", format!("{before}{}", offered.replace("# ", "")));
        scratch.run("build --strict -o out.pdf", 0);
    }
}

#[test]
fn init_writes_nothing_if_one_of_its_files_exists() {
    let scratch = Scratch::with(&[("02.mess", "Mine.")]);
    assert_has(scratch.run("init novel", 1).err, "`02.mess` exists already");
    assert_eq!(scratch.read("02.mess"), b"Mine.");
    assert_eq!(scratch.path("").read_dir().unwrap().count(), 1);
    assert_has(scratch.run("init novel 02.mess", 1).err, "cannot make `02.mess`");
}

#[cfg(unix)]
#[test]
fn init_follows_no_dangling_link_and_quotes_the_next_command() {
    let scratch = Scratch::with(&[]);
    std::os::unix::fs::symlink("elsewhere", scratch.path("messpress.toml")).unwrap();
    scratch.run("init manual", 1);
    assert!(!scratch.path("elsewhere").exists());
    assert_has(scratch.run("init manual it's", 0).err, r"messpress build 'it'\''s'");
}

#[test]
fn settings_says_where_each_value_comes_from() {
    let scratch = Scratch::with(&[
        ("messpress.toml", "theme = \"house.toml\"\ninputs = [\"a.md\"]\ntoc = false\nindent = \"2em\""),
        ("house.toml", "theme = \"novel\"\ndrop-cap = 4"),
        ("a.md", "---\nindent: 3em\ntheme: cosmo\n---\nText."),
    ]);
    let listed = scratch.run("settings --set Lead_In=2", 0).out;
    for line in [
        "theme = \"house.toml\"  (messpress.toml:1)\n",
        "sides = \"two\"  (theme)\n",
        "drop-cap = \"4\"  (theme, house.toml:2)\n",
        "toc = \"false\"  (messpress.toml:3)\n    Whether a table of contents comes before the text.\n",
        "indent = \"3em\"  (a.md:2)\n",
        "lead-in = \"2\"  (command line)\n",
        "cover  (not set)\n",
        "heading-1.italic = \"true\"  (theme)\n",
    ] {
        assert_has(&listed, line);
    }
}

#[test]
fn settings_gives_the_defaults_in_an_empty_folder_and_can_be_narrowed() {
    let scratch = Scratch::with(&[]);
    let keys = |args: &str| -> Vec<String> {
        let out = scratch.run(&format!("settings {args} --message-format json"), 0).out;
        let key =
            |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["key"].as_str().map(str::to_owned);
        out.lines().map(|line| key(line).unwrap()).collect()
    };
    assert_eq!(keys("font"), ["font"]);
    assert_eq!(keys("--key paper margin"), ["paper", "margin"]);
    assert!(keys("head").iter().all(|key| key.starts_with("head.")) && keys("head").contains(&"head.rule".into()));
    assert_has(scratch.run("settings theme", 0).out, "theme = \"article\"  (default)");
    assert_has(scratch.run("settings papre", 2).err, "did you mean `paper`?");
    assert_has(scratch.run("settings gone.md", 1).err, "gone.md");
    assert_has(scratch.run("build - --set unheard-of=1", 2).err, "`messpress settings` lists them all");
}

#[test]
fn settings_shows_what_a_project_says_and_what_was_inferred() {
    let german = "Der Fluss war an diesem Morgen so breit, dass die Leute am Ufer stehen blieben und nicht wussten, \
                  ob sie mit der Fähre fahren oder auf den Abend warten sollten. ";
    let scratch = Scratch::with(&[("mkdocs.yml", "site_name: Ufer"), ("docs/index.md", &german.repeat(3))]);
    let all = scratch.job("").set("paper", "a5").settings().unwrap().settings;
    let of = |key: &str| all.iter().find(|own| own.key == key).map(|own| (own.value.as_deref().unwrap(), own.origin));
    assert_eq!(of("title"), Some(("Ufer", Origin::Project)));
    assert_eq!(of("theme"), Some(("manual", Origin::Inferred)));
    assert_eq!(of("language"), Some(("de", Origin::Inferred)));
    assert_eq!(of("margin"), Some(("21.2mm 19.7mm 19.8mm 19.7mm", Origin::Inferred)));
}

#[test]
fn the_listed_values_make_the_same_pages_under_another_theme() {
    let job = Job::from_text("a.mess", "# One\nText.[1]\n\n[1] A note.\n\n# Two\nMore.").system_fonts(false);
    let novel = job.clone().set("theme", "novel");
    let listed = novel.settings().unwrap().settings.into_iter().filter(|setting| setting.key != "theme");
    let copy = listed.filter_map(|own| Some((own.key, own.value?))).fold(job, |job, (key, value)| job.set(key, value));
    assert_eq!(copy.typeset().unwrap().pdf().unwrap(), novel.typeset().unwrap().pdf().unwrap());
}
