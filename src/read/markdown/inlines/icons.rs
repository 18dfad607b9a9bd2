//! The icons of Material for MkDocs that carry a meaning, as characters that ordinary fonts have.

const SETS: [&str; 7] = [
    "material-",
    "octicons-",
    "fontawesome-solid-",
    "fontawesome-regular-",
    "fontawesome-brands-",
    "simple-",
    "lucide-",
];

/// By the start of a name, so that `check` serves `check-bold` too. The first that fits is taken.
const SYMBOLS: [(&str, &str); 30] = [
    ("check-all", "✓✓"),
    ("check", "✓"),
    ("circle-check", "✓"),
    ("square-check", "✓"),
    ("checkbox-marked", "✓"),
    ("close", "✗"),
    ("cancel", "✗"),
    ("xmark", "✗"),
    ("circle-xmark", "✗"),
    ("x-circle", "✗"),
    ("arrow-top-left", "↖"),
    ("arrow-top-right", "↗"),
    ("arrow-bottom-left", "↙"),
    ("arrow-bottom-right", "↘"),
    ("arrow-right", "→"),
    ("arrow-left", "←"),
    ("arrow-up", "↑"),
    ("arrow-down", "↓"),
    ("chevron-double-right", "»"),
    ("chevron-right", "›"),
    ("chevron-left", "‹"),
    ("dots-horizontal", "…"),
    ("ellipsis", "…"),
    ("circle-small", "·"),
    ("circle-medium", "•"),
    ("minus", "−"),
    ("plus", "+"),
    ("alert", "⚠"),
    ("heart", "♥"),
    ("star", "★"),
];

/// The name of an icon without its set and its size, if it is of a known set.
pub(super) fn without_set(name: &str) -> Option<&str> {
    let icon = SETS.iter().find_map(|set| name.strip_prefix(set))?;
    Some(["-12", "-16", "-24"].iter().find_map(|size| icon.strip_suffix(size)).unwrap_or(icon))
}

pub(super) fn symbol(icon: &str) -> Option<&'static str> {
    let fits = |start: &str| icon.strip_prefix(start).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    SYMBOLS.iter().find(|(start, _)| fits(start)).map(|(_, symbol)| *symbol).or((icon == "x").then_some("✗"))
}
