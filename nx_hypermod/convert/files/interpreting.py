"""From an opened file to its hypergraph, with tried advice wherever that is in doubt."""

from functools import partial

from ...core.incidence import Incidence
from ...core.warnings import UnusedWeightsWarning, warn_caller
from ...parsing.misreading import Cures
from ...parsing.spellings import merged_spellings
from ..attributes.forms import own_columns
from ..layout.advice import Arguments, Doubt, Reading, Trials, doubt_structure, read_or_advise
from ..layout.files import file_readings, sample_of
from ..layout.list_signs import layout_doubt
from ..table import TABLE_CURES, TABLE_READINGS
from .registry import FORMATS, Format, parsed
from .request import File, Request
from .storage.source import FileFault
from .text.rows import TextOptions, with_declared_delimiter

_OF_ROWS = ("edges", "table", "matrix")  # the formats whose first rows are a sample of the whole
_TURNED = "the two sides should be the other way round"
# By format, and then by the kind of sign: the readings that it suggests.
_SUGGESTED = {
    "table": TABLE_READINGS,
    "edges": TABLE_READINGS | {"lists": [Reading("they are", {"delimiter": "{}"})]},
    "gmt": TABLE_READINGS | {"lone": [Reading("spaces part the members", {"split": " "})]},
}
_CURES = {
    "table": TABLE_CURES,
    "edges": Cures(lone="name the separator with delimiter=", repeats="check the separator"),
}


def interpreted(file: File, request: Request) -> Incidence:
    """The hypergraph, before repeats are merged."""
    name = "edges"

    def read() -> Incidence:
        nonlocal file, name
        file, name = parsed(file, request)
        return _incidence(file, name, request)

    def trials() -> Trials:
        sample = sample_of(file) if name in _OF_ROWS else file
        likely = file_readings(sample, request) if name in _OF_ROWS else ()
        return Trials(partial(_trial, file, sample, request), likely, sample is file)

    return read_or_advise(read, trials)


def _trial(whole: File, file: File, request: Request, arguments: Arguments) -> Incidence:
    """A format that counts or closes its lines cannot be tried on only some of them."""
    file = file if arguments.get("format", "edges") in _OF_ROWS else whole
    of_text = {name: x for name, x in arguments.items() if name in TextOptions._fields}
    request = request._replace(**{name: x for name, x in arguments.items() if name not in of_text})
    text, options = with_declared_delimiter(file.text, file.options._replace(**of_text))
    return _incidence(*parsed(file._replace(text=text, options=options), request), request)


def _incidence(file: File, name: str, request: Request) -> Incidence:
    format = FORMATS[name]
    _refuse_unused(name, file, request)
    incidence = format.read(file, request)
    if name not in ("table", "matrix"):
        _check_own_attributes(format, incidence, request)
    if request.transpose:
        incidence = _transposed(incidence)
    if request.merge_spellings:
        incidence = merged_spellings(incidence)
    cures = _CURES.get(name, Cures(repeats=None)).given(request.repeats)
    turned = {"lone": [Reading(_TURNED, {"transpose": not request.transpose})]}
    doubt_structure(incidence, cures, turned if request.transpose else _SUGGESTED.get(name, turned))
    return incidence


def _refuse_unused(name: str, file: File, request: Request) -> None:
    if not (unused := [given for given in request.given() if given not in FORMATS[name].takes]):
        return
    lack = "no weights to name" if unused[0].endswith("weight") else "no columns to name"
    fault = f"it is read as {FORMATS[name].what}, which has {lack}, so {unused[0]}= does not apply"
    if name != "edges" or request.format is not None:
        raise FileFault(f"{fault}; leave it out")
    sign = layout_doubt(file)
    raise Doubt(fault if sign is None else f"{fault}. But {sign}", otherwise="Leave it out")


def _check_own_attributes(format: Format, incidence: Incidence, request: Request) -> None:
    own = incidence.attributes
    try:
        own_columns(own.nodes, request.node_attrs, 0, "node")
        own_columns(own.edges, request.edge_attrs, 0, "hyperedge")
    except ValueError as error:
        cure = ". If it is a table, name its columns with node= and edge=, or with members="
        cure *= not (own.nodes or own.edges)
        raise FileFault(f"it is read as {format.what}, in which {error}{cure}") from None


def _transposed(incidence: Incidence) -> Incidence:
    if (incidence.weights != 1).any():
        warn_caller(
            "the hyperedges' weights are unused: transpose=True makes nodes of them. To silence "
            "this, pass weight=None",
            UnusedWeightsWarning,
        )
    return incidence.dual()
