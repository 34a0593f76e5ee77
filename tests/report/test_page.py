"""The page of a partition, as headless Chromium shows it."""

import math
from itertools import combinations

import pandas as pd
import pytest
from playwright.sync_api import expect

import nx_hypermod as hm
from tests.report.pages import HOSTILE, arrives_at, column, saved, width_of
from tests.samples import SHOP, shop_sales

DISCS = """[...document.querySelectorAll("#map a")].map((disc) => {
  const [x, y, r] = ["cx", "cy", "r"].map((name) => +disc.firstChild.getAttribute(name));
  const text = disc.querySelector("text");
  const lines = [...disc.querySelectorAll("tspan")].map((line) => line.getBBox());
  const reach = Math.max(...lines.flatMap((box) => [box.x, box.x + box.width].map(
    (end) => Math.hypot(end - x, box.y + box.height / 2 - y))));
  const hue = +disc.firstChild.getAttribute("fill").match(/\\d+/);
  return { x, y, r, hue, reach, title: text?.textContent, font: +text?.getAttribute("font-size") };
})"""


@pytest.fixture(scope="module")
def planted():
    H, (a, b, c) = hm.planted_hypergraph(360, 4000, group_size=120, p_in=0.9, seed=0)
    small = set(sorted(c)[:20])
    names = {v: f"item {v}" for v in H} | {min(small): "Crème brûlée"}
    return hm.summarize(H, [a | b, c - small, small], names=names)


@pytest.fixture(scope="module")
def sales():
    table = pd.DataFrame(shop_sales(), columns=["product_id", "name", "InvoiceNo"])
    return hm.from_table(table, "product_id", "InvoiceNo", node_attrs="name")


@pytest.fixture(scope="module")
def shop(sales):
    found = hm.find_communities(sales, seed=0)
    assert [len(level) for level in found.levels] == [3, 9]
    assert len(found) == 9
    return found


def test_it_opens_with_what_was_read_and_a_verdict(shown, planted):
    page = shown(planted, title="Shop", notes=["from baskets.csv", "'a  b' and 'a b'"])
    text = page.inner_text("header")
    assert all(x in text for x in ["Shop", "360 nodes", "3 communities", "from baskets.csv"])
    assert "'a  b' and 'a b'" in text
    assert page.locator("#verdict.real").count() == 1
    assert page.locator("#map circle").count() == 3


def test_noise_is_not_called_structure(shown):
    H, groups = hm.planted_hypergraph(100, 500, group_size=50, p_in=0, seed=0)
    assert shown(hm.summarize(H, groups)).locator("#verdict.real").count() == 0


def test_the_list_sorts(shown, planted):
    page = shown(planted)
    assert column(page, "#list", "Size") == ["240", "100", "20"]
    page.click("#list th button:text-is('Size')")
    assert column(page, "#list", "Size") == ["20", "100", "240"]
    page.click("#list th button:text-is('Cohesion')")
    cohesions = sorted((row["cohesion"] for row in planted.communities), reverse=True)
    listed = list(map(float, column(page, "#list", "Cohesion")))
    assert listed == pytest.approx(cohesions, abs=0.006)


def test_a_click_goes_down_and_the_trail_and_the_back_button_lead_up(shown, shop):
    page = shown(shop)
    assert sorted(column(page, "#list", "Community")) == sorted(SHOP)
    page.click("#map a[aria-label^='Garden']")
    arrives_at(page, "Garden")
    assert sorted(column(page, "#list", "Community")) == sorted(SHOP["Garden"])
    assert len(column(page, "#members", "Product")) == 36
    page.click("#list a:has-text('Herb Marker')")
    arrives_at(page, "Garden", "Herb Marker")
    members = column(page, "#members", "Product")
    assert [name[:11] for name in members] == ["HERB MARKER"] * 12
    page.go_back()
    arrives_at(page, "Garden")
    assert page.evaluate("document.activeElement.textContent") == "Herb Marker"
    page.go_forward()
    page.click("#trail a:text-is('All communities')")
    arrives_at(page)
    page.click("#levels a:text-is('9 (the result)')")
    expect(page.locator("#list tbody tr")).to_have_count(9)
    page.click("#list a:has-text('Seed Tin')")
    arrives_at(page, "Seed Tin")


def test_a_link_points_at_a_community_by_its_id(shown, shop):
    title = shop.summary().communities[4]["title"]
    assert shown(shop, "#community=4").inner_text("#detail h2") == title
    for wrong in ("#community=99", "#community=-1&level=x", "#top=7", "#%"):
        arrives_at(shown(shop, wrong))


