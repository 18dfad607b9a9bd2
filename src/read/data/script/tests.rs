//! Tests of reading JavaScript's literals.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::source::Root;

fn show(data: &Data) -> String {
    let joined = |parts: Vec<String>| parts.join(" ");
    match &data.value {
        Value::Nothing => "nil".to_owned(),
        Value::Computed => "?".to_owned(),
        Value::Text(text) => text.to_string(),
        Value::List(items) => format!("[{}]", joined(items.iter().map(show).collect())),
        Value::Map(members) => {
            format!("{{{}}}", joined(members.iter().map(|one| format!("{}={}", one.key, show(&one.data))).collect()))
        }
    }
}

fn read(text: &str) -> Data {
    let outside = tempfile::tempdir().unwrap();
    let folder = outside.path().join("site");
    std::fs::create_dir(&folder).unwrap();
    for (name, text) in [
        ("config.ts", text),
        (
            "side.ts",
            "export const guide: Item[] = ['g']\nexport function under(base) { return [base + '/x'] }\nexport default ['d']",
        ),
        ("data.json", r#"{"version": "1.2", "n": [1.5, null]}"#),
        ("../secret.json", "['s']"),
    ] {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let mut sources = Sources::new(Root::new([folder.clone()]), None);
    let file = sources.include(&folder.join("config.ts"), None, Span::NOWHERE).unwrap();
    script(file, &mut sources)
}

#[test]
fn literals_are_followed_through_names_and_functions() {
    for (text, expected) in [
        ("// it's\nmodule.exports = {a: 'x\\'\\u00e9', /* } */ \"b\": [1, true,],};", "{a=x'é b=[1 true]}"),
        (
            "const t = 'T'\nconst c: Config<A> = {t, text: `${t} v${n()}`, u: `${n()}/`} satisfies C\nexport default c",
            "{t=T text=T v u=?}",
        ),
        ("const on = process.env.A === 'a'\nexport default [on ? 1 : !on ? 2 : 3, ...(on && [4]), on || 5]", "[2 5]"),
        ("const a = ['x'], r = /['{]/\nexport default defineConfig({l: [...a, 'y'], ...{m: 1}})", "{l=[x y] m=1}"),
        ("export default {s: side('/a')}\nfunction side(p: string): I[] { const q = p; return [q] }", "{s=[/a]}"),
        ("export default async () => ({b: env.B || '/', p: path.resolve(__dirname, './s.js')})", "{b=/ p=./s.js}"),
    ] {
        assert_eq!(show(&read(text)), expected, "{text}");
    }
}

#[test]
fn neighbouring_files_are_read() {
    for (text, expected) in [
        ("import d, {guide as g, under} from './side.js'\nexport default [d, g, under('b')]", "[[d] [g] [b/x]]"),
        ("import * as s from './side'\nexport default [s.guide, s.under('b')]", "[[g] [b/x]]"),
        (
            "const {version} = require('./data.json')\nmodule.exports = [version, require('./data').n]",
            "[1.2 [1.5 nil]]",
        ),
        ("import s from '../secret.json'\nimport p from 'side'\nexport default [s, p]", "[? ?]"),
    ] {
        assert_eq!(show(&read(text)), expected, "{text}");
    }
}

#[test]
fn what_needs_running_is_computed() {
    let text =
        "const l = ['a']; l.push(b)\nexport default [make({a: 1}), ['a'].map(f), on ? 'a' : 'b', l, {...more()}]";
    assert_eq!(show(&read(text)), "[? ? ? [a ?] {=?}]");
}

#[test]
fn cycles_and_doublings_end() {
    assert_eq!(show(&read("import a from './config'\nexport default a")), "?");
    let chain: String = (1..60).map(|n| format!("const a{n} = twice(a{})\n", n - 1)).collect();
    let text = format!("const twice = x => x + x, a0 = 'x'\nconst a0 = 'x'\n{chain}export default a30");
    assert_eq!(show(&read(&text)), "?");
    assert!(show(&read(&format!("export default {}", "[".repeat(100_000)))).len() < 1000);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_has_a_value_with_a_place(picks in prop::collection::vec(any::<prop::sample::Index>(), 0..30)) {
        let tokens: Vec<&str> =
            "( ) [ ] { } ` ${ ' \\ \\u / . ... , : = => + ? ! && === é a const function return import from * \n".split(' ').collect();
        let text: String = picks.iter().map(|pick| format!("{} ", pick.get(&tokens))).collect();
        let data = read(&format!("export default {text}"));
        prop_assert!(!data.span.is_nowhere());
    }
}
