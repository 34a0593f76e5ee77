"""`summarize`."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from ..algorithms.attributed.sources import whole_evidence
from ..convert.communities import PartitionLike, canonical_labels, community_positions, label_sets
from ..convert.files.storage.saving import save
from ..convert.files.storage.source import Source
from ..convert.names import Names, Naming
from ..convert.provenance import provenance_of
from ..convert.sides import Placed, homes_of, placed
from ..hypergraph import Hypergraph
from ..titles.partition import Namer
from ..wording import counted, plural
from .figures import Figures
from .level import Level
from .pages.frame import Heading
from .pages.partition import partition_page
from .shown import ShownTable, cut_list

Table = list[dict[str, Any]]

_LEADING, _NEAREST, _SHOWN_ROWS = 5, 3, 20
_SHOWN_WIDTHS = {1: 48, 2: 36}  # of each list in a shown row, by their number


def summarize(
    G: Any,
    communities: PartitionLike,
    *,
    names: Names = None,
    edge_names: Names = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> "Summary":
    """Title each community, and say which hyperedges are its own and which nodes lie between.

    A node's *ties* are its links in the "degree" projection: each hyperedge spreads a member's
    degree over its other members. A community's id is its position in `communities`.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`. The communities may cover both sides, as `bipartite_louvain`'s do.
    names : mapping or the name of an attribute, optional
        What to call the nodes. By default their "name" or "label", if they have one.
    edge_names : mapping or the name of an attribute, optional
        The same for the hyperedges. Without it they take what `names` has for them, unless both
        sides are numbered and one of its keys could mean either.

    Returns
    -------
    a summary, which prints as a table and shows as one in Jupyter
        Its ``.communities``, ``.nodes`` and ``.edges`` are lists of dicts, which pandas and Polars
        take as they are. ``.to_html(path, title=..., notes=[...])`` writes a page to explore.

    Notes
    -----
    Each row of ``.communities`` has:

    - ``id``, ``size``, ``volume``: its position, its number of nodes, and their total degree.
    - ``title``: what to call it, as described below.
    - ``inside``, ``chance``: the share of its ties that stay in it, and what that would be at
      random.
    - ``cohesion``: ``(inside - chance) / (1 - chance)``. Noise has some too, once it has been
      searched.
    - ``members``: the five with most ties inside beyond chance, so a hub that is everywhere does
      not lead.
    - ``edge_count``, ``hyperedges``: how many are at home in it, and the five purest, large ones
      first.
    - ``nearest``: the three communities that it has most ties to.
    - ``marks``: if it was found with attributes, the five words or values that most set it apart.

    Each row of ``.nodes`` has ``node``, ``name``, ``community``, ``degree``, ``inside``, and
    ``runner_up``, which is the other community with most of its ties. Each row of ``.edges`` has
    ``edge``, ``name``, ``size``, ``home``, which is the community with most of its members or its
    own in a two-sided partition, and ``purity``, which is the share of its members there.

    A title is the first of these that a community has, cut at 40 characters:

    - The phrase that its members' names or attributes share beyond chance. If one phrase covers
      under a fifth of the members, up to three are joined, and together they must cover a tenth.
    - Where the members have only ids, such as ``85123A``, the same from the names of its
      hyperedges, or else its leading hyperedge.
    - Its leading member.

    A word is scored by the log-likelihood ratio of its count inside the community and outside, and
    must beat the log of the number of words tried. It then takes in each neighbouring word that
    three fifths of its holders have beside it. People of one country share surnames beyond chance,
    so where nearly all names have three words or fewer, a word needs a third of the members. The
    attributes that are read are those that counted in the search, and the first 120 characters of
    up to four others that hold words. No two titles differ only in case, punctuation, word order or
    a plural s. Words are not cut into parts, so "Apfelsaft" and "Orangensaft" share none.

    Examples
    --------
    >>> meals = {"tea time": ["tea", "milk", "jam"], "cuppa": ["tea", "milk"]}
    >>> meals |= {"toast": ["jam", "bread", "egg"], "lunch": ["bread", "egg"]}
    >>> summary = hm.summarize(meals, [{"tea", "milk", "jam"}, {"bread", "egg"}])
    >>> summary
    2 communities of 5 nodes and 4 hyperedges
    id  size  hyperedges  inside  chance  nearest  title  leading members
     0     3           2     83%     60%        1  tea    tea, milk, jam
     1     2           2     75%     40%        0  bread  bread, egg
    >>> summary.nodes[2]
    {'node': 'jam', 'name': 'jam', 'community': 0, 'degree': 2.0, 'inside': 0.5, 'runner_up': 1}
    """
    return Summary(placed(G, communities, nodes, weight), Naming(names, edge_names), communities)


def summary_of(H: Hypergraph, communities: PartitionLike, naming: Naming) -> "Summary":
    """`summarize`, for callers that hold both kinds of names as one."""
    return summarize(H, communities, names=naming.nodes, edge_names=naming.edges)


class Summary:
    """What `summarize` gives."""

    def __init__(self, partition: Placed, naming: Naming, given: object) -> None:
        self._known = provenance_of(given)
        self._found: Any = given if self._known else None  # a Communities, which has levels
        self._figures = Figures(partition)
        self._namer = Namer(partition.incidence, naming, self._known)
        self._level = Level(self._figures, self._namer)

    @cached_property
    def communities(self) -> Table:
        """A row for each community.

        ``id``, ``size``, ``volume`` (its degree) and ``edge_count`` (the hyperedges at home in it).
        ``inside`` is the share of its ties that stay in it, and ``chance`` what that would be at
        random. ``cohesion`` puts the first on a scale from 0, for chance, to 1. ``members`` and
        ``hyperedges`` name its five most characteristic, and ``nearest`` the three communities that
        it has most ties to. If `find_communities` had attributes, ``marks`` has the five words or
        values that most set it apart. ``title`` is the phrase that its members' names or attributes
        share beyond chance, or else its leading member. No two are alike.
        """
        figures, names, edge_names = self._figures, self._namer.nodes, self._namer.edges
        marks = {"marks": self._level.marks} if self._namer.attributes else {}
        return _table(
            id=range(figures.count),
            size=figures.sizes.tolist(),
            volume=figures.volumes.tolist(),
            edge_count=figures.edge_counts.tolist(),
            inside=figures.inside.tolist(),
            chance=figures.chances.tolist(),
            cohesion=figures.cohesions.tolist(),
            members=[[names[v] for v in own] for own in figures.leading_nodes(_LEADING)],
            hyperedges=[[edge_names[e] for e in own] for own in figures.leading_edges(_LEADING)],
            nearest=[[other for other, _ in own] for own in figures.nearest(_NEAREST)],
            **marks,
            title=self._level.titles,
        )

    @cached_property
    def nodes(self) -> Table:
        """A row for each node.

        ``node``, ``name``, ``community`` and ``degree``. ``inside`` is the share of its ties that
        stay in its community, and ``runner_up`` the other community with most of them, or None.
        """
        figures = self._figures
        return _table(
            node=figures.incidence.nodes,
            name=self._namer.nodes,
            community=figures.labels.tolist(),
            degree=figures.degrees.tolist(),
            inside=figures.ties.shares_inside().tolist(),
            runner_up=_or_none(figures.ties.runners_up()[0].tolist()),
        )

    @cached_property
    def edges(self) -> Table:
        """A row for each hyperedge.

        ``edge``, ``name`` and ``size``. ``home`` is the community that a two-sided partition gives
        it; or else that with most of its members, the first of equals. ``purity`` is their share.
        """
        figures = self._figures
        return _table(
            edge=figures.incidence.edge_ids,
            name=self._namer.edges,
            size=list(map(int, figures.incidence.member_counts().tolist())),
            home=_or_none(figures.homes.tolist()),
            purity=figures.purities.tolist(),
        )

    def to_html(
        self, path: Source, *, title: str = "Communities", notes: Iterable[str] = ()
    ) -> None:
        """Write one page, which works offline, to search and explore the communities.

        It opens with the `title`, the hypergraph's size, any `notes`, and the `community_evidence`,
        with that of any attributes that the communities were found by. A result of
        `find_communities` is shown with its levels, which are searched for if need be.
        """
        call = self._known.call if self._known and self._is_as_found else None
        save(path, self._page(Heading.of(title, notes, call)))

    def _page(self, heading: Heading) -> str:
        figures = self._figures
        evidence = whole_evidence(figures.incidence, canonical_labels(figures.labels), self._known)
        is_asked_for = self._known is not None and self._known.is_asked_for
        return partition_page(self._levels(), self._level, is_asked_for, evidence, heading)

    @cached_property
    def _is_as_found(self) -> bool:
        """Whether it is a result of `find_communities`, on the same data, and has had no edit."""
        incidence, labels = self._figures.incidence, canonical_labels(self._figures.labels)
        known = self._known
        return known is not None and known.describes(incidence, labels)

    def _levels(self) -> list[Level]:
        """Coarsest first."""
        incidence, labels = self._figures.incidence, canonical_labels(self._figures.labels)
        if not self._is_as_found or self._found != label_sets(incidence, labels):
            return [self._level]
        return [self._level if x is self._found else self._other(x) for x in self._found.levels]

    def _other(self, partition: PartitionLike) -> Level:
        incidence = self._figures.incidence
        labels = community_positions(incidence, partition)
        figures = Figures(Placed(incidence, labels, homes_of(incidence, labels)))
        return Level(figures, self._namer)

    def _shown(self) -> ShownTable:
        """The largest communities."""
        figures, (node, edge) = self._figures, self._namer.nouns
        largest = (-figures.sizes).argsort(kind="stable")[:_SHOWN_ROWS].tolist()
        lists = ["members", "marks"] if self._namer.attributes else ["members"]
        header = ["id", "size", plural(edge), "inside", "chance", "nearest", "title"]
        rows = [[*header, "leading members", *lists[1:]]]
        for row in map(self.communities.__getitem__, largest):
            counts = (f"{row[key]:,}" for key in ("size", "edge_count"))
            shares = (f"{row[key]:.0%}" for key in ("inside", "chance"))
            nearest = " ".join(map(str, row["nearest"]))
            texts = (cut_list(row[key], _SHOWN_WIDTHS[len(lists)]) for key in lists)
            rows.append([str(row["id"]), *counts, *shares, nearest, row["title"], *texts])
        sizes = counted(len(figures.labels), node), counted(len(figures.homes), edge)
        rest = figures.count - len(largest)
        ending = f"... and {rest:,} smaller, which are in .communities" * bool(rest)
        heading = f"{counted(figures.count, 'community')} of {' and '.join(sizes)}"
        return ShownTable(heading, rows, 1 + len(lists), ending)

    def __repr__(self) -> str:
        return self._shown().text()

    def _repr_html_(self) -> str:
        return self._shown().html()


def _table(**columns: Sequence[Any]) -> Table:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _or_none(communities: list[int]) -> list[int | None]:
    return [None if community < 0 else community for community in communities]