def test_it_opens_on_a_scale_that_was_asked_for_or_that_no_community_dominates(shown, sales):
    assert len(column(shown(hm.find_communities(sales, min_size=2, seed=0)), "#list", "Size")) == 9
    two = sales.subgraph([v for v in sales if "PARTY" not in sales.node_attrs[v]["name"]])
    found = hm.find_communities(two, seed=0)
    assert [len(level) for level in found.levels] == [2, 6]
    assert len(column(shown(found), "#list", "Size")) == 6
    assert len(column(shown(found.levels[0]), "#list", "Size")) == 2


def test_an_edited_result_is_shown_alone_and_without_its_call(shown, sales):
    found = hm.find_communities(sales, seed=0)
    found[0] = found[0] | found.pop()
    page = shown(found)
    assert (len(column(page, "#list", "Size")), page.locator("#levels").count()) == (8, 0)
    assert page.is_hidden("#call")


def test_it_speaks_the_users_words_and_its_call_can_be_run_again(shown, sales, shop):
    page = shown(shop.levels[0], "#community=0")
    assert "108 products and 1,440 invoices" in page.inner_text("#size")
    assert not {"node", "nodes", "hyperedge", "hyperedges"} & set(page.inner_text("body").split())
    assert eval(page.inner_text("#call"), {"hm": hm, "G": sales}) == shop.levels[0]


def test_marks_show_if_attributes_were_used(shown, sales, shop):
    found = hm.find_communities(sales, attributes="name", seed=0)
    marks = shown(found, "#community=0").locator("#marks .mark").all_inner_texts()
    assert marks == found.summary().communities[0]["marks"] != []
    assert shown(shop, "#community=0").locator("#marks").count() == 0


def test_related_discs_sit_together_and_share_a_hue(shown, shop):
    department = {name: own for own, names in SHOP.items() for name in names}
    distances = {True: [], False: []}
    for a, b in combinations(shown(shop, "#top=1").evaluate(DISCS), 2):
        are_kin = department[a["title"]] == department[b["title"]]
        assert (abs(a["hue"] - b["hue"]) < 30) == are_kin
        distances[are_kin].append(math.hypot(a["x"] - b["x"], a["y"] - b["y"]))
    assert sum(distances[True]) / 9 < 0.8 * sum(distances[False]) / 27


def test_ties_show_only_for_the_community_in_focus(shown, shop):
    page = shown(shop, "#top=1")
    assert page.locator("#map line").count() == 0
    page.hover("#list tr:has-text('Jumbo Bag')")
    assert page.locator("#map line").count() == 2
    tied = page.locator("#map .tied text:first-of-type").all_text_contents()
    assert sorted(tied) == ["Luggage Tag", "Passport Cover"]


