import io
import pickle
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

import nx_hypermod as hm
from tests import oracles
from tests.samples import random_edges, random_partition

STORED_TIMELINE = Path(__file__).parents[1] / "stored" / "timeline-format-2.pickle"


def drawn(draw, *arguments, **options):
    """The axes, once they have been rendered."""
    ax = Figure().subplots()
    assert draw(*arguments, ax=ax, **options) is ax
    ax.figure.savefig(io.BytesIO(), format="png", dpi=30)
    return ax


def layers(ax):
    return {collection.get_gid(): collection for collection in ax.collections}


@pytest.mark.parametrize("seed", range(3))
def test_each_hull_holds_its_members_and_cut_ones_are_apart(seed):
    edges, weights = random_edges(seed, largest=4)
    H = hm.Hypergraph(edges, weights=weights)
    groups = random_partition(seed, H, most=3)
    found = layers(drawn(hm.draw_communities, H, groups))
    point = dict(zip(H, found["nodes"].get_offsets(), strict=True))
    colour = dict(zip(H, map(tuple, found["nodes"].get_facecolors()), strict=True))
    assert pdist(list(point.values())).min() > 1
    for u, v in combinations([v for g in groups if len(g) > 1 for v in g], 2):
        assert (colour[u] == colour[v]) == any({u, v} <= group for group in groups)
    sets = {frozenset(edge) for edge, _ in oracles.counted(edges, weights)}
    whole = {edge for edge in sets if any(edge <= group for group in groups)}
    for name, own in (("whole", whole), ("cut", sets - whole)):
        hulls = found[name].get_paths() if name in found else []
        assert len(hulls) == len(own)
        for edge in own:
            assert any(hull.contains_points([point[v] for v in edge]).all() for hull in hulls)


def test_a_large_hypergraph_gets_discs_and_pools_its_singletons():
    H, groups = hm.planted_hypergraph(2000, 3000, group_size=20, seed=0)
    communities = [*groups[:80], *({v} for group in groups[80:] for v in group)]
    ax = drawn(hm.draw_communities, H, communities)
    boxes = [path.get_extents() for path in layers(ax)["communities"].get_paths()]
    assert len(boxes) == 62
    assert [text.get_text() for text in ax.texts][-2:] == ["400 in\n20 smaller", "400\nsingletons"]
    for first, second in combinations(boxes, 2):
        distance = np.linalg.norm(first.min + first.max - second.min - second.max) / 2
        assert distance > (first.width + second.width) / 2
    assert (boxes[-1].width / boxes[0].width) ** 2 == pytest.approx(20, rel=0.01)


def test_a_disc_s_core_is_its_share_of_whole_hyperedges():
    ax = drawn(hm.draw_communities, [[1, 2], [2, 3], [3, 4]], [{1, 2}, {3, 4}], level="communities")
    outer, core = (
        layers(ax)[n].get_paths()[0].get_extents().width for n in ("communities", "whole")
    )
    assert (core / outer) ** 2 == pytest.approx(2 / 3)


def test_positions_and_labels():
    edges, pos = [["$a^", "b" * 99], ["c", "c"]], {"$a^": (0, 0), "b" * 99: [1, 0], "c": (2, 0)}
    ax = drawn(hm.draw_communities, edges, [set(pos)], pos=pos)
    assert layers(ax)["nodes"].get_offsets().tolist() == list(map(list, pos.values()))
    assert [len(text.get_text()) for text in ax.texts] == [4, 24, 1]
    assert not drawn(hm.draw_communities, edges, [set(pos)], with_labels=False).texts


def test_the_same_seed_gives_the_same_picture():
    G = nx.davis_southern_women_graph()
    groups = hm.hyper_louvain(G, seed=0)
    first, second = (layers(hm.draw_communities(G, groups))["nodes"].get_offsets() for _ in "12")
    assert (first == second).all()


@pytest.mark.parametrize("edges", [[], [[1]], [[1], [2]], [[1, 1]], [[1, 2]]])
@pytest.mark.parametrize("alone", [False, True])
def test_the_smallest_inputs(edges, alone):
    nodes = hm.Hypergraph(edges).nodes
    groups = [{v} for v in nodes] if alone else [set(nodes)]
    assert len(layers(drawn(hm.draw_communities, edges, groups))["nodes"].get_offsets()) == len(
        nodes
    )
    assert drawn(hm.draw_communities, edges, groups, level="communities").collections
    assert len(drawn(hm.draw_edge_profile, edges, groups).containers) == 3


@pytest.mark.parametrize("seed", range(3))
def test_the_profile_shows_the_literal_shares(seed):
    edges, weights = random_edges(seed, edges=40)
    H = hm.Hypergraph(edges, weights=weights)
    groups, pairs = random_partition(seed, H, most=3), oracles.counted(edges, weights)
    ax = drawn(hm.draw_edge_profile, H, groups)
    for place, tick in enumerate(ax.get_xticklabels()):
        size, totals = int(tick.get_text()), {"whole": 0, "majority": 0, "split": 0}
        for edge, weight in pairs:
            most = max(sum(v in group for v in edge) for group in groups)
            kind = "whole" if most == size else "majority" if most > size / 2 else "split"
            totals[kind] += weight * (len(edge) == size)
        shown = {bars.get_label(): bars.datavalues[place] for bars in ax.containers}
        assert shown == pytest.approx({k: x / sum(totals.values()) for k, x in totals.items()})


