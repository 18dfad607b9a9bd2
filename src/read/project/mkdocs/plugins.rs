//! The plug-ins of MkDocs.

use std::path::{Path, PathBuf};

use crate::read::data::Data;
use crate::read::project::files::{fits, join, name_of, stem_of};
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::Settings;

/// Plug-ins that change nothing in print, whose work is done here, or whose markup is reported where it stands.
const NEEDLESS: &str = "search social* minify* optimize privacy offline typeset info meta* tags group projects rss sitemap \
    git-* glightbox mike *pdf* print-site htmlproofer llmstxt* exclude* open-in-new-tab section-index literate-nav awesome-* \
    redirects i18n macros markdownextradata include-markdown mkdocstrings autorefs mermaid2 panzoom spellcheck blog";
/// No site has more hooks or languages, and each costs a file to read or a look at every page.
const HOOKS: usize = 64;
const LANGUAGES: usize = 256;
/// The events by which a hook changes what the pages say.
const CONTENT_EVENTS: [&str; 4] = ["on_page_markdown", "on_page_content", "on_page_read_source", "on_nav"];

/// The names, options and places in a list of plug-ins or extensions, which may also be written as a mapping.
pub(super) fn entries(list: &Data) -> Vec<(&str, &Data, Span)> {
    let mut entries = Vec::new();
    for item in list.items() {
        entries.extend(item.text().map(|name| (name, Data::NOTHING, item.span)));
        entries.extend(item.members().iter().map(|member| (&*member.key, &member.data, member.span)));
    }
    entries.iter_mut().for_each(|(name, ..)| *name = name.trim_start_matches("material/"));
    entries
}

pub(super) fn options_of<'a>(list: &'a Data, name: &str) -> &'a Data {
    entries(list).into_iter().find(|(own, ..)| *own == name).map_or(Data::NOTHING, |(_, options, _)| options)
}

/// The one warning for all the plug-ins and hooks that may change the pages.
pub(super) fn unrun(home: &Path, config: &Data, sources: &Sources) -> Option<Problem> {
    let mut unrun = entries(config.get("plugins"));
    unrun.retain(|(name, options, _)| {
        options.get("enabled").flag() != Some(false) && !NEEDLESS.split_whitespace().any(|pattern| fits(pattern, name))
    });
    let changes_pages = |(name, _, span): &(&str, &Data, Span)| {
        let program = sources.root.read(&join(home, name), *span).unwrap_or_default();
        CONTENT_EVENTS.iter().any(|event| String::from_utf8_lossy(&program).contains(event))
    };
    unrun.extend(entries(config.get("hooks")).into_iter().take(HOOKS).filter(changes_pages));
    let names: Vec<String> = unrun.iter().map(|(name, ..)| format!("`{name}`")).collect();
    let message = format!("plug-ins and hooks are not run, so what these would make is missing: {}", names.join(", "));
    let hint = "if the book can do without it, put `project` in the `allow` setting";
    Some(Problem::warning(Concern::Project, unrun.first()?.2, message).hint(hint))
}

/// The languages of a site that the plug-in `i18n` translates, in folders (`fr/page.md`) or by suffix (`page.fr.md`).
pub(super) struct Translations<'a> {
    /// The language to print: the one that the user asks for, or else the default. Nothing if there is no plug-in.
    pub chosen: Data,
    default: &'a str,
    all: Vec<&'a str>,
}

impl<'a> Translations<'a> {
    pub fn of(options: &'a Data, user_settings: &Settings) -> Translations<'a> {
        let languages = options.get("languages");
        let listed = languages.items().iter().filter_map(|language| language.get("locale").text());
        let all: Vec<&str> =
            listed.chain(languages.members().iter().map(|member| &*member.key)).take(LANGUAGES).collect();
        let marked = languages.items().iter().find(|language| language.get("default").flag() == Some(true));
        let default = marked.map_or(options.get("default_language"), |language| language.get("locale"));
        let asked =
            all.iter().find(|locale| locale.replace('_', "-").eq_ignore_ascii_case(user_settings.language.tag()));
        let chosen = asked.map_or_else(|| default.clone(), |locale| Data::of_text(locale, default.span));
        Translations { chosen, default: default.text().unwrap_or(""), all }
    }

    /// The folder of the chosen language under `top`, or `top` itself.
    pub fn folder(&self, top: &Path, sources: &Sources) -> PathBuf {
        self.chosen
            .text()
            .map(|locale| join(top, locale))
            .filter(|own| sources.root.has_folder(own))
            .unwrap_or(top.to_owned())
    }

    /// The path of a page without the suffix of its language.
    pub fn untranslated(&self, page: &Path) -> PathBuf {
        match stem_of(page).rsplit_once('.').filter(|(_, locale)| self.all.contains(locale)) {
            Some((stem, _)) => page.with_file_name(format!("{stem}.md")),
            None => page.to_owned(),
        }
    }

    /// The file to print for a page that is named without a language.
    pub fn translated(&self, page: &Path, sources: &Sources) -> PathBuf {
        let locales = self.chosen.text().into_iter().flat_map(|chosen| [chosen, self.default]);
        let mut versions = locales.map(|locale| page.with_extension(format!("{locale}.md")));
        versions.find(|version| sources.root.has_file(version)).unwrap_or(page.to_owned())
    }

    /// Whether a file or folder belongs to the language that is printed.
    pub fn prints(&self, path: &Path, sources: &Sources) -> bool {
        !self.all.contains(&name_of(path)) && self.translated(&self.untranslated(path), sources) == path
    }
}
