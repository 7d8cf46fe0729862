#!/usr/bin/python3
"""Cuts the figures' fonts out of STIX General 1.1, and lists their widths. Run it only to add a character.

    apt-get install fonts-stix python3-fonttools
    scripts/make-fonts.py /usr/share/fonts/opentype/stix
"""

import string
import sys
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

TARGET = Path(__file__).resolve().parent.parent / "src/HardcoreSpins.Reports/Drawing/Fonts"
# The licence reserves the name STIX for unchanged fonts.
FAMILY = "HardcoreSerif"
CHARACTERS = {
    "Regular": "".join(map(chr, range(0x20, 0x7F))) + "ΓΔΘΛΞΠΣΦΨΩ′−×±·⟨⟩≈≤≥∞–",
    "Italic": string.ascii_letters + "".join(map(chr, range(ord("α"), ord("ω") + 1))),
}


def cut(source, style):
    """The characters of one style as TrueType, which every PDF reader takes."""
    names = {ord(character): source.getBestCmap()[ord(character)] for character in sorted(CHARACTERS[style])}
    glyphs = {}
    for name in [".notdef", *names.values()]:
        pen = TTGlyphPen(None)
        source.getGlyphSet()[name].draw(Cu2QuPen(pen, max_err=1, reverse_direction=True))
        glyphs[name] = pen.glyph()

    font = FontBuilder(1000, isTTF=True)
    is_italic = style == "Italic"
    font.updateHead(created=source["head"].created, modified=source["head"].modified, macStyle=2 * is_italic)
    font.font.recalcTimestamp = False
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(names)
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics({name: (source["hmtx"][name][0], getattr(glyph, "xMin", 0)) for name, glyph in glyphs.items()})
    font.setupHorizontalHeader(ascent=750, descent=-250)
    font.setupNameTable({
        "copyright": source["name"].getDebugName(0), "trademark": source["name"].getDebugName(7),
        "familyName": FAMILY, "styleName": style, "fullName": f"{FAMILY} {style}", "psName": f"{FAMILY}-{style}",
        "licenseDescription": "Derived from the STIX Fonts. SIL Open Font License 1.1.",
    }, mac=False)
    font.setupOS2(
        sTypoAscender=750, sTypoDescender=-250, usWinAscent=750, usWinDescent=250, sCapHeight=662, sxHeight=450,
        fsType=0, fsSelection=1 if is_italic else 64)
    font.setupPost(keepGlyphNames=False, italicAngle=source["post"].italicAngle)
    font.save(TARGET / f"{style}.ttf")
    for code, name in names.items():
        width = source["hmtx"][name][0]
        yield f"{code}:{width}:{max(0, getattr(glyphs[name], 'xMax', 0) - width)}"


for style in CHARACTERS:
    widths = cut(TTFont(Path(sys.argv[1]) / f"STIXGeneral-{style}.otf"), style)
    (TARGET / f"{style}.widths").write_text("\n".join(widths) + "\n")
