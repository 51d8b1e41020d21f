"""Tables 1-18 of the report as they were printed, and their comparison with equation (41).

The figures in ``data/printed-tables.csv`` are those of W. R. Abillama, Technical Report 93-34,
University of Michigan, 1993, pages 23-28. They come from machine-read text of a scan, and are
uncorrected.
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

from scipy import stats

from yieldlib import limiting_coefficients

PERIODS = 8
#: A printed cell agrees with the computed one when they differ by no more than this. It was
#: chosen from the data, which have no difference between 3.4e-6 and 1.2e-4.
AGREEMENT = 4e-6


@dataclass(frozen=True)
class PrintedTable:
    """One table: a Beta(a, b) yield, a service level, and the text of each cell by (k, j)."""

    number: int
    a: int
    b: int
    service_level: float
    cells: Mapping[tuple[int, int], str]

    @cached_property
    def computed(self) -> Mapping[tuple[int, int], float]:
        """The same cells from equation (41)."""
        return limiting_coefficients(stats.beta(self.a, self.b), self.service_level, PERIODS)

    @property
    def errors(self) -> dict[tuple[int, int], float]:
        """Printed minus computed, for each cell."""
        return {index: float(text) - self.computed[index] for index, text in self.cells.items()}

    @property
    def last_digit_errors(self) -> list[float]:
        """The size of each error, in units of that cell's last printed digit."""
        places = {index: len(text.partition(".")[2]) for index, text in self.cells.items()}
        return [abs(error) * 10 ** places[index] for index, error in self.errors.items()]

    @property
    def mismatches(self) -> list[tuple[int, int]]:
        """The cells that do not agree."""
        return [index for index, error in self.errors.items() if abs(error) > AGREEMENT]


@cache
def printed_tables() -> Mapping[int, PrintedTable]:
    """The 18 tables, by their numbers."""
    text = files(__package__).joinpath("data/printed-tables.csv").read_text(encoding="utf-8")
    cells: dict[tuple[int, int, int, float], dict[tuple[int, int], str]] = {}
    for row in csv.DictReader(text.splitlines()):
        case = int(row["table"]), int(row["a"]), int(row["b"]), float(row["service_level"])
        cells.setdefault(case, {})[int(row["k"]), int(row["j"])] = row["printed"]
    return {case[0]: PrintedTable(*case, printed) for case, printed in cells.items()}


@dataclass(frozen=True)
class Tally:
    """How many `cells` there are, and how many pass each test, from the strictest down."""

    cells: int
    rounded: int  #: the computed value rounds to the printed digits
    within_one: int  #: it is within one unit of the last printed digit
    agreeing: int  #: it is within `AGREEMENT`


def tally() -> Tally:
    """Compare all the printed cells with equation (41)."""
    tables = printed_tables().values()
    units = [error for table in tables for error in table.last_digit_errors]
    return Tally(
        cells=len(units),
        rounded=sum(error <= 0.5 for error in units),
        within_one=sum(error <= 1 for error in units),
        agreeing=len(units) - sum(len(table.mismatches) for table in tables),
    )


def cases() -> list[tuple[int, int, float]]:
    """The (a, b, service level) of Tables 1-18, in order."""
    return [(table.a, table.b, table.service_level) for table in printed_tables().values()]
