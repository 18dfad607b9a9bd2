#!/usr/bin/env python3
"""Makes every picture in this folder again.

Usage: docs/pictures/make.py [MESSPRESS]    (the default is target/release/messpress)

It follows the tutorial and the gallery as tests/suite/guides.rs does, and where a page shows a picture it draws the
PDF that was built last. `messpress render` draws the pages and Pillow puts them side by side. The picture of the
report needs Chromium.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
MESSPRESS = Path(sys.argv[1] if sys.argv[1:] else PROJECT / "target/release/messpress").resolve()
GROUND = "#c9cbd1"
GAP = 6
COLOURS = 256
# Pages are drawn at twice their size and then halved, which keeps thin strokes.
OVERSAMPLING = 2


@dataclass(frozen=True)
class View:
    pages: str
    dpi: int
    # The share of each page that is shown, from its top.
    share: float = 1


VIEWS = {
    "tutorial-page": View("1", 100, 0.42),
    "tutorial-book": View("3,5,7,9", 72),
    "tutorial-design": View("5,7,8,9", 80),
    "tutorial-press": View("8,9", 80),
    "theme-article": View("1,2", 72),
    "theme-novel": View("3,9,10,11", 72),
    "theme-book": View("1,5,7,9", 66),
    "theme-thesis": View("1,3,7,8", 50),
    "theme-manual": View("1,2,3,4", 50),
    "theme-own": View("1", 90, 0.8),
}
FENCE_OR_PICTURE = re.compile(r"^```([^\n]*)\n(.*?)^```$|\]\(pictures/([\w-]+)\.png", re.M | re.S)


def messpress(folder: Path, *args: str | Path, allowed: tuple[int, ...] = (0,)) -> None:
    ran = subprocess.run([MESSPRESS, *args, "--no-system-fonts"], cwd=folder, capture_output=True, text=True)
    if ran.returncode not in allowed:
        sys.exit(f"messpress {args} failed:\n{ran.stderr}")


def render(document: Path, pages: str, dpi: int, into: Path) -> list[Image.Image]:
    messpress(PROJECT, "render", document, "-o", into, "--pages", pages, "--dpi", str(dpi * OVERSAMPLING))
    return [Image.open(page).convert("RGB").reduce(OVERSAMPLING) for page in sorted(into.glob("page-*.png"))]


def save(name: str, picture: Image.Image) -> None:
    palette = picture.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    palette.save(HERE / f"{name}.png", optimize=True)
    print(f"wrote {name}.png")


def side_by_side(pages: list[Image.Image]) -> Image.Image:
    width = sum(page.width + GAP for page in pages) + GAP
    sheet = Image.new("RGB", (width, max(page.height for page in pages) + 2 * GAP), GROUND)
    left = GAP
    for page in pages:
        sheet.paste(page, (left, GAP))
        left += page.width + GAP
    return sheet


def follow(page: Path, folder: Path) -> None:
    top = folder
    for info, text, picture in FENCE_OR_PICTURE.findall(page.read_text(encoding="utf-8")):
        if picture:
            view = VIEWS[picture]
            pdf = max(top.rglob("*.pdf"), key=lambda path: path.stat().st_mtime_ns)
            pages = render(pdf, view.pages, view.dpi, top / picture)
            save(picture, side_by_side([page.crop((0, 0, page.width, page.height * view.share)) for page in pages]))
        elif title := re.search(r'title="(Add to )?(.+)"', info):
            file = folder / title[2]
            before = file.read_text(encoding="utf-8") + "\n" if title[1] else ""
            file.write_text(before + text, encoding="utf-8")
        elif info == "console":
            for program, *args in (line.split()[1:] for line in text.splitlines() if line.startswith("$ ")):
                if program == "mkdir":
                    (folder / args[0]).mkdir()
                elif program == "cd":
                    folder /= args[0]
                else:
                    messpress(folder, *args)


def front_page(folder: Path) -> None:
    """The README's picture: a page each of a novel, a story, a thesis and a manual."""
    messpress(folder, "init", "thesis", "thesis")
    messpress(folder, "init", "manual", "manual")
    # The resolutions make A5 and A4 equally tall.
    shown = {
        PROJECT / "samples/book": View("13", 82),
        PROJECT / "samples/story.mess": View("1", 82),
        folder / "thesis": View("8", 58),
        folder / "manual": View("4", 58),
    }
    pages = [render(path, view.pages, view.dpi, folder / f"pages-of-{path.stem}")[0] for path, view in shown.items()]
    save("pages", side_by_side(pages))


def report(folder: Path) -> None:
    shutil.copytree(PROJECT / "samples/pictures", folder / "pictures")
    story = (PROJECT / "samples/story.mess").read_text(encoding="utf-8")
    (folder / "story.mess").write_text(story, encoding="utf-8")
    messpress(folder, "check", "story.mess", "--golden", "golden", "--update")
    (folder / "story.mess").write_text(story.replace("nine days", "very nearly nineteen days", 1), encoding="utf-8")
    messpress(folder, "check", "story.mess", "--golden", "golden", "--report", ".", allowed=(3,))
    # Chromium will not start its sandbox as root, as in a container, and the page is our own.
    browser = ["chromium", "--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1400,850"]
    shot = [f"--user-data-dir={folder / 'profile'}", f"--screenshot={folder / 'shot.png'}"]
    subprocess.run([*browser, *shot, (folder / "index.html").as_uri()], check=True, capture_output=True)
    save("report", Image.open(folder / "shot.png"))


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:

        def fresh() -> Path:
            return Path(tempfile.mkdtemp(dir=scratch))

        follow(HERE.parent / "tutorial.md", fresh())
        follow(HERE.parent / "themes.md", fresh())
        front_page(fresh())
        report(fresh())


if __name__ == "__main__":
    main()
