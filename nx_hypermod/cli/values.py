"""How the values of the command's flags are spelt."""

import re


def column_of(text: str) -> str | int:
    """A position from 0, or a name. Longer numbers, such as years, are names."""
    return int(text) - 1 if text.isascii() and text.isdigit() and 0 < int(text[:4]) < 1000 else text


def columns_of(text: str) -> list[str | int]:
    """Several, joined by commas."""
    return [column_of(name.strip()) for name in text.split(",")]


def column_runs_of(text: str) -> list[str | int]:
    """As `columns_of`, with 2-9 for each of those."""
    columns: list[str | int] = []
    for column in columns_of(text):
        run = re.fullmatch(r"([1-9][0-9]{0,4})-([1-9][0-9]{0,4})", str(column))
        columns += range(int(run[1]) - 1, int(run[2])) if run else [column]
    return columns


def kinds_of(text: str) -> str | dict[str, str]:
    """One kind for all, or ``name=kind,name=kind``."""
    if "=" not in text:
        return text
    pairs = (part.rpartition("=") for part in text.split(","))
    return {name.strip(): kind.strip() for name, _, kind in pairs}


def period_of(text: str) -> str | float:
    """The length of a span, or the name of a period."""
    try:
        return float(text)
    except ValueError:
        return text


def delimiter_of(text: str) -> str:
    """Those that are hard to type have names."""
    return {"tab": "\t", r"\t": "\t", "newline": "\n", "space": " "}.get(text, text)
