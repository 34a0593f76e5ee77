"""Turning a result into the bytes of a table or a picture."""

import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..convert.files.storage.saving import encoded
from ..convert.files.storage.source import suffix_of
from ..drawing.communities import draw_communities
from ..drawing.matrix import draw_incidence
from ..drawing.profile import PROFILE_SIZE, draw_edge_profile
from ..drawing.style import FIGURE_SIZE, require_matplotlib
from ..report.summary import summarize
from ..report.writing import Columns, csv_table, json_table
from ..wording import text_table
from .result import Result

_PICTURES: dict[str, tuple[Callable[..., Any], tuple[float, float]]] = {
    "plot": (draw_communities, FIGURE_SIZE),
    "profile_plot": (draw_edge_profile, PROFILE_SIZE),
    "matrix_plot": (draw_incidence, FIGURE_SIZE),
}


def check_destinations(options: Namespace) -> None:
    """Refuse now what would fail after a long search, or overwrite an input."""
    if options.output == "-":
        options.output = None
    if options.events == "-":
        raise ValueError("--events needs the name of a file")
    inputs = options.file, options.score, options.truth, options.fixed, options.initial
    taken = [path for path in (*inputs, *(options.attributes or ())) if path not in (None, "-")]
    pictures = [getattr(options, name) for name in _PICTURES]
    for path in (options.output, options.events, options.report, *pictures):
        if path is None:
            continue
        if not path or os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
            fault = "it is a folder" if os.path.isdir(path or ".") else "its folder does not exist"
            raise ValueError(f"cannot write {path}: {fault}")
        is_piped_in = options.file == "-" and _is_standard_input(path)
        if is_piped_in or os.path.realpath(path) in map(os.path.realpath, taken):
            raise ValueError(f"cannot write {path}: it is an input, or another output")
        taken.append(path)
    for path in filter(None, pictures):
        require_matplotlib()
        from matplotlib.backend_bases import FigureCanvasBase

        if _picture_format(path) not in FigureCanvasBase.get_supported_filetypes().keys() - {"pgf"}:
            raise ValueError(f"cannot write {path}: end a picture's name in .png, .svg or .pdf")


def table_of(result: Result, options: Namespace) -> str:
    """The rows as CSV or JSON; or aligned, for a comparison that is only to be read."""
    columns = result.columns
    chosen = options.output_format or (options.output and suffix_of(options.output)[1:])
    if options.task == "compare" and chosen is None:
        rows = zip(*columns.values(), strict=True)
        cells = [[f"{x:z.3f}" if isinstance(x, float) else x for x in row] for row in rows]
        return "\n".join(text_table([list(columns), *cells])) + "\n"
    return _table(columns, chosen)


def events_of(result: Result, options: Namespace) -> dict[Any, bytes]:
    """The table of events, if it was asked for, by its path."""
    if (path := options.events) is None or result.events is None:
        return {}
    return {path: encoded(_table(result.events, suffix_of(path)[1:]), path)}


def pictures_of(result: Result, options: Namespace) -> dict[Any, bytes]:
    """The content of each picture that was asked for, by its path."""
    pictures = {}
    for name, (draw, size) in _PICTURES.items():
        if (path := getattr(options, name)) and result.partition is not None:
            from matplotlib.figure import Figure

            figure, content = Figure(figsize=size), io.BytesIO()
            with _missing_glyphs_told_once():
                if result.picture is not None:
                    result.picture(figure.subplots())
                else:
                    settings = {"names": options.names} if name != "profile_plot" else {}
                    draw(*result.partition, ax=figure.subplots(), **settings)
                figure.savefig(content, format=_picture_format(path), dpi=150, bbox_inches="tight")
            pictures[path] = content.getvalue()
    return pictures


def report_of(result: Result, options: Namespace) -> dict[Any, bytes]:
    """The page that was asked for, if any, by its path."""
    if options.report is None or result.partition is None:
        return {}
    page, name = io.StringIO(), "standard input" if options.file == "-" else Path(options.file).name
    notes = [line for line in result.summary[1:] if not line.startswith("evidence")]
    summarize(*result.partition, names=options.names).to_html(
        page, title=f"Communities in {name}", notes=[*result.warnings, *notes]
    )
    return {options.report: encoded(page.getvalue(), options.report)}


def _table(columns: Columns, format: str | None) -> str:
    gap = "\t" if format == "tsv" else ","
    return json_table(columns) if format == "json" else csv_table(columns, gap)


@contextmanager
def _missing_glyphs_told_once() -> Iterator[None]:
    """matplotlib warns for each character."""
    with warnings.catch_warnings(record=True) as caught:
        yield
    advice = "the font lacks some characters of the names; choose another in matplotlibrc"
    messages = (advice if "Glyph" in str(w.message) else str(w.message) for w in caught)
    for message in dict.fromkeys(messages):
        warnings.warn(message, stacklevel=1)


def _is_standard_input(path: str) -> bool:
    return os.path.isfile(path) and os.path.samestat(os.stat(path), os.fstat(sys.stdin.fileno()))


def _picture_format(path: str) -> str:
    return Path(path).suffix[1:].lower()
