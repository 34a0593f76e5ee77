"""The titles of communities, and the names and nouns that go with them."""

import io
import math
import pickle
import random
import unicodedata
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

import nx_hypermod as hm
from nx_hypermod.convert.attributes.words import spans_of_words, words_of
from nx_hypermod.titles.phrases import _nats
from nx_hypermod.wording import in_own_words, nouns_of, plural
from tests.samples import SHOP, shop_sales

STORED = Path(__file__).with_name("stored")
KINDS = ["basil", "mint", "sage", "thyme", "chive", "dill", "fennel", "parsley"]


def titles(G, communities, **options):
    return [row["title"] for row in hm.summarize(G, communities, **options).communities]


def titles_of_groups(*groups):
    """Each group is a community and a hyperedge, of nodes with these names."""
    edges = [[(i, j) for j in range(len(group))] for i, group in enumerate(groups)]
    names = {(i, j): name for i, group in enumerate(groups) for j, name in enumerate(group)}
    return titles(edges, list(map(set, edges)), names=names)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("HERB MARKER {}", "{} JUMBO BAG", ["Herb Marker", "Jumbo Bag"]),
        ("Herb marker {}", "DNA repair in {}", ["Herb marker", "DNA repair"]),
        (
            "the Lord of the Rings {}",
            "{} of 3 T-light holders",
            ["Lord of the Rings", "T-light holders"],
        ),
        ("POPPY'S PLAYHOUSE {}", "{} (cake stand), 12", ["Poppy's Playhouse", "cake stand"]),
        ("No salt {} 500 ml", "Vitamin C {} 500 ml", ["No salt", "Vitamin C"]),
        ("Корм для {}", "{} का तेल", ["Корм", "तेल"]),
        ("зелёный чай {}", "{} чёрный кофе", ["зелёный чай", "чёрный кофе"]),
        ("شاي أخضر {}", "हरी चाय {}", ["شاي أخضر", "हरी चाय"]),
        ("不锈钢保温杯{}", "{}ワイヤレスイヤホン", ["不锈钢保温杯", "ワイヤレスイヤホン"]),
        ("น้ำผลไม้ {}", "무선 이어폰 {}", ["น้ำผลไม้", "무선 이어폰"]),
    ],
)
def test_a_title_is_the_shared_phrase_in_its_natural_order(first, second, expected):
    kinds = [kind.upper() if first.isupper() else kind for kind in KINDS]
    second = second.upper() if first.isupper() else second
    expected = [
        title.title() if first.isupper() and "'" not in title else title for title in expected
    ]
    assert titles_of_groups(map_of(first, kinds), map_of(second, kinds)) == expected


def map_of(pattern, kinds):
    return [pattern.format(kind) for kind in kinds]


def test_a_word_that_all_have_or_that_chance_gives_is_no_title():
    rng = random.Random(0)
    words = [a + b for a in KINDS for b in KINDS]
    groups = [[" ".join(["acme", *rng.sample(words, 4)]) for _ in range(12)] for _ in range(20)]
    found = titles_of_groups(*groups)
    assert (
        sum(title.startswith(group[0][:20]) for title, group in zip(found, groups, strict=True))
        >= 19
    )


def test_people_are_titled_by_their_leader_though_a_country_shares_surnames():
    firsts = [(a + b).title() for a in KINDS for b in KINDS]
    countries = ["Kim", "Lee", "Park", "Choi"], ["Smith", "Jones", "Brown", "Davis"]
    groups = [[f"{name} {own[i % 4]}" for i, name in enumerate(firsts)] for own in countries]
    assert titles_of_groups(*groups) == [group[0] for group in groups]
    G = nx.davis_southern_women_graph()
    rows = hm.find_communities(G, seed=0).summary().communities
    assert [row["title"] for row in rows] == [row["members"][0] for row in rows]


