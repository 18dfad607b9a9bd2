//! MkDocs sites: `mkdocs.yml`.

mod nav;
mod plugins;

use std::path::{Path, PathBuf};

use plugins::{Translations, options_of};

use super::files::{self, first_of, join};
use super::find::Kind;
use super::site::{Routes, Site};
use super::{Form, Summary, folder};
use crate::read::data::{Data, Member};
use crate::read::markdown::Dialect;
use crate::source::{FileId, Problem, Sources, Span};
use crate::style::{Assignment, Settings};

pub(super) const KIND: Kind = Kind {
    name: "MkDocs",
    markers: &["mkdocs.yml", "mkdocs.yaml"],
    // A fault in the file must be reported when the usual folder is named, not passed over.
    pages: |home, sources| {
        Some(pages_folder(home, &config(home, sources).map_or(Data::NOTHING.clone(), |read| read.1)))
    },
    read,
};

fn pages_folder(home: &Path, config: &Data) -> PathBuf {
    join(home, config.get("docs_dir").text().unwrap_or("docs"))
}

fn config(home: &Path, sources: &mut Sources) -> Result<(FileId, Data), Problem> {
    let path = first_of(home, KIND.markers, sources).unwrap_or_else(|| join(home, KIND.markers[0]));
    let (file, mut config) = files::configuration(&path, Span::NOWHERE, sources)?;
    let (mut chain, mut parent) = (vec![file], config.get("INHERIT").clone());
    while let (Some(name), Some(heir)) = (parent.text(), chain.last()) {
        let path = sources.beside(*heir, name);
        sources.check_include(&chain, &path, parent.span)?;
        let (file, inherited) = files::configuration(&path, parent.span, sources)?;
        chain.push(file);
        parent = inherited.get("INHERIT").clone();
        config = config.over(&inherited);
    }
    Ok((file, config))
}

fn read(home: &Path, user_settings: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let (file, config) = config(home, sources)?;
    let translations = Translations::of(options_of(config.get("plugins"), "i18n"), user_settings);
    let top = pages_folder(home, &config);
    let routes = if config.get("use_directory_urls").flag() == Some(false) { Routes::Files } else { Routes::Folders };
    let mut site = Site::new(&translations.folder(&top, sources), routes);
    site.assets = vec![top];
    site.set_repository(config.get("repo_url").text());
    for Member { key, data, .. } in options_of(config.get("plugins"), "redirects").get("redirect_maps").members() {
        data.text().inspect(|new| site.redirect(key, new, ""));
    }
    let mut summary = Summary::new(file, Form::Site, Dialect::MkDocs, site);
    summary.set("title", config.get("site_name"));
    summary.set("subtitle", config.get("site_description"));
    summary.set("author", config.get("site_author"));
    summary.set("base-url", config.get("site_url"));
    summary.set(
        "language",
        translations.chosen.or(config.get("theme").get("language")).or(config.get("theme").get("locale")),
    );
    set_markdown(home, &config, &mut summary);
    sources.problems.extend(plugins::unrun(home, &config, sources));

    let mut pages = folder::pages(&summary.site.folder, sources)?;
    let excluded: Vec<&str> =
        ["exclude_docs", "draft_docs"].iter().filter_map(|key| config.get(key).text()).flat_map(str::lines).collect();
    folder::charge_search(excluded.len(), &pages, config.span, sources)?;
    folder::retain(&mut pages, &|path| {
        translations.prints(path, sources) && !is_excluded(&summary.site.name_of(path), &excluded)
    });
    for page in folder::files_of(&pages) {
        let route = summary.site.route_of(&translations.untranslated(&page));
        summary.site.own_routes.insert(page, route);
    }
    let nodes = nav::read(&config, &summary.site, &pages, &translations, sources)?;
    summary.follow(nodes, sources);
    summary.note_unlisted(&pages, sources);
    Ok(summary)
}

/// Whether the last of the patterns that fits `name` leaves it out. They are written as in `.gitignore`.
fn is_excluded(name: &str, patterns: &[&str]) -> bool {
    let fits = |pattern: &&&str| {
        let pattern = pattern.split(" #").next().unwrap_or("").trim().trim_start_matches('!').trim_end_matches('/');
        let anywhere = if pattern.contains('/') { "" } else { "*/" };
        let pattern = format!("{anywhere}{}", pattern.trim_start_matches('/'));
        files::fits(&pattern, name) || files::fits(&pattern, &format!("/{name}"))
    };
    name == "templates" || patterns.iter().rfind(fits).is_some_and(|pattern| !pattern.trim().starts_with('!'))
}

fn set_markdown(home: &Path, config: &Data, summary: &mut Summary) {
    let extensions = config.get("markdown_extensions");
    for (name, ..) in plugins::entries(extensions).into_iter().chain(plugins::entries(config.get("plugins"))) {
        summary.markdown.enable_python_extension(name);
        summary.settings.extend(name.ends_with("smarty").then(|| Assignment::implied("smart-quotes", "true")));
    }
    let snippets = options_of(extensions, "pymdownx.snippets");
    let bases = [snippets, options_of(extensions, "markdown_include.include"), options_of(extensions, "mdx_include")];
    let folder = |name: &str| match name.strip_prefix("$docs_dir") {
        Some(below) => join(&summary.site.folder, below.trim_start_matches('/')),
        None => join(home, name.trim_start_matches("$config_dir").trim_start_matches('/')),
    };
    let named = bases.iter().flat_map(|options| options.get("base_path").items()).filter_map(Data::text);
    summary.markdown.snippet_folders = named.map(folder).chain([home.to_owned()]).collect();
    summary.markdown.snippet_appends =
        snippets.get("auto_append").items().iter().filter_map(Data::text).map(str::to_owned).collect();
    summary.markdown.site_root = Some(summary.site.folder.clone());
    summary.define("", config.get("extra"));
    summary.define("config.", config);
}
