"""Builds the samples and seeded random books under PDF/A and PDF/UA, and has veraPDF judge each claim.

Usage: validate.py MESSPRESS JAR COUNT [FOLDER], where JAR holds veraPDF's library. The files are kept in FOLDER.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from manuscripts import FEATURES, book, rarest
from pictures import PROJECT, make_pictures

SAMPLES: list[str] = ["tour.mess", "story.mess", "book", "bulletin.md", "handbook"]
# Debian's; veraPDF reads its rules with it.
JAXB: str = "/usr/share/java/jaxb-runtime.jar"
# Each value of `pdf-standard`, with veraPDF's names for what it claims.
STANDARDS: dict[str, list[str]] = {"a-2a ua-1": ["2a", "ua1"], "a-2b": ["2b"], "a-3b": ["3b"]}
# These say only that something is small, coarse or moved. Any other warning may mean that a feature was not put to the test.
HARMLESS: set[str] = {"shrunk", "low-resolution", "placement", "no-small-caps"}


def build(messpress: str, source: list[str], standard: str, is_tagged: bool, pdf: Path) -> None:
    settings = [f"pdf-standard={standard}", "title=A trial", f"tagged={json.dumps(is_tagged)}"]
    flags = ["--message-format=json", f"--font-path={PROJECT / 'tests/pictures'}", *(f"--set={one}" for one in settings)]
    ran = subprocess.run([messpress, "build", *source, "-o", pdf, *flags], capture_output=True, text=True)
    warnings = {line["code"] for line in map(json.loads, ran.stderr.splitlines()) if line.get("severity") == "warning"}
    if ran.returncode != 0 or warnings - HARMLESS:
        sys.exit(f"{source[-1]} does not build cleanly as {standard}:\n{ran.stderr}")


def validate(messpress: str, jar: str, count: int, folder: Path) -> int:
    make_pictures(folder)
    shutil.copy(PROJECT / "samples/book/references.bib", folder)
    books = [book(seed) for seed in range(count)]
    feature, times = rarest(books)
    if times == 0:
        sys.exit(f"{count} books are too few: none has the feature '{feature}'.")
    print(f"Each of {len(FEATURES)} features is in at least {times} of the {count} random books.", flush=True)
    for name, text in (file for one in books for file in one.files.items()):
        (folder / name).write_text(text, "utf-8")
    sources = [[str(PROJECT / "samples" / sample)] for sample in SAMPLES]
    sources += [["--config", str(folder / f"seed-{seed}.toml")] for seed in range(count)]
    claims: list[str] = []
    for index, source in enumerate(sources):
        for turn, (standard, flavours) in enumerate(STANDARDS.items()):
            pdf = folder / f"{Path(source[-1]).stem}-{flavours[0]}.pdf"
            # The levels that need no tags go without them by turns.
            build(messpress, source, standard, turn == 0 or (index + turn) % 2 == 0, pdf)
            claims += [f"{flavour} {pdf}\n" for flavour in flavours]
    (folder / "claims").write_text("".join(claims), "utf-8")
    judge = Path(__file__).with_name("Judge.java")
    return subprocess.run(["java", "-Xss16m", "-XX:+UseSerialGC", "-cp", f"{JAXB}:{jar}", judge, folder / "claims"]).returncode


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        kept = Path(sys.argv[4] if sys.argv[4:] else scratch).resolve()
        kept.mkdir(exist_ok=True)
        sys.exit(validate(sys.argv[1], sys.argv[2], int(sys.argv[3]), kept))
