"""What the pages share.

The user's text goes only into the JSON, and a script sets it only as text.
"""

import json
from collections.abc import Hashable, Iterable, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

from ...titles.vocabulary import are_in_capitals
from ...wording import Nouns, evidence_in_words, plural

PAGE_SUFFIXES = ".html", ".htm"
_LONGEST_NAME = 120


class Heading(NamedTuple):
    """What a page says of itself."""

    title: str
    notes: Sequence[str] = ()  # at its top
    call: str | None = None  # the line that makes the result again
    log: Sequence[str] = ()  # at its foot

    @classmethod
    def of(cls, title: object, notes: Iterable[object], call: str | None) -> "Heading":
        """From a user's arguments, and the Python of a call."""
        if call is not None and not call.rpartition("seed=")[2][:1].isdigit():
            call += "  # with no whole number as its seed, another run may differ"
        return cls(str(title), [notes] if isinstance(notes, str) else list(map(str, notes)), call)


def page_of(
    scripts: Sequence[str],
    heading: Heading,
    size: str,
    evidence: float,
    nouns: Nouns,
    data: dict[str, Any],
) -> str:
    """The text of a page that runs these scripts on this data."""
    words = {**nouns._asdict(), "nodes": plural(nouns.node), "edges": plural(nouns.edge)}
    verdict = {"verdict": evidence_in_words(evidence), "isReal": bool(evidence > 0)}
    data = {**heading._asdict(), "size": size, **verdict, "words": words, **data}
    # Inside a script element, only a "<" could end it or open a comment.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
    text = text.encode("utf-8", "backslashreplace").decode()  # a lone surrogate, as JSON spells it
    script = "\n".join(_file(f"{name}.js") for name in ("frame", "table", *scripts))
    return (
        _file("frame.html")
        .replace("/* style */", _file("frame.css"))
        .replace("/* script */", script)
        .replace('"data here"', text)
    )


def name_columns(names: Sequence[Hashable], ids: Sequence[Hashable]) -> dict[str, Any]:
    """The nodes' names, and their ids if those are other."""
    has_names = any(name is not label for name, label in zip(names, ids, strict=True))
    return {
        "name": list(map(text_of, names)),
        "id": list(map(text_of, ids)) if has_names else None,
        "inCapitals": are_in_capitals(names),
    }


def text_of(name: Hashable) -> str:
    """Cut short if it is very long."""
    text = ", ".join(map(str, name)) if isinstance(name, tuple) else str(name)
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def _file(name: str) -> str:
    return (files(__package__) / name).read_text("utf-8")
