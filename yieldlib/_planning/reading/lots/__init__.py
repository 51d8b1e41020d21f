"""From a table with roles to a history of lots.

`read` opens the source, `records` parses its rows, and `where` picks among them. `assemble` then
takes the steps in order: leave out unfinished orders (`status`), compute the yields (`units`,
`amounts`), make lots of rows (`repeats`, `rollup`), sort by date, and check (`splits`, `doubts`).
"""

from .history import History
from .read import read_histories, read_history
from .sizes import size_warnings

__all__ = ["History", "read_histories", "read_history", "size_warnings"]
