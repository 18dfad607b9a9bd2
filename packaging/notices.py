"""Gathers the notices that must travel with a binary, which `messpress licenses` prints.

    notices.py crates            rewrites notices/crates.txt from the packages that Cargo.lock names
    notices.py patterns FOLDER   rewrites notices/patterns.txt from the .tex files of hyph-utf8

A file of notices is a list of groups, each after a line `@@`. A group has a line for each work, and then the terms that
they share. The line is `@ FEATURES SYSTEMS WORK`: the binary holds the work if it has one of those cargo features and
runs on one of those systems, where `*` stands for all.
"""

import json
import re
import struct
import subprocess
import sys
import textwrap
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

PROJECT: Path = Path(__file__).resolve().parent.parent
NOTICES: Path = PROJECT / "packaging" / "notices"
# The features that bring crates.
FEATURES: list[str] = ["cli", "render", "remote", "diagrams", "citations"]
# The files of terms for those parts of a crate that only one feature links.
LINKED_ONLY_WITH: dict[str, str] = {"CoatedFOGRA39.icc.LICENSE.txt": "adobe-profile"}
# Rust's name for each system, with the targets that are released for it.
SYSTEMS: dict[str, list[str]] = {
    "linux": ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"],
    "macos": ["x86_64-apple-darwin", "aarch64-apple-darwin"],
    "windows": ["x86_64-pc-windows-msvc"],
}
# Of a choice, the first of these is taken.
PERMISSIVE: list[str] = (
    "MIT Apache-2.0 BSD-3-Clause BSD-2-Clause ISC Zlib 0BSD MIT-0 BSL-1.0 CC0-1.0 Unlicense Unicode-3.0 "
    "Unicode-DFS-2016 CDLA-Permissive-2.0"
).split()
LEGAL_FILE: re.Pattern[str] = re.compile(r"licen[cs]e|^copying|^copyright|^notice", re.IGNORECASE)
# How the name of a file shows which of several licences it holds.
FILE_NAMES: dict[str, str] = {
    "apache": "Apache-2.0", "unlicense": "Unlicense", "zlib": "Zlib", "bsd": "BSD", "boost": "BSL-1.0", "cc0": "CC0-1.0",
    "gpl": "GPL",
}
NOT_COMPILED: set[str] = {"tests", "examples", "benches", "fuzz", "scripts", "docs", "doc", ".github"}
COPYRIGHT: re.Pattern[str] = re.compile(
    r"\W*(copyright (?!notice|assignment|holder|owner|and|law|licen|statement|\[|\{|<|\(c\) <)|©|\(c\) \d)", re.IGNORECASE
)
# A longer licence has a copyright line of its own, and is left whole.
LONGEST_TEMPLATE: int = 3000
NEED_NO_NOTICE: set[str] = {"0BSD", "MIT-0", "CC0-1.0", "Unlicense"}
# The words that open the bare text of a licence, for the crates that name one and ship no file.
OPENINGS: dict[str, str] = {
    "MIT": "Permission is hereby granted, free of charge, to any person obtaining a copy of this software",
    "Apache-2.0": "Apache License Version 2.0, January 2004",
    "BSD-3-Clause": "Redistribution and use in source and binary forms",
    "MPL-2.0": "Mozilla Public License Version 2.0",
    "EPL-2.0": "Eclipse Public License - v 2.0",
}


@dataclass(frozen=True, order=True)
class Crate:
    name: str
    version: str
    expression: str


@dataclass(frozen=True, order=True)
class Notice:
    work: str
    terms: str
    features: str = "*"
    systems: str = "*"


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=PROJECT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def linked(features: str, targets: Iterable[str]) -> set[Crate]:
    """The crates in a binary with just these `features`. Macros and build scripts leave none of their own code in it."""
    chosen = ["--no-default-features", f"--features={features}", *(f"--target={target}" for target in targets)]
    lines = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}|{l}|", *chosen).splitlines()
    crates = {Crate(line.split()[0], line.split("|")[0].split()[1][1:], line.split("|")[1]) for line in lines if line}
    return {crate for crate in crates if crate.name != "messpress"}


def chosen(expression: str) -> frozenset[str]:
    """The licences that we take of an SPDX expression: all that AND joins, and the most permissive that OR offers."""
    while inner := re.search(r"\(([^()]*)\)", expression):
        expression = expression[: inner.start()] + "&".join(chosen(inner[1])) + expression[inner.end() :]
    choices = [frozenset(map(str.strip, re.split(" AND |&", choice))) for choice in re.split(" OR |/", expression)]
    return min(choices, key=lambda names: max((PERMISSIVE + [name]).index(name) for name in names))


def tidy(text: str) -> str:
    lines = (line.rstrip() for line in text.lstrip("\ufeff").replace("\f", "").splitlines())
    return re.sub(r"\n{3,}", "\n\n", textwrap.dedent("\n".join(lines))).strip("\n")


def parted(work: str, text: str) -> Notice:
    """Moves the copyright lines of a short licence to its work, so that what is left is the same for many."""
    lines = tidy(text).splitlines()
    if len(text) > LONGEST_TEMPLATE:
        return Notice(work, "\n".join(lines))
    holders = [line.strip(" /*#") for line in lines if COPYRIGHT.match(line)]
    is_title = re.compile(r"\W*(the )?mit licen[cs]e( \(mit\))?\W*$", re.IGNORECASE).match
    terms = tidy("\n".join(line for line in lines if not COPYRIGHT.match(line) and not is_title(line)))
    return Notice(": ".join([work, "; ".join(holders)] if holders else [work]), terms)


