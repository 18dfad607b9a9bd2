"""Fails if what the project says of licences is not what a binary holds."""

import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "packaging"))
from notices import NOTICES, PERMISSIVE, PROJECT, SYSTEMS, chosen, linked, of_crates, pattern_codes

TARGETS: list[str] = [target for targets in SYSTEMS.values() for target in targets]
# The licences of what is not code: fonts, colour profiles, citation styles and patterns.
OF_DATA: set[str] = set(
    "OFL-1.1 Bitstream-Vera LPPL-1.3c CC0-1.0 LicenseRef-Adobe-Color-Profile CC-BY-SA-3.0 "
    "GPL-2.0-only LGPL-2.1-only MPL-1.1".split()
)
# What the terms of a file of patterns say if they are permissive, or offer a choice that is.
FREE_TERMS: re.Pattern[str] = re.compile(
    r"name: MIT|name: BSD|3-clause BSD|hereby granted, free of charge|in any medium without royalty"
    r"|may be freely distributed|may freely use"
)


def faults_of_crates(described: str) -> Iterator[str]:
    for features in ["", "permissive"]:
        for crate in sorted(linked(features, TARGETS)):
            if not chosen(crate.expression) <= set(PERMISSIVE):
                yield f"With the features '{features}', {crate.name} is under {crate.expression or 'no licence'}."
    licences = set(OF_DATA)
    for crate in sorted(linked("default", TARGETS)):
        licences |= chosen(crate.expression)
        # The parts of graphviz-pure go by its name.
        name = re.sub(r"(?<=graphviz-pure).*", "", crate.name)
        if not chosen(crate.expression) <= set(PERMISSIVE) and f"`{name}`" not in described:
            yield f"NOTICES.md does not name {crate.name}, which is under {crate.expression or 'no licence'}."
    manifest = tomllib.loads((PROJECT / "Cargo.toml").read_text("utf-8"))
    if differing := licences ^ set(manifest["package"]["license"].split(" AND ")):
        yield f"`license` in Cargo.toml and the default build differ in: {', '.join(sorted(differing))}."
    if set(manifest["features"]["permissive"]) & {"default", "citations", "copyleft-patterns", "adobe-profile"}:
        yield "The feature `permissive` turns on one that brings data under terms that are not permissive."
    if (NOTICES / "crates.txt").read_text("utf-8") != of_crates():
        yield "The notices of the crates are stale. Run `python3 packaging/notices.py crates`."


def faults_of_patterns(described: str) -> Iterator[str]:
    """Holds the lists of build.rs against the terms in each file of patterns, and against NOTICES.md."""
    found: dict[str, set[str]] = {"PERMISSIVE": set(), "COPYLEFT": set()}
    for group in (NOTICES / "patterns.txt").read_text("utf-8").split("@@\n"):
        kind = "PERMISSIVE" if FREE_TERMS.search(" ".join(group.split())) else "COPYLEFT"
        for features, code in re.findall(r"(?m)^@ (\S+) \S+ The hyphenation patterns (\S+):", group):
            found[kind].add(code)
            if (features == "*") != (kind == "PERMISSIVE"):
                yield f"The notice of the patterns {code} is printed under the wrong features."
    for kind, codes in pattern_codes().items():
        if differing := found[kind] ^ set(codes):
            yield f"{kind} in build.rs and the patterns' own terms differ in: {', '.join(sorted(differing))}."
    rows = re.findall(r"(?m)^\| `copyleft-patterns` \| [^:|]*: ([^|]*) \|", described)
    if differing := found["COPYLEFT"] ^ {code for row in rows for code in row.split(", ")}:
        yield f"NOTICES.md and the patterns' own terms differ in: {', '.join(sorted(differing))}."


def main() -> None:
    described = (PROJECT / "NOTICES.md").read_text("utf-8")
    if faults := [*faults_of_crates(described), *faults_of_patterns(described)]:
        sys.exit("\n".join(faults))
    print("The licences of the crates and the patterns are as the project says.")


if __name__ == "__main__":
    main()
