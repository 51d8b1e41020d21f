"""Choose the column of yields or of losses, and tell it from a quantity or a standard."""

from collections.abc import Sequence

import numpy as np

from ..cells import Floats, decimals
from ..dates import read_dates
from .columns import Assigned, Column, distinct, equal, mostly, proposing, titles, typical
from .quantities import RELEASED, adds_up, lost_in, sample_yields

RATES = ("yield", "pass rate", "loss")  # proposals, the most trusted first
_TOO_HIGH = 110  # for a typical yield in percent
_FIRST_DATE = 19_000_101  # written as one number
_FEWEST_ROWS = 5  # to see that one column follows another
_MATERIAL = 0.01  # a difference between two yields


def correct_proposals(columns: list[Column], notes: list[str]) -> None:
    """Overrule names by the numbers: a "yield" may be a quantity, and "scrap" a rate."""
    numeric = [column for column in columns if column.is_numeric]
    for column in numeric:
        if typical(column.amounts) > _FIRST_DATE and mostly(read_dates(column.sample)[0] > 0):
            column.proposal = "date"
        elif column.proposal == "scrap" and column.is_share:
            column.proposal = "loss"
        elif column.proposal == "loss" and "yield" in column.tags and typical(column.rates) > 50:
            column.proposal = "yield"  # as in "yield after scrap"
        elif column.proposal == "standard" and typical(column.rates) > _TOO_HIGH:
            column.proposal = "planned" if "yield" in column.tags else "standard"
    for column in proposing(numeric, "yield", "pass rate"):
        if not column.is_share and _is_quantity(column, numeric, notes):
            column.proposal = "good"


def _is_quantity(column: Column, columns: list[Column], notes: list[str]) -> bool:
    """Some systems head the good quantity "yield"."""
    sizes = [c for proposal in RELEASED for c in proposing(columns, proposal)]
    scrap, name = tuple(proposing(columns, "scrap")), titles([column])
    if any(c.proposal == "good" for c in columns) or typical(column.amounts) <= 1:
        return False
    unnamed = [c for c in columns if c.proposal is None]
    if scrap and any(adds_up(size, column, scrap) for size in sizes + unnamed):
        return True
    if np.isfinite(column.amounts).sum() < _FEWEST_ROWS:
        return False
    high = typical(column.amounts) > _TOO_HIGH
    doubt = ""
    for size in sizes:
        both = (size.amounts > 0) & (column.amounts > 0)
        values, shares = column.amounts[both], column.amounts[both] / size.amounts[both]
        if not (mostly(shares <= 1.05) and typical(shares) > 0.2):
            continue
        if high or 2 * _spread(shares) < _spread(values):
            if typical(column.rates) <= 2 * _TOO_HIGH:
                why = "stays below" if high else "rises and falls with"
                notes.append(
                    f"{name} was read as the good quantity, since it {why} {titles([size])}. "
                    "If it is a rate, name it with --column."
                )
            return True
        if _spread(size.amounts[both]) < 0.05 and shares.max() <= 1 and typical(shares) > 0.7:
            doubt = "" if typical(size.amounts) == 100 else titles([size])
    if scrap and not sizes and column.is_whole and typical(column.amounts + lost_in(scrap)) != 100:
        sums = column.amounts + lost_in(scrap)
        if typical(column.rates) > _TOO_HIGH or 2 * distinct(sums) <= distinct(column.amounts):
            return True
        doubt = titles(scrap)
    if doubt:
        notes.append(
            f"{name} was read as a rate, but beside {doubt} it could be the good quantity. If it "
            "is, name it with --good."
        )
    return False


def _spread(values: Floats) -> float:
    """The typical distance from the mean, as a share of it."""
    return float(np.abs(values - values.mean()).mean() / values.mean()) + 1e-9


def choose_rate(columns: list[Column], quantities: Assigned, notes: list[str]) -> Assigned:
    """The columns of yields or of losses to plan from. None, if the quantities are better."""
    numeric = [column for column in columns if column.is_numeric]
    rates = [c for c in numeric if c.proposal in RATES and not _is_standard(c, quantities)]
    varying = [column for column in rates if distinct(column.rates) > 1]
    rivals = proposing(varying, *RATES) or proposing(rates, *RATES)
    if not rivals:
        return {}
    if rivals[0].proposal == "yield" and all("step" in c.tags for c in proposing(rates, "yield")):
        rivals = proposing(rates, "yield")  # one stage may well be constant
    elif fixed := [c for c in proposing(rates, "yield") if c not in rivals]:
        notes.append(f"{titles(fixed)} never varies, so it was taken for a standard and ignored.")
    counted = quantities.get("good", quantities.get("scrap", ()))
    sure = any(column.proposal in ("good", "output", "scrap") for column in counted)
    use_rate = rivals[0].proposal == "yield" or not sure
    if len(rivals) > 1 and quantities and not use_rate:
        return {}
    rivals = _overall(rivals, quantities, notes)
    if quantities and typical(np.abs(_product(rivals) - sample_yields(quantities))) > _MATERIAL:
        pair = titles(column for found in quantities.values() for column in found)
        used = "rate was" if use_rate else "quantities were"
        notes.append(
            f"{titles(rivals)} does not agree with the quantities {pair}, and the {used} used. "
            "Choose with --column or --loss, or with two of --released, --good and --scrap."
        )
    elif use_rate and not quantities and (others := _other_stages(rivals, numeric)):
        notes.append(
            f"{titles(rivals)} was taken to cover the whole lot, and {titles(others)} ignored. If "
            "it is one stage of several, give --column or --loss for each."
        )
    role = "loss" if rivals[0].proposal == "loss" else "yield"
    return {role: tuple(rivals)} if use_rate else {}


