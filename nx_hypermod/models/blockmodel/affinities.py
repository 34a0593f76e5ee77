"""The affinities of a blockmodel: each sorts the splits of a hyperedge into classes."""

from collections.abc import Callable, Hashable
from typing import Any, Literal, TypeAlias

from ...core.labels import first_missing_value

# A hyperedge's counts in the groups that it meets, largest first.
Split: TypeAlias = tuple[int, ...]
# A size of hyperedge, and a class of its splits.
Class: TypeAlias = tuple[int, Hashable]
Affinity: TypeAlias = (
    Literal[
        "all_or_nothing", "majority", "group_number", "relative_plurality", "pairwise", "clique"
    ]
    | Callable[[Split], Hashable]
)

WHOLE, CUT = "whole", "cut"

_CLASSIFIERS: dict[str, Callable[[Split], Hashable]] = {
    "all_or_nothing": lambda p: WHOLE if len(p) == 1 else CUT,
    "majority": lambda p: p[0] if 2 * p[0] > sum(p) else 0,
    "group_number": len,
    "relative_plurality": lambda p: p[0] - sum(p[1:2]),
    "pairwise": lambda p: (sum(p) ** 2 - sum(count * count for count in p)) // 2,
    "clique": lambda p: WHOLE if len(p) == 1 else CUT,  # of a link of the projection
}
AFFINITY_NAMES = tuple(_CLASSIFIERS)


def checked_affinity(affinity: Any, *also: str) -> Any:
    """The name of an affinity or one of ``also``, or a function."""
    names = [*also, *AFFINITY_NAMES]
    if not callable(affinity) and not (isinstance(affinity, str) and affinity in names):
        error = ValueError if isinstance(affinity, str) else TypeError
        advice = "; pass a Blockmodel as model=" if hasattr(affinity, "log_omega") else ""
        raise error(
            f"affinity must be one of {names}, or a function of a split, not {affinity!r}{advice}"
        )
    return affinity


def checked_weighting(weighting: Any, affinity: Any) -> str:
    """The projection that the "clique" affinity is to model."""
    if not isinstance(weighting, str) or weighting not in ("degree", "count"):
        raise ValueError(f"weighting must be 'degree' or 'count', not {weighting!r}")
    if weighting != "degree" and affinity != "clique":
        raise ValueError('weighting= chooses a projection, so it needs affinity="clique"')
    return weighting


def class_of(affinity: Affinity, split: Split) -> Class:
    """The class of a split."""
    if not callable(affinity):
        return sum(split), _CLASSIFIERS[affinity](split)
    key = affinity(split)
    try:
        hash(key)
    except TypeError:
        raise TypeError(
            f"affinity({split}) returned {key!r}; a class must be hashable, as a tuple is"
        ) from None
    if first_missing_value([key]) is not None:
        raise ValueError(f"affinity({split}) returned {key!r}, which cannot name a class")
    return sum(split), key