def legal_files(crate: Crate, folder: Path) -> list[Path]:
    found = [path.relative_to(folder) for path in folder.rglob("*") if LEGAL_FILE.search(path.name) and path.is_file()]
    files = sorted(path for path in found if path.suffix != ".rs" and NOT_COMPILED.isdisjoint(path.parts))
    taken = " ".join(chosen(crate.expression))
    declined = [word for word, licence in FILE_NAMES.items() if licence in crate.expression and licence not in taken]
    return [path for path in files if len(path.parts) > 1 or not any(word in path.name.lower() for word in declined)]


def grammars(folder: Path) -> Iterator[Notice]:
    """two-face keeps the notices of its grammars as compressed bincode: a count, then a kind, a text and a path for each."""
    data, at = zlib.decompress((folder / "generated" / "acknowledgements_full.bin").read_bytes()), 8

    def string() -> str:
        nonlocal at
        start, at = at + 8, at + 8 + struct.unpack_from("<Q", data, at)[0]
        return data[start:at].decode()

    for _ in range(struct.unpack_from("<Q", data)[0]):
        at += 4
        text, path = string(), string()
        yield parted(f"The grammar {Path(path).parent.name}", text)


def of_crates() -> str:
    packages = json.loads(cargo("metadata", "--format-version=1", "--all-features"))["packages"]
    by_name = {(package["name"], package["version"]): package for package in packages}
    uses = {(feature, system): linked(feature, SYSTEMS[system]) for feature in ["", *FEATURES] for system in SYSTEMS}
    notices: list[Notice] = []
    bare: list[Notice] = []
    for crate in sorted(set().union(*uses.values())):
        features, systems = (sorted(set(side)) for side in zip(*(key for key in uses if crate in uses[key])))
        where = {
            "features": "*" if "" in features else ",".join(features),
            "systems": "*" if len(systems) == len(SYSTEMS) else ",".join(systems),
        }
        package, name = by_name[crate.name, crate.version], f"{crate.name} {crate.version}"
        folder = Path(package["manifest_path"]).parent
        files = legal_files(crate, folder)
        for file in files:
            work = name if len(file.parts) == 1 else f"{name}, {file.as_posix()}"
            notice = replace(parted(work, (folder / file).read_text("utf-8", "replace")), **where)
            notices.append(replace(notice, features=LINKED_ONLY_WITH.get(file.name, notice.features)))
        if all(len(file.parts) > 1 for file in files):
            authors = ", ".join(re.sub(r" *<.*", "", author) for author in package["authors"]) or "its authors"
            bare += [Notice(f"{name}, by {authors}", licence, **where) for licence in chosen(crate.expression)]
        if crate.name == "two-face":
            notices += (replace(notice, **where) for notice in grammars(folder))
    bare.append(Notice("The Rust standard library: Copyright (c) The Rust Project Contributors", "MIT"))
    return spelt(notices + [replace(notice, terms=text_of(notice.terms, notices)) for notice in bare])


def text_of(licence: str, notices: list[Notice]) -> str:
    """The text of a licence as most of the other crates give it."""
    if licence in NEED_NO_NOTICE:
        return f"Under {licence}, which asks for no notice."
    if licence not in OPENINGS:
        sys.exit(f"A crate under {licence} ships no text of it. Add its opening words to OPENINGS.")
    texts = [notice.terms for notice in notices if essence(notice.terms).startswith(essence(OPENINGS[licence]))]
    if licence == "BSD-3-Clause":
        texts = [text for text in texts if "Neither the name of the copyright holder" in text]
    return max(texts, key=texts.count)


def pattern_codes() -> dict[str, list[str]]:
    """The lists PERMISSIVE and COPYLEFT of build.rs."""
    lists = re.findall(r'const (\w+): &str = "([^"]*)"', (PROJECT / "build.rs").read_text("utf-8"))
    return {name: codes.replace("\\", "").split() for name, codes in lists}


def of_patterns(folder: Path) -> str:
    def field(name: str, text: str) -> str:
        found = re.search(rf"^% {name}:(.*?)(?=^% [a-z_]+:|^% ====|^[^%])", text, re.DOTALL | re.MULTILINE)
        if not found:
            sys.exit(f"A file of patterns has no {name}.")
        return tidy(re.sub(r"(?m)^%", "", found[1]))

    notices: list[Notice] = []
    for name, features in [("PERMISSIVE", "*"), ("COPYLEFT", "copyleft-patterns")]:
        for code in pattern_codes()[name]:
            text = (folder / f"hyph-{code}.tex").read_text("utf-8")
            holders = " ".join(field("copyright", text).lstrip(">").split())
            notices.append(Notice(f"The hyphenation patterns {code}: {holders}", field("licence", text), features))
    return spelt(notices)


def essence(terms: str) -> str:
    """What is the same in two copies of a text that differ only in layout."""
    return re.sub(r"https?|[\W_]", "", terms.lower())


def spelt(notices: list[Notice]) -> str:
    groups: dict[str, list[Notice]] = {}
    for notice in sorted(notices):
        groups.setdefault(essence(notice.terms), []).append(notice)
    parts: list[str] = []
    for group in groups.values():
        works = dict.fromkeys(f"@ {notice.features} {notice.systems} {notice.work}" for notice in group)
        parts += ["@@", *works, group[0].terms]
    return "\n".join(parts) + "\n"


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["crates"]:
            (NOTICES / "crates.txt").write_text(of_crates(), "utf-8", newline="\n")
        case ["patterns", source]:
            (NOTICES / "patterns.txt").write_text(of_patterns(Path(source)), "utf-8", newline="\n")
        case _:
            sys.exit(__doc__)
