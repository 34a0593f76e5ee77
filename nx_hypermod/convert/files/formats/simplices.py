"""The "simplices" format of Benson's collection.

NAME-nverts.txt has the size of each hyperedge, and NAME-simplices.txt all their members in order,
one number a line. NAME-node-labels.txt may name the nodes.
"""

import re
from pathlib import PurePath

import numpy as np

from ....core.incidence import Attributes, Incidence, starts_of
from ....engine.arrays import Offsets
from ....parsing.cells import in_order_of_appearance
from ..request import File, Request
from ..storage.source import FileFault
from ..text.number_lines import NumberLines, below_title

_NAME = re.compile(r"(.*?)(simplices|nverts)(\.txt(?:\.\w+)?)")
_LABEL = re.compile(r"^(\d{1,18})[ \t]+(.*\S)", re.MULTILINE)


def is_signed(file: File) -> bool:
    """Whether it is so named, and has one number a line."""
    is_named = _NAME.fullmatch(PurePath(file.name).name) is not None
    return is_named and not re.search(r"\d[ \t,;|]+-?\d|[A-Za-z]", below_title(file.top)[:1000])


def read(file: File, request: Request) -> Incidence:
    """The hypergraph, from either file of the pair. Hyperedges are numbered from 0."""
    name = _NAME.fullmatch(PurePath(file.name).name)
    if name is None:
        raise FileFault("the two files must be named NAME-nverts.txt and NAME-simplices.txt")
    stem, own, suffix = name.groups()
    other = "nverts" if own == "simplices" else "simplices"
    if (text := file.beside(stem + other + suffix)) is None:
        raise FileFault(
            f"it is one of the two files of a list of simplices; put {stem}{other}.txt beside it. "
            "If each line is a hyperedge by itself, pass format='edges'"
        )
    numbers = {own: _numbers(file.text, own), other: _numbers(text, other)}
    sizes, members = numbers["nverts"], numbers["simplices"]
    if (total := sizes.sum(dtype=np.float64)) != len(members):
        raise FileFault(
            f"the sizes in {stem}nverts.txt add up to {total:,.0f}, but {stem}simplices.txt has "
            f"{len(members):,} members; one of them is cut short"
        )
    ids, codes = np.unique(members, return_inverse=True)
    nodes, pins = in_order_of_appearance(ids.tolist(), codes)
    names = dict(_LABEL.findall(file.beside(f"{stem}node-labels{suffix}") or ""))
    rows = {v: {"name": names[str(x)]} for v, x in enumerate(nodes) if names and str(x) in names}
    count = len(sizes)
    return Incidence(
        nodes, range(count), starts_of(sizes), pins, np.ones(count), Attributes(nodes=rows)
    )


def _numbers(text: str, half: str) -> Offsets:
    try:
        lines = NumberLines(below_title(text))
        lines.require_sizes(1, 1, "one number")
        return lines.ids(lines.starts[:-1], None, 0)
    except FileFault as fault:
        raise FileFault(f"in the file of {half}, {fault}") from None
