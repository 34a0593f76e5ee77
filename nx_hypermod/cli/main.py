"""The command's entry point."""

import os
import sys
from argparse import Namespace

import networkx as nx

from ..convert.files.storage.saving import encoded, save_all
from .flags import UsageError
from .options import parsed_options
from .outputs import check_destinations, events_of, output_of, pictures_of, report_of
from .tasks import run_task
from .terminal import complain, reporting, say

_BAD_INPUT, _BAD_USAGE, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141


def main(arguments: list[str] | None = None) -> int:
    """Run the command; return its exit status."""
    try:
        _run(parsed_options(arguments))
    except UsageError as error:
        complain("error", error)
        return _BAD_USAGE
    except KeyboardInterrupt:
        complain("error", "interrupted; nothing was written")
        return _INTERRUPTED
    except BrokenPipeError:  # as when piped to `head`; Python must not flush again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        complain("error", f"{error.filename or 'standard output'}: {error.strerror or error}")
        return _BAD_INPUT
    except (ValueError, OverflowError, ImportError, MemoryError, nx.NetworkXException) as error:
        complain("error", "there is not enough memory" if isinstance(error, MemoryError) else error)
        return _BAD_INPUT
    return 0


def _run(options: Namespace) -> None:
    check_destinations(options)
    progress = sys.stderr.isatty() and not options.quiet
    with reporting(progress) as warnings:
        result = run_task(options, progress)
        result.warnings = warnings
        files = pictures_of(result, options) | report_of(result, options)
        files |= events_of(result, options)
        output = output_of(result, options)
    if options.output is not None:
        files[options.output] = encoded(output, options.output)
    save_all(files)
    if not options.quiet:
        say("\n".join(result.summary))
    if options.output is None:
        sys.stdout.buffer.write(encoded(output, "-"))
        sys.stdout.buffer.flush()
