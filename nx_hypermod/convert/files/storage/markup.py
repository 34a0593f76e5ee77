"""XML: parsing it as it streams past, and the characters that it can hold or refer to."""

import re
from collections.abc import Callable
from html.entities import html5
from typing import Any, NoReturn, Protocol
from xml.parsers import expat

from .source import FileFault

_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# The types of attribute that GraphML and GEXF declare. Any other is kept as text.
VALUE_TYPES: dict[str, Callable[[str], Any]] = {
    "boolean": lambda text: text.strip().lower() in ("true", "1"),
    **dict.fromkeys(("byte", "short", "int", "integer", "long", "biginteger"), int),
    **dict.fromkeys(("float", "double", "bigdecimal"), float),
}


class Listener(Protocol):
    """Is told of each element. Its text gathers in ``text``."""

    text: list[str]

    def start(self, tag: str, fields: dict[str, str]) -> None: ...

    def end(self, tag: str) -> None: ...


def has_root(text: str, tag: str) -> bool:
    """Whether this is XML whose outermost element is of this kind."""
    prologue = r"(?:\s*(?:<!--(?s:.*?)-->|<[?!][^<]*+))*+"
    return re.match(rf"{prologue}\s*<{tag}\b", text) is not None


def parse_xml(text: str | bytes, listener: Listener, what: str) -> None:
    """A listener may let a KeyError, an IndexError or a ValueError escape: it gets its line."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = listener.start, listener.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = listener.text.append, _refuse_entities
    try:
        parser.Parse(text.lstrip(), True)
    except FileFault:
        raise
    except expat.ExpatError as error:
        raise FileFault(f"it is not valid XML: {error}") from None
    except KeyError as error:
        raise FileFault(
            f"line {parser.CurrentLineNumber} lacks {error}, or uses it undeclared"
        ) from None
    except (ValueError, IndexError) as error:
        raise FileFault(f"line {parser.CurrentLineNumber} is not {what}: {error!s:.100}") from None


def _refuse_entities(*_: Any) -> NoReturn:
    raise FileFault("it declares an entity, which could expand without limit; write its text out")


def xml_text(text: str) -> str:
    """With each character that XML cannot hold spelt as Python would, so that names stay apart."""
    return _FORBIDDEN.sub(lambda match: ascii(match[0])[1:-1], text)


def unescaped(text: str) -> str:
    """With ``&#201;`` and ``&amp;`` decoded. Unlike in HTML, ``&reg`` alone is no reference."""
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    if name:
        return html5.get(f"{name};", reference[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else reference[0]
