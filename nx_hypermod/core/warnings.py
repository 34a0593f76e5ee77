"""The kinds of warning, and giving one."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

# Unlike `warnings.catch_warnings`, this touches no other thread.
_held: ContextVar[list[Exception] | None] = ContextVar("held", default=None)


class NoStructureWarning(UserWarning):
    """The result of `find_communities` is no better than chance, or no shuffle changes the data.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=hm.NoStructureWarning):
    ...     hm.find_communities([[1, 2], [2, 3], [1, 3]])
    [{1, 2, 3}]
    """


class StrictRuleWarning(UserWarning):
    """The strict rule of `hyper_louvain` does not suit the data, whose hyperedges are seldom whole.

    Examples
    --------
    >>> import warnings
    >>> H, _ = hm.planted_hypergraph(200, 300, sizes=[12], p_in=0, seed=0)
    >>> with warnings.catch_warnings(action="ignore", category=hm.StrictRuleWarning):
    ...     communities = hm.hyper_louvain(H, seed=0)
    """


class SingletonWarning(UserWarning):
    """A search met `n_communities` by leaving single nodes alone, which `min_size` would prevent.

    Examples
    --------
    >>> import warnings
    >>> G = nx.barbell_graph(6, 0)
    >>> with warnings.catch_warnings(action="ignore", category=hm.SingletonWarning):
    ...     [len(community) for community in hm.clique_louvain(G, n_communities=3, seed=0)]
    [6, 5, 1]
    """


class UnusedWeightsWarning(UserWarning):
    """The data has weights that the call does not use.

    Examples
    --------
    >>> import warnings
    >>> H = hm.from_incidence([[4.5], [0.5]])
    >>> with warnings.catch_warnings(action="ignore", category=hm.UnusedWeightsWarning):
    ...     hm.hyperedge_cut(H, [{0}, {1}])
    1.0
    """


class MisreadingWarning(UserWarning):
    """The data shows signs of meaning something other than what it was read as.

    Notes
    -----
    The warning names the sign and its likely cure, and changes nothing. These are the signs:

    - Nine hyperedges in ten have one node, as with the wrong separator, or a column of hyperedges
      whose values never repeat.
    - Three members in four are repeats, as when a matrix is read as a list.
    - A third of the nodes are lists, such as ``Ng; Wu``, so they need ``split=``. ``Lee, K.`` is
      not taken for a list.
    - Two names differ only in letter case, spaces, Unicode form, or a closing ``.`` or ``.0``.
    - The commonest node is ``NA``, ``nan``, ``None`` or the like.
    - A node is a bibliography's placeholder, such as ``[No author name available]``.
    - Many nodes are initials, pieces of JSON, or a name and a weight, as when cells are split at
      the wrong place.
    - The columns of a list hold different kinds of thing, such as times or ratings beside the
      members.
    - A matrix begins or ends with a tally, such as ``Abundance``, or a few of its columns lie
      outside the range of the others.
    - A link of a two-mode network has the weight 0, and is left out.

    A handful of hyperedges is too few for the first two. Some misreadings cannot be seen: a bare
    matrix with no zeros or fractions looks like a list, and so can a header of words over words, or
    a few dozen pairs with whole weights. Advice is tried on the first half megabyte of text, or
    20,000 rows of a frame, so a fault further down shows only when you follow it.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=hm.MisreadingWarning):
    ...     hm.Hypergraph([["milk", "tea"], ["Milk", "jam"]]).nodes
    ('milk', 'tea', 'Milk', 'jam')
    """


class MissingWeightsWarning(UserWarning):
    """Some weights are NaN, in a source that has no other way to leave one out. They count as 1.

    Examples
    --------
    >>> import warnings, pandas as pd
    >>> with warnings.catch_warnings(action="ignore", category=hm.MissingWeightsWarning):
    ...     hm.Hypergraph([[1, 2], [2, 3]], weights=pd.Series([5, None])).weights
    {0: 5.0, 1: 1.0}
    """


class DisagreementWarning(UserWarning):
    """The rows of a table give a node or a hyperedge several values, and the commonest is kept.

    Examples
    --------
    >>> import warnings, pandas as pd
    >>> sales = pd.DataFrame({"item": 7, "sale": [1, 2, 3], "name": ["tea", "damp", "tea"]})
    >>> with warnings.catch_warnings(action="ignore", category=hm.DisagreementWarning):
    ...     hm.from_table(sales, "item", "sale", node_attrs="name").node_attrs[7]["name"]
    'tea'
    """


class CleaningWarning(UserWarning):
    """How many rows ``missing="skip"`` left out, or how many names `merge_spellings` merged.

    Examples
    --------
    >>> import io, warnings
    >>> with warnings.catch_warnings(action="ignore", category=hm.CleaningWarning):
    ...     hm.read(io.StringIO("tea,milk\\nTea,jam\\ntea,jam"), merge_spellings=True).nodes
    ('tea', 'milk', 'jam')
    """


class DirectionWarning(UserWarning):
    """The data is directed, and its direction is dropped.

    Examples
    --------
    >>> import warnings, xgi
    >>> with warnings.catch_warnings(action="ignore", category=hm.DirectionWarning):
    ...     hm.hyper_louvain(xgi.DiHypergraph([([1], [2])]))
    [{1, 2}]
    """


def warn_of_direction(way_out: str = "pass drop_direction=True") -> None:
    """Say that heads and tails are no longer told apart."""
    warn_caller(
        "this hypergraph is directed, and direction is dropped: each hyperedge holds its heads "
        f"and its tails. To silence this, {way_out}",
        DirectionWarning,
    )


def warn_of_misreading(doubt: str) -> None:
    """Say what suggests a misreading, and what would cure it."""
    warn_caller(f"{doubt}. To silence this, filter MisreadingWarning", MisreadingWarning)


def warn_of_cleaning(done: str) -> None:
    """Say what was changed at the caller's request."""
    warn_caller(f"{done}. To silence this, filter CleaningWarning", CleaningWarning)


@contextmanager
def held_warnings() -> Iterator[list[Exception]]:
    """Gather our warnings instead of giving them."""
    held: list[Exception] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def hold_warning(warning: Exception) -> bool:
    """Add to those that are being gathered; False if none are."""
    if (held := _held.get()) is not None:
        held.append(warning)
    return held is not None


def warn_caller(message: str, category: type[UserWarning] = UserWarning) -> None:
    """Warn at the line of the user's code that called this package."""
    if hold_warning(category(message)):
        return
    frame, depth = sys._getframe(), 1
    while frame.f_back is not None and _is_on_the_way(frame.f_code.co_filename):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, category, stacklevel=depth)


def _is_on_the_way(filename: str) -> bool:
    """Whether it is our code, or that by which NetworkX dispatches to our backend."""
    path = Path(filename)
    is_dispatch = path.parts[-3:-1] == ("networkx", "utils") or "networkx.utils" in filename
    return is_dispatch or path.is_relative_to(Path(__file__).parents[1])
