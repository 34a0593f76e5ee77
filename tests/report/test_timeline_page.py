"""The page of a timeline, as headless Chromium shows it."""

from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

import nx_hypermod as hm
from nx_hypermod.cli.main import main
from tests.report.pages import HOSTILE, arrives_at, column, saved, width_of

SEASONS = Path(__file__).parents[2] / "examples" / "seasons.csv"


@pytest.fixture(scope="module")
def timeline():
    sales = hm.read(SEASONS, node="item", edge="order", edge_attrs="date")
    return hm.temporal_communities(sales, "date", period="quarter", seed=0)


def test_bars_ribbons_and_events_are_those_of_the_timeline(shown, timeline):
    page, titles = shown(timeline), timeline.titles
    assert "31 items at 4 times" in page.inner_text("#size")
    assert sorted(page.locator("#lanes a").all_inner_texts()) == sorted(titles.values())
    assert sorted(page.locator("#flows rect").all_text_contents()) == sorted(
        f"{titles[own]}, {time}: {len(members)} items"
        for time, communities in timeline.communities.items()
        for own, members in communities.items()
    )
    moves = Counter(
        (time, titles[before[v]], titles[after[v]])
        for (_, before), (time, after) in pairwise(timeline.labels.items())
        for v in before.keys() & after.keys()
    )
    assert sorted(page.locator(".ribbon").all_text_contents()) == sorted(
        f"{time}: {count} items " + (f"stayed in {a}" if a == b else f"moved from {a} to {b}")
        for (time, a, b), count in moves.items()
    )
    assert column(page, "#events", "Event") == [
        f"{titles[3]} begins",
        f"{titles[4]} splits from {titles[0]}",
        f"{titles[3]} ends",
        f"{titles[2]} merges into {titles[1]}",
    ]
    assert page.locator("#flows .event").count() == len(saved(page, "#events")) == 4


def test_a_searched_nodes_path_lights_up(shown, timeline):
    page = shown(timeline)
    assert page.locator("#path").count() == 0
    page.fill("#search", "GRILL")
    for dot, labels in zip(
        page.locator("#path circle").all(), timeline.labels.values(), strict=True
    ):
        lane = page.locator("#lanes .lit", has_text=timeline.titles[labels["grill"]]).bounding_box()
        assert lane["y"] < dot.bounding_box()["y"] < lane["y"] + lane["height"]
    assert page.locator("#lanes .lit").count() == 2


def test_a_link_opens_a_community_and_the_back_button_leaves_a_member(shown, timeline):
    page = shown(timeline, "#community=3")
    assert set(column(page, "#members", "Item")) == timeline.communities["2024-Q2"][3]
    assert column(page, "#events", "Time") == ["2024-Q2", "2024-Q4"]
    page.click("#members a:has-text('tent')")
    arrives_at(page, "tent")
    assert page.locator("#path circle").count() == 2
    page.go_back()
    arrives_at(page, timeline.titles[3])


def test_a_community_without_a_lane_gets_one_when_it_is_sought(shown):
    groups = [[f"n{i}x{j}" for j in range(3 + i // 10)] for i in range(30)]
    page = shown(hm.temporal_communities({1: groups * 4, 2: groups * 4}, seed=0))
    assert page.locator("#lanes a").count() == 24
    page.fill("#search", "n9x1")
    assert (page.locator("#lanes a").count(), page.locator("#path circle").count()) == (25, 2)


def test_names_and_titles_stay_text_on_a_phone(shown, timeline):
    names = dict(zip(timeline.titles.values(), HOSTILE, strict=False))
    page = shown(timeline, names=names)
    page.set_viewport_size({"width": 360, "height": 640})
    assert set(HOSTILE) < set(page.locator("#lanes a").all_text_contents())
    page.fill("#search", "</script>")
    arrives_at(page, f"{HOSTILE[0]} (rake)")
    assert page.locator("img").count() == 0
    assert width_of(page) <= 360


def test_an_empty_timeline_has_a_page(shown):
    assert "0 communities" in shown(hm.temporal_communities({1: []})).inner_text("#size")


def test_the_command_writes_it_with_its_own_line(shown, tmp_path):
    line = f"{SEASONS} --node item --edge order --time date --period quarter -o {tmp_path}/t.csv"
    page = shown(lambda path: main([*line.split(), "--report", str(path)]))
    assert page.inner_text("#call") == f"nx-hypermod {line} --report {tmp_path}/report.html"
    assert page.locator("#flows .event").count() == 4
