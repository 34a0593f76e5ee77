"""The Communities type. Stored pickles name this module."""

import math
import os
from collections.abc import Callable
from functools import cached_property, wraps
from operator import length_hint
from typing import TYPE_CHECKING, Any

from .algorithms.attributed.sources import Sources, whole_evidence
from .algorithms.chance.evidence import weighed_edges
from .algorithms.default.evident import Evident
from .algorithms.default.free import Settings
from .algorithms.hierarchy.levels import levels_around, steps_from
from .algorithms.louvain.optimiser import SearchOptions, search_options
from .convert.attributes.storing import restored, stored
from .convert.communities import community_positions, label_sets, partition_labels
from .convert.names import Names, Naming
from .convert.provenance import Provenance, WithProvenance
from .convert.sides import homes_of
from .core.arguments import switch
from .hypergraph import Hypergraph
from .parallel.monitor import Monitor
from .search.constraints import new_constraints

if TYPE_CHECKING:
    from .report.summary import Summary

__all__ = ["Communities"]

# Pickles outlive releases. A new layout takes a new number, and __setstate__ keeps the old ones.
# Format 1 also holds the evidence. It is not read, since a later release may weigh more rightly.
# Formats 1 and 2 hold no seed, so their levels are those of seed 0.
# Format 4 adds any attributes, and 5 their texts and the call.
_FORMAT = 5
_LISTED = 50  # up to so many nodes, it prints as a list
_POSITIONS = "labels", "edge_labels"
_DERIVED = *_POSITIONS, "_hierarchy", "added_evidence"
_EDITS = (
    *("append", "clear", "extend", "insert", "pop", "remove"),
    *("__delitem__", "__iadd__", "__imul__", "__setitem__"),
)


