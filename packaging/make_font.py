"""Cut the font that ships in resources/fonts out of Noto Sans CJK SC.

A bare system has no Chinese font, and the whole one is 16 MB a weight. On Debian:

    apt-get install fonts-noto-cjk
    python3.11 -m venv build/assets
    build/assets/bin/pip install -r packaging/asset-requirements.txt
    noto=/usr/share/fonts/opentype/noto
    build/assets/bin/python packaging/make_font.py $noto/NotoSansCJK-Regular.ttc $noto/NotoSansCJK-Bold.ttc
"""

import argparse
from itertools import product
from pathlib import Path

from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTCollection, TTFont

FONTS = Path(__file__).resolve().parent.parent / "resources" / "fonts"
SOURCE_FAMILY = "Noto Sans CJK SC"
FAMILY = "Noto Sans SC"
SYMBOLS = "‰±×−–—…←→↑↓▲▼◀▶●○■□✓ⅠⅡ·°≤≥"
BEYOND_GB2312 = "瞭"  # of 瞭望, keeping a lookout
FAMILY_NAME_ID = 1


def wanted_characters() -> set[str]:
    latin = map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)])
    cells = (bytes(cell) for cell in product(range(0xA1, 0xFF), repeat=2))
    # An unassigned cell decodes to nothing.
    gb2312 = "".join(cell.decode("gb2312", errors="ignore") for cell in cells)
    return {*latin, *gb2312, *BEYOND_GB2312, *SYMBOLS}


def load(source: Path) -> TTFont:
    """The Simplified Chinese face: a collection also holds Japanese, Korean and Traditional shapes."""
    # Keeping the source's time stamp makes a second run give the same bytes.
    if source.suffix.lower() == ".ttc":
        faces = TTCollection(source, recalcTimestamp=False).fonts
    else:
        faces = [TTFont(source, recalcTimestamp=False)]
    for face in faces:
        if face["name"].getDebugName(FAMILY_NAME_ID) in (SOURCE_FAMILY, FAMILY):
            return face
    raise SystemExit(f"{source} does not hold {SOURCE_FAMILY}")


def cut(font: TTFont, characters: set[str]) -> None:
    options = Options()
    # Vertical and regional forms would bring in thousands of glyphs that no screen shows.
    options.layout_features = ["ccmp", "kern", "mark"]
    options.drop_tables += ["vhea", "vmtx", "VORG"]
    options.name_IDs = ["*"]  # the copyright and the licence must stay
    options.notdef_outline = True  # a missing character shows as a box, not as a gap
    subsetter = Subsetter(options)
    subsetter.populate(unicodes=map(ord, characters))
    subsetter.subset(font)


def rename(font: TTFont) -> None:
    """Keep the subset from hiding an installed Noto Sans CJK SC, which can supply rarer characters."""

    def renamed(name: str) -> str:
        return name.replace(SOURCE_FAMILY, FAMILY).replace("NotoSansCJKsc", "NotoSansSC")

    for record in font["name"].names:
        record.string = renamed(record.toUnicode())
    if "CFF " in font:
        cff = font["CFF "].cff
        top = cff.topDictIndex[0]
        top.FamilyName, top.FullName = renamed(top.FamilyName), renamed(top.FullName)
        cff.fontNames = [renamed(name) for name in cff.fontNames]


def main() -> None:
    parser = argparse.ArgumentParser(description="Cut the shipped font out of Noto Sans CJK SC.")
    parser.add_argument("regular", type=Path, help="the regular weight, as .ttc or .otf")
    parser.add_argument("bold", type=Path, help="the bold weight, as .ttc or .otf")
    arguments = parser.parse_args()

    characters = wanted_characters()
    FONTS.mkdir(parents=True, exist_ok=True)
    for weight, source in (("Regular", arguments.regular), ("Bold", arguments.bold)):
        if not source.is_file():
            parser.error(f"{source} is not a file")
        font = load(source)
        missing = characters - set(map(chr, font.getBestCmap()))
        cut(font, characters)
        rename(font)
        target = FONTS / f"NotoSansSC-{weight}.otf"
        font.save(target)
        print(f"{target.name}: {len(characters - missing)} characters, {target.stat().st_size} bytes")
        if missing:
            print("  not in the source:", *sorted(missing))


if __name__ == "__main__":
    main()
