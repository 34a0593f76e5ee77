"""`summarize`."""

import html
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

from ..algorithms.attributed.sources import attributes_known, whole_evidence
from ..convert.communities import PartitionLike, canonical_labels
from ..convert.files.storage.saving import save
from ..convert.files.storage.source import Source
from ..convert.names import Names, edge_names, node_names
from ..convert.provenance import Provenance, provenance_of
from ..convert.sides import placed
from ..wording import counted, text_table
from .figures import Figures
from .marks import marks_of
from .page import page_of

Table = list[dict[str, Any]]

_LEADING, _NEAREST, _SHOWN_ROWS = 5, 3, 20
# A shown row has so many figures, and then one or two lists, each of this width.
_FIGURES, _SHOWN_WIDTHS = 6, {1: 56, 2: 40}


def summarize(
    G: Any,
    communities: PartitionLike,
    *,
    names: Names = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> "Summary":
    """Say what each community is, which hyperedges are its own, and which nodes lie between.

    A node's *ties* are its links in the "degree" projection: each hyperedge spreads a member's
    degree over its other members. A community's id is its position in `communities`.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`. The communities may cover both sides, as `bipartite_louvain`'s do.
    names : mapping or the name of an attribute, optional
        What to call nodes and hyperedges. By default their "name" or "label", if they have one.

    Returns
    -------
    a summary, which prints as a table and shows as one in Jupyter
        Its ``.communities``, ``.nodes`` and ``.edges`` are lists of dicts, which pandas and Polars
        take as they are. ``.to_html(path, title=..., notes=[...])`` writes a page to explore.

    Examples
    --------
    >>> meals = {"tea time": ["tea", "milk", "jam"], "cuppa": ["tea", "milk"]}
    >>> meals |= {"toast": ["jam", "bread", "egg"], "lunch": ["bread", "egg"]}
    >>> summary = hm.summarize(meals, [{"tea", "milk", "jam"}, {"bread", "egg"}])
    >>> summary
    2 communities of 5 nodes and 4 hyperedges
    id  size  hyperedges  inside  chance  nearest  leading members
     0     3           2     83%     60%        1  tea, milk, jam
     1     2           2     75%     40%        0  bread, egg
    >>> summary.nodes[2]
    {'node': 'jam', 'name': 'jam', 'community': 0, 'degree': 2.0, 'inside': 0.5, 'runner_up': 1}
    """
    figures = Figures(placed(G, communities, nodes, weight))
    return Summary(figures, names, provenance_of(communities))


class Summary:
    """What `summarize` gives."""

    def __init__(self, figures: Figures, names: Names, known: Provenance | None) -> None:
        self._figures, self._known = figures, known
        self._attributes = attributes_known(figures.incidence, known)
        self._names, self._edge_names = (
            f(figures.incidence, names) for f in (node_names, edge_names)
        )

    @cached_property
    def communities(self) -> Table:
        """A row for each community.

        ``id``, ``size``, ``volume`` (its degree) and ``edge_count`` (the hyperedges at home in it).
        ``inside`` is the share of its ties that stay in it, and ``chance`` what that would be at
        random. ``cohesion`` puts the first on a scale from 0, for chance, to 1. ``members`` and
        ``hyperedges`` name its five most characteristic, and ``nearest`` the three communities that
        it has most ties to. If `find_communities` had attributes, ``marks`` has the five words or
        values that most set it apart.
        """
        figures, marks = self._figures, {}
        if self._attributes:
            marks["marks"] = marks_of(self._attributes, figures.labels, figures.count, _LEADING)
        return _table(
            id=range(figures.count),
            size=figures.sizes.tolist(),
            volume=figures.volumes.tolist(),
            edge_count=figures.edge_counts.tolist(),
            inside=figures.inside.tolist(),
            chance=figures.chances.tolist(),
            cohesion=figures.cohesions.tolist(),
            members=[[self._names[v] for v in own] for own in figures.leading_nodes(_LEADING)],
            hyperedges=[
                [self._edge_names[e] for e in own] for own in figures.leading_edges(_LEADING)
            ],
            nearest=[[other for other, _ in own] for own in figures.nearest(_NEAREST)],
            **marks,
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
            name=self._names,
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
            name=self._edge_names,
            size=list(map(int, figures.incidence.member_counts().tolist())),
            home=_or_none(figures.homes.tolist()),
            purity=figures.purities.tolist(),
        )

    def to_html(
        self, path: Source, *, title: str = "Communities", notes: Iterable[str] = ()
    ) -> None:
        """Write one page, which works offline, to search and explore the communities.

        It opens with the `title`, the hypergraph's size, any `notes`, and the `community_evidence`,
        with that of any attributes that the communities were found by.
        """
        figures = self._figures
        evidence = whole_evidence(figures.incidence, canonical_labels(figures.labels), self._known)
        lines = [notes] if isinstance(notes, str) else list(notes)
        save(path, page_of(figures, self._names, self._edge_names, evidence, title, lines))

    def _shown(self) -> tuple[str, list[list[str]], str]:
        """A heading, the cells of the largest communities under their own, and what is left out."""
        figures = self._figures
        largest = (-figures.sizes).argsort(kind="stable")[:_SHOWN_ROWS].tolist()
        rows = [["id", "size", "hyperedges", "inside", "chance", "nearest", "leading members"]]
        lists = ["members", "marks"] if self._attributes else ["members"]
        rows[0] += lists[1:]
        for row in map(self.communities.__getitem__, largest):
            counts = (f"{row[key]:,}" for key in ("size", "edge_count"))
            shares = (f"{row[key]:.0%}" for key in ("inside", "chance"))
            nearest = " ".join(map(str, row["nearest"]))
            texts = (_cut(row[key], _SHOWN_WIDTHS[len(lists)]) for key in lists)
            rows.append([str(row["id"]), *counts, *shares, nearest, *texts])
        sizes = counted(len(figures.labels), "node"), counted(len(figures.homes), "hyperedge")
        rest = figures.count - len(largest)
        ending = f"... and {rest:,} smaller, which are in .communities" * bool(rest)
        return f"{counted(figures.count, 'community')} of {' and '.join(sizes)}", rows, ending

    def __repr__(self) -> str:
        heading, rows, ending = self._shown()
        text = "\n".join(
            filter(None, [heading, *text_table(rows, len(rows[0]) - _FIGURES), ending])
        )
        return "".join(c if c.isprintable() or c == "\n" else " " for c in text)

    def _repr_html_(self) -> str:
        heading, (header, *rows), ending = self._shown()

        def line(tag: str, cells: list[str]) -> str:
            styles = [""] * _FIGURES + [' style="text-align: left"'] * (len(cells) - _FIGURES)
            pairs = zip(styles, map(html.escape, cells), strict=True)
            return f"<tr>{''.join(f'<{tag}{style}>{x}</{tag}>' for style, x in pairs)}</tr>"

        body = "".join(line("td", row) for row in rows)
        # Jupyter would typeset a name between dollar signs.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><table><caption>{heading}</caption><thead>'
            f"{line('th', header)}</thead><tbody>{body}</tbody></table>{ending}</div>"
        )


def _cut(names: Sequence[Any], width: int) -> str:
    text = " ".join(", ".join(map(str, names)).split())
    return text if len(text) <= width else text[: width - 3] + "..."


def _table(**columns: Sequence[Any]) -> Table:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _or_none(communities: list[int]) -> list[int | None]:
    return [None if community < 0 else community for community in communities]
