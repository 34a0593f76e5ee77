"""Warning the caller."""

import sys
import warnings
from pathlib import Path


def warn_caller(message: str) -> None:
    """Warn at the line of the user's code that called this package."""
    package, frame, depth = Path(__file__).parents[1], sys._getframe(), 1
    while frame.f_back is not None and Path(frame.f_code.co_filename).is_relative_to(package):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, UserWarning, stacklevel=depth)
