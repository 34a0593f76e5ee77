"""The "ris", "wos" and "bibtex" formats, each as a table with a row for each paper.

The columns that all three have go by one name: authors, title, year, keywords, journal and doi.
"""

import logging
import re
from collections.abc import Hashable
from functools import cache, lru_cache
from typing import Any

from ....core.extras import optional_module
from ...frames import DerivedFrame, records_frame
from ..request import File, Request
from ..storage.source import FileFault, check_nesting, line_at
from ..text.ids import MAX_ID_LENGTH

_RIS_START = re.compile(r"^TY\s{1,2}[-\u2013]\s.*\n+[A-Z][A-Z0-9]\s{1,2}[-\u2013]", re.MULTILINE)
# An editor may change a tag's spaces and its dash, and some programs write one space and not two.
_TAG = r"(?m)^([A-Z][A-Z0-9])[ \xa0]{%s}[-\u2013\u2014](?:[ \xa0]|$)"
_WOS_START = re.compile(r"^(?:FN .*\n+VR \d|PT [A-Z] *\n+[A-Z]\w (?s:.*?)^ER *$)", re.M)
_BIBTEX_START = re.compile(r"^[ \t]*@\w+\s*[{(][^=]{0,300}=", re.MULTILINE)
_OUR_HEADERS = "node,edge", "node\tedge", "node/edge"
# By our name for a column: the libraries' names for it, the likeliest first.
_COLUMNS = {
    "authors": ("authors", "first_authors", "author"),
    "title": ("title", "primary_title", "document_title"),
    "year": ("year", "publication_year"),
    "keywords": ("keywords", "author_keywords"),
    "journal": (
        "journal",
        "publication_name",
        "journal_name",
        "alternate_title3",
        "secondary_title",
    ),
}
_TAGGED_LISTS = ["AD", "BE", "C1"]  # repeated or a line each, where rispy would expect one value
_LISTS_IN_TEXT = (
    "keywords",
    "author_keywords",
    "keywords_plus",
    "keywords-plus",
    "wos_categories",
)
_BRACES = re.compile(r"(?<!\\)[{}]")
_VALUE_SIGNS = re.compile(r'(?<!\\)[{}"#]')
# A macro with any argument. Decoding each once is far faster than decoding each cell.
_MACRO = re.compile(r"\\(?:[a-zA-Z]+ ?|[^a-zA-Z])(?:\{[^{}]*\}|\\[ij]\b ?|\w)?")
_UNESCAPED = re.compile(r"(?<!\\)([%&#])")


def is_ris(file: File) -> bool:
    """Whether a record begins, as one does with its type."""
    return "TY" in file.top and _begins(_RIS_START, file.top)


def is_wos(file: File) -> bool:
    """Whether it has the heading of Web of Science's plain text, or one of its records."""
    return ("PT " in file.top or "VR " in file.top) and _begins(_WOS_START, file.top)


def is_bibtex(file: File) -> bool:
    """Whether an entry begins."""
    return "@" in file.top and _begins(_BIBTEX_START, file.top)


def _begins(record: re.Pattern[str], top: str) -> bool:
    """Any notes may come before a record. A table may not, of which it would be only a cell."""
    if (start := record.search(top)) is None or top.startswith(_OUR_HEADERS):
        return False
    return re.sub(r"(?m)^%.*", "", top[: start.start()]).count('"') % 2 == 0


def parse_ris(file: File, request: Request) -> File:
    """With its table."""
    text = re.sub(_TAG % ("2" if "TY  -" in file.text else "1,2"), r"\1  - ", file.text)
    return _tagged(file, text, "RIS", "RisParser", r"^(?:(TY)|ER)  -")


def parse_wos(file: File, request: Request) -> File:
    """With its table."""
    return _tagged(file, file.text, "Web of Science", "WokParser", r"^(?:(PT) |ER *$)")


def parse_bibtex(file: File, request: Request) -> File:
    """With its table. LaTeX is decoded, a column at a time, when that is read."""
    bibtexparser = optional_module("bibtexparser", "reading BibTeX")
    if not (log := logging.getLogger("bibtexparser")).handlers:  # our error says it better
        log.addHandler(logging.NullHandler())
    depth = 0
    for brace in _BRACES.findall(file.text):
        check_nesting(depth := max(depth + (1 if brace == "{" else -1), 0))
    rows = _entries(bibtexparser, file.text)
    keys = [row["key"] for row in rows]
    rows = [_renamed(row, has_commas=True) for row in rows]
    raw = records_frame(rows, lambda row: f"entry {keys[row]!r}")

    def column(place: int, count: int | None) -> list[Any]:
        cells = raw.column(place, count)
        if raw.header[place] in ("authors", "editor"):
            return _people(cells, bibtexparser.middlewares.names)
        return [_plain(cell) if raw.header[place] not in ("key", "url") else cell for cell in cells]

    return file._replace(frame=DerivedFrame(raw.header, len(raw), column, raw.row_name))


