"""Fonts for names in scripts that matplotlib's own lacks."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from .style import require_matplotlib


def fonts_for(*texts: Iterable[object]) -> Any:
    """A context in which new text falls back on installed fonts that have these characters."""
    require_matplotlib()
    from matplotlib import font_manager, rc_context

    characters = set("".join("".join(map(str, own)) for own in texts))
    wanted = {ord(c) for c in characters if not c.isascii() and c.isprintable()}
    families = current_fonts()
    if wanted := wanted - _characters(font_manager.findfont(font_manager.FontProperties())):
        fonts = font_manager.fontManager.ttflist
        plain = (x for x in fonts if x.style == "normal" and x.weight in (400, "normal"))
        for font in sorted(plain, key=lambda x: ("Sans" not in x.name, len(x.name), x.name)):
            if "Last Resort" not in font.name and wanted & (own := _characters(font.fname)):
                families.append(font.name)
                if not (wanted := wanted - own):
                    break
    return rc_context({"font.family": families})


def current_fonts() -> list[str]:
    """For the ticks and titles of axes, which were made before that context began."""
    from matplotlib import rcParams

    return list(rcParams["font.family"])


def _characters(path: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    with suppress(OSError, RuntimeError):  # it has been removed, or is damaged
        return frozenset(FT2Font(path).get_charmap())
    return frozenset()
