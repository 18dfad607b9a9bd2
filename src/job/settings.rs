//! The settings that hold for a job, and where each comes from.

use super::Job;
use super::intake::Intake;
use super::outcome::{Error, diagnose};
use super::stages::run;
use crate::document::bind;
use crate::read::bibliography;
use crate::source::{Concern, Diagnostic, Location};
use crate::style::{Entry, Settings};

/// The diagnostics that may explain a setting's value. The rest are about the text, and are left to a build.
const ABOUT_SETTINGS: [Concern; 3] = [Concern::BadValue, Concern::FrontMatter, Concern::AssumedLanguage];

/// What [`Job::settings`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SettingsInForce {
    /// Every key. Those of a look, such as `heading-1.size`, follow one another.
    pub settings: Vec<Setting>,
    /// The warnings and notes that bear on the settings.
    pub diagnostics: Vec<Diagnostic>,
}

/// One setting, as it holds for a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// As [`Job::set`] takes it.
    pub key: String,
    /// As [`Job::set`] takes it, or `None` if it is not set. The items of a list may stand on lines of their own.
    pub value: Option<String>,
    /// What gave it that value.
    pub origin: Origin,
    /// Where the value stands, if a file holds it.
    pub location: Option<Location>,
    /// What the setting does, in a sentence or a few. The wording may change between releases.
    pub meaning: String,
}

/// What gave a [`Setting`] its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// Nothing sets it.
    Default,
    /// A built-in theme, or a theme's file.
    Theme,
    /// The configuration of a project for another tool, such as `mkdocs.yml`.
    Project,
    /// `messpress.toml`, or the file that [`Job::config`] names.
    Config,
    /// A manuscript, its front matter, or a file of metadata among the inputs.
    Manuscript,
    /// [`Job::set`].
    Job,
    /// messpress chose it, from the text, the kind of project, another setting or `SOURCE_DATE_EPOCH`.
    Inferred,
}

pub(super) fn in_force(job: &Job) -> Result<SettingsInForce, Error> {
    let (settings, sources) = run(job, |intake| {
        let mut chapters = intake.chapters_if_any()?.unwrap_or_default();
        let mut settings = intake.settings()?;
        // Binding finds the title and the language in the text, and a style of citation may change the calls of notes.
        let works = bibliography::read(&mut chapters, &settings, &mut intake.sources).ok().flatten();
        bind(chapters, works.as_ref(), &mut settings, &mut intake.sources);
        intake.sources.problems.retain(|problem| problem.concern.is_some_and(|own| ABOUT_SETTINGS.contains(&own)));
        Ok(settings.catalog().into_iter().map(|entry| describe(entry, &settings, intake)).collect())
    })?;
    Ok(SettingsInForce { settings, diagnostics: diagnose(&sources) })
}

fn describe(Entry { key, meaning, written }: Entry, settings: &Settings, intake: &Intake<'_>) -> Setting {
    let (value, origin, location) = match (settings.inferred(&key), written) {
        (Some(value), _) => (Some(value), Origin::Inferred, None),
        (None, Some(value)) => {
            (Some(value), intake.origin_of(&key, settings), intake.sources.locate(settings.origin(&key)))
        }
        (None, None) => (Settings::unstated_default(&key).map(str::to_owned), Origin::Default, None),
    };
    Setting { key, value, origin, location, meaning }
}
