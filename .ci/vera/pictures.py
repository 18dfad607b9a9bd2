"""Pictures of every kind, for the random books. It needs Pillow, and the colour profiles of Debian's Ghostscript."""

import shutil
from pathlib import Path

from PIL import Image

PROJECT: Path = Path(__file__).resolve().parent.parent.parent
PROFILES: Path = Path("/usr/share/color/icc/ghostscript")
# Each file, with Pillow's name for its channels and the profile that it carries.
RASTERS: dict[str, tuple[str, str | None]] = {
    "photo.jpg": ("RGB", None),
    "wide-gamut.jpg": ("RGB", "a98.icc"),
    "inks.jpg": ("CMYK", "default_cmyk.icc"),
    "veil.png": ("RGBA", None),
    "deep.png": ("I;16", None),
    "palette.gif": ("P", None),
    "veil.webp": ("RGBA", None),
    "scan.bmp": ("1", None),
    "inks.tiff": ("CMYK", "default_cmyk.icc"),
    "grey.tiff": ("L", "default_gray.icc"),
}
DRAWINGS: list[str] = ["chart.svg", "lighthouse.svg", "effects.svg", "lettered.svg"]
LETTERED: str = """<svg xmlns="http://www.w3.org/2000/svg" width="300" height="200" font-size="20">
  <image href="veil.png" width="100" height="60"/><image href="inks.jpg" x="100" width="100" height="60"/>
  <image href="chart.svg" x="200" width="100" height="60"/>
  <text y="90" font-weight="bold" stroke="red">affluent office</text>
  <text y="120" font-style="italic">مرحبا</text><text x="80" y="120">क्षत्रिय</text><text x="160" y="120">港 😀</text>
  <text y="150" font-family="Widening" opacity=".5">lll</text>
  <path id="bend" d="M0 190Q150 150 300 190" fill="none"/><text><textPath href="#bend">round the bend</textPath></text>
</svg>
"""


def make_pictures(folder: Path) -> None:
    for file in ["samples/pictures/chart.svg", "samples/pictures/lighthouse.svg", "tests/pictures/effects.svg"]:
        shutil.copy(PROJECT / file, folder)
    shutil.copy(PROFILES / "default_cmyk.icc", folder / "press.icc")
    (folder / "lettered.svg").write_text(LETTERED, "utf-8")
    view = Image.open(PROJECT / "samples/pictures/harbour.png").convert("RGB").resize((180, 120))
    for name, (channels, profile) in RASTERS.items():
        picture = view.convert("I").point(lambda grey: grey * 257) if channels == "I;16" else view
        picture = picture.convert(channels)
        if channels == "RGBA":
            picture.putalpha(Image.linear_gradient("L").resize(picture.size))
        picture.save(folder / name, icc_profile=profile and (PROFILES / profile).read_bytes())
