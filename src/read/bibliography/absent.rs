//! Without the feature `citations` no bibliography is read.

mod keys;

use crate::document::{Chapter, Works};
use crate::source::{Concern, Problem, Sources, built_without};
use crate::style::Settings;

/// Warns at the first place that needs the bibliography.
pub(crate) fn read(
    chapters: &mut [Chapter],
    settings: &Settings,
    sources: &mut Sources,
) -> Result<Option<Works>, Problem> {
    if settings.bibliography.is_empty() {
        return Ok(None);
    }
    let listed = (!settings.nocite.is_empty()).then(|| settings.origin("nocite"));
    if let Some(span) = keys::cited(chapters).first().map(|(_, span)| *span).or(listed) {
        let why = built_without("citations");
        let message = format!("citations are printed as written, and no works are listed, for {why}");
        sources.report(Problem::warning(Concern::Citation, span, message));
    }
    Ok(None)
}
