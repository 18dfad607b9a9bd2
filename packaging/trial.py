"""Tries what package.py made as a user would: with no Rust, and outside the checkout.

Usage: trial.py FOLDER, which holds one wheel and one archive for this machine.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from package import PRINTED, PROJECT

SCRIPTS: str = "Scripts" if os.name == "nt" else "bin"


def run(folder: Path, path: Path, program: str, *arguments: str | Path) -> bytes:
    """Runs a program in `folder` with only `path` to find programs in. Windows starts nothing without SYSTEMROOT."""
    kept = {name: value for name, value in os.environ.items() if name == "SYSTEMROOT"}
    found = shutil.which(program, path=path) or sys.exit(f"There is no {program} in {path}.")
    environment = {**kept, "PATH": str(path), "HOME": str(folder)}
    return subprocess.run([found, *arguments], cwd=folder, env=environment, check=True, stdout=subprocess.PIPE).stdout


def build_book(folder: Path, path: Path) -> bytes:
    return run(folder, path, "messpress", "build", "book", "-o", "-", "--strict", "--no-system-fonts")


def main(packages: Path) -> None:
    [wheel] = packages.glob("*.whl")
    [archive] = [*packages.glob("*.tar.gz"), *packages.glob("*.zip")]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(PROJECT / "samples" / "book", folder / "book")
        venv.create(folder / "fresh", with_pip=True, symlinks=os.name != "nt")
        scripts = folder / "fresh" / SCRIPTS
        run(folder, scripts, "python", "-m", "pip", "install", "--quiet", "--no-index", wheel)
        pdf = build_book(folder, scripts)
        if not (pdf.startswith(b"%PDF") and pdf.rstrip().endswith(b"%%EOF")):
            sys.exit("The wheel's binary wrote no whole PDF.")
        shutil.unpack_archive(archive, folder / "unpacked")
        [unpacked] = (folder / "unpacked").iterdir()
        if build_book(folder, unpacked) != pdf:
            sys.exit("The archive's binary wrote another PDF than the wheel's.")
        for file in PRINTED:
            if b"messpress" not in (unpacked / file).read_bytes():
                sys.exit(f"{file} in the archive says nothing of messpress.")
    print(f"{wheel.name} and {archive.name} each built the sample book.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() if len(sys.argv) == 2 else sys.exit(__doc__))
