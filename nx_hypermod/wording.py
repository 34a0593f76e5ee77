"""Counts, nouns and tables, as people read them."""

import heapq
import re
from collections.abc import Mapping, Sequence
from operator import call
from typing import Any, NamedTuple

Row = Sequence[object]

MAX_ROWS, _MAX_SOURCES, _NAMED = 40, 8, 5
_LONGEST_VALUE = 60
_CLEAR_BITS = 20  # odds of a million to one
_MOST_NOUNS = 2  # in one name for a hyperedge, as in "committee session"
_KINDS_OF_ID = {"id", "ids", "no", "nr", "num", "number", "key", "name", "names", "index", "uuid"}
_NO_NOUNS = {"edge", "source", "target", "from", "col", "column", "value", "code", "new", "label"}
_NO_NOUNS |= {"first", "last", "full", "who", "what", "when", "where"}
_IRREGULAR = {"person": "people", "child": "children", "woman": "women", "man": "men"}
_IRREGULAR |= {"movie": "movies", "species": "species", "series": "series", "staff": "staff"}
_IRREGULAR |= {"analysis": "analyses", "thesis": "theses", "diagnosis": "diagnoses"}
_OUR_NOUNS = re.compile(r"""(?<!\w)'.*?'(?!\w)|".*?"|(?<= )(node|hyperedge)(s?)\b(?![-=.]\w)""")
_TO_SINGULAR = ("ies$", "y"), ("(ss|x|ch|sh)es$", r"\1"), ("(?<![siu])s$", "")


class Nouns(NamedTuple):
    """What a reader calls one node, and one hyperedge."""

    node: str
    edge: str


def counted(count: int, noun: str) -> str:
    """Such as "1 node" or "2,000 communities"."""
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def plural(noun: str) -> str:
    """As in English. A noun in another alphabet stays as it is."""
    last = noun.rpartition(" ")[2]
    if last in _IRREGULAR or not last.isascii():
        return noun.removesuffix(last) + _IRREGULAR.get(last, last)
    if re.search("[^aeiou]y$", noun):
        return noun[:-1] + "ies"
    return noun + ("es" if noun.endswith(("s", "x", "ch", "sh")) else "s")


def nouns_of(node_headings: Sequence[str], edge_headings: Sequence[str]) -> Nouns:
    """From a table's headings: "InvoiceNo" gives "invoice", and "user_id" gives "user"."""
    nodes, edges = (dict.fromkeys(map(_noun, own)) for own in (node_headings, edge_headings))
    node = next(iter(nodes)) if len(nodes) == 1 else ""
    edge = " ".join(edges) if all(edges) and len(edges) <= _MOST_NOUNS else ""
    if node == edge:
        node = edge = ""
    return Nouns(node or "node", edge or ("row" if nodes and not edges else "hyperedge"))


def in_own_words(message: str, nouns: Nouns) -> str:
    """With these nouns for "node" and "hyperedge", but not in quotes, flags or files' names."""

    def own(word: re.Match[str]) -> str:
        if word[1] is None:
            return word[0]
        noun = nouns.node if word[1] == "node" else nouns.edge
        return plural(noun) if word[2] else noun

    return _OUR_NOUNS.sub(own, message)


def _noun(heading: str) -> str:
    """In the singular. It is empty for a heading such as "id", "V1" or "source"."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\s_.#-]|\(s\)|\d+$", " ", heading).lower().split()
    if words[-2:-1] in (["full"], ["first"], ["last"]) and words[-1] in ("name", "names"):
        del words[-2]
    while words and words[-1] in _KINDS_OF_ID:
        words.pop()
    noun = " ".join(words)
    is_short = noun.isascii() and len(noun) < 3
    if (
        is_short
        or len(words) > 3
        or noun.endswith(" at")
        or noun in _NO_NOUNS
        or re.search("[!-@[-`{-~]", noun)
        or not noun.isprintable()
    ):
        return ""
    if heading.isupper() and len(heading) == len(noun) == 3:  # such as SKU
        return heading
    # Of the singulars that it might have, the first that gives it back.
    guesses = [noun.removesuffix(many) + one for one, many in _IRREGULAR.items()]
    guesses += [re.sub(*rule, noun) for rule in _TO_SINGULAR]
    return next((guess for guess in guesses if plural(guess) == noun), noun)


def shortened(value: object) -> str:
    """Its repr. A long one loses its end, but keeps its closing quote or bracket."""
    text = repr(value)
    return text if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE - 4]}...{text[-1]}"


def all_of(parts: Sequence[str]) -> str:
    """Such as "1 birth, 2 deaths and 1 merge"."""
    return _series(parts, " and ")


def one_of(choices: Sequence[str]) -> str:
    """Such as ".csv, .json or .xlsx"."""
    return _series(choices, " or ")


def _series(parts: Sequence[str], conjunction: str) -> str:
    return conjunction.join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def shown_title(title: str, noun: str) -> str:
    """A title that is only a node's number would be taken for a size or a community's id."""
    return f"{noun} {title}" if title.isdigit() else title


def largest_in_words(titles: Sequence[str], sizes: Sequence[int], noun: str) -> str:
    """The titles of the largest communities, with their sizes."""
    largest = heapq.nlargest(_NAMED, range(len(sizes)), key=sizes.__getitem__)
    rest = len(sizes) - len(largest)
    named = "; ".join(f"{shown_title(titles[own], noun)} ({sizes[own]:,})" for own in largest)
    return named + f"; and {rest:,} more" * bool(rest)


def evidence_in_words(bits: float) -> str:
    """What a `community_evidence` means."""
    verdict = "better than" if bits > 0 else "no better than"
    if bits >= _CLEAR_BITS:
        verdict = "far better than"
    return f"These communities are {verdict} chance: their evidence is {bits:z,.1f} bits."


def text_table(rows: Sequence[Row], text_columns: int = 0) -> list[str]:
    """The lines of a table with a header, cut short if it is long.

    It is aligned to the right, but for so many last columns of text.
    """
    cells = [list(map(str, row)) for row in rows[: MAX_ROWS + 1]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    sides = [str.rjust] * (len(widths) - text_columns) + [str.ljust] * text_columns
    lines = ["  ".join(map(call, sides, row, widths)).rstrip() for row in cells]
    return lines + [f"... and {len(rows) - len(cells):,} more rows"] * (len(rows) > len(cells))


def sources_in_words(sources: Sequence[Mapping[str, Any]]) -> str:
    """The rows of `Communities.sources`, with the attributes that counted most first."""
    hyperedges, *others = sources
    others.sort(key=lambda row: -row["share"])
    parts = [f"the hyperedges give {hyperedges['share']:.0%}"]
    for row in others[:_MAX_SOURCES]:
        share = f"{row['share']:.0%}" if row["bits"] else "nothing"
        parts.append(f"{row['source']} ({row['kind']}) gives {share}")
    if (rest := len(others) - _MAX_SOURCES) > 0:
        parts.append(f"{rest:,} more {'gives' if rest == 1 else 'give'} any remainder")
    return f"Of the evidence, {all_of(parts)}."