def test_where_members_have_only_ids_the_hyperedges_names_serve():
    edges = {f"{topic} of {kind}": ids for kind in KINDS for topic, ids in TOPICS.items()}
    parts = list(map(set, TOPICS.values()))
    assert titles(edges, parts) == list(TOPICS)
    assert titles(edges, parts, names={v: f"user {v}" for v in range(6)}) == list(TOPICS)
    assert titles(TOPICS, parts) == list(TOPICS)
    assert titles(list(TOPICS.values()), parts) == ["0", "3"]
    assert titles(edges, parts, names=dict(enumerate(KINDS))) == [KINDS[0], KINDS[3]]


TOPICS = {"Gene expression": [0, 1, 2], "Soil chemistry": [3, 4, 5]}


@pytest.mark.parametrize(
    ("values", "kind", "expected"),
    [
        (
            ["Deep neural networks {}", "{} graph colouring"],
            "text",
            ["Deep neural networks", "graph colouring"],
        ),
        (["New York", "Paris"], "category", ["New York", "Paris"]),
        (["R&D", "HR"], "category", ["R&D", "HR"]),
        (["yes", "no"], "category", ["member: yes", "member: no"]),
        (["hip hop;x{}", "free jazz;x{}"], "tags", ["hip hop", "free jazz"]),
    ],
)
def test_attributes_give_titles(values, kind, expected):
    H, groups = hm.planted_hypergraph(40, 400, group_size=20, p_in=0.95, seed=0)
    own = {v: {"member": values[v in groups[1]].format(v)} for v in H}
    found = hm.find_communities(H, attributes=own, attribute_kinds=kind, seed=0)
    for copy in (found, pickle.loads(pickle.dumps(found))):
        assert [row["title"] for row in copy.summary().communities] == expected


def test_an_attribute_of_a_few_values_is_taken_whole():
    G = nx.karate_club_graph()
    clubs = nx.utils.groups(nx.get_node_attributes(G, "club"))
    assert titles(G, list(clubs.values())) == ["Mr. Hi", "Officer"]


def test_the_nodes_own_attributes_serve_on_every_level():
    table = pd.DataFrame(shop_sales(), columns=["code", "text", "invoice"])
    found = hm.find_communities(hm.from_table(table, "code", "invoice", node_attrs="text"), seed=0)
    coarse, fine = ({row["title"] for row in x.summary().communities} for x in found.levels)
    assert (coarse, fine) == (set(SHOP), {name for names in SHOP.values() for name in names})


@pytest.mark.parametrize("seed", range(10))
def test_no_two_titles_are_alike_and_all_are_short(seed):
    rng = random.Random(seed)
    words = ["Bag", "bag", "bags", "Jumbo", "", "  ", "!", "x" * 60, "\x1b", "İß", "東京都"]
    groups = [
        [" ".join(rng.choices(own, k=rng.randint(1, 5))) for _ in range(rng.randint(1, 12))]
        for own in (rng.sample(words, 2) for _ in range(40))
    ]
    found = titles_of_groups(*groups)
    assert len({" ".join(sorted(title.lower().split())) for title in found}) == 40
    assert all(0 < len(title) <= 45 and title.isprintable() for title in found)


def test_the_stronger_claim_keeps_a_phrase_and_the_other_adds_to_it():
    strong = map_of("large jumbo bag {} one", KINDS) + map_of("jumbo bag {} two small", KINDS)
    weak = map_of("jumbo bag {} print", KINDS[:4]) + map_of(
        "jumbo bag with {} and a vintage look", KINDS[:4]
    )
    others = [map_of(f"{kind}s {{}} in a box of wood", KINDS) for kind in KINDS]
    first, second = titles_of_groups(weak, strong, *others)[:2]
    assert (first.startswith("jumbo bag, "), second) == (True, "jumbo bag")


