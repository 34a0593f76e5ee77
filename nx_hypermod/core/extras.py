"""Importing what only an optional feature needs."""

from importlib import import_module
from typing import Any

# By module: the package that brings it, and the narrowest extra that has that.
_PACKAGES = {
    "bibtexparser": ("bibtexparser", "bibliographies"),
    "igraph": ("igraph", "igraph"),
    "matplotlib": ("matplotlib", "plot"),
    "pyarrow": ("pyarrow", "parquet"),
    "pylatexenc": ("pylatexenc", "bibliographies"),
    "python_calamine": ("python-calamine", "workbooks"),
    "rispy": ("rispy", "bibliographies"),
    "xlsxwriter": ("xlsxwriter", "workbooks"),
}


def optional_module(name: str, purpose: str) -> Any:
    """The module; or an error that says how to get it."""
    top = name.partition(".")[0]
    try:
        import_module(top)
        return import_module(name)
    except ImportError as error:
        package, extra = _PACKAGES[top]
        raise ImportError(
            f'{purpose} needs {package}. For every optional feature, pip install "nx-hypermod[all]"'
            f'. For this one, pip install {package}, or "nx-hypermod[{extra}]"'
        ) from error
