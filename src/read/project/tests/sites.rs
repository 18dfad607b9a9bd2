//! The order, nesting and titles of each kind of site.

use super::{read, read_with, wishing};

#[test]
fn mkdocs_follows_its_nav_and_what_it_inherits() {
    let config = "INHERIT: base.yml\nsite_name: !ENV [NAME, Kettle]\ntheme: {name: material}\nx: !!python/name:a.b\n\
                  nav:\n- index.md\n- Use:\n  - use/index.md\n  - Pouring: use/pour.md\n  - Web: https://a.org\n- gone.md\n- last_word.md";
    let files = [
        ("mkdocs.yml", config),
        ("base.yml", "site_name: Base\nsite_url: https://k.org/\ntheme: {language: de}"),
        ("docs/index.md", "Words."),
        ("docs/use/index.md", "# Using it"),
        ("docs/use/pour.md", "---\ntitle: Meta\n---\n## Angle"),
        ("docs/last_word.md", ""),
        ("docs/draft.md", ""),
    ];
    read("", &files)
        .has_outline("1 Home, 1 Using it, 2 Pouring, 3 Angle, 1 Last word")
        .sets(&["theme=manual", "title=Kettle", "language=de", "base-url=https://k.org/"])
        .says(&["mkdocs.yml:11:3: warning: cannot read", "info: `draft.md` is not in the navigation"]);
    read("", &[("mkdocs.yml", "INHERIT: mkdocs.yml")]).says(&["cycle"]);
    read("docs", &[("mkdocs.yml", "a: b\nnav: [\n"), ("docs/a.md", "")]).says(&["not valid YAML"]);
}

#[test]
fn mkdocs_without_a_nav_follows_its_folders_and_the_files_in_them() {
    let pages = [
        ("docs/z.md", "# Z"),
        ("docs/b/x.md", "# X"),
        ("docs/b/y.md", "# Y"),
        ("docs/index.md", "# I"),
        ("docs/old/o.md", ""),
    ];
    let with = |more: &[(&str, &str)]| read("", &[&pages, more].concat());
    with(&[("mkdocs.yml", "exclude_docs: |\n  old/")]).has_outline("1 I, 1 Z, 1 B, 2 X, 2 Y").says(&[]);
    with(&[("mkdocs.yml", ""), ("docs/old/.pages", "hide: true"), ("docs/b/.pages", "title: Bee\nnav: [..., x.md]")])
        .has_outline("1 I, 1 Z, 1 Bee, 2 Y, 2 X");
    let listing = "* Start `here`\n    * [Zed](z.md)\n* [More](b/)\n* *.md";
    with(&[("mkdocs.yml", "plugins:\n- literate-nav: {nav_file: .nav.md}"), ("docs/.nav.md", listing)])
        .has_outline("1 Start here, 2 Z, 1 More, 2 X, 2 Y, 1 I");
}

#[test]
fn mkdocs_names_the_plugins_that_it_does_not_run_once() {
    let config = "plugins: [search, gen-files, {charts: {}}]\nhooks: [a.py, b.py]";
    let files = [("mkdocs.yml", config), ("a.py", "def on_page_markdown"), ("b.py", "def on_serve"), ("docs/a.md", "")];
    read("", &files).says(&["missing: `gen-files`, `charts`, `a.py` ("]);
}

#[test]
fn one_language_of_a_translated_site_is_printed() {
    let i18n = "plugins:\n- i18n:\n    languages: [{locale: fr}, {locale: en, default: true}]";
    let locales = "export default {locales: {root: {lang: 'en'}, fr: {lang: 'fr'}}}";
    let french = wishing("language", "fr");
    for files in [
        [("mkdocs.yml", i18n), ("docs/a.md", "# Tea"), ("docs/a.fr.md", "# Thé")],
        [("mkdocs.yml", i18n), ("docs/en/a.md", "# Tea"), ("docs/fr/a.md", "# Thé")],
        [(".vitepress/config.js", locales), ("a.md", "# Tea"), ("fr/a.md", "# Thé")],
        [("LANGS.md", "* [English](en/)\n* [French](fr/)"), ("en/README.md", "# Tea"), ("fr/README.md", "# Thé")],
    ] {
        read("", &files).has_outline("1 Tea").sets(&["language=en"]);
        read_with(&french, "", &files).has_outline("1 Thé").sets(&["language=fr"]);
    }
}

#[test]
fn large_groups_become_parts() {
    let names = ["a", "b", "c", "d", "e", "f", "g"].map(|name| format!("docs/{name}.md"));
    let mut files: Vec<(&str, &str)> = names.iter().map(|name| (name.as_str(), "")).collect();
    files.push(("mkdocs.yml", "nav:\n- One: [a.md, b.md, c.md]\n- Two: [d.md, e.md, f.md, a.md]\n- End: g.md"));
    read("", &files).has_outline("0 One, 1 A, 1 B, 1 C, 0 Two, 1 D, 1 E, 1 F, 0 End, 1 End");
}

