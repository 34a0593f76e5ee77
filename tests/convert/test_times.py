"""Times as users have them."""

import datetime as dt
from zoneinfo import ZoneInfo

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import nx_hypermod as hm
from tests.samples import merging_and_splitting, timed_edges

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")

DAYS = [dt.datetime(2024, 3, 13, 23, 30), dt.datetime(2023, 12, 31, 8, 5), dt.datetime(2024, 1, 2)]
TOKYO = ZoneInfo("Asia/Tokyo")


def placed(times, **options):
    """Each time in order, with the positions of the hyperedges that fall in it."""
    edges = [[i, "hub"] for i in range(len(times))]
    timeline = hm.temporal_communities(edges, times, coupling=1, **options)
    return [(time, sorted(set(labels) - {"hub"})) for time, labels in timeline.labels.items()]


SPELLINGS = [
    "%Y-%m-%d",
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%MZ",
    "%Y-%m-%dT%H:%M:%S.%f-08:00",
    "%Y/%m/%d",
    "%Y%m%d",
    "%Y-%m",
    "%d/%m/%Y",
    "%m/%d/%Y %I:%M %p",
    "%d.%m.%y",
    "%m/%Y",
    "%b %d, %Y",
    "%d %B %Y",
    "%d-%b-%y",
    "%B %Y",
    "%a, %d %b %Y %H:%M:%S GMT",
]
FORMS = {
    "datetime": DAYS,
    "date": [day.date() for day in DAYS],
    "zoned": [day.replace(tzinfo=TOKYO) for day in DAYS],
    "numpy": np.array(DAYS, "M8[ns]"),
    "numpy days": np.array(DAYS, "M8[D]"),
    "pandas": pd.Series(DAYS),
    "pandas, zoned": pd.DatetimeIndex(DAYS).tz_localize("Asia/Tokyo"),
    "pandas periods": pd.Series(DAYS).dt.to_period("D"),
    "polars": pl.Series(DAYS),
    "polars dates": pl.Series(DAYS).dt.date(),
    "polars, zoned": pl.Series(DAYS).dt.replace_time_zone("Asia/Tokyo"),
    "mapping": {2: DAYS[2], 0: DAYS[0], 1: DAYS[1]},
    **{form: [day.strftime(form) for day in DAYS] for form in SPELLINGS},
}


@pytest.mark.parametrize("form", FORMS)
def test_dates_in_any_form_fall_in_their_months(form):
    months = [("2023-12", [1]), ("2024-01", [2]), ("2024-02", []), ("2024-03", [0])]
    assert placed(FORMS[form], period="month") == months
    assert [nodes for _, nodes in placed(FORMS[form])] == [[1], [2], [0]]


@pytest.mark.parametrize(
    ("period", "code", "form"),
    [
        ("hour", "h", "%Y-%m-%d %H:00"),
        ("day", "D", "%Y-%m-%d"),
        ("week", "W", "%G-W%V"),
        ("quarter", "Q", "%Y-Q%q"),
        ("year", "Y", "%Y"),
    ],
)
def test_periods_are_those_of_pandas(period, code, form):
    found, own = dict(placed(DAYS, period=period)), [pd.Period(day, code) for day in DAYS]
    expected = {
        each.strftime(form): [i for i in range(3) if own[i] == each]
        for each in pd.period_range(min(own), max(own))
    }
    assert [(str(time), nodes) for time, nodes in found.items()] == list(expected.items())


