"""Choose two of the quantities released, good and scrap."""

from collections.abc import Sequence
from itertools import combinations, product

import numpy as np

from ..cells import Floats, decimals, quoted
from .columns import Assigned, Column, equal, mostly, proposing, titles, typical

# Proposals, the most trusted first.
RELEASED = ("released", "tested", "made", "ordered", "size", "planned")
GOOD = ("good", "output", "finished", "made", "net")
_ON_PAPER = ("ordered", "size", "planned")  # what was asked for may not be what went in
_VAGUE = ("output", "made", "net")  # these may include the scrap
_FEWEST_ROWS, _MOST_COLUMNS = 5, 25  # for a sum among columns with unknown names to count
_MATERIAL = 0.01  # of the quantity released


def choose_quantities(columns: list[Column], given: Assigned, notes: list[str]) -> Assigned:
    """Two roles with their columns, or none. Doubts go to `notes`."""
    if len(given) > 1:
        return dict(list(given.items())[:2])
    taken = [column for found in given.values() for column in found]
    free = [c for c in columns if c.is_numeric and "share" not in c.tags and c not in taken]
    scrap = given.get("scrap") or _total_or_kinds(proposing(free, "scrap"))
    goods = list(given.get("good", ())) or proposing(free, *GOOD)
    others = [column for column in free if column not in goods]
    inputs = list(given.get("released", ())) or proposing(others, RELEASED[0])
    inputs = inputs or [c for proposal in RELEASED for c in proposing(others, proposal)]
    if "scrap" in given and (inputs or not goods):
        goods = []
    unnamed = [column for column in free if column.proposal is None][:_MOST_COLUMNS]
    if len(goods) == 1 and not goods[0].is_plain and not given:
        later = [c for c in free if c.proposal in GOOD and c not in goods + inputs]
        if later := [c for c in later if typical(np.abs(c.amounts - goods[0].amounts)) > 0]:
            notes.append(
                f"{titles(goods)} was taken as the good quantity. If {titles(later[:1])} is what "
                "was good at the very end, name it with --good."
            )
    last_good = sorted(goods, key=lambda column: typical(column.amounts))[:1]
    for released, good in product(inputs or unnamed, last_good or unnamed) if scrap else ():
        if adds_up(released, good, scrap):
            second = {"good": (good,)} if goods else {"scrap": scrap}
            return {"released": (released,), **second}
    return _by_name(inputs, goods, scrap, given, notes)


def _by_name(
    inputs: list[Column],
    goods: list[Column],
    scrap: tuple[Column, ...],
    given: Assigned,
    notes: list[str],
) -> Assigned:
    """The choice where no sum settles it."""
    if bool(inputs) + bool(goods) + bool(scrap) < 2:
        return {}
    released = _only([c for c in inputs if c.proposal == inputs[0].proposal], "--released")
    good = _only(goods, "--good")
    if released and good and scrap and not given:
        released, good = _without_the_misfit(released, good, scrap, notes)
    elif released and good and "released" not in given:
        larger = [c for c in inputs if typical(c.amounts - released.amounts) > 0]
        if rivals := [column for column in larger if column.proposal != "planned"]:
            notes.append(
                f"{titles([released])} was taken as the quantity released, though "
                f"{titles(rivals[:1])} is larger. If that is what went in, name it with --released."
            )
    if released and good:
        return {"released": (released,), "good": (good,)}
    if len(scrap) > 1 and "scrap" not in given:
        raise ValueError(
            f"more than one column could be the scrap: {titles(scrap)}. Name each one that "
            "counts with a --scrap of its own, and they are added."
        )
    if good and good.proposal in _VAGUE and "good" not in given:
        if "total" not in good.tags:
            notes.append(
                f"{titles([good])} was taken to include {titles(scrap)}. If it counts good units "
                f"only, give --good {titles([good])} --scrap {titles(scrap[:1])}."
            )
        released, good = good, None
    counted = released or good
    if counted and counted.is_whole and "scrap" not in given and _may_be_rate(scrap[0]):
        notes.append(
            f"{titles(scrap)} was read as a quantity, but has decimals. If it is a rate, name it "
            "with --loss."
        )
    pair = (("released", released), ("good", good))
    return {**{role: (column,) for role, column in pair if column}, "scrap": scrap}


