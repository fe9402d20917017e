"""Writes Icons.ttf: some Phosphor icons (MIT), each under the emoji that stands for it in the source code.

Usage: python3 make_icons.py FOLDER, where FOLDER is src/regular of the npm package @phosphor-icons/web 2.1.
It needs fonttools.
"""

import re
import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

ICONS = """
☕ coffee  ☪ mosque  ♻ recycle  ⚽ soccer-ball  ⛪ church  ⛽ gas-pump  ✂ scissors  ✈ airplane  ✡ synagogue
🌊 waves  🌱 plant  🌳 tree  🌷 flower-tulip  🍎 basket  🍔 hamburger  🍕 pizza  🍖 cow  🍞 bread  🍣 fish
🍦 ice-cream  🍴 fork-knife  🍷 wine  🍸 martini  🍺 beer-stein  🎁 gift  🎠 balloon  🎨 palette  🎬 film-slate
🎭 mask-happy  🎳 bowling-ball  🎵 music-notes  🏊 swimming-pool  🏛 bank  🏥 first-aid  🏦 piggy-bank  🏧 money
🏨 bed  🏪 storefront  🏫 graduation-cap  🏬 shopping-bag  🐕 dog  🐘 paw-print  👔 coat-hanger  👕 t-shirt
👞 sneaker  👮 police-car  💄 drop  💊 pill  💐 flower  💪 barbell  📍 map-pin  📖 book-open  📚 books  📮 envelope
🔌 plug-charging  🔨 hammer  🔭 binoculars  🚉 train  🚌 bus  🚗 car  🚲 bicycle  🚶 person-simple-walk  🚻 toilet
""".split()


def main() -> None:
    folder = Path(sys.argv[1])
    codes = dict(re.findall(r'\.ph-([a-z-]+):before \{\s*content: "\\(\w+)"', (folder / "style.css").read_text()))
    font = TTFont(folder / "Phosphor.ttf", recalcTimestamp=False)
    glyphs = font.getBestCmap()
    wanted = {ord(emoji): glyphs[int(codes[name], 16)] for emoji, name in zip(ICONS[::2], ICONS[1::2])}
    table = font["cmap"].tables[0].newSubtable(12)
    table.platformID, table.platEncID, table.language, table.cmap = 3, 10, 0, wanted
    font["cmap"].tables = [table]
    subsetter = subset.Subsetter(subset.Options(layout_features=[]))
    subsetter.populate(unicodes=wanted)
    subsetter.subset(font)
    font.save(Path(__file__).with_name("Icons.ttf"))


main()
