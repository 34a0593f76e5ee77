"""The command's flags, their help, and how their values are spelt."""

import argparse
import re
from typing import NoReturn

from .. import __version__
from ..convert.attributes.kinds import KINDS
from ..convert.files.registry import FORMATS
from ..convert.times.periods import PERIODS
from ..models.blockmodel.affinities import AFFINITY_NAMES

METHODS = ("blockmodel", "louvain", "greedy", "clique", "kumar", "bipartite")
_AFFINITIES = ("auto", *AFFINITY_NAMES)

_EPILOG = """\
examples:
  nx-hypermod baskets.txt -o communities.csv --report report.html
  nx-hypermod papers.csv --node author --edge paper --plot picture.png
  nx-hypermod scopus.csv --node Authors --split ';' --merge-spellings -o authors.gexf
  nx-hypermod sales.csv --node code --edge invoice --names title --missing skip -o out.xlsx
  nx-hypermod sales.csv --node item --edge invoice --attributes description
  nx-hypermod sales.csv --node item --edge invoice --time date --period month
  nx-hypermod baskets.txt --levels
  nx-hypermod baskets.txt --compare
  nx-hypermod tags.csv --kpartite user,item,tag
"""


class UsageError(Exception):
    """The options make no sense."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see --help)")


def parser() -> argparse.ArgumentParser:
    """Every option but the seed is None unless it is given."""
    command = _Parser(
        prog="nx-hypermod",
        usage="%(prog)s FILE [options]",
        description="Find communities in data that is groups. The result goes to standard output, "
        "as node,community, and a summary to standard error.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    command.add_argument(
        "file",
        metavar="FILE",
        help="a list of hyperedges, a table, a matrix or a network; - is standard input",
    )
    command.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    for add in (_add_search, _add_constraints, _add_tasks, _add_output, _add_reading):
        add(command)
    return command


def _add_search(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("finding communities").add_argument
    add(
        "-m",
        "--method",
        choices=METHODS,
        help="default: blockmodel; louvain if --rule, --resolution or --effort is given",
    )
    add("-s", "--seed", type=int, default=0, metavar="N", help="default: 0")
    add(
        "--affinity",
        choices=_AFFINITIES,
        metavar="NAME",
        help=f"for blockmodel: {', '.join(_AFFINITIES)}",
    )
    add("--rule", choices=("strict", "majority", "linear"), help="of modularity; default: strict")
    add("--resolution", type=float, metavar="X", help="above 1 favours smaller communities")
    add("--effort", type=int, metavar="N", help="search N times as long")
    add(
        "--levels",
        action="store_const",
        const=True,
        help="add a column for each coarser and finer partition that the data has",
    )
    add("--level", type=int, metavar="N", help="take that level: 0 is the coarsest, -1 the finest")
    add("-j", "--jobs", type=int, metavar="N", help="threads; -1 for all cores")
    add(
        "--consensus",
        type=int,
        metavar="N",
        help="of N runs, such as 20; adds each node's confidence",
    )
    add(
        "--overlap",
        type=float,
        metavar="SHARE",
        help="a node also joins where it has this share of its ties, such as 0.25",
    )
    add("--absorb-singletons", action="store_const", const=True, help="give lone nodes a community")
    add("--truth", metavar="FILE", help="report the ARI and AMI with this node,community file")


def _add_constraints(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("what you already know").add_argument
    add("-k", "--n-communities", type=int, metavar="N", help="find exactly this many")
    add("--min-size", type=int, metavar="N", help="the fewest nodes in a community")
    add("--max-size", type=int, metavar="N", help="the most nodes in a community")
    add("--fixed", metavar="FILE", help="keep the nodes of this node,community file grouped so")
    add("--initial", metavar="FILE", help="start from this node,community file")
    add(
        "--attributes",
        action="append",
        metavar="COLUMNS",
        help="use these columns about the nodes, such as title,price; or a file keyed by node",
    )
    add(
        "--attribute-kinds",
        type=_kinds,
        metavar="KINDS",
        help=f"such as zip=category, where a kind is one of {', '.join(KINDS)}",
    )
    add(
        "--attribute-key",
        type=column_of,
        metavar="COLUMN",
        help="the column of that file which holds the nodes, if that is not clear",
    )


def _add_tasks(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("other tasks")
    add = group.add_mutually_exclusive_group().add_argument
    add("--compare", action="store_const", const=True, help="run each method, and print one table")
    add(
        "--significance",
        type=int,
        metavar="N",
        help="test for structure against N shuffles, such as 99",
    )
    add("--score", metavar="FILE", help="score the partition in this node,community file")
    add(
        "--kpartite",
        action="extend",
        type=_columns,
        metavar="COLUMNS",
        help="cluster each of these columns, such as user,item,tag",
    )
    add("--around", metavar="NODE", help="find this node's flow community")
    add(
        "--time",
        type=column_of,
        metavar="COLUMN",
        help="follow the communities through these dates or numbers",
    )
    add = group.add_argument
    add(
        "--period",
        type=_period,
        metavar="PERIOD",
        help=f"for --time: {', '.join(PERIODS)}, or a span of numbers",
    )
    add(
        "--dayfirst",
        action=argparse.BooleanOptionalAction,
        help="for --time: whether 01/02/2024 is in February",
    )
    add(
        "--coupling",
        type=float,
        metavar="CHANCE",
        help="for --time: that a node keeps its community; default: learned",
    )
    add("--events", metavar="FILE", help="for --time: save the births, deaths, merges and splits")
    add(
        "--degree-corrected",
        action="store_const",
        const=True,
        help="for --kpartite: sort by topic, not by popularity",
    )
    add(
        "--local", action="store_const", const=True, help="for --around: the natural circle instead"
    )
    add("--size", type=int, metavar="N", help="for --local: about this many nodes")
    add("--kind", choices=("hyperedge", "majority", "node", "mixed"), help="of flow community")
    add("--sink", metavar="NODE", help="a node that the flow community must leave out")
    add(
        "--minimal",
        action="store_const",
        const=True,
        help="shrink the flow community while it holds",
    )


def _add_output(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="a table (.csv, .json), a workbook (.xlsx) or a graph (.gexf, .graphml); default: "
        "standard output",
    )
    add("--output-format", choices=("csv", "json"), help="default: by the suffix, or else csv")
    add("--plot", metavar="FILE", help="save a picture of the communities: .png, .svg or .pdf")
    add(
        "--profile-plot", metavar="FILE", help="save a chart of how each size of hyperedge is split"
    )
    add("--matrix-plot", metavar="FILE", help="save the incidence matrix, sorted by community")
    add("--report", metavar="FILE", help="save a page to explore the communities: .html")
    add(
        "--details",
        action="store_const",
        const=True,
        help="add each node's degree, share inside and runner-up",
    )
    add(
        "--names",
        metavar="COLUMN",
        help="call the nodes by this column or attribute; or by a file of ids and names",
    )
    add(
        "--edge-names",
        metavar="COLUMN",
        help="the same for the hyperedges, in a report, a workbook, a graph or a picture",
    )
    add("--titles", action="store_const", const=True, help="add the title of each community")
    add("-q", "--quiet", action="store_true", help="no summary and no progress")


def _add_reading(command: argparse.ArgumentParser) -> None:
    group, either = command.add_argument_group("reading"), argparse.BooleanOptionalAction
    add = group.add_argument
    add(
        "--node",
        type=column_of,
        metavar="COLUMN",
        help="a table's column of nodes: its name, or its number from 1",
    )
    add(
        "--edge",
        action="extend",
        type=_columns,
        metavar="COLUMNS",
        help="its column of hyperedges, or several, such as committee,session",
    )
    add(
        "--split",
        type=_delimiter,
        metavar="TEXT",
        help="what parts the nodes of one cell, such as ';'",
    )
    add(
        "--members",
        action="extend",
        type=_column_runs,
        metavar="COLUMNS",
        help="each row is a hyperedge, of the nodes in these columns, such as home,away or 2-9",
    )
    add("--transpose", action="store_const", const=True, help="exchange nodes and hyperedges")
    add(
        "--sheet",
        type=column_of,
        metavar="SHEET",
        help="of a workbook: its name, or its number from 1",
    )
    weights = group.add_mutually_exclusive_group().add_argument
    weights(
        "--weight", type=column_of, metavar="COLUMN", help="default: weight, if the file has it"
    )
    weights("--no-weights", action="store_const", const=True, help="count every hyperedge as 1")
    add(
        "--membership-weight",
        type=column_of,
        metavar="COLUMN",
        help="the weight of each row's own membership, such as a rating",
    )
    add(
        "--missing", choices=("raise", "skip"), help="skip the rows that lack an id; default: raise"
    )
    add(
        "--merge-spellings",
        action="store_const",
        const=True,
        help="merge names that differ only in letter case, spaces or Unicode form",
    )
    for side, what in (("node", "nodes"), ("edge", "hyperedges")):
        add(
            f"--{side}-attrs",
            action="extend",
            type=_columns,
            metavar="COLUMNS",
            help=f"keep these columns about the {what}, for a graph that is written",
        )
    add("--merge-repeats", action="store_true", help="count a node once in each hyperedge")
    add(
        "--format",
        choices=list(FORMATS),
        metavar="NAME",
        help=f"{', '.join(FORMATS)}; default: found from the file, as are the next five",
    )
    add("--delimiter", type=_delimiter, metavar="CHAR", help="a character, or tab or space")
    add("--header", action=either, help="whether the first row is a header or a title")
    add("--comments", action=either, help="whether # begins a comment")
    add("--decimal", choices=(".", ","), metavar="CHAR", help="the decimal mark of the weights")
    add("--encoding", metavar="NAME", help="such as cp1251")


def column_of(text: str) -> str | int:
    """A position from 0, or a name. Longer numbers, such as years, are names."""
    return int(text) - 1 if text.isascii() and text.isdigit() and 0 < int(text[:4]) < 1000 else text


def _columns(text: str) -> list[str | int]:
    return [column_of(name.strip()) for name in text.split(",")]


def _column_runs(text: str) -> list[str | int]:
    """As `_columns`, with 2-9 for each of those."""
    columns: list[str | int] = []
    for column in _columns(text):
        run = re.fullmatch(r"([1-9][0-9]{0,4})-([1-9][0-9]{0,4})", str(column))
        columns += range(int(run[1]) - 1, int(run[2])) if run else [column]
    return columns


def _kinds(text: str) -> str | dict[str, str]:
    """One kind for all, or ``name=kind,name=kind``."""
    if "=" not in text:
        return text
    pairs = (part.rpartition("=") for part in text.split(","))
    return {name.strip(): kind.strip() for name, _, kind in pairs}


def _period(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def _delimiter(text: str) -> str:
    return {"tab": "\t", r"\t": "\t", "newline": "\n", "space": " "}.get(text, text)
