"""Runs the shell steps of action.yml as a runner would, with a binary that stands for one from the cache.

Usage: action.py MESSPRESS. It needs PyYAML.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml

PROJECT: Path = Path(__file__).resolve().parent.parent
ACTION: dict[str, Any] = yaml.safe_load((PROJECT / "action.yml").read_text("utf-8"))
USAGE: int = 2
DIFFERS: int = 3


def act(folder: Path, given: dict[str, str]) -> int:
    """The exit code of the first step that fails, or 0."""
    inputs = {name: about["default"] for name, about in ACTION["inputs"].items()} | given
    runner = {"RUNNER_TEMP": str(folder), "RUNNER_OS": "Linux", "RUNNER_ARCH": "X64", "GITHUB_ACTION_PATH": str(PROJECT)}
    runner |= {name: str(folder / name) for name in ["GITHUB_OUTPUT", "GITHUB_PATH", "GITHUB_STEP_SUMMARY"]}
    for step in (step for step in ACTION["runs"]["steps"] if "run" in step):
        assert "${{" not in step["run"], "an expression in a script would let an input run as code"
        own = {
            name: re.sub(r"\$\{\{ inputs\.(\S+) }}", lambda found: inputs[found[1]], value)
            for name, value in step.get("env", {}).items()
        }
        command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
        ran = subprocess.run(command, cwd=folder / "work", env=os.environ | runner | own, capture_output=True)
        if ran.returncode != 0:
            return ran.returncode
    return 0


def main(messpress: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, work = Path(name), Path(name) / "work"
        (folder / "messpress" / "bin").mkdir(parents=True)
        (folder / "messpress" / "bin" / "messpress").symlink_to(messpress)
        shutil.copytree(PROJECT / "samples" / "book", work)
        assert act(folder, {}) == 0 and (work / "book.pdf").read_bytes().startswith(b"%PDF")
        assert re.search(r"(?m)^key=messpress-Linux-X64-\w+-[0-9a-f]{40}$", (folder / "GITHUB_OUTPUT").read_text())

        # Each of these would make the file `ran`, or be a flag, if it were more than data.
        odd = "$(touch ran) `touch ran`; touch ran \"' *"
        for file in [f"{odd}.md", "--help"]:
            (work / file).write_text("The ferry.\n")
        assert act(folder, {"inputs": f"{odd}.md\n\n--help\n", "output": f"-{odd}.pdf", "settings": f"title={odd}"}) == 0
        assert (work / f"-{odd}.pdf").exists()
        assert [act(folder, {name: odd}) for name in ["command", "strict", "system-fonts"]] == [USAGE] * 3
        assert not (work / "ran").exists()

        (work / "a.md").write_text("The ferry, and [a link](nowhere.md).\n")
        assert [act(folder, {"inputs": "a.md", "strict": strict}) for strict in ["true", "false"]] == [1, 0]

        (work / "a.md").write_text("The ferry.\n")
        store = [messpress, "check", "a.md", "--golden", "pages", "--update", "--no-system-fonts", "--quiet"]
        subprocess.run(store, cwd=work, check=True)
        assert act(folder, {"command": "check", "inputs": "a.md"}) == 0
        (work / "a.md").write_text("The barge.\n")
        assert act(folder, {"command": "check", "inputs": "a.md"}) == DIFFERS
        assert "barge" in (folder / "GITHUB_STEP_SUMMARY").read_text()
        assert (work / "messpress-report" / "index.html").exists()
    print("The Action's steps build and check a book, and its inputs stay data.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