def test_many_sizes_share_bars():
    ax = drawn(hm.draw_edge_profile, [range(size) for size in range(2, 500)], [set(range(499))])
    assert len(ax.texts) <= 16
    assert sum(int(text.get_text()) for text in ax.texts) == 498


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"level": "edges"}, ValueError, "level must be"),
        ({"level": "nodes"}, ValueError, "at most 3,000 nodes"),
        ({"level": "communities", "pos": {}}, ValueError, "does not draw"),
        ({"ax": Figure()}, TypeError, "one matplotlib Axes"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        hm.draw_communities([range(4000)], [set(range(4000))], **options)


def test_a_missing_position_or_library_is_named(monkeypatch):
    with pytest.raises(ValueError, match="for node 2"):
        hm.draw_communities([[1, 2]], [{1, 2}], pos={1: (0, 0)})
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"nx-hypermod\[plot\]"):
        hm.draw_edge_profile([[1, 2]], [{1, 2}])


def test_names_do_not_collide():
    H, groups = hm.planted_hypergraph(40, 60, group_size=20, seed=0)
    ax = drawn(hm.draw_communities, H, groups, names={v: f"a long name, number {v}" for v in H})
    ax.figure.savefig(io.BytesIO(), format="png")
    boxes = [text.get_window_extent() for text in ax.texts if text.get_visible()]
    assert len(boxes) >= 5
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_one_community_can_be_drawn():
    edges, parts = [["a", "b"], ["b", "c"], ["c", "d"], ["d", "e"]], [{"a", "b"}, {"c", "d", "e"}]
    names = {
        text.get_text() for text in drawn(hm.draw_communities, edges, parts, community=0).texts
    }
    assert {"a", "b"} <= names <= {"a", "b", "c"}
    with pytest.raises(ValueError, match="community"):
        hm.draw_communities(edges, parts, community=2)


def test_the_matrix_is_sorted_into_blocks():
    edges = {"p": ["a", "c"], "q": ["b", "d"], "r": ["a", "c"]}
    ax = drawn(hm.draw_incidence, edges, [{"a", "c"}, {"b", "d"}])
    assert [label.get_text() for label in ax.get_yticklabels()] == list("acbd")
    assert [label.get_text() for label in ax.get_xticklabels()] == list("prq")
    assert (ax.images[0].get_array() > 0).tolist() == [[1, 1, 0]] * 2 + [[0, 0, 1]] * 2


def test_every_picture_has_the_titles():
    edges = [[f"{name} {i}x" for i in range(8)] for name in ("Herb Marker", "$1 Jumbo Bag$")]
    parts, titles = list(map(set, edges)), ["Herb Marker", "Jumbo Bag"]

    def texts(own):
        return [" ".join(text.get_text().split()) for text in own]

    assert texts(drawn(hm.draw_communities, edges, parts, level="communities").texts) == titles
    (key,) = drawn(hm.draw_communities, edges, parts).artists
    assert texts(key.get_texts()) == titles
    assert drawn(hm.draw_communities, edges, parts, community=1).get_title() == titles[1]
    assert texts(drawn(hm.draw_incidence, edges, parts).texts) == titles


def test_a_timeline_is_drawn_with_its_sizes_titles_and_events():
    timeline = pickle.loads(STORED_TIMELINE.read_bytes())
    ax = drawn(timeline.draw, names={"rake": "$Rake^"})
    lanes = [label.get_text() for label in ax.get_yticklabels()]
    titles = timeline.titles | {0: r"\$Rake^"}
    assert dict(
        zip(lanes, (bars.datavalues.round(6).tolist() for bars in ax.containers), strict=True)
    ) == {
        title: [len(own[i]) for own in timeline.communities.values() if i in own]
        for i, title in titles.items()
    }
    assert [text.get_text() for text in ax.texts] == [row["event"] for row in timeline.events]
    assert abs(lanes.index(titles[1]) - lanes.index(titles[2])) == 1  # they merge
    with pytest.raises(TypeError, match=r"timeline\.draw"):
        hm.draw_communities([[1, 2]], timeline)


def test_a_script_that_the_font_lacks_is_drawn_in_another():
    """A missing glyph would warn. This one is in matplotlib's STIX, and not in its usual font."""
    edges = [["\u306e x", "b"], ["c", "d"]]
    parts = list(map(set, edges))
    for options in ({}, {"level": "communities"}, {"community": 0}):
        drawn(hm.draw_communities, edges, parts, **options)
    ax = drawn(hm.draw_incidence, edges, parts)
    assert len(ax.get_yticklabels()[0].get_family()) == 2
    timeline = pickle.loads(STORED_TIMELINE.read_bytes())
    drawn(timeline.draw, names={"rake": "\u306e"})