const DOCUSAURUS: (&str, &str) = (
    "website/docusaurus.config.js",
    "const config = {title: 'K', presets: [['classic', ({docs: {path: '../docs'}})]]};\nmodule.exports = config;",
);

#[test]
fn docusaurus_follows_its_sidebars() {
    let sidebars = "export default {main: [{type: 'category', label: 'Use', link: {type: 'doc', id: 'use/start'},\n\
                    items: [{type: 'doc', id: 'b', label: 'Bee'}, {type: 'link', href: 'x'}, 'gone']}], apiSidebar: ['c']}";
    let files = [
        DOCUSAURUS,
        ("website/sidebars.ts", sidebars),
        ("docs/01-use/02-A.md", "---\nid: start\ntitle: Starting\n---"),
        ("docs/b.mdx", ""),
        ("docs/c.md", "# C"),
        ("docs/_part.md", ""),
    ];
    for folder in ["website", "docs"] {
        read(folder, &files)
            .has_outline("1 Starting, 2 Bee, 1 Api, 2 C")
            .sets(&["title=K"])
            .says(&["no page has the id `gone`"]);
    }
}

#[test]
fn docusaurus_generates_a_sidebar_from_positions() {
    let mut files = vec![
        DOCUSAURUS,
        ("docs/a.md", "# A"),
        ("docs/b.md", "---\nsidebar_position: 1.5\n---\n# B"),
        ("docs/03-c.md", "# C"),
        ("docs/d/_category_.json", r#"{"label": "Dee", "position": 2}"#),
        ("docs/d/x.md", "# X"),
        ("docs/e/e.md", "---\nsidebar_position: 0\n---\n# E"),
        ("docs/e/y.md", "---\ndraft: true\n---"),
    ];
    read("docs", &files).has_outline("1 E, 1 B, 1 Dee, 2 X, 1 C, 1 A").says(&["`e/y.md` is not in"]);
    files.push(("website/sidebars.js", "module.exports = {docs: ['a',\n...more()]}"));
    read("docs", &files)
        .has_outline("1 A, 1 E, 1 B, 1 Dee, 2 X, 1 C")
        .says(&["sidebars.js:2:4: warning: this part", "y.md"]);
}

#[test]
fn vitepress_follows_its_sidebars_and_its_menu() {
    let config = "import {api} from './api'\nexport default defineConfig({title: 'K', themeConfig: {\n\
                  nav: [{text: 'Reference', link: '/api/'}, {text: 'Team', link: '/team'}, {text: 'FAQ', link: '/faq'}],\n\
                  sidebar: {'/guide/': [{text: 'Guide', items: [{link: '/api/'}, {link: '/guide/b.html'}]}], '/api/': api()}}})";
    let files = [
        (".vitepress/config.mts", config),
        (
            ".vitepress/api.ts",
            "export function api() { return {base: '/api/', items: [{text: 'C', link: 'c'}, {link: './'}]} }",
        ),
        ("index.md", "---\nlayout: home\n---"),
        ("team.md", "---\nlayout: page\n---"),
        ("faq.md", "# Questions"),
        ("guide/b.md", "# B"),
        ("api/index.md", "# Index"),
        ("api/c.md", ""),
    ];
    read("", &files).has_outline("1 Guide, 2 B, 1 Reference, 2 C, 2 Index, 1 Questions").says(&["2 pages are not in"]);
}

#[test]
fn vitepress_falls_back_on_its_folders_and_says_so() {
    let config = (".vitepress/config.js", "export default {themeConfig: {sidebar: generate({root: '.'})}}");
    read("", &[config, ("index.md", "# I"), ("g/a.md", "# A")])
        .has_outline("1 I, 1 G, 2 A")
        .says(&["warning: this part"]);
}

#[test]
fn gitbook_follows_its_summary() {
    let summary = "# Contents\n\n## Use\n\n* [A](a.md)\n  * [Again](a.md#x)\n  * [B](b/)\n* Later\n  * [C](c%20c.md)\n\n---\n\n\
                   * [D](d.md)\n* [Web](https://a.org)";
    let files = [
        (".gitbook.yaml", "root: ./text/\nstructure: {summary: toc.md}"),
        ("text/toc.md", summary),
        ("text/README.md", "# Kettle"),
        ("text/a.md", "# Aye"),
        ("text/b/README.md", ""),
        ("text/c c.md", ""),
        ("text/d.md", ""),
    ];
    read("", &files).has_outline("1 Kettle, 1 Use, 2 Aye, 3 B, 2 Later, 3 C, 1 D").sets(&["title=Kettle"]).says(&[]);
}
