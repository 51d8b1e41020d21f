"""The one place where the book uses private names of `yieldlib`."""

from yieldlib import _checks as checks
from yieldlib._cli import report_errors

__all__ = ["checks", "report_errors"]