def _other_stages(chosen: list[Column], columns: list[Column]) -> list[Column]:
    """Beside "Cutting yield", the columns that look like the rates of other stages."""
    if len(chosen) > 1 or (chosen[0].is_plain and "step" not in chosen[0].tags):
        return []
    others = [c for c in columns if distinct(c.rates) > 1 and "measure" not in c.tags]
    return [
        column
        for column in others
        if (column.proposal == "loss" and not agrees([column], _product(chosen)))
        or (column.proposal is None and "yield" in column.tags)
        or (column.proposal is None and column.is_share and typical(column.rates) > 50)
    ]


def _is_standard(column: Column, quantities: Assigned) -> bool:
    """A standard takes one value, or one for each product, while the quantities tell otherwise."""
    if not quantities:
        return False
    actual, levels = sample_yields(quantities), distinct(column.rates)
    few = 4 * levels <= distinct(actual) and not agrees([column], actual)
    return few or levels == 1 < distinct(actual)


def _overall(rivals: list[Column], quantities: Assigned, notes: list[str]) -> list[Column]:
    """Of several rates, the one that covers the others, or all if they are stages in series."""
    gaps = np.abs([_product([column]) - _product(rivals[:1]) for column in rivals])
    if not (gaps > max(map(_rounding, rivals))).any():
        return rivals[:1]  # one rate, perhaps in two units
    for column in rivals if len(rivals) > 2 else ():
        if _covers(column, [other for other in rivals if other is not column]):
            return [column]
    if quantities and agrees(rivals, sample_yields(quantities)):
        return rivals
    option = "--loss" if rivals[0].proposal == "loss" else "--column"
    steps = np.diff([_product([column]) for column in rivals], axis=0)
    cumulative = mostly(steps.max(axis=0) <= 0)
    if all("step" in column.tags for column in rivals) and not cumulative:
        notes.append(
            f"{titles(rivals)} were multiplied, as stages in series. If one of them covers the "
            f"whole lot, name it with {option}."
        )
        return rivals
    way_out = (
        f"If one covers the whole lot, name it with {option}. If they are stages in series, give "
        f"each a {option} of its own, and they are multiplied"
    )
    if len({column.name for column in rivals}) == 1:
        way_out = "Rename one"
    raise ValueError(f"more than one column could be meant: {titles(rivals)}. {way_out}.")


def _covers(total: Column, stages: list[Column]) -> bool:
    """Whether one rate is the product of the others' yields, or the sum of their losses."""
    whole, parts = _product([total]), np.array([_product([stage]) for stage in stages])
    slack = _rounding(total) + sum(map(_rounding, stages))
    # Where losses are as small as the rounding, a stage passes for the total but for its bias.
    return not (whole > parts + _rounding(total)).any() and any(
        equal(whole, joint, slack) and abs(np.nanmean(whole - joint)) <= _rounding(total) / 2
        for joint in (parts.prod(axis=0), 1 - (1 - parts).sum(axis=0))
    )


def agrees(rates: Sequence[Column], yields: Floats) -> bool:
    """Whether the yields are those that some rates in series give, up to rounding."""
    return equal(_product(rates), yields, sum(map(_rounding, rates)))


def _product(rates: Sequence[Column]) -> Floats:
    shares = [column.rates / _scale(column) for column in rates]
    kept = [1 - s if c.proposal == "loss" else s for c, s in zip(rates, shares, strict=True)]
    return np.asarray(np.prod(kept, axis=0))


def _scale(column: Column) -> float:
    """A first guess at the unit, good enough to compare columns."""
    if "ppm" in column.tags:
        return 1e6
    if column.proposal == "loss":
        return 100 if "percent" in column.tags or (column.rates > 1).any() else 1
    return 100 if typical(column.rates) > 2 else 1


def _rounding(column: Column) -> float:
    return 0.51 * 10.0 ** -decimals(column.rates[np.isfinite(column.rates)]) / _scale(column)
