//! The notices of all that this binary holds.

/// Each cargo feature that brings other people's work, and whether it is on.
const FEATURES: [(&str, bool); 7] = [
    ("cli", true),
    ("render", cfg!(feature = "render")),
    ("remote", cfg!(feature = "remote")),
    ("diagrams", cfg!(feature = "diagrams")),
    ("citations", cfg!(feature = "citations")),
    ("copyleft-patterns", cfg!(feature = "copyleft-patterns")),
    ("adobe-profile", cfg!(feature = "adobe-profile")),
];
const SUMMARY: &str = include_str!("../../NOTICES.md");
const OWN: [(&str, &str); 5] = [
    ("messpress", include_str!("../../LICENSE")),
    ("The font Libertinus Serif", include_str!("../../fonts/LICENSE-Libertinus.txt")),
    ("The font Source Sans 3", include_str!("../../fonts/LICENSE-SourceSans.txt")),
    ("The font DejaVu Sans Mono", include_str!("../../fonts/LICENSE-DejaVu.txt")),
    ("The font NewComputerModern Math", include_str!("../../fonts/LICENSE-NewCMMath.txt")),
];
/// `packaging/notices.py` describes the form of these, and writes the first two.
const GATHERED: [&str; 3] = [
    include_str!("../../packaging/notices/crates.txt"),
    include_str!("../../packaging/notices/patterns.txt"),
    include_str!("../../packaging/notices/texts.txt"),
];
const RULE_WIDTH: usize = 80;

/// What the binary holds, then the texts that must travel with it.
pub fn notices() -> String {
    let features: Vec<&str> = FEATURES.iter().filter(|(_, is_on)| *is_on).map(|(name, _)| *name).collect();
    let system = ["macos", "windows"].into_iter().find(|name| *name == std::env::consts::OS);
    notices_for(&features, system.unwrap_or("linux"))
}

fn notices_for(features: &[&str], system: &str) -> String {
    let feature_of = |row: &'static str| Some(row.strip_prefix("| `")?.split_once('`')?.0);
    let summary = SUMMARY.lines().filter(|line| feature_of(line).is_none_or(|name| features.contains(&name)));
    let mut text: String = summary.flat_map(|line| [line, "\n"]).collect();
    let version = env!("CARGO_PKG_VERSION");
    text += &format!("\n## The notices\n\nThis is messpress {version}, with the features {}.\n", features.join(", "));
    let own = OWN.iter().map(|(work, terms)| (vec![*work], terms.lines().collect()));
    let groups = GATHERED.iter().flat_map(|file| file.split("@@")).map(|group| {
        let (works, terms): (Vec<&str>, Vec<&str>) = group.lines().skip(1).partition(|line| line.starts_with("@ "));
        (works.into_iter().filter_map(|line| held(line, features, system)).collect(), terms)
    });
    for (works, terms) in own.chain(groups).filter(|(works, _)| !works.is_empty()) {
        text += &format!("\n{}\n{}\n\n{}\n", "=".repeat(RULE_WIDTH), works.join("\n"), terms.join("\n"));
    }
    text
}

/// The work of a line `@ FEATURES SYSTEMS WORK`, if such a binary holds it.
fn held<'t>(line: &'t str, features: &[&str], system: &str) -> Option<&'t str> {
    let mut fields = line.splitn(4, ' ').skip(1);
    let has_any = |names: &str, own: &[&str]| names.split(',').any(|name| name == "*" || own.contains(&name));
    (has_any(fields.next()?, features) && has_any(fields.next()?, &[system])).then_some(fields.next()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_binary_names_only_what_its_features_and_system_bring() {
        let all = notices_for(&FEATURES.map(|(name, _)| name), "windows");
        let permissive = notices_for(&["cli", "render", "remote"], "linux");
        for part in [
            "GNU GENERAL PUBLIC",
            "patterns cs:",
            "Eclipse Public",
            "EPL 2.0",
            "CC BY-SA",
            "COLOR PROFILE BUNDLING",
            "windows-sys",
        ] {
            assert!(all.contains(part) && !permissive.contains(part), "{part}");
        }
        for part in ["PDFium", "patterns en-gb:", "The grammar Rust", "rustybuzz", "Kosako"] {
            assert!(all.contains(part) && permissive.contains(part), "{part}");
        }
        assert!(!all.contains("\n@"));
    }
}
