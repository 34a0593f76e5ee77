"""Turning a result into the bytes of a table or a picture."""

import io
import os
import shlex
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..convert.files.registry import WELL_KNOWN_SUFFIXES
from ..convert.files.storage.saving import encoded
from ..convert.files.storage.source import suffix_of
from ..convert.files.storage.workbook_writing import workbook_of, workbook_writer
from ..drawing.alluvial import ALLUVIAL_SIZE
from ..drawing.communities import draw_communities
from ..drawing.matrix import draw_incidence
from ..drawing.profile import PROFILE_SIZE, draw_edge_profile
from ..drawing.style import FIGURE_SIZE, require_matplotlib
from ..report.pages.frame import PAGE_SUFFIXES, Heading
from ..report.summary import summary_of
from ..report.tables import TABLE_SUFFIXES, checked_suffix, table_content
from ..report.writing import EXPORT_SUFFIXES, SUFFIXES, exported
from ..wording import in_own_words, text_table
from .flags import METHODS
from .names import naming_of
from .node_files import is_file
from .result import Result
from .summary import TerminalOnly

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
    inputs += tuple(x for x in (options.names, options.edge_names) if x and is_file(x))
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
    _check_formats(options)
    for path in filter(None, pictures):
        require_matplotlib()
        from matplotlib.backend_bases import FigureCanvasBase

        if _picture_format(path) not in FigureCanvasBase.get_supported_filetypes().keys() - {"pgf"}:
            raise ValueError(f"cannot write {path}: end a picture's name in .png, .svg or .pdf")


def _check_formats(options: Namespace) -> None:
    """A table is CSV under any suffix but those of which people expect something else."""
    has_partition = options.task in (*METHODS, "score")
    pages = PAGE_SUFFIXES if options.task == "time" else ()
    own = {
        "output": SUFFIXES if has_partition else (*pages, *TABLE_SUFFIXES),
        "events": TABLE_SUFFIXES,
        "report": PAGE_SUFFIXES,
    }
    for name, known in own.items():
        path = getattr(options, name)
        if path is None or (name == "output" and options.output_format):
            continue
        if suffix_of(path) in WELL_KNOWN_SUFFIXES:
            checked_suffix(path, known)
        if suffix_of(path) == ".xlsx":
            workbook_writer()


def output_of(result: Result, options: Namespace) -> str | bytes:
    """In the format that was named, or that of the suffix. A comparison may be only to be read."""
    columns, named = result.columns, options.output_format and f".{options.output_format}"
    suffix = named or (options.output and suffix_of(options.output))
    if options.task == "compare" and suffix is None:
        rows = zip(*columns.values(), strict=True)
        cells = [[f"{x:z.3f}" if isinstance(x, float) else x for x in row] for row in rows]
        return "\n".join(text_table([list(columns), *cells])) + "\n"
    if suffix in PAGE_SUFFIXES:
        return _page(result, options)
    if suffix in EXPORT_SUFFIXES and options.task in (*METHODS, "score") and result.partition:
        H, communities = result.partition
        nodes = columns if "node" in columns else {"node": H.nodes}
        return exported(H, communities, nodes, naming_of(options), suffix)
    if suffix == ".xlsx" and result.events is not None:
        return workbook_of({"nodes": columns, "events": result.events})
    return table_content(columns, suffix or ".csv")


def events_of(result: Result, options: Namespace) -> dict[Any, bytes]:
    """The table of events, if it was asked for, by its path."""
    if (path := options.events) is None or result.events is None:
        return {}
    return {path: encoded(table_content(result.events, suffix_of(path)), path)}


def pictures_of(result: Result, options: Namespace) -> dict[Any, bytes]:
    """The content of each picture that was asked for, by its path."""
    pictures = {}
    for name, (draw, size) in _PICTURES.items():
        if path := getattr(options, name):
            from matplotlib.figure import Figure

            figure = Figure(figsize=ALLUVIAL_SIZE if options.task == "time" else size)
            if name == "plot":  # the saved picture grows to hold what lies outside the axes
                figure.subplots_adjust(0, 0, 1, 1)
            content = io.BytesIO()
            with _missing_glyphs_told_once():
                if result.picture is not None:
                    result.picture(figure.subplots())
                elif result.partition is not None:
                    settings = {"names": options.names, "edge_names": options.edge_names}
                    settings = {} if name == "profile_plot" else settings
                    draw(*result.partition, ax=figure.subplots(), **settings)
                figure.savefig(content, format=_picture_format(path), dpi=150, bbox_inches="tight")
            pictures[path] = content.getvalue()
    return pictures


def report_of(result: Result, options: Namespace) -> dict[Any, bytes]:
    """The page that was asked for, if any, by its path."""
    path = options.report
    return {} if path is None else {path: encoded(_page(result, options), path)}


def _page(result: Result, options: Namespace) -> str:
    name = "standard input" if options.file == "-" else Path(options.file).name
    call = shlex.join(["nx-hypermod", *map(str, options.arguments)])
    log = [line for line in result.summary if not isinstance(line, TerminalOnly)]
    notes, log = ([in_own_words(x, result.nouns) for x in own] for own in (result.warnings, log))
    heading = Heading(f"Communities in {name}", notes, call, log)
    if result.page is not None:
        return result.page(heading)
    assert result.partition is not None
    return summary_of(*result.partition, naming_of(options))._page(heading)


@contextmanager
def _missing_glyphs_told_once() -> Iterator[None]:
    """matplotlib warns for each character."""
    with warnings.catch_warnings(record=True) as caught:
        yield
    advice = (
        "no font has some characters of the names; install one, such as Noto, and delete "
        "matplotlib's cache of fonts"
    )
    messages = (advice if "Glyph" in str(w.message) else str(w.message) for w in caught)
    for message in dict.fromkeys(messages):
        warnings.warn(message, stacklevel=1)


def _is_standard_input(path: str) -> bool:
    return os.path.isfile(path) and os.path.samestat(os.stat(path), os.fstat(sys.stdin.fileno()))


def _picture_format(path: str) -> str:
    return Path(path).suffix[1:].lower()
