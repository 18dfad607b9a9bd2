"""Builds a Python wheel that holds the binary, and an archive of the binary, manual page, completions and notices.

Usage: package.py FOLDER [FLAG...]

It needs the maturin of requirements.txt on the PATH. The flags go to `maturin build`, which hands them to cargo, so a
binary that cargo has built with the same flags is used as it is. With no `--profile`, that is the profile `dist`.
"""

import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

PROJECT: Path = Path(__file__).resolve().parent.parent
# The files that the binary writes of itself, each with its arguments.
PRINTED: dict[str, list[str]] = {
    "NOTICES.txt": ["licenses"],
    "man/messpress.1": ["man"],
    "completions/messpress.bash": ["completions", "bash"],
    "completions/_messpress": ["completions", "zsh"],
    "completions/messpress.fish": ["completions", "fish"],
    "completions/_messpress.ps1": ["completions", "powershell"],
}


def build_wheel(folder: Path, flags: list[str]) -> Path:
    profile = [] if any(flag.startswith("--profile") for flag in flags) else ["--profile", "dist"]
    if subprocess.run(["maturin", "build", "--out", folder, *profile, *flags], cwd=PROJECT).returncode != 0:
        sys.exit("maturin made no wheel.")
    [wheel] = folder.glob("*.whl")
    return wheel


def unpack_binary(wheel: Path, folder: Path) -> Path:
    """The archive's binary is taken from the wheel, so that the two cannot differ."""
    with zipfile.ZipFile(wheel) as packed:
        [name] = (name for name in packed.namelist() if ".data/scripts/" in name)
        binary = folder / Path(name).name
        binary.write_bytes(packed.read(name))
    binary.chmod(0o755)
    return binary


def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return entry


def build_archive(wheel: Path) -> Path:
    name, version, *_, platforms = wheel.stem.split("-")
    folder = wheel.with_name(f"{name}-{version}-{platforms.split('.')[0]}")
    folder.mkdir()
    binary = unpack_binary(wheel, folder)
    for file, arguments in PRINTED.items():
        (folder / file).parent.mkdir(exist_ok=True)
        (folder / file).write_bytes(subprocess.run([binary, *arguments], check=True, stdout=subprocess.PIPE).stdout)
    for file in ["README.md", "LICENSE"]:
        shutil.copy(PROJECT / file, folder)
    if binary.suffix == ".exe":
        return Path(shutil.make_archive(str(folder), "zip", folder.parent, folder.name))
    archive = folder.with_name(f"{folder.name}.tar.gz")
    with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
        packed.add(folder, folder.name, filter=without_owner)
    return archive


def main(destination: Path, flags: list[str]) -> None:
    if not shutil.which("maturin"):
        sys.exit("maturin is not on the PATH. Run `pip install -r packaging/requirements.txt`.")
    with tempfile.TemporaryDirectory() as scratch:
        wheel = build_wheel(Path(scratch), flags)
        destination.mkdir(parents=True, exist_ok=True)
        for file in [wheel, build_archive(wheel)]:
            print(shutil.move(file, destination / file.name))


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2:])
