"""The comments and the delimiter of a list of hyperedges, where the caller has not named them."""

import re
from collections import Counter

from ...layout.advice import Doubt, Reading
from ..storage.source import line_at
from .rows import DELIMITERS

_SAMPLE = 2**20
_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_QUOTED = re.compile(r'"[^"\n]*"')
# A spreadsheet's error values begin with the same mark.
_COMMENT_LINE = re.compile(
    r"^[ \t]*(?:#(?!DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)|% |%%).*", re.MULTILINE
)
_HASHTAG_LINE = re.compile(r"^(#\w[^ ,;\t\n]*(?:[,;\t]|.*[ ,;\t]#\w))", re.MULTILINE)
# Quoted cells match too, so that a mark inside one is passed over.
_TRAILING_COMMENT = re.compile(r'("[^"\n]*")|[ \t]#.*')
_INNER_MARK = re.compile(r'"[^"\n]*"|([ \t,;|]#)')
_NOT_NUMERIC = re.compile(r"[^-0-9 \t,;\n]")


def without_comments(text: str, comments: bool | None) -> str:
    """The text with its comments blanked, so that lines keep their numbers."""
    if comments is False or ("#" not in text and "%" not in text):
        return text
    bare = _COMMENT_LINE.sub("", text)
    has_inner_marks = "#" in bare
    if has_inner_marks:
        bare = _TRAILING_COMMENT.sub(r"\1", bare)
    is_numeric = bare.strip() and not _NOT_NUMERIC.search(bare)
    if not comments and not is_numeric:
        _refuse_doubtful_marks(text, _HASHTAG_LINE)
        if has_inner_marks:
            _refuse_doubtful_marks(_COMMENT_LINE.sub("", text), _INNER_MARK)
    return bare


def _refuse_doubtful_marks(text: str, pattern: re.Pattern[str]) -> None:
    for match in pattern.finditer(text):
        if match[1]:
            line = line_at(text, match.start())
            readings = [
                Reading("it begins a comment", {"comments": True}),
                Reading("it is part of an id", {"comments": False}),
            ]
            sign = f"line {line} has a # that could begin a comment or be part of an id"
            raise Doubt(sign, readings, otherwise="Say which, with comments=")


def chosen_delimiter(text: str, given: str | None) -> tuple[str, str]:
    """The text, perhaps with its separators made uniform, and the one that splits it."""
    if given is not None:
        return text, given
    present = [delimiter for delimiter in DELIMITERS + " " if delimiter in text]
    if len(present) <= 1:
        return text, (*present, ",")[0]
    if not _NOT_NUMERIC.search(text):  # no separator can be part of an id
        return _with_commas(text), ","
    return text, _commonest_delimiter(text)


def _with_commas(text: str) -> str:
    if "\t" in text and ("," in text or ";" in text):
        text = text.replace("\t", " ")
    text = text.replace(";", ",").replace("\t", ",")
    return re.sub(r"(?<=[0-9]) +(?=[-0-9])", ",", text) if " " in text else text


def _commonest_delimiter(text: str) -> str:
    """The separator least likely to be inside an id, provided that the lines bear it out."""
    sample = text if len(text) <= _SAMPLE else text[: text.find("\n", _SAMPLE) + 1 or None]
    lines = [line.strip(DELIMITERS + " ") for line in _QUOTED.sub("_", sample).split("\n")]
    found = {
        number: frozenset(d for d in _NAMES if d in line)
        for number, line in enumerate(lines, 1)
        if line
    }
    kinds = Counter(found.values())
    best = next((d for d in _NAMES if any(d in kind for kind in kinds)), None)
    if best is None:  # no line has two ids, but separators may trail
        return next((d for d in DELIMITERS if d in _QUOTED.sub("", sample)), ",")
    prose = " " if any(re.search(",[^ ]", line) for line in lines) else " ,"
    for rival in _NAMES:
        if rival != best and _is_in_doubt(best, rival, kinds, rival in prose):
            first, second = (
                next(n for n, kind in found.items() if d in kind) for d in (best, rival)
            )
            raise Doubt(
                f"line {first} has {_NAMES[best]} and line {second} has {_NAMES[rival]}, and "
                "either could split the ids",
                [Reading(f"{_NAMES[d]} do", {"delimiter": d}) for d in (best, rival)],
                otherwise="Say which, with delimiter=",
            )
    return best


def _is_in_doubt(best: str, rival: str, kinds: Counter[frozenset[str]], is_prose: bool) -> bool:
    """Whether a rival could be the delimiter, given how many lines have each set of separators.

    Names have spaces, and "Lee, K." a comma. Such a rival is on the best one's lines too, and by
    itself only on the few lines that have one id.
    """
    support = sum(times for kind, times in kinds.items() if best in kind)
    together = sum(times for kind, times in kinds.items() if {rival, best} <= kind)
    alone = sum(times for kind, times in kinds.items() if rival in kind and best not in kind)
    if not is_prose:
        return alone > 0 or (rival == "|" and together == support)
    if rival == ",":
        return alone >= support or (alone > 0 and together < support)
    return alone > 4 * support + 4 or alone > support > together
