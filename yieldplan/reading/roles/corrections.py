"""Where the numbers overrule a name: a "yield" may be a quantity, and "scrap" a rate."""

from itertools import permutations, product

import numpy as np

from ..cells import Floats
from ..dates import read_dates
from .arithmetic import adds_up, agrees, lost_in, ratio, yields_of_quantities, yields_of_rates
from .columns import (
    Assigned,
    Column,
    columns_of,
    distinct,
    mostly,
    proposing,
    ranked,
    titles,
    typical,
)
from .proposals import GOOD, RELEASED, YIELDS

_TOO_HIGH = 110  # for a typical yield in percent
_NO_RATE = 200  # beyond any doubt
_FIRST_DATE = 19_000_101  # written as one number
_MATERIAL = 0.01  # a difference between two yields
_MOST_OF_IT = 0.5  # a column that is typically less of the lot is not its good quantity
_MOST_COLUMNS = 25
_FEWEST_ROWS = 5  # to see that one column follows another


def correct_proposals(columns: list[Column], notes: list[str]) -> None:
    """Change the proposals that the numbers contradict. Doubts go to `notes`."""
    numeric = [column for column in columns if column.is_numeric]
    for column in numeric:
        usual, says_yield = typical(column.rates), "yield" in column.tags
        if usual > _FIRST_DATE and mostly(read_dates(column.sample)[0] > 0):
            column.proposal = "date"
        elif column.proposal == "scrap" and column.is_share:
            column.proposal = "loss"
        elif column.proposal == "loss" and says_yield and usual > 50:
            column.proposal = "yield"  # as in "yield after scrap"
        elif column.proposal == "standard" and says_yield and usual > _TOO_HIGH:
            column.proposal = "planned"
    if proposing(numeric, "good"):
        return
    for column in proposing(numeric, *YIELDS):
        could_be = not column.is_share and typical(column.amounts) > 1
        if could_be and _is_quantity(column, numeric, notes):
            column.proposal = "good"


def check_units(measures: Assigned, given: Assigned, notes: list[str]) -> None:
    """Good kilograms may come from litres, but scrap in kilograms cannot be taken from pieces."""
    if len(measures) < 2:
        return
    columns = columns_of(measures)
    rates = [column for column in columns if column.is_share]
    if 0 < len(rates) < len(columns):
        option = "--loss" if "scrap" in rates[0].tags or "scrap" in measures else "--column"
        notes.append(
            f"{titles(rates)} was read as a quantity, but is a rate by its heading. If it is one, "
            f"name it alone with {option}."
        )
    elif len({column.unit for column in columns} - {None}) > 1:
        problem = f"{titles(columns)} are in different units"
        if "scrap" in measures and "scrap" not in given:
            raise ValueError(
                f"{problem}. Name two quantities that share a unit with --released, --good or "
                "--scrap."
            )
        notes.append(f"{problem}, but were used as they are.")


def note_other_losses(measures: Assigned, columns: list[Column], notes: list[str]) -> None:
    """Rejects need not be the only loss. Warn if some column looks like a smaller good quantity."""
    counts = [c for c in columns if c.is_numeric and not c.is_share and "measure" not in c.tags]
    counts = counts[:_MOST_COLUMNS]
    parts = [column for column in counts if column.proposal in (None, "size", *GOOD)]
    if "loss" in measures:
        yields = yields_of_rates(*measures["loss"])
        wholes = ranked(counts, *RELEASED) + [
            whole
            for whole, lost in permutations(counts, 2)
            if agrees(measures["loss"], 1 - ratio(lost.amounts, whole.amounts))
        ]
    elif measures.keys() == {"released", "scrap"}:
        yields, wholes = yields_of_quantities(measures), list(measures["released"])
    elif measures.keys() == {"good", "scrap"}:
        yields, parts = yields_of_quantities(measures), list(measures["good"])
        wholes = [c for c in counts if c.proposal is None and c.tags & {"size", "amount"}]
    else:
        return
    for whole, part in product(wholes, parts):
        shares = ratio(part.amounts, whole.amounts)
        below = (shares <= yields + _MATERIAL)[np.isfinite(shares + yields)]
        if mostly(below) and typical(shares) > _MOST_OF_IT and typical(yields - shares) > _MATERIAL:
            notes.append(
                f"The yields allow for {titles(columns_of(measures)[-1:])} alone, and are "
                f"typically {typical(yields):.1%}, but {part.title} is only {typical(shares):.1%} "
                f"of {whole.title}. If that is the yield, give --released {whole.argument} "
                f"--good {part.argument}."
            )
            return


def _is_quantity(column: Column, columns: list[Column], notes: list[str]) -> bool:
    sizes, scrap = ranked(columns, *RELEASED), proposing(columns, "scrap")
    unnamed = [other for other in columns if other.proposal is None]
    if scrap and any(adds_up(size, column, scrap) for size in sizes + unnamed):
        return True
    if np.isfinite(column.amounts).sum() < _FEWEST_ROWS:
        return False
    if sizes:
        return any(_is_part_of(column, size, notes) for size in sizes)
    if not scrap or not column.is_whole or typical(column.amounts + lost_in(scrap)) == 100:
        return False
    # Good and scrap add up to the few usual sizes of a lot.
    few_sums = 2 * distinct(column.amounts + lost_in(scrap)) <= distinct(column.amounts)
    if few_sums or typical(column.rates) > _TOO_HIGH:
        return True
    notes.append(_could_be_quantity(column, scrap[0]))
    return False


def _is_part_of(column: Column, size: Column, notes: list[str]) -> bool:
    """A good quantity stays below the lot's size, and rises and falls with it."""
    both = (size.amounts > 0) & (column.amounts > 0)
    values, sizes = column.amounts[both], size.amounts[both]
    shares = values / sizes
    if not mostly(shares <= 1.05) or typical(shares) < 0.2:
        return False
    steady_size = _spread(sizes) < _spread(values)
    if 2 * _spread(shares) < _spread(values):
        why = "rises and falls with"
    elif steady_size and typical(column.rates) > _TOO_HIGH:
        why = "stays just below"
    else:
        if steady_size and shares.max() <= 1 and typical(shares) > 0.7 and typical(sizes) != 100:
            notes.append(_could_be_quantity(column, size))
        return False
    if typical(column.rates) <= _NO_RATE:
        notes.append(
            f"{titles([column])} was read as the good quantity, since it {why} {titles([size])}. "
            f"If it is a rate, give --column {column.argument}."
        )
    return True


def _could_be_quantity(column: Column, beside: Column) -> str:
    return (
        f"{titles([column])} was read as a rate, but beside {titles([beside])} it could be the "
        f"good quantity. If it is, give --good {column.argument}."
    )


def _spread(values: Floats) -> float:
    """The typical distance from the mean, as a share of it, and never quite 0."""
    return float(np.abs(values - values.mean()).mean() / values.mean()) + 1e-9
