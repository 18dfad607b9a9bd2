//! The binary.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::*;

#[test]
fn build_writes_a_pdf_and_an_error_leaves_the_earlier_one() {
    let scratch = Scratch::with(&[("a.mess", "text")]);
    assert_has(scratch.run("build a.mess", 0).err, "wrote a.pdf: 1 page");
    let earlier = scratch.read("a.pdf");
    scratch.write("a.mess", "text\n! error Not ready");
    let err = scratch.run("build a.mess", 1).err;
    assert_has(&err, "error: Not ready\n --> a.mess:2:3\n2 | ! error Not ready\n");
    assert!(!err.contains('\x1b') && scratch.read("a.pdf") == earlier);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn wrong_usage_exits_with_two() {
    let scratch = Scratch::with(&[("a.mess", "text")]);
    assert_has(scratch.run("build a.mess --set papr=a5", 2).err, "did you mean `paper`?");
    for args in
        ["--set paper=huge", "--theme nonesuch", "--from nonesuch", "--encoding nonesuch", "--nonesuch", "-o a.mess"]
    {
        scratch.run(&format!("build a.mess {args}"), 2);
    }
    assert_eq!(scratch.read("a.mess"), b"text");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    assert_has(
        Scratch::with(&[("a.mess", "text")]).run("build a.mess -o /dev/full", 1).err,
        "cannot write `/dev/full`",
    );
}

#[test]
fn standard_input_and_output_serve() {
    let scratch = Scratch::with(&[("a.md", "*text*")]);
    let output = scratch
        .command("build - --from markdown")
        .stdin(std::fs::File::open(scratch.path("a.md")).unwrap())
        .output()
        .unwrap();
    scratch.run("build a.md", 0);
    assert!(output.stdout == scratch.read("a.pdf"));
}

#[test]
fn the_bytes_depend_on_nothing_but_the_input() {
    let scratch = Scratch::with(&[(
        "sub/a.mess",
        &format!("{}[ image chart.svg ]", format!("# Chapter\n{}", Dice(1).paragraphs(8)).repeat(4)),
    )]);
    scratch.write("sub/chart.svg", include_bytes!("../../samples/pictures/chart.svg"));
    scratch.run("build sub/a.mess --theme book -j1 -o one.pdf", 0);
    let mut other = scratch.command("build a.mess --theme book -j4 -o ../two.pdf");
    assert!(
        other
            .current_dir(scratch.path("sub"))
            .env("TZ", "Asia/Tokyo")
            .env("LC_ALL", "tr_TR.UTF-8")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(scratch.read("one.pdf") == scratch.read("two.pdf"));
    scratch.command("build sub/a.mess -o dated.pdf").env("SOURCE_DATE_EPOCH", "86400").output().unwrap();
    assert_has(String::from_utf8_lossy(&scratch.read("dated.pdf")), "1970-01-02T00:00:00Z");
}

#[test]
fn warnings_fold_fail_a_strict_build_and_come_as_json_or_annotations() {
    let scratch =
        Scratch::with(&[("a, b.md", ""), ("a.mess", "! warn 100% \"odd\" \x1b[31m\n! warn 100% \"odd\" \x1b[31m")]);
    let human = scratch.run("build a.mess", 0).err;
    assert!(
        human.matches("warning:").count() == 1
            && human.contains("repeated 1 more time: a.mess:2:3")
            && !human.contains('\x1b')
    );
    scratch.run("build a.mess --strict -o strict.pdf", 1);
    assert!(!scratch.path("strict.pdf").exists());
    let lines = scratch.run("build a.mess --message-format json", 0).err;
    let objects: Vec<serde_json::Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        (objects[0]["message"].as_str(), objects[0]["count"].as_u64(), objects[1]["pages"].as_u64()),
        (Some("100% \"odd\" \x1b[31m"), Some(2), Some(1))
    );
    assert_has(
        scratch.run("build a.mess --message-format github", 0).err,
        "::warning file=a.mess,line=1,col=3::100%25 \"odd\"",
    );
}

#[test]
fn each_goes_on_past_a_failure_and_the_depfile_names_what_was_read() {
    let scratch = Scratch::with(&[
        ("a/x.mess", "! include my part.mess"),
        ("a/my part.mess", "text"),
        ("b/x.mess", "text"),
        ("bad.mess", "! error no"),
    ]);
    assert_has(scratch.run("build --each bad.mess a/x.mess b/x.mess -o out --depfile x.d", 1).err, "wrote 2 of 3 PDFs");
    assert!(scratch.path("out/a/x.pdf").exists() && scratch.path("out/b/x.pdf").exists());
    assert_has(String::from_utf8(scratch.read("x.d")).unwrap(), "out/a/x.pdf: a/my\\ part.mess \\\n  a/x.mess\n");
}

#[test]
fn check_stores_compares_and_never_overwrites_unasked() {
    let scratch = Scratch::with(&[("a/x.mess", "First words"), ("b/x.mess", "Other words")]);
    let check = "check a/x.mess b/x.mess --golden g";
    assert_has(scratch.run(check, 3).err, "--update");
    scratch.run(&format!("{check} --update"), 0);
    scratch.run(check, 0);
    scratch.run("check b/x.mess --golden g", 0);
    scratch.write("a/x.mess", "\nFirst thoughts");
    assert_has(
        scratch.run(&format!("{check} --report r"), 3).out,
        "page 1: text: \"words\" became \"thoughts\" (at a/x.mess:2:7)",
    );
    assert_has(String::from_utf8(scratch.read("r/index.html")).unwrap(), ">First words</text>");
    scratch.write("g/b/x.mess.snap", "messpress snapshot 99\n");
    assert_has(scratch.run(check, 1).err, "newer");
    assert_eq!(scratch.read("g/b/x.mess.snap"), b"messpress snapshot 99\n");
}

#[test]
fn diff_takes_manuscripts_snapshots_and_pdfs() {
    let scratch =
        Scratch::with(&[("messpress.toml", "paper = '2x2in'\nmargin = '9mm'"), ("a.mess", "One"), ("b.mess", "Two")]);
    scratch.run("check a.mess --golden . --update", 0);
    scratch.run("build --each a.mess b.mess", 0);
    for (same, other) in [
        ("a.mess a.mess", "a.mess b.mess"),
        ("a.mess.snap a.mess", "a.mess.snap b.mess"),
        ("a.pdf a.mess", "a.pdf b.pdf"),
    ] {
        scratch.run(&format!("diff {same}"), 0);
        assert_has(scratch.run(&format!("diff {other} --report r"), 3).out, "page 1: ");
    }
}

#[test]
fn render_draws_the_pages_asked_for() {
    let scratch = Scratch::with(&[("a.mess", "! set paper 4x5in\none\n! raw pdf page-break\ntwo")]);
    scratch.run("render a.mess -o out --pages 2- --dpi 50", 0);
    let page = image::load_from_memory(&scratch.read("out/page-002.png")).unwrap().into_luma8();
    assert!(
        page.dimensions() == (200, 250)
            && page.pixels().any(|pixel| pixel[0] < 200)
            && !scratch.path("out/page-001.png").exists()
    );
    scratch.run("render a.mess -o out --pages 3", 2);
}

#[test]
fn parse_fonts_completions_and_the_manual_print() {
    let scratch = Scratch::with(&[("a.mess", "**a**--"), ("a.markup", "\\i{a}")]);
    assert_eq!(scratch.run("parse a.mess", 0).out, "(root (paragraph (bold \"a\") (en-dash)))\n");
    assert_has(scratch.run("parse a.mess --from markless-0.9", 0).out, "(em-dash)");
    assert_has(scratch.run("parse a.markup --xml", 0).out, "<p><i>a</i></p>");
    assert_has(scratch.run("fonts", 0).out, "Libertinus Serif\n    (built in)");
    assert_has(scratch.run("completions bash", 0).out, "--golden");
    assert_has(scratch.run("man", 0).out, ".SH \"CHECK\"");
}

#[test]
fn watch_follows_an_include_that_is_saved_by_renaming_survives_an_error_and_sees_a_new_file() {
    let scratch = Scratch::with(&[("a.mess", "! include b.txt"), ("b.txt", "one")]);
    let mut child = scratch.command("watch . -o a.pdf").stderr(Stdio::piped()).spawn().unwrap();
    let (sender, lines) = std::sync::mpsc::channel();
    let stderr = BufReader::new(child.stderr.take().unwrap());
    std::thread::spawn(move || stderr.lines().try_for_each(|line| sender.send(line.unwrap())));
    let says = |words: &str| {
        std::iter::from_fn(|| lines.recv_timeout(std::time::Duration::from_secs(60)).ok())
            .any(|line| line.contains(words))
    };
    let mut steps = vec![says("1 page")];
    for (name, text, words) in [
        ("b.txt", "! error broken", "left as it was"),
        ("b.txt", "one\n! raw pdf page-break\ntwo", "2 pages"),
        ("new/c.mess", "! raw pdf page-break\nthree", "3 pages"),
    ] {
        scratch.write(name, text);
        steps.push(says(words));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(steps, [true; 4]);
}

#[test]
fn a_remote_picture_is_fetched_only_with_leave_and_then_comes_from_the_cache() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let scratch = Scratch::with(&[("a.md", &format!("![Boats](http://{}/båt%20er)", listener.local_addr().unwrap()))]);
    assert_has(scratch.run("build a.md --strict", 1).err, "--allow-remote");
    let server = std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        let request: Vec<String> =
            BufReader::new(&stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        assert_eq!(request[0], "GET /b%C3%A5t%20er HTTP/1.1");
        let picture = include_bytes!("../../samples/pictures/harbour.png");
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", picture.len())
            .and_then(|()| stream.write_all(picture))
            .unwrap();
    });
    let build = || {
        let output = scratch
            .command("build a.md --strict --allow-remote --cache-dir cache")
            .env("NO_PROXY", "127.0.0.1")
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        scratch.read("a.pdf")
    };
    let online = build();
    server.join().unwrap();
    assert!(build() == online);
}

#[test]
fn licenses_names_what_is_not_permissive_and_has_the_fonts_texts() {
    let notices = Scratch::with(&[]).run("licenses", 0).out;
    ["cs, sk | GPL", "FOGRA39", "EPL 2.0", "SIL OPEN FONT LICENSE"].iter().for_each(|part| assert_has(&notices, part));
}
