//! Docusaurus sites: `docusaurus.config.js` and its sidebars.

mod docs;
mod sidebars;

use std::path::{Path, PathBuf};

use super::files::{self, first_of, join};
use super::find::Kind;
use super::site::{Routes, Site};
use super::{Form, Summary, folder};
use crate::read::data::{Data, Value};
use crate::read::markdown::Dialect;
use crate::source::{Concern, FileId, Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind = Kind {
    name: "Docusaurus",
    markers: &[
        "docusaurus.config.ts",
        "docusaurus.config.js",
        "docusaurus.config.mjs",
        "docusaurus.config.cjs",
        "docusaurus.config.mts",
    ],
    pages: |home, sources| {
        Some(pages_folder(home, instances(&config(home, sources).ok()?.1).first().unwrap_or(&Data::NOTHING)))
    },
    read,
};
const SIDEBAR_FILES: [&str; 5] = ["sidebars.ts", "sidebars.js", "sidebars.json", "sidebars.mjs", "sidebars.cjs"];

fn config(home: &Path, sources: &mut Sources) -> Result<(FileId, Data), Problem> {
    let path = first_of(home, KIND.markers, sources).unwrap_or_else(|| join(home, KIND.markers[0]));
    files::configuration(&path, Span::NOWHERE, sources)
}

/// The options of each instance of the plug-in for docs, that of the preset first.
fn instances(config: &Data) -> Vec<&Data> {
    let of_presets = config.get("presets").items().iter().filter_map(|preset| Some(preset.items().get(1)?.get("docs")));
    let of_plugins = config.get("plugins").items().iter().filter_map(|plugin| match plugin.items() {
        [name, options] if name.text().is_some_and(|name| name.contains("content-docs")) => Some(options),
        _ => None,
    });
    of_presets.filter(|options| options.flag() != Some(false)).chain(of_plugins).collect()
}

fn pages_folder(home: &Path, options: &Data) -> PathBuf {
    let usual = || ["docs", "../docs"].iter().map(|name| join(home, name)).find(|folder| folder.is_dir());
    options.get("path").text().map(|name| join(home, name)).or_else(usual).unwrap_or_else(|| join(home, "docs"))
}

fn read(home: &Path, _: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let (file, config) = config(home, sources)?;
    let instances = instances(&config);
    let options = instances.first().copied().unwrap_or(Data::NOTHING);
    for other in instances.iter().skip(1) {
        let message = "only the site's first set of docs is printed, and this one is left out";
        sources.report(Problem::note(Concern::Project, other.span, message));
    }
    let mut site = Site::new(&pages_folder(home, options), Routes::Bare);
    let statics = config.get("staticDirectories").items().iter().filter_map(Data::text);
    site.assets = statics.chain(["static", ""]).map(|name| join(home, name)).collect();
    config.get("baseUrl").text().unwrap_or("/").clone_into(&mut site.base);
    let repository = config.get("organizationName").text().zip(config.get("projectName").text());
    site.repository = repository.map(|(owner, name)| format!("{owner}/{name}"));

    let mut summary = Summary::new(file, Form::Site, Dialect::Docusaurus, site);
    summary.set("title", config.get("title"));
    summary.set("subtitle", config.get("tagline"));
    summary.set("language", config.get("i18n").get("defaultLocale"));
    if let Some(host) = config.get("url").text() {
        let url = format!("{}{}", host.trim_end_matches('/'), summary.site.base);
        summary.set("base-url", &Data::of_text(&url, config.get("url").span));
    }
    summary.markdown.site_root = Some(home.to_owned());

    let mut pages = folder::pages(&summary.site.folder, sources)?;
    folder::retain(&mut pages, &|path| !folder::is_partial(path));
    let prefix = options.get("routeBasePath");
    let prefix = if let Value::Text(prefix) = &prefix.value { prefix } else { "docs" };
    let docs = docs::Docs::read(&pages, prefix, &mut summary.site, sources)?;
    let named = options.get("sidebarPath");
    let sidebars = match named.text().filter(|_| named.flag().is_none()) {
        Some(name) => files::configuration(&join(home, name), named.span, sources)?.1,
        None => files::optional(home, &SIDEBAR_FILES, sources)?,
    };
    let navbar = config.get("themeConfig").get("navbar").get("items");
    let nodes = sidebars::read(&sidebars, navbar, &docs, &pages, &summary.site.folder, sources)?;
    summary.follow(nodes, sources);
    summary.note_unlisted(&pages, sources);
    Ok(summary)
}
