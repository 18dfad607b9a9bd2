"""Fails if `cargo package` would leave out a file that the library or the binary is compiled from.

It reads what the compiler recorded in target/debug/messpress.d, so it follows `cargo build`. Another such file may be named.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

PROJECT: Path = Path(__file__).resolve().parent.parent


def main(record: Path) -> None:
    listing = ["cargo", "package", "--list", "--locked", "--allow-dirty", "--quiet"]
    packed = set(subprocess.run(listing, cwd=PROJECT, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines())
    names = re.split(r"(?<!\\)\s", record.read_text("utf-8").split(": ", 1)[1].strip())
    read = {Path(os.path.normpath(name.replace("\\ ", " "))) for name in names}
    # The build script names a whole folder.
    read = {file for path in read for file in (path.iterdir() if path.is_dir() else [path])}
    needed = {path.relative_to(PROJECT).as_posix() for path in read if not path.is_relative_to(PROJECT / "target")}
    if "src/lib.rs" not in needed:
        sys.exit(f"{record} does not name the sources.")
    if missing := (needed | {"Cargo.lock", "build.rs"}) - packed:
        sys.exit("`include` in Cargo.toml leaves out:\n" + "\n".join(sorted(missing)))
    print(f"The package holds all {len(needed)} files that a build reads.")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else PROJECT / "target" / "debug" / "messpress.d")
