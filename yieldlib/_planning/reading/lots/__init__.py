"""Read a lot history: from a table to the roles of its columns, and from those to lots."""

from .history import History
from .read import read_histories, read_history
from .sizes import size_warnings

__all__ = ["History", "read_histories", "read_history", "size_warnings"]
