"""Builds the samples and seeded random documents under PDF/A and PDF/UA, and has veraPDF judge each claim.

Usage: validate.py MESSPRESS JAR COUNT, where JAR holds veraPDF's library.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from manuscripts import manuscript

HERE: Path = Path(__file__).parent
SAMPLES: Path = HERE.parent.parent / "samples"
# Debian's; veraPDF reads its rules with it.
JAXB: str = "/usr/share/java/jaxb-runtime.jar"
# Each value of `pdf-standard`, with veraPDF's names for what it claims.
STANDARDS: list[tuple[str, list[str]]] = [("a-2a ua-1", ["2a", "ua1"]), ("a-2b", ["2b"]), ("a-3b", ["3b"])]


def build(messpress: str, source: Path, standard: str, pdf: Path) -> None:
    settings = ["--set", f"pdf-standard={standard}", "--set", "title=A trial"]
    ran = subprocess.run([messpress, "build", source, "-o", pdf, *settings], capture_output=True, text=True)
    if ran.returncode != 0:
        sys.exit(f"{source} does not build as {standard}:\n{ran.stderr}")


def main(messpress: str, jar: str, count: int) -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(SAMPLES / "pictures", folder, dirs_exist_ok=True)
        shutil.copy(HERE.parent.parent / "tests" / "pictures" / "effects.svg", folder)
        sources = [SAMPLES / sample for sample in ("tour.mess", "story.mess", "book", "bulletin.md", "handbook")]
        for seed in range(count):
            sources.append(folder / f"seed-{seed}.md")
            sources[-1].write_text(manuscript(seed), encoding="utf-8")
        claims: list[str] = []
        for index, source in enumerate(sources):
            # Tags give most to go wrong, so every document is tried with them, and by turns under one standard without.
            for standard, flavours in [STANDARDS[0], STANDARDS[1 + index % 2]]:
                pdf = folder / f"{source.stem}-{flavours[0]}.pdf"
                build(messpress, source, standard, pdf)
                claims += [f"{flavour} {pdf}\n" for flavour in flavours]
        (folder / "claims").write_text("".join(claims), encoding="utf-8")
        return subprocess.run(["java", "-Xss16m", "-cp", f"{JAXB}:{jar}", HERE / "Judge.java", folder / "claims"]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2], int(sys.argv[3])))
