"""What the command says on standard error."""

import ast
import re
import shlex
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from numba.core import event

_ARGUMENT = (
    "node|edge|members|split|membership_weight|weight|format|transpose|header|comments|delimiter"
    "|decimal|encoding|sheet|repeats|sink|n_communities|min_size|max_size|fixed|attribute_key"
    "|period|dayfirst|missing|merge_spellings|node_attrs|edge_attrs"
)
_COUNTED_FROM_1 = (
    *("node", "edge", "members", "weight", "membership-weight", "sheet"),
    *("node-attrs", "edge-attrs"),
)
_VALUE = r"""'[^']*'|"[^"]*"|\[[^\]]*\]|range\(\d+, \d+\)|True|False|None|\d+"""


def _as_option(argument: re.Match[str]) -> str:
    """``name=value``, and any comma that leads on to the next, as a shell would take them."""
    name, gap = argument[1].replace("_", "-"), " " * bool(argument[3])
    if argument[2] is None:
        return f"--{name}"
    if run := re.fullmatch(r"range\((\d+), (\d+)\)", argument[2]):
        return f"--{name} {int(run[1]) + 1}-{run[2]}{gap}"
    try:
        value = ast.literal_eval(argument[2])
    except (ValueError, SyntaxError):  # it is a file's own text
        return argument[0]
    special = {("weight", "None"): "--no-weights", ("repeats", "merge"): "--merge-repeats"}
    if (name, str(value)) in special:
        return special[name, str(value)] + gap
    if isinstance(value, bool):
        return f"--{'no-' * (not value)}{name}{gap}"
    items = value if isinstance(value, list) else [value]
    text = (
        ",".join(str(x + 1 if isinstance(x, int) and name in _COUNTED_FROM_1 else x) for x in items)
        .replace("\t", "tab")
        .replace("\n", "newline")
    )
    return f"--{name} {shlex.quote(text)}{gap}"


# The library's messages name its arguments. Here they must name the options.
_AS_OPTIONS: dict[str, Any] = {
    r"\b(?:node_attrs|edge_attrs)=(?!\[)|\battributes=": "--attributes",
    rf"\b({_ARGUMENT})=(?:({_VALUE})(, (?=(?:{_ARGUMENT})=))?|(?=[ .,;]|\Z))": _as_option,
    r"find_communities, clique_louvain and bipartite_louvain": (
        "the methods blockmodel, clique and bipartite"
    ),
    r"\b(n_communities|min_size|max_size|size) argument": lambda m: "--" + m[1].replace("_", "-"),
    r"attribute_kinds=\{'(.*)': '(\w+)'\}": lambda m: (
        "--attribute-kinds " + shlex.quote(f"{m[1]}={m[2]}")
    ),
    r"^(period|coupling) must": r"--\1 must",
    r"\bruns argument": "--consensus",
    r"\bmin_share\b": "--overlap",
    r"\bn_jobs must be None or": "--jobs must be",
    r"\. To silence this, (pass drop_direction=True|filter \w+Warning)": "",
    r"\bsignificance\(\)": "--significance 99",
    r"call find_communities \(.*\), or the quicker clique_louvain": (
        "use --method blockmodel, or the quicker --method clique"
    ),
}


def say(text: str) -> None:
    """Print a line on standard error, clear of any progress bar."""
    if "tqdm" in sys.modules:
        sys.modules["tqdm"].tqdm.write(text, file=sys.stderr)
    else:
        print(text, file=sys.stderr)


def complain(kind: str, message: object) -> str:
    """Print an error or a warning on one line, and return that."""
    text = str(message)
    for pattern, option in _AS_OPTIONS.items():
        text = re.sub(pattern, option, text)
    # A file's own text must not steer the terminal.
    text = "".join(c if c.isprintable() else " " for c in text)
    say(f"nx-hypermod: {kind}: {text}")
    return f"{kind}: {text}"


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self._given = False

    def on_start(self, _: Any) -> None:
        if not self._given:
            self._given = True
            say("Compiling the search takes up to half a minute, and is done only once.")

    def on_end(self, _: Any) -> None:
        pass


@contextmanager
def reporting(progress: bool) -> Iterator[list[str]]:
    """Print each warning as one line and, with ``progress``, tell of any compilation.

    It gives the list of the warnings so far.
    """
    given: list[str] = []
    with warnings.catch_warnings(), ExitStack() as stack:
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = lambda message, *_, **__: given.append(complain("warning", message))
        if progress:
            stack.enter_context(event.install_listener("numba:compile", _CompilationNotice()))
        yield given
