"""Cuts the editor's two fonts from Inter 3.19, and draws the sharp and flat signs that it lacks.

Needs fonttools. Run it as `python make.py FOLDER`, where FOLDER holds Inter's OTF files.
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

# Latin, Greek, Cyrillic and punctuation, for the names of files.
RANGES = [(0x20, 0x17F), (0x218, 0x21B), (0x300, 0x328), (0x384, 0x3CE), (0x400, 0x45F)]
RANGES += [(0x490, 0x491), (0x2010, 0x2026), (0x20AC, 0x20AC), (0x2122, 0x2122), (0x2212, 0x2212)]
RANGES += [(0x2192, 0x2192)]
SHARP_WIDTH, FLAT_WIDTH = 1420, 1260


def polygon(pen: Cu2QuPen, *corners: tuple[int, int]) -> None:
    pen.moveTo(corners[0])
    for corner in corners[1:]:
        pen.lineTo(corner)
    pen.closePath()


def sharp(pen: Cu2QuPen, stem: int) -> None:
    for x, low in ((470, -60), (950, 60)):
        left, right = x - stem // 2, x + stem // 2
        polygon(pen, (left, low), (right, low), (right, low + 2150), (left, low + 2150))
    for y in (570, 1280):
        low, high = y - stem * 3 // 4, y + stem * 3 // 4
        polygon(pen, (130, low), (1290, low + 300), (1290, high + 300), (130, high))


def flat(pen: Cu2QuPen, stem: int) -> None:
    left = 200 + stem
    pen.moveTo((200, -30))
    pen.curveTo((720, 210), (1160, 540), (1160, 930))
    pen.curveTo((1160, 1330), (720, 1400), (left, 1170))
    for corner in ((left, 2200), (200, 2200)):
        pen.lineTo(corner)
    pen.closePath()
    pen.moveTo((left, 350))
    pen.lineTo((left, 930))
    pen.curveTo((640, 1120), (1090 - stem, 1100), (1090 - stem, 880))
    pen.curveTo((1090 - stem, 690), (660, 500), (left, 350))
    pen.closePath()


def make(source: Path, target: Path, stem: int) -> None:
    font = TTFont(source)
    cutter = subset.Subsetter(subset.Options(layout_features=["kern", "ccmp", "mark"]))
    cutter.populate(unicodes=[code for first, last in RANGES for code in range(first, last + 1)])
    cutter.subset(font)
    shapes, glyphs = font.getGlyphSet(), {}
    widths = {name: shapes[name].width for name in font.getGlyphOrder()}
    widths |= {"sharpsign": SHARP_WIDTH, "flatsign": FLAT_WIDTH}
    for name in widths:
        outline = TTGlyphPen(None)
        pen = Cu2QuPen(outline, 1, reverse_direction=True)
        if name in shapes:
            shapes[name].draw(pen)
        else:
            (sharp if name == "sharpsign" else flat)(pen, stem)
        glyphs[name] = outline.glyph()

    builder = FontBuilder(font["head"].unitsPerEm)
    builder.setupGlyphOrder(list(widths))
    builder.setupCharacterMap(font.getBestCmap() | {0x266F: "sharpsign", 0x266D: "flatsign"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(
        {n: (w, getattr(glyphs[n], "xMin", 0)) for n, w in widths.items()}
    )
    builder.setupHorizontalHeader(ascent=font["hhea"].ascent, descent=font["hhea"].descent)
    names = {"familyName": "Keyglass Sans", "styleName": target.stem}
    builder.setupNameTable(names | {"copyright": font["name"].getDebugName(0)})
    builder.setupPost(keepGlyphNames=False)
    for table in ("OS/2", "GDEF", "GPOS", "GSUB"):
        builder.font[table] = font[table]
    builder.save(target)


if __name__ == "__main__":
    folder, here = Path(sys.argv[1]), Path(__file__).parent
    make(folder / "Inter-Medium.otf", here / "medium.ttf", 180)
    make(folder / "Inter-SemiBold.otf", here / "bold.ttf", 210)
