"""The Communities type. Stored pickles name this module."""

import math
import os
from collections.abc import Callable
from functools import cached_property, wraps
from typing import TYPE_CHECKING, Any

from .algorithms.chance.evidence import community_evidence, weighed_edges
from .algorithms.default.evident import Evident
from .algorithms.levels.hierarchy import levels_around
from .algorithms.levels.steps import nats_of_parts
from .algorithms.louvain.optimiser import SearchOptions, search_options
from .convert.communities import community_positions, label_sets, partition_labels
from .convert.names import Names
from .convert.provenance import Provenance, WithProvenance
from .convert.sides import homes_of
from .hypergraph import Hypergraph
from .search.constraints import new_constraints

if TYPE_CHECKING:
    from .report.summary import Summary

__all__ = ["Communities"]

# Pickles outlive releases. A new layout takes a new number, and __setstate__ keeps the old ones.
# Format 1 also holds the evidence. It is not read, since a later release may weigh more rightly.
# Formats 1 and 2 hold no seed, so their levels are those of seed 0.
_FORMAT = 3
_OF_LEVELS = "levels", "added_evidence"
_DERIVED = "labels", "edge_labels", *_OF_LEVELS
_EDITS = (
    *("append", "clear", "extend", "insert", "pop", "remove", "reverse", "sort"),
    *("__delitem__", "__iadd__", "__imul__", "__setitem__"),
)


class Communities(WithProvenance):
    """What `find_communities` returns: a list of sets of nodes, largest first.

    NetworkX and every function here take it as they take any list of sets. It also keeps the
    hypergraph that it was found in, so it can describe itself, and its pickle holds both.

    `labels`, `edge_labels` and `levels` are worked out when first read, and again after the list is
    sorted or edited. They do not see a later change inside one of its sets; `to_labels` does.

    Examples
    --------
    >>> H, groups = hm.planted_hypergraph(60, 600, group_size=20, p_in=1, seed=0)
    >>> found = hm.find_communities(H, seed=0)
    >>> isinstance(found, hm.Communities), found == groups
    (True, True)
    >>> 25 in found[found.labels[25]], found.evidence > 100
    (True, True)
    >>> import random
    >>> draw = random.Random(0).sample
    >>> teams = [range(first, first + n) for n in (20, 80) for first in range(0, 240, n)]
    >>> found = hm.find_communities([draw(x, 3) for x in teams for _ in range(200)], seed=0)
    >>> [len(level) for level in found.levels]
    [3, 12]
    """

    _options: SearchOptions  # of the call, for the search of its levels

    @classmethod
    def _found(cls, provenance: Provenance, options: SearchOptions) -> "Communities":
        found = cls(label_sets(provenance.incidence, provenance.labels))
        found._provenance, found._options = provenance, options._replace(constraints=None)
        return found

    @cached_property
    def labels(self) -> dict[Any, int]:
        """``{node: the position of its community}``, in the order of the nodes."""
        incidence = self._hypergraph._incidence
        positions = community_positions(incidence, self).tolist()
        return dict(zip(incidence.nodes, positions, strict=True))

    @cached_property
    def edge_labels(self) -> dict[Any, int | None]:
        """``{hyperedge: the position of its home}``, which is None for an empty hyperedge.

        Its home is the community that holds most of its members; of equals, the first.
        """
        incidence = self._hypergraph._incidence
        homes = homes_of(incidence, community_positions(incidence, self)).tolist()
        pairs = zip(incidence.edge_ids, homes, strict=True)
        return {edge: None if home < 0 else home for edge, home in pairs}

    @property
    def evidence(self) -> float:
        """The `community_evidence`, in bits. Above 0, the communities are more than chance."""
        return community_evidence(self._hypergraph, self)

    @cached_property
    def levels(self) -> "list[Communities]":
        """Nested partitions, coarsest first, of which this is one. Each is a `Communities`.

        A level is there only if it pays for itself. There are at most six, and each has at least
        1.3 times the effective number of communities of the last. They are searched for when first
        read, with the call's `seed`, `effort`, `progress` and `n_jobs`, but not its constraints.
        """
        incidence = self._hypergraph._incidence
        own = Evident(partition_labels(incidence, self), self.evidence)
        partitions, origin = levels_around(incidence, own, self._options)
        levels = [
            self
            if place == origin
            else self._found(Provenance(incidence, labels, None, None), self._options)
            for place, (labels, _) in enumerate(partitions)
        ]
        for level, (_, bits) in zip(levels, partitions, strict=True):
            if level is not self:
                vars(level).update(levels=levels.copy(), added_evidence=bits)
        return levels

    @cached_property
    def added_evidence(self) -> float:
        """The bits that this adds to the next coarser of its `levels`, or else to chance."""
        position = self.levels.index(self)
        if position == 0:
            return self.evidence
        incidence = self._hypergraph._incidence
        both = (partition_labels(incidence, x) for x in (self.levels[position - 1], self))
        return float(nats_of_parts(weighed_edges(incidence), *both).sum()) / math.log(2)

    def summary(self, *, names: Names = None) -> "Summary":
        """What `summarize` gives: each community's size, cohesion and leading members."""
        from .report.summary import summarize

        return summarize(self._hypergraph, self, names=names)

    def write(self, path: str | os.PathLike[str], *, names: Names = None) -> None:
        """Write a page to explore (.html), or a row for each node (.csv or .json).

        The rows hold ``node`` and ``community``, and ``name`` if the nodes have names. `names` is
        as in `summarize`. A further suffix such as .gz compresses the file.
        """
        from .report.writing import write_communities

        write_communities(self._hypergraph, self, path, names)

    @property
    def _hypergraph(self) -> Hypergraph:
        if self._provenance is None:
            raise ValueError(
                "this Communities was not made by find_communities, so it has no hypergraph; "
                "pass both to to_labels, community_evidence or summarize"
            )
        return Hypergraph._from_incidence(self._provenance.incidence)

    def __getstate__(self) -> dict[str, Any]:
        if (known := self._provenance) is None:
            return {"format": _FORMAT}
        state = {"hypergraph": self._hypergraph, "labels": known.labels}
        state |= {"seed": self._options.seed, "effort": self._options.effort}
        state |= {name: vars(self)[name] for name in _OF_LEVELS if name in vars(self)}
        if known.constraints is not None:
            state |= {"bounds": known.constraints.bounds[:4], "fixed": known.constraints.fixed}
        return {"format": _FORMAT, **state}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _FORMAT:
            raise ValueError(
                f"this Communities was pickled in format {state['format']}, by a later release; "
                "upgrade nx-hypermod to read it"
            )
        if "hypergraph" in state:
            constraints = None
            if "bounds" in state:
                smallest, largest, fewest, most = state["bounds"]
                constraints = new_constraints(smallest, largest, fewest, most, state["fixed"])
            incidence = state["hypergraph"]._incidence
            self._provenance = Provenance(incidence, state["labels"], None, constraints)
            self._options = search_options(1, 1e-7, 0, state.get("effort", 1))._replace(
                seed=state.get("seed", 0)
            )
            vars(self).update({name: state[name] for name in _OF_LEVELS if name in state})


def _forgetting(edit: Callable[..., Any]) -> Callable[..., Any]:
    """A method of `list` that also drops what was derived from the old contents."""

    @wraps(edit)
    def method(self: Communities, *args: Any, **kwargs: Any) -> Any:
        for name in _DERIVED:
            vars(self).pop(name, None)
        return edit(self, *args, **kwargs)

    return method


for _name in _EDITS:
    setattr(Communities, _name, _forgetting(getattr(list, _name)))