@pytest.mark.parametrize(
    ("times", "period", "expected"),
    [
        ([10, 9, 10.0], None, [(9, [1]), (10, [0, 2])]),
        (["10", "9"], None, [("9", [1]), ("10", [0])]),
        (["week 10", "Week 9"], None, [("Week 9", [1]), ("week 10", [0])]),
        (["2024-Q1", "Q4 2023"], None, [("Q4 2023", [1]), ("2024-Q1", [0])]),
        ([1999, 2020, 2000], 10, [(1990, [0]), (2000, [2]), (2010, []), (2020, [1])]),
        ([0.3, 0.29, -0.0], 0.1, [(0, [2]), (0.1, []), (0.2, [1]), (0.3, [0])]),
        (["1-Jan-70", "31/12/69"], "year", [(1969, [1]), (1970, [0])]),
        ([2021, 2019], "year", [(2019, [1]), (2020, []), (2021, [0])]),
        (
            pd.Categorical(["late", "soon"], ["soon", "late"], True),
            None,
            [("soon", [1]), ("late", [0])],
        ),
    ],
)
def test_numbers_and_names_are_put_in_order(times, period, expected):
    assert placed(times, period=period) == expected


def test_one_moment_in_two_zones_is_one_time():
    assert [nodes for _, nodes in placed(["2024-01-01T09:00+09:00", "2024-01-01T00:00Z"])] == [
        [0, 1]
    ]


def test_the_column_or_the_argument_says_whether_the_day_is_first():
    with pytest.raises(ValueError, match=r"'01/02/2024' could .* dayfirst=True"):
        placed(["01/02/2024"])
    assert placed(["01/02/2024"], period="month", dayfirst=True) == [("2024-02", [0])]
    assert placed(["01/02/2024"], period="month", dayfirst=False) == [("2024-01", [0])]
    assert placed(["01/02/2024", "13/02/2024"], period="month") == [("2024-02", [0, 1])]
    assert placed(["01/02/2024", "01/13/2024"], period="month") == [("2024-01", [0, 1])]


@pytest.mark.parametrize(
    "gap", [None, np.nan, pd.NaT, pd.NA, np.datetime64("NaT"), "", " "], ids=repr
)
def test_a_missing_time_names_its_hyperedge(gap):
    with pytest.raises(ValueError, match="hyperedge 'b' has no time"):
        hm.temporal_communities({"a": [1, 2], "b": [2, 3]}, ["2024-01-01", gap])


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (["13/01/2024", "01/13/2024"], {}, "has its day first, but '01/13/2024' its month"),
        (["13/01/2024"], {"dayfirst": False}, "pass dayfirst=True"),
        (["2024-01-01", "2024-02-30"], {}, "hyperedge 1 has the time '2024-02-30'"),
        (["2024-01-01", "soon"], {}, "hyperedge 1 has the time 'soon'"),
        (["March 3", "April 1"], {}, "cannot be read as a date"),
        ([1, np.inf], {}, "hyperedge 1 .* neither a date nor a finite number"),
        ([DAYS[0], 7], {}, "hyperedge 1 has the time 7, which has no date"),
        ([DAYS[0], DAYS[1].replace(tzinfo=TOKYO)], {}, "which has no zone"),
        (DAYS, {"period": 7}, "pass period='month'"),
        ([1_700_000_000], {"period": "day"}, "period=86400"),
        (["2024-01-01", "9999-12-31"], {"period": "day"}, "to 9999-12-31, which is over"),
    ],
)
def test_times_that_cannot_be_read_say_why(times, options, message):
    with pytest.raises(ValueError, match=message):
        placed(times, **options)


def test_too_many_distinct_times_get_advice_that_works():
    times = [DAYS[1] + dt.timedelta(hours=7 * i) for i in range(60)]
    with pytest.warns(hm.MisreadingWarning, match="60 different times.*period='month'"):
        placed(times)
    assert len(placed(times, period="month")) == 2


@pytest.fixture(scope="module")
def story():
    edges, times = timed_edges(merging_and_splitting(width=10), per_node=3)
    edges = [[f"v{node}" for node in edge] for edge in edges]
    parts = [[e for e, at in zip(edges, times, strict=True) if at == t] for t in range(9)]
    return edges, times, parts, hm.temporal_communities(edges, times, seed=0)


def assert_alike(timeline, other):
    assert [row["event"] for row in timeline.events] == ["merge", "split"]
    for own, expected in zip(timeline.labels.values(), other.labels.values(), strict=True):
        both = hm.compare_communities(own, expected)
        assert (both.ari, both.shared) == (1, len(expected))