@pytest.mark.parametrize("seed", range(5))
def test_the_score_is_the_likelihood_ratio_of_the_table(seed):
    table = np.random.default_rng(seed).integers(1, 30, (2, 2))
    ratio = chi2_contingency(table, correction=False, lambda_="log-likelihood")[0] / 2
    cells = (np.array([x], float) for x in (table[0, 0], table[0].sum(), table[:, 0].sum()))
    expected = ratio if np.linalg.det(table) > 0 else 0
    assert math.isclose(_nats(*cells, table.sum())[0], expected, abs_tol=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_the_spans_are_those_of_the_words(seed):
    text = "".join(random.Random(seed).choices("Ab 1-é東京ワイ。น้ำ,हि", k=40))
    text = unicodedata.normalize("NFKC", text)
    assert [text[start:end].lower() for start, end in spans_of_words(text)] == words_of(text)


RATINGS = {1: [1, 2], 2: [1, 2], 3: [3, 4], 7: [3, 4]}
FILMS, USERS = {1: "Up", 2: "Big", 3: "Jaws", 7: "Alien"}, dict(enumerate("ABCDEFGH"))


def names_in(G, **options):
    summary = hm.summarize(G, [set(hm.Hypergraph(G))], **options)
    return [row["name"] for row in summary.nodes], [row["name"] for row in summary.edges]


def test_where_both_sides_are_numbered_names_are_for_the_nodes():
    assert names_in(RATINGS, names=USERS) == (list("BCDE"), [1, 2, 3, 7])
    assert names_in(RATINGS, edge_names=FILMS) == ([1, 2, 3, 4], list(FILMS.values()))
    assert names_in(RATINGS, names=USERS, edge_names=FILMS) == (list("BCDE"), list(FILMS.values()))
    with pytest.warns(hm.MisreadingWarning, match="pass it as edge_names="):
        assert names_in(RATINGS, names=FILMS)[1] == [1, 2, 3, 7]


def test_names_with_the_ids_of_hyperedges_alone_still_name_them():
    assert names_in(RATINGS, names={7: "Alien"}) == ([1, 2, 3, 4], [1, 2, 3, "Alien"])
    assert names_in({"e": [1], "f": [1]}, names={1: "A", "e": "E"}) == (["A"], ["E", "f"])


@pytest.mark.parametrize("argument", ["names", "edge_names"])
def test_names_that_match_nothing_are_questioned(argument):
    with pytest.warns(hm.MisreadingWarning, match=f"no key of {argument}= .* first key is '1'"):
        names_in(RATINGS, **{argument: {"1": "Up"}})


def test_a_timeline_takes_its_titles_from_the_hyperedges_or_the_nodes_of_its_graphs():
    def found(*arguments, **options):
        return list(hm.temporal_communities(*arguments, seed=0, **options).titles.values())

    edges = {
        f"{topic} of {KINDS[i % 8]}, {i}": [10 * place + v for v in trio]
        for i, trio in enumerate(combinations(range(6), 3))
        for place, topic in enumerate(TOPICS)
    }
    assert found([edges, edges]) == list(TOPICS)
    assert found(list(edges.values()), [1] * 40, edge_names=dict(enumerate(edges))) == list(TOPICS)
    G = hm.to_networkx(hm.Hypergraph(edges))
    nx.set_node_attributes(
        G, {v: KINDS[v % 10] + "s" * (v // 10 * 2) for v in range(16) if v in G}, "name"
    )
    assert found([G, G]) == ["basil", "basilss"]


def test_a_category_that_two_share_stays_in_both_titles():
    H, groups = hm.planted_hypergraph(80, 800, group_size=20, p_in=0.95, seed=0)
    own = {v: {"smoker": "no" if v in groups[0] | groups[1] else "yes"} for v in H}
    rows = hm.find_communities(H, attributes=own, seed=0).summary().communities
    assert [row["title"].split(",")[0] for row in rows] == ["smoker: no"] * 2 + ["smoker: yes"] * 2


def test_bad_edge_names_are_refused():
    with pytest.raises(ValueError, match="no hyperedge has the attribute 'title'"):
        names_in(RATINGS, edge_names="title")
    with pytest.raises(TypeError, match="edge_names must be a mapping"):
        names_in(RATINGS, edge_names=["Up"])


@pytest.mark.parametrize(
    ("nodes", "edges", "expected"),
    [
        (["StockCode"], ["InvoiceNo"], ["stock codes", "invoices"]),
        (["userId"], ["movie_id"], ["users", "movies"]),
        (["Authors"], [], ["authors", "rows"]),
        (["person"], ["committee", "session"], ["people", "committee sessions"]),
        (["species"], ["Classes"], ["species", "classes"]),
        (["item1", "item2"], ["Countries"], ["items", "countries"]),
        (["товар"], ["注文"], ["товар", "注文"]),
        (["SKU"], ["Analysis"], ["SKUs", "analyses"]),
        (["Author full names"], ["Source(s) ID"], ["authors", "hyperedges"]),
        (["Author(s) ID"], [], ["authors", "rows"]),
        (["last_name"], ["created_at"], ["nodes", "hyperedges"]),
        (["id"], ["Unnamed: 0"], ["nodes", "hyperedges"]),
        (["source"], ["target"], ["nodes", "hyperedges"]),
        (["1"], ["<b>x</b>"], ["nodes", "hyperedges"]),
        ([], [], ["nodes", "hyperedges"]),
    ],
)
def test_headings_give_nouns(nodes, edges, expected):
    assert list(map(plural, nouns_of(nodes, edges))) == expected


def test_a_message_takes_the_users_words_but_keeps_what_it_quotes():
    message = "my nodes.csv: a node's name 'lymph node' is in 2 hyperedges; pass --node or node=x"
    assert in_own_words(message, nouns_of(["person"], ["party"])) == (
        "my nodes.csv: a person's name 'lymph node' is in 2 parties; pass --node or node=x"
    )


def test_headings_follow_the_hypergraph():
    H = pickle.loads((STORED / "hypergraph-format-3.pickle").read_bytes())

    def heading(own):
        return repr(hm.summarize(own, [set(own)])).splitlines()[0]

    for copy in (H, pickle.loads(pickle.dumps(H)), H.subgraph(H.nodes)):
        assert heading(copy) == "1 community of 12 products and 24 invoices"
    table = io.StringIO("Item,Basket\ntea,1\nmilk,1\n")
    turned = hm.read(table, node="item", edge="basket", transpose=True)
    assert heading(turned) == "1 community of 1 basket and 2 items"


def test_stored_titles_and_calls_open(tmp_path):
    found = pickle.loads((STORED / "communities-format-5.pickle").read_bytes())
    stored = [row["title"] for row in found.summary().communities]
    assert stored == ["large shopping bags", "notes on garden herbs"]
    found.write(tmp_path / "a.html")
    assert "attribute_kinds='text', seed=0)" in (tmp_path / "a.html").read_text("utf-8")
    old, new = (pickle.loads((STORED / f"timeline-format-{x}.pickle").read_bytes()) for x in "12")
    assert new == old
    assert list(new.titles.values()) == ["rake", "butter", "strainer", "stove", "apron"]
    assert all(old.titles[i] in own for i, own in old.communities["2024-Q3"].items() if i)
    old.write(tmp_path / "b.html")


def test_a_large_result_shows_itself_briefly():
    table = pd.DataFrame(shop_sales(), columns=["product", "name", "invoice"])
    H = hm.from_table(table, "product", "invoice", node_attrs="name")
    found = hm.find_communities(H, seed=0)
    first = found.summary().communities[0]["title"]
    assert repr(found).startswith(f"<9 communities of 108 products: {first} (12); ")
    assert str(found).endswith("; and 4 more>")
    assert found._repr_html_().count("<tr>") == 10
    found.pop()
    assert (repr(found), found._repr_html_()) == ("<8 communities>", None)
    assert repr(hm.Communities([{1, 2}])) == "[{1, 2}]"


@pytest.mark.parametrize("seed", range(30))
def test_a_word_that_only_half_have_does_not_join_the_phrase(seed):
    groups = [
        [f"{('plain', 'fancy')[i % 2]} {kind} item{i} of{i}" for i in range(100)]
        for kind in ("kettle", "spade")
    ]
    for group in groups:
        random.Random(seed).shuffle(group)
    assert titles(groups, list(map(set, groups))) == ["kettle", "spade"]