def _without_the_misfit(
    released: Column, good: Column, scrap: tuple[Column, ...], notes: list[str]
) -> tuple[Column | None, Column | None]:
    """Of three quantities that do not add up, leave out one that is not what its name says."""
    lost = lost_in(scrap)
    gap = typical((good.amounts + lost - released.amounts) / _positive(released.amounts))
    if not lost.any():
        return released, good
    on_paper, vague = released.proposal in _ON_PAPER, good.proposal in _VAGUE
    if equal(good.amounts[lost > 0], released.amounts[lost > 0]):
        # Either the output includes the scrap, or the scrap was made up for.
        return (released, None) if vague and not on_paper else (None, good)
    if released.proposal == "planned" or gap > 1 or (on_paper and (gap > _MATERIAL or vague)):
        return None, good
    if gap > _MATERIAL or (gap < -_MATERIAL and on_paper):
        notes.append(
            f"{titles([good])} and {titles(scrap)} do not add up to {titles([released])}. The "
            f"yield is {titles([good])} over {titles([released])}; if that is wrong, name two "
            "quantities with --released, --good or --scrap."
        )
    return released, good


def by_sum_alone(columns: list[Column], notes: list[str]) -> Assigned:
    """Where one column is the sum of two others, the larger part is taken to be good."""
    free = [c for c in columns if c.is_numeric and not c.is_share and len(c.sample) >= _FEWEST_ROWS]
    free = [c for c in free if c.proposal in (*RELEASED, *GOOD) or c.tags <= {"unknown"}]
    free = sorted(free[:_MOST_COLUMNS], key=lambda column: -typical(column.amounts))
    found = [trio for trio in combinations(free, 3) if adds_up(trio[0], trio[1], trio[2:])]
    if len(found) != 1 or found[0][2].proposal is not None:
        return {}
    released, good, rest = (quoted(column.name) for column in found[0])
    notes.append(
        f"{released} is the sum of {good} and {rest}, so {good} was taken as the good quantity. "
        "If it is not, name the columns with --released and --good."
    )
    return {"released": found[0][:1], "good": found[0][1:2]}


def adds_up(released: Column, good: Column, scrap: tuple[Column, ...]) -> bool:
    """Whether good and scrap make up the quantity released, in the rows that have scrap."""
    lost = lost_in(scrap)
    slack = 0 if good.is_whole else 1.5 * 10.0 ** -decimals(good.amounts[good.amounts > 0])
    return equal(released.amounts[lost > 0], (good.amounts + lost)[lost > 0], slack)


def lost_in(scrap: Sequence[Column]) -> Floats:
    """The sum of the samples of some columns of scrap."""
    return np.asarray(np.nansum([column.amounts for column in scrap], axis=0))


def sample_yields(quantities: Assigned) -> Floats:
    """The yields in the sample, by two quantities."""
    amounts = {role: lost_in(found) for role, found in quantities.items()}
    released, good = released_and_good(amounts)
    return good / _positive(released)


def released_and_good(amounts: dict[str, Floats]) -> tuple[Floats, Floats]:
    """Both, from any two of the three quantities."""
    if "released" not in amounts:
        return amounts["good"] + amounts["scrap"], amounts["good"]
    if "good" not in amounts:
        return amounts["released"], amounts["released"] - amounts["scrap"]
    return amounts["released"], amounts["good"]


def _total_or_kinds(scrap: list[Column]) -> tuple[Column, ...]:
    """The column that sums up the others, or else all of them."""
    for column in scrap if len(scrap) > 1 else ():
        rest = lost_in([other for other in scrap if other is not column])
        some = (rest > 0) | (column.amounts > 0)
        if equal(column.amounts[some], rest[some]):
            return (column,)
    return tuple(scrap)


def _only(rivals: list[Column], option: str) -> Column | None:
    if not all(np.array_equal(c.amounts, rivals[0].amounts, equal_nan=True) for c in rivals):
        named_apart = len({column.name for column in rivals}) > 1
        end = "what first went in" if option == "--released" else "what was good at the very end"
        way_out = f"Name {end} with {option}" if named_apart else "Rename one"
        raise ValueError(f"more than one column could be meant: {titles(rivals)}. {way_out}.")
    return rivals[0] if rivals else None


def _may_be_rate(scrap: Column) -> bool:
    known = scrap.amounts[np.isfinite(scrap.amounts)]
    return "amount" not in scrap.tags and not scrap.is_whole and mostly(known <= 100)


def _positive(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)
