//! What is said when a document needs a cargo feature that is off.

/// The reason to give, as a clause.
pub(crate) fn built_without(feature: &str) -> String {
    format!("this messpress was built without the cargo feature `{feature}`")
}