@pytest.mark.parametrize("width", [1400, 400])
def test_labels_are_whole_and_legible_and_discs_do_not_overlap(shown, width):
    sizes, words = [200 // rank for rank in range(1, 71)], ["Wide", "Illimitable", "東京都", "of"]
    groups = [[(i, j) for j in range(size)] for i, size in enumerate(sizes)]
    names = {v: " ".join([*words[: v[0] % 5], f"no{v[0]}"]) for group in groups for v in group}
    summary = hm.summarize(groups, list(map(set, groups)), names=names)
    page = shown(summary)
    page.set_viewport_size({"width": width, "height": 900})
    page.reload()
    discs = page.evaluate(DISCS)
    assert len(discs) >= 12
    titles = [row["title"] for row in summary.communities]
    assert [disc["title"] for disc in discs] == titles[: len(discs)]
    assert all(disc["font"] >= 11 and disc["reach"] <= disc["r"] for disc in discs)
    for a, b in combinations(discs, 2):
        assert math.hypot(a["x"] - b["x"], a["y"] - b["y"]) >= a["r"] + b["r"]
    assert width_of(page) <= width
    if width == 1400:
        assert page.locator("#list tbody tr").nth(15).bounding_box()["y"] < 870


def test_a_node_is_found_and_its_community_opens_by_keyboard(shown, planted):
    page, title = shown(planted), planted.communities[2]["title"]
    page.keyboard.press("Tab")
    page.keyboard.type("CREME")
    assert column(page, "#matches", "Community") == [title]
    for _ in range(page.locator("#matches th button").count() + 1):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    arrives_at(page, title)
    assert "Crème brûlée" in page.inner_text("#members tr.lit")
    page.go_back()
    arrives_at(page)
    assert page.input_value("#search") == "CREME"
    assert page.evaluate("document.activeElement.textContent") == title


def test_the_map_works_by_keyboard(shown, planted):
    page = shown(planted)
    for key in ("Tab", "Tab", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    arrives_at(page, planted.communities[1]["title"])
    page.keyboard.press("Escape")
    arrives_at(page)


def test_a_search_finds_titles_on_every_level(shown, shop):
    page = shown(shop)
    page.fill("#search", "trav")
    page.click("#titled a")
    arrives_at(page, "Travel")
    page.fill("#search", "lace pink herb")
    assert [name[:21] for name in column(page, "#matches", "Product")] == ["HERB MARKER PINK LACE"]
    page.fill("#search", "no such thing")
    assert page.inner_text("#matches") == "No product or community has that name."


def test_a_search_puts_an_exact_id_first_and_finds_hyperedges(shown):
    page = shown(hm.summarize({"Pixar": ["1a", "1A"], "x": ["1a", "b"]}, [{"1a", "1A", "b"}]))
    page.fill("#search", "1A")
    assert column(page, "#matches", "Node") == ["1A", "1a"]
    page.fill("#search", "pix")
    assert page.inner_text("#housed").startswith("Leading hyperedges: Pixar in ")


def test_a_disc_opens_and_long_lists_say_that_they_are_cut(shown, planted):
    page = shown(planted)
    page.click("#map a >> nth=0")
    assert "top 100 of 240 nodes" in page.inner_text("#members")
    assert f"top 50 of {planted.communities[0]['edge_count']:,} hyperedges" in page.inner_text(
        "#edges"
    )
    page.click("#members button:text-is('Show more')")
    assert "top 200 of 240 nodes" in page.inner_text("#members")
    assert len(saved(page, "#members")) == 240


def test_a_saved_table_keeps_names_as_text(shown):
    names = ["=1+1", "@x", "-2+3", "\t=x", 'say "a, b"\nnow', "東京", "-5"]
    page = shown(hm.summarize([names], [set(names)]), "#community=0")
    assert [row["Node"] for row in saved(page, "#members")] == [
        *("'" + name for name in names[:4]),
        *names[4:],
    ]
    page.keyboard.press("Escape")
    arrives_at(page)
    (row,) = saved(page, "#list")
    assert (row["Id"], row["Community"], row["Size"]) == ("0", "'=1+1", "7")


def test_a_narrow_window_does_not_scroll_sideways(shown):
    page = shown(hm.summarize([["x" * 300, "y"]], [{"x" * 300, "y"}]), title="z" * 200)
    page.set_viewport_size({"width": 360, "height": 640})
    page.click("#list tbody a")
    page.wait_for_selector("#members")
    assert width_of(page) <= 360


def test_text_stays_text(shown):
    summary = hm.summarize(dict.fromkeys(HOSTILE, HOSTILE), [set(HOSTILE)])
    page = shown(summary, title=HOSTILE[0], notes=HOSTILE)
    assert page.title() == page.inner_text("h1") == HOSTILE[0]
    assert page.locator("#notes li").all_inner_texts() == HOSTILE
    page.fill("#search", "</script>")
    assert column(page, "#matches", "Node") == HOSTILE[:1]
    page.click("#list tbody a")
    arrives_at(page, HOSTILE[0])
    assert column(page, "#members", "Node") == column(page, "#edges", "Hyperedge") == HOSTILE
    assert page.locator("img").count() == 0


def test_titles_stay_text(shown):
    edges = [[0, 1], [2, 3], [4, 5], [6, 7], [1, 3, 5, 7]]
    names = {v: f"other{'s' * v}" if v % 2 else HOSTILE[v // 2] for v in range(8)}
    page = shown(hm.summarize(edges, list(map(set, edges[:4])), names=names))
    assert column(page, "#list", "Community") == HOSTILE
    assert [disc["title"] for disc in page.evaluate(DISCS)][1:] == HOSTILE[1:]
    page.click("#list tbody a >> nth=0")
    arrives_at(page, HOSTILE[0])
    assert page.locator("#detail a").all_inner_texts() == HOSTILE[1:]
    assert page.locator("img").count() == 0


def test_an_empty_result_has_a_page(shown):
    assert "0 communities" in shown(hm.summarize(hm.Hypergraph([]), [])).inner_text("#size")


def test_a_community_of_hyperedges_alone_opens(shown):
    page = shown(hm.summarize({"e": [1, 2], "f": [2]}, [{1, 2, "e"}, {"f"}]), "#community=1")
    assert column(page, "#edges", "Hyperedge") == ["f"]