@pytest.mark.parametrize("make", [list, hm.Hypergraph, hm.to_networkx, hm.to_igraph])
def test_a_graph_for_each_time_is_the_same_data(story, make):
    *_, parts, expected = story
    assert_alike(hm.temporal_communities(list(map(make, parts)), seed=0), expected)
    by_year = {2008 - i: make(part) for i, part in enumerate(parts[::-1])}
    timeline = hm.temporal_communities(by_year, seed=0)
    assert timeline.times == list(range(2000, 2009))
    assert_alike(timeline, expected)


def test_an_attribute_of_the_hyperedges_is_the_same_data(story):
    edges, times, _, expected = story
    nx.set_node_attributes(G := hm.to_networkx(edges), dict(enumerate(times)), "year")
    rows = [(node, i, times[i]) for i, edge in enumerate(edges) for node in edge]
    frame = pd.DataFrame(rows, columns=["node", "edge", "year"])
    for data in (G, hm.from_table(frame, node="node", edge="edge", edge_attrs="year")):
        assert_alike(hm.temporal_communities(data, "year", seed=0), expected)
    del G.nodes[5]["year"]
    with pytest.raises(ValueError, match="hyperedge 5 has no time"):
        hm.temporal_communities(G, "year")


def test_graphs_with_names_keep_their_order_and_their_lone_nodes():
    before = hm.Hypergraph([[1, 2]], nodes=[1, 2, 3])
    timeline = hm.temporal_communities({"before": before, "never": [], "after": [[2, 4]]})
    active = [(time, set(labels)) for time, labels in timeline.labels.items()]
    assert active == [("before", {1, 2, 3}), ("never", set()), ("after", {2, 4})]


@pytest.mark.parametrize(
    "G", [[[1, 2], [2, 3]], hm.Hypergraph([[1, 2]]), nx.path_graph(3)], ids=str
)
def test_data_with_no_times_is_told_how_to_give_them(G):
    with pytest.raises(TypeError, match="pass times="):
        hm.temporal_communities(G)


def test_there_must_be_a_time_for_each_hyperedge():
    with pytest.raises(ValueError, match="times"):
        hm.temporal_communities([[1, 2], [2, 3]], [0])


def test_the_keys_of_graphs_are_never_merged_or_silently_reordered():
    def times(*keys):
        return hm.temporal_communities({key: [[1, 2]] for key in keys}).times

    assert times("1.1", "1.2", "1.10") == ["1.1", "1.2", "1.10"]
    assert times("10", "9") == ["9", "10"]
    assert times("Feb 2024", "Jan 2024") == ["Jan 2024", "Feb 2024"]
    with pytest.warns(hm.MisreadingWarning, match="from 'week 1' to 'week 52'"):
        times("week 52", "week 1")


def test_a_date_that_stands_for_never_is_questioned():
    with pytest.warns(hm.MisreadingWarning, match="between 2024-02 and 9999-12"):
        placed(["2024-01-01", "2024-02-01", "9999-12-31"], period="month")


def test_calls_that_are_easy_to_get_wrong_name_one_that_works():
    frame = pd.DataFrame({"node": list("abac"), "edge": list("xxxx"), "year": [1, 1, 2, 2]})
    for times in ("year", frame["year"]):
        with pytest.raises(ValueError, match="edge_attrs="):
            hm.temporal_communities(hm.from_table(frame, node="node", edge="edge"), times)
    H = hm.from_table(frame, node="node", edge=["edge", "year"], edge_attrs="year")
    assert list(map(set, hm.temporal_communities(H, "year").labels.values())) == [{*"ab"}, {*"ac"}]
    for graph in (H, [[1, 2]]):
        with pytest.raises(TypeError, match=r"dict\(zip\(times, G\)\)"):
            hm.temporal_communities([graph, graph], [2020, 2021])
    with pytest.raises(TypeError, match="None is not a graph"):
        hm.temporal_communities([H, None])
