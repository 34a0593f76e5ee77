"""The command's flags, and their help."""

import argparse
from typing import NoReturn

from .. import __version__
from ..convert.attributes.kinds import KINDS
from ..convert.files.registry import FORMATS
from ..convert.times.periods import PERIODS
from ..models.blockmodel.affinities import AFFINITY_NAMES
from .values import column_of, column_runs_of, columns_of, delimiter_of, kinds_of, period_of

METHODS = ("blockmodel", "louvain", "greedy", "clique", "kumar", "bipartite")
_AFFINITIES = ("auto", *AFFINITY_NAMES)

_DESCRIPTION = """\
Find communities in data that is made of groups, such as baskets of products or
the authors of papers. The members are called nodes, and the groups hyperedges.

By default it runs find_communities, which needs no tuning and says whether its
result is better than chance. It writes a node,community table to standard
output, and a summary to standard error.

If you are unsure how to read FILE, give no options: it will suggest some.

examples:
  a group on each line, to a page that you can explore:
    nx-hypermod baskets.txt -o communities.csv --report report.html
  a row for each member of each group, to Excel:
    nx-hypermod sales.csv --node code --edge invoice --names title -o out.xlsx
  the same, with the words in a column, or month by month:
    nx-hypermod sales.csv --node code --edge invoice --attributes title
    nx-hypermod sales.csv --node code --edge invoice --time date --period month
  a row for each paper, to Gephi:
    nx-hypermod scopus.csv --node Authors --split ';' -o authors.gexf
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
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    command.add_argument(
        "file",
        metavar="FILE",
        help="a list of groups, a table, a matrix, a workbook, a bibliography or a network; - is "
        "standard input",
    )
    command.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    for add in (_add_reading, _add_output, _add_search, _add_constraints, _add_methods, _add_tasks):
        add(command)
    return command


def _add_search(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("finding communities").add_argument
    add(
        "--levels",
        action="store_const",
        const=True,
        help="add a column for each level: the coarser and finer partitions that the data has",
    )
    add(
        "--level",
        type=int,
        metavar="N",
        help="make that level the result: 0 is the coarsest, and -1 the finest",
    )
    add(
        "-s",
        "--seed",
        type=int,
        default=0,
        metavar="N",
        help="the same seed gives the same result; default: 0",
    )
    add("-j", "--jobs", type=int, metavar="N", help="the number of threads; -1 for all cores")
    add(
        "--consensus",
        type=int,
        metavar="N",
        help="combine N runs, such as 20, and add a column with each node's confidence",
    )
    add(
        "--overlap",
        type=float,
        metavar="SHARE",
        help="also list a node in each community that has this share of its links, such as 0.25",
    )
    add(
        "--truth",
        metavar="FILE",
        help="say how well the result agrees with the known groups in this node,community file",
    )


def _add_methods(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("other methods").add_argument
    add(
        "-m",
        "--method",
        choices=METHODS,
        metavar="NAME",
        help="blockmodel, the default, is find_communities. louvain and greedy maximise hypergraph "
        "modularity, clique and kumar flatten the groups to pairs, and bipartite places the "
        "hyperedges too",
    )
    add(
        "--rule",
        choices=("strict", "majority", "linear"),
        help="for louvain, which it selects: whether a hyperedge counts only when it is whole "
        "(the default), when most of it is together, or in proportion to that majority",
    )
    add(
        "--resolution",
        type=float,
        metavar="X",
        help="above 1 favours smaller communities; with no --method, it selects louvain",
    )
    add(
        "--effort",
        type=int,
        metavar="N",
        help="search N times as long; by itself it selects louvain, so add --method blockmodel "
        "to keep the default",
    )
    add(
        "--affinity",
        choices=_AFFINITIES,
        metavar="NAME",
        help=f"for blockmodel, which model of a hyperedge to fit: {', '.join(_AFFINITIES)}",
    )
    add(
        "--absorb-singletons",
        action="store_const",
        const=True,
        help="move each node that is left alone into the community that it is most linked to",
    )


def _add_constraints(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("what you already know").add_argument
    add("-k", "--n-communities", type=int, metavar="N", help="find exactly this many communities")
    add("--min-size", type=int, metavar="N", help="the fewest nodes in a community")
    add("--max-size", type=int, metavar="N", help="the most nodes in a community")
    add(
        "--fixed",
        metavar="FILE",
        help="keep the nodes in this node,community file grouped as they are",
    )
    add("--initial", metavar="FILE", help="start from this node,community file")
    add(
        "--attributes",
        action="append",
        metavar="COLUMNS",
        help="also group the nodes by these columns, such as title,price, or by the columns of a "
        "second file that has a row for each node",
    )
    add(
        "--attribute-kinds",
        type=kinds_of,
        metavar="KINDS",
        help=f"how to read them, such as zip=category, where a kind is one of {', '.join(KINDS)}",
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
    add(
        "--compare",
        action="store_const",
        const=True,
        help="run each method, and print a table of their scores",
    )
    add(
        "--significance",
        type=int,
        metavar="N",
        help="test whether the data has more structure than N shuffles of it, such as 99",
    )
    add("--score", metavar="FILE", help="score the partition in this node,community file")
    add(
        "--kpartite",
        action="extend",
        type=columns_of,
        metavar="COLUMNS",
        help="find communities in each of these columns together, such as user,item,tag",
    )
    add(
        "--around",
        metavar="NODE",
        help="find a set around this node in which every member has at least as much inside as "
        "outside (a flow community); see also --local",
    )
    add(
        "--time",
        type=column_of,
        metavar="COLUMN",
        help="follow the communities through the dates or numbers in this column",
    )
    add = group.add_argument
    add(
        "--period",
        type=period_of,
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
        help="for --time: the chance that a node keeps its community; default: learned",
    )
    add("--events", metavar="FILE", help="for --time: save the births, deaths, merges and splits")
    add(
        "--degree-corrected",
        action="store_const",
        const=True,
        help="for --kpartite: group by topic, and not by popularity",
    )
    add(
        "--local",
        action="store_const",
        const=True,
        help="for --around: find the node's natural circle, which is usually smaller",
    )
    add("--size", type=int, metavar="N", help="for --local: return about this many nodes")
    add(
        "--kind",
        choices=("hyperedge", "majority", "node", "mixed"),
        help="for --around: what counts as inside and outside",
    )
    add("--sink", metavar="NODE", help="for --around: a node that the community must leave out")
    add(
        "--minimal",
        action="store_const",
        const=True,
        help="for --around: shrink the set for as long as it stays a flow community",
    )


def _add_output(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="write a table (.csv, .tsv, .json), a workbook for Excel (.xlsx), a graph for Gephi "
        "(.gexf, .graphml) or a page (.html); default: standard output",
    )
    add("--output-format", choices=("csv", "json"), help="default: by the suffix, or else csv")
    add("--plot", metavar="FILE", help="save a picture of the communities: .png, .svg or .pdf")
    add(
        "--profile-plot", metavar="FILE", help="save a chart of how each size of hyperedge is split"
    )
    add(
        "--matrix-plot",
        metavar="FILE",
        help="save a picture of the matrix of nodes and hyperedges, sorted by community",
    )
    add("--report", metavar="FILE", help="save a page to explore the communities: .html")
    add(
        "--details",
        action="store_const",
        const=True,
        help="add each node's degree, the share of its links that stay in its community, and the "
        "community that comes second",
    )
    add(
        "--names",
        metavar="COLUMN",
        help="show the nodes by the names in this column or attribute, or in a file of ids and "
        "names, where the column headed name, label, title or description is taken, or else the "
        "first of text",
    )
    add(
        "--edge-names",
        metavar="COLUMN",
        help="the same for the hyperedges, in a report, a workbook, a graph or a picture",
    )
    add("--titles", action="store_const", const=True, help="add the title of each community")
    add("-q", "--quiet", action="store_true", help="print no summary and no progress")


def _add_reading(command: argparse.ArgumentParser) -> None:
    group, either = command.add_argument_group("reading FILE"), argparse.BooleanOptionalAction
    add = group.add_argument
    add(
        "--node",
        type=column_of,
        metavar="COLUMN",
        help="the column that holds the nodes, such as product: its name, or its number from 1",
    )
    add(
        "--edge",
        action="extend",
        type=columns_of,
        metavar="COLUMNS",
        help="the column that holds the hyperedges, such as order; or several, such as "
        "committee,session",
    )
    add(
        "--split",
        type=delimiter_of,
        metavar="TEXT",
        help="what separates the nodes, if one cell lists several, such as ';'",
    )
    add(
        "--members",
        action="extend",
        type=column_runs_of,
        metavar="COLUMNS",
        help="each row is a hyperedge, of the nodes in these columns, such as home,away or 2-9",
    )
    add("--transpose", action="store_const", const=True, help="exchange nodes and hyperedges")
    add(
        "--sheet",
        type=column_of,
        metavar="SHEET",
        help="the sheet of a workbook: its name, or its number from 1",
    )
    weights = group.add_mutually_exclusive_group().add_argument
    weights(
        "--weight",
        type=column_of,
        metavar="COLUMN",
        help="the hyperedges' weights; default: the column weight, if there is one",
    )
    weights("--no-weights", action="store_const", const=True, help="count every hyperedge as 1")
    add(
        "--membership-weight",
        type=column_of,
        metavar="COLUMN",
        help="the weight of each row's own membership, such as a rating",
    )
    add(
        "--missing",
        choices=("raise", "skip"),
        help="whether a row that lacks an id is an error (the default), or is skipped",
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
            type=columns_of,
            metavar="COLUMNS",
            help=f"copy these columns about the {what} into a graph that you write",
        )
    add("--merge-repeats", action="store_true", help="count a node once in each hyperedge")
    add(
        "--format",
        choices=list(FORMATS),
        metavar="NAME",
        help=f"{', '.join(FORMATS)}; default: found from the file, as are the next five",
    )
    add(
        "--delimiter",
        type=delimiter_of,
        metavar="CHAR",
        help="what separates the cells: a character, tab or space",
    )
    add("--header", action=either, help="whether the first row is a header or a title")
    add("--comments", action=either, help="whether # begins a comment")
    add("--decimal", choices=(".", ","), metavar="CHAR", help="the decimal mark of the weights")
    add("--encoding", metavar="NAME", help="the text's encoding, such as cp1251")
