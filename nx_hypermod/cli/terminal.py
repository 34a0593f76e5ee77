"""What the command says on standard error."""

import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from numba.core import event

# The library's messages name its arguments. Here they must name the options.
_AS_OPTIONS: dict[str, Any] = {
    r"\b(header|comments)=True\b": r"--\1",
    r"\b(header|comments)=False\b": r"--no-\1",
    r"\bmembership_weight=(?:\"(\w+)\")?": lambda m: f"--membership-weight {m[1] or ''}".strip(),
    r"blockmodel_communities by default, clique_louvain and bipartite_louvain": (
        "the methods blockmodel, clique and bipartite"
    ),
    r"\bweight=None\b": "--no-weights",
    r"\bdelimiter='\\t'": "--delimiter tab",
    r"\b(delimiter|decimal|format|encoding)=(?=')": r"--\1 ",
    r"\b(node|edge|delimiter|decimal|encoding|sink)=(?=[ .,;]|\Z)": r"--\1",
    r"\bn_jobs must be None or": "--jobs must be",
    r"\. To silence this, (pass drop_direction=True|filter \w+Warning)": "",
    r"\bsignificance\(\)": "--significance 99",
    r"call blockmodel_communities, or the quicker clique_louvain": (
        "use --method blockmodel, or the quicker --method clique"
    ),
}


def say(text: str) -> None:
    """Print a line on standard error, clear of any progress bar."""
    if "tqdm" in sys.modules:
        sys.modules["tqdm"].tqdm.write(text, file=sys.stderr)
    else:
        print(text, file=sys.stderr)


def complain(kind: str, message: object) -> None:
    """Print an error or a warning on one line."""
    text = str(message)
    for pattern, option in _AS_OPTIONS.items():
        text = re.sub(pattern, option, text)
    # A file's own text must not steer the terminal.
    text = "".join(c if c.isprintable() else " " for c in text)
    say(f"nx-hypermod: {kind}: {text}")


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self._given = False

    def on_start(self, _: Any) -> None:
        if not self._given:
            self._given = True
            say("Compiling the search. This takes up to half a minute, and is done only once.")

    def on_end(self, _: Any) -> None:
        pass


@contextmanager
def reporting(progress: bool) -> Iterator[None]:
    """Print each warning as one line and, with ``progress``, tell of any compilation."""
    with warnings.catch_warnings(), ExitStack() as stack:
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = lambda message, *_, **__: complain("warning", message)
        if progress:
            stack.enter_context(event.install_listener("numba:compile", _CompilationNotice()))
        yield