class Communities(WithProvenance):
    """What `find_communities` returns: a list of sets of nodes, largest first.

    NetworkX and every function here take it as they take any list of sets. It also keeps the
    hypergraph that it was found in, so it can describe itself, and its pickle holds both. Past 50
    nodes it prints as one line, with the titles of its largest communities; `list` gives the sets.

    `labels`, `edge_labels` and `levels` are worked out when first read, and again if an edit of the
    list changes them. They do not see a later change inside one of its sets; `to_labels` does.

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
        incidence = self._known.incidence
        positions = community_positions(incidence, self).tolist()
        return dict(zip(incidence.nodes, positions, strict=True))

    @cached_property
    def edge_labels(self) -> dict[Any, int | None]:
        """``{hyperedge: the position of its home}``, which is None for an empty hyperedge.

        Its home is the community that holds most of its members; of equals, the first.
        """
        incidence = self._known.incidence
        homes = homes_of(incidence, community_positions(incidence, self)).tolist()
        pairs = zip(incidence.edge_ids, homes, strict=True)
        return {edge: None if home < 0 else home for edge, home in pairs}

    @property
    def evidence(self) -> float:
        """The `community_evidence`, in bits, with that of any attributes that count.

        Above 0, the communities are more than chance.
        """
        incidence = self._known.incidence
        return whole_evidence(incidence, partition_labels(incidence, self), self._known)

    @property
    def sources(self) -> list[dict[str, Any]]:
        """How much each source counted: a row for the hyperedges, and one for each attribute.

        ``source`` is its name, and ``kind`` how it was read. ``bits`` is what the communities save
        on it, before their labels are paid for, and ``share`` its part of all those bits. ``trust``
        is how far it was believed, from 0 to 1.
        """
        incidence, attributes = self._known.incidence, self._known.attributes
        labels = partition_labels(incidence, self)
        return Sources(weighed_edges(incidence), attributes).table(labels)

    @property
    def levels(self) -> "list[Communities]":
        """Nested partitions, coarsest first, of which this is one. Each is a `Communities`.

        A level is there only if it adds evidence. There are at most six, and each has at least
        1.3 times the effective number of communities of the last. They are searched for when first
        read, with the call's `seed`, `effort`, `progress` and `n_jobs`, but not its constraints.
        """
        return list(self._hierarchy)

    @cached_property
    def added_evidence(self) -> float:
        """The bits that this adds to the next coarser of its `levels`, or else to chance."""
        position = [level is self for level in self._hierarchy].index(True)
        if position == 0:
            return self.evidence
        incidence, coarse = self._hierarchy[position - 1]._known[:2]
        labels = partition_labels(incidence, self)
        settings = Settings(self._options, False, Monitor())
        steps = steps_from(labels, incidence, self._known.attributes, settings)
        return float(steps.nats_of_parts(coarse, labels).sum()) / math.log(2)

    def summary(self, *, names: Names = None, edge_names: Names = None) -> "Summary":
        """What `summarize` gives: each community's title, size, cohesion and leading members."""
        from .report.summary import summarize

        return summarize(self._hypergraph, self, names=names, edge_names=edge_names)

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        names: Names = None,
        edge_names: Names = None,
        titles: bool = False,
    ) -> None:
        """Write the communities, in the format that the suffix names.

        .html is a page to explore, level by level. .csv, .tsv and .json have a row for each node,
        with ``node`` and ``community``, and ``name`` if the nodes have names. .xlsx adds the
        `levels`, and sheets of the communities and the hyperedges. .gexf and .graphml hold the
        bipartite graph, with ``community``, ``name`` and the levels on every vertex.

        The names are as in `summarize`. With `titles`, each node of a table or a graph also has the
        ``title`` of its community. A further suffix such as .gz compresses the file. In a workbook,
        a sheet of over 1,048,575 rows goes on in a second.

        The page opens on the coarsest level at which no community has over two fifths of the nodes,
        and never on one finer than the result. If there were constraints, or a level was chosen, it
        opens on the result. It cuts names at 120 characters, and lists up to 50 hyperedges for each
        community. To skip the search for levels, call ``to_html`` on a summary of ``list(found)``.
        """
        from .report.writing import write_communities

        write_communities(
            self._hypergraph, self, path, Naming(names, edge_names), switch("titles", titles)
        )

    def __repr__(self) -> str:
        from .report.brief import brief_line

        is_short = len(self) <= _LISTED and sum(map(length_hint, self)) <= _LISTED
        return super().__repr__() if is_short else brief_line(self)

    def _repr_html_(self) -> str | None:
        from .report.brief import brief_table

        return brief_table(self)

    @cached_property
    def _hierarchy(self) -> "tuple[Communities, ...]":
        incidence, attributes = self._known.incidence, self._known.attributes
        own = Evident(partition_labels(incidence, self), self.evidence)
        partitions, origin = levels_around(incidence, own, self._options, attributes)
        del partitions[origin]
        call = self._known.call if self._known.describes(incidence, own.labels) else None
        others = []
        for place, (labels, _) in enumerate(partitions):
            line = call and f"{call}.levels[{place + (place >= origin)}]"
            known = Provenance(incidence, labels, None, None, attributes, line)
            others.append(self._found(known, self._options))
        hierarchy = (*others[:origin], self, *others[origin:])
        for level, (_, bits) in zip(others, partitions, strict=True):
            vars(level).update(_hierarchy=hierarchy, added_evidence=bits)
        return hierarchy

    @property
    def _known(self) -> Provenance:
        if self._provenance is None:
            raise ValueError(
                "this Communities was not made by find_communities, so it has no hypergraph; "
                "pass both to to_labels, community_evidence or summarize"
            )
        return self._provenance

    @property
    def _hypergraph(self) -> Hypergraph:
        return Hypergraph._from_incidence(self._known.incidence)

    def __reduce__(self) -> tuple[Any, ...]:
        # By default a copy is given its state first, and would then take its sets for edits.
        return type(self), (list(self),), self.__getstate__()

    def __getstate__(self) -> dict[str, Any]:
        if (known := self._provenance) is None:
            return {"format": _FORMAT}
        state: dict[str, Any] = {"hypergraph": self._hypergraph, "labels": known.labels}
        state |= {"seed": self._options.seed, "effort": self._options.effort, "call": known.call}
        if known.constraints is not None:
            state |= {"bounds": known.constraints.bounds[:4], "fixed": known.constraints.fixed}
        if known.attributes:
            state["attributes"] = list(map(stored, known.attributes))
        if "_hierarchy" in vars(self):
            # This one's own place is left open, so that a shallow copy can take it.
            state["levels"] = [None if level is self else level for level in self._hierarchy]
            state["added_evidence"] = vars(self).get("added_evidence")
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
            attributes = list(map(restored, state.get("attributes", ())))
            labels, call = state["labels"], state.get("call")
            self._provenance = Provenance(incidence, labels, None, constraints, attributes, call)
            options = search_options(1, 1e-7, 0, state.get("effort", 1))
            self._options = options._replace(seed=state.get("seed", options.seed))
        if "levels" in state:
            self._hierarchy = tuple(self if level is None else level for level in state["levels"])
        if state.get("added_evidence") is not None:
            self.added_evidence = state["added_evidence"]


def _forgetting(edit: Callable[..., Any], derived: tuple[str, ...]) -> Callable[..., Any]:
    """A method of `list` that also drops what was derived from the old contents."""

    @wraps(edit)
    def method(self: Communities, *args: Any, **kwargs: Any) -> Any:
        for name in derived:
            vars(self).pop(name, None)
        return edit(self, *args, **kwargs)

    return method


for _name in _EDITS:
    setattr(Communities, _name, _forgetting(getattr(list, _name), _DERIVED))
for _name in ("reverse", "sort"):
    setattr(Communities, _name, _forgetting(getattr(list, _name), _POSITIONS))
