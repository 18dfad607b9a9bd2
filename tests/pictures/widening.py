"""Makes Widening.ttf, a variable font for tests. It needs fontTools.

Its one letter, l, is a bar with as much space again beside it. The bar is as many thousandths of an em wide as the
weight is great, from 100 to 900, and 100 is the default. Its second axis, the optical size, adds only space.
"""

from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables.TupleVariation import TupleVariation

Points = list[tuple[int, int]]


def with_advance(outline: Points, advance: int) -> Points:
    return [*outline, (0, 0), (advance, 0), (0, 0), (0, 0)]


def main() -> None:
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in [(0, 700), (100, 700), (100, 0)]:
        pen.lineTo(corner)
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "l"])
    font.setupCharacterMap({ord("l"): "l"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "l": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (200, 0), "l": (200, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Widening", "styleName": "Regular", "psName": "Widening"})
    font.setupOS2(usWeightClass=100, fsType=0)
    font.setupPost()
    font.setupFvar([("wght", 100, 100, 900, "Weight"), ("opsz", 5, 5, 20, "Optical size")], [])
    heavy = TupleVariation({"wght": (0, 1, 1)}, with_advance([(0, 0), (0, 0), (800, 0), (800, 0)], 1600))
    large = TupleVariation({"opsz": (0, 1, 1)}, with_advance([(0, 0)] * 4, 500))
    font.setupGvar({".notdef": [], "l": [heavy, large]})
    font.save(Path(__file__).with_name("Widening.ttf"))


if __name__ == "__main__":
    main()
