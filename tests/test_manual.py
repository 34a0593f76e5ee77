"""The manual's commands, links, reference and data. Its Python examples run as doctests."""

import re
import runpy
import shlex
import shutil
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import nx_hypermod as hm
from nx_hypermod.cli.flags import parser
from nx_hypermod.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
SCOPUS = "Author(s) ID,Authors,Author Keywords\n" + "".join(
    f"{lab}{a}; {lab}{b}; {lab}{c},{lab} {a}.; {lab} {b}.; {lab} {c}.,{lab} topic {a}; {lab} topic "
    f"{b}\n"
    for lab in "ABC"
    for a, b, c in combinations(range(6), 3)
)
COMMAND = re.compile(r"^(\$ )?nx-hypermod (.*)\n((?:(?!\$ |```).*\n)*)", re.MULTILINE)


@pytest.mark.parametrize("page", [p for p, text in PAGES.items() if COMMAND.search(text)], ids=str)
def test_commands_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "scopus.csv").write_text(SCOPUS)
    monkeypatch.chdir(tmp_path)
    for prompt, line, shown in COMMAND.findall(PAGES[page]):
        assert main(shlex.split(line, comments=True)) == 0
        out, err = capsys.readouterr()
        if prompt:  # "..." stands for anything
            pattern = re.escape(shown).replace(re.escape("..."), ".*")
            assert re.fullmatch(pattern, err + out, re.DOTALL), err + out


def test_the_scopus_recipe_in_python_names_authors_and_titles_their_groups(tmp_path, monkeypatch):
    (tmp_path / "scopus.csv").write_text(SCOPUS)
    monkeypatch.chdir(tmp_path)
    [recipe] = re.findall(r"```python\n(H = .*?)```", PAGES[ROOT / "docs/files.md"], re.DOTALL)
    with pytest.warns(hm.DisagreementWarning, match="Author Keywords"):
        exec(recipe, {"hm": hm})
    author = nx.read_gexf("authors.gexf").nodes["B3"]
    assert (author["label"], author["title"][:7]) == ("B 3.", "B topic")


def test_every_option_is_in_the_manual():
    options = set(re.findall(r"--[a-z][-a-z]+", parser().format_help())) - {"--help"}
    assert options - set(re.findall(r"--[-a-z]+", PAGES[ROOT / "docs/command.md"])) == set()


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), (page, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[target], re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^-\w ]", "", h).lower().replace(" ", "-") for h in headings
                ]


def test_the_reference_lists_every_public_name_once():
    listed = re.findall(r"^\.\. auto\w+:: (\w+)", PAGES[ROOT / "docs/reference.md"], re.MULTILINE)
    assert sorted(listed) == sorted(hm.__all__)


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\(docs/(\w+\.md)", PAGES[ROOT / "README.md"]))
    assert linked == {page.name for page in PAGES} - {"README.md", "index.md"}


def test_the_shop_is_what_its_script_invents(tmp_path):
    runpy.run_path(str(ROOT / "examples/invent_shop.py"))["main"](tmp_path)
    for name in ("orders.csv", "products.csv"):
        assert (tmp_path / name).read_text() == (ROOT / "examples" / name).read_text()