def _tagged(file: File, text: str, what: str, parser: str, bounds: str) -> File:
    """rispy loses a record that is not closed, or joins it to the next, so that is checked here."""
    starts: list[int] = []
    is_open = False
    for bound in re.finditer(bounds, text, re.MULTILINE):
        if is_open and bound[1]:
            break
        if not is_open and not bound[1]:
            line = line_at(text, bound.start())
            raise FileFault(f"line {line} closes a record of {what} that no line has begun")
        starts += [bound.start()] * bool(bound[1])
        is_open = not is_open
    if is_open or not starts:
        where = f"that begins on line {line_at(text, starts[-1])} " if starts else ""
        raise FileFault(f"no line ER closes the record of {what} {where}".strip())
    kind = getattr(optional_module("rispy", f"reading {what}"), parser)
    lists = [*kind.DEFAULT_LIST_TAGS, *_TAGGED_LISTS]
    reader = kind(list_tags=lists, skip_unknown_tags=True, delimiter_tags_mapping={})
    try:
        papers = reader.parse_lines(filter(str.strip, text[starts[0] :].split("\n")))
    except (KeyError, TypeError, AttributeError):
        papers = []
    if len(papers) != len(starts):
        raise FileFault(f"it is not valid {what}: a record has a line with no tag at its start")
    rows = list(map(_renamed, papers))
    frame = records_frame(rows, lambda row: f"the record on line {line_at(text, starts[row])}")
    return file._replace(frame=frame)


def _renamed(paper: dict[str, Any], has_commas: bool = False) -> dict[str, Any]:
    """With our names for the columns, which come first, and with lists and the year as such.

    In BibTeX a list ``has_commas``, unless it has semicolons.
    """
    for name in filter(paper.__contains__, _LISTS_IN_TEXT):
        text = ";".join(paper[name]) if isinstance(paper[name], list) else paper[name]
        gap = "," if has_commas and ";" not in text else ";"
        paper[name] = list(map(str.strip, text.split(gap)))
    row = {}
    for name, others in _COLUMNS.items():
        if (own := next(filter(paper.get, others), None)) is not None:
            row[name] = paper.pop(own)
    if year := re.match(r"\W*(\d{4})\b", str(row.pop("year", paper.get("date", "")))):
        row["year"] = int(year[1])
    row |= {name: value for name, value in paper.items() if name not in _COLUMNS}
    return {name: list(filter(None, x)) if type(x) is list else x for name, x in row.items()}


def _entries(bibtexparser: Any, text: str) -> list[dict[str, Any]]:
    """Scopus gives two papers one key, and both count. An entry pasted twice counts once."""
    model, strings, rows = bibtexparser.model, dict[str, str](), {}
    for block in bibtexparser.parse_string(text, parse_stack=[]).blocks:
        while isinstance(block, model.DuplicateBlockKeyBlock | model.DuplicateFieldKeyBlock):
            block = block.ignore_error_block
        if isinstance(block, model.ParsingFailedBlock):
            raise FileFault(
                f"the entry of BibTeX that begins on line {block.start_line + 1} is not valid; "
                "look for a brace, a quote or a comma that it lacks"
            )
        if isinstance(block, model.String):
            strings[block.key.lower()] = _field_text(block.value, strings)
        elif isinstance(block, model.Entry):
            fields = {x.key.lower(): _field_text(x.value, strings) for x in block.fields[::-1]}
            row = {"key": block.key, "type": block.entry_type}
            row |= {name: " ".join(value.split()) for name, value in reversed(fields.items())}
            rows[tuple(row.items())] = row
    if not rows:
        raise FileFault("it has no entry of BibTeX")
    return list(rows.values())


def _field_text(value: str, strings: dict[str, str]) -> str:
    """A value is parts joined by #: text in braces or quotes, numbers, and names of strings."""
    parts, start, depth, is_quoted = [], 0, 0, False
    for sign in _VALUE_SIGNS.finditer(value) if "#" in value else ():
        depth += (sign[0] == "{") - (sign[0] == "}")
        is_quoted ^= sign[0] == '"' and depth == 0
        if sign[0] == "#" and depth == 0 and not is_quoted:
            parts.append(value[start : sign.start()].strip())
            start = sign.end()
    parts.append(value[start:].strip())
    texts = [x[1:-1] if x.startswith(("{", '"')) else strings.get(x.lower(), x) for x in parts]
    if sum(map(len, texts)) > max(len(value), MAX_ID_LENGTH):  # strings could double without end
        raise FileFault(f"its strings expand to over {MAX_ID_LENGTH:,} characters in one field")
    return "".join(texts)


def _people(cells: list[Any], names: Any) -> list[list[str]]:
    """To BibTeX, "Ann Ng" and "Ng, Ann" are one person. The first spelling is kept."""
    spellings: dict[Hashable, str] = {}

    @cache
    def person(name: str) -> str:
        parts = names.parse_single_name_into_parts(name, strict=False)
        words = _plain(" ".join([*parts.first, *parts.von, *parts.last, *parts.jr]))
        return spellings.setdefault(words, _plain(name))

    lists = (names.split_multiple_persons_names(cell or "") for cell in cells)
    return [[own for name in x if name != "others" and (own := person(name))] for x in lists]


def _plain(cell: Any) -> Any:
    """Without LaTeX."""
    if type(cell) is not str:
        return list(map(_plain, cell)) if type(cell) is list else cell
    if "\\" in cell:
        cell = _MACRO.sub(lambda macro: _decoded(macro[0]), re.sub(r"(?<!\\)\$", "", cell))
    return " ".join(re.sub("[{}]", "", cell).replace("~", " ").split())


@lru_cache(2**14)
def _decoded(macro: str) -> str:
    decoder = optional_module("pylatexenc.latex2text", "reading BibTeX").LatexNodes2Text()
    try:
        return decoder.latex_to_text(_UNESCAPED.sub(r"\\\1", macro))
    except Exception:  # it fails in many ways on a macro that lacks its arguments
        return macro
