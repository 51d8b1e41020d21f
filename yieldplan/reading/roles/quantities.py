"""Choose two of the quantities released, good and scrap. Any two give the yield.

The evidence is taken in this order, and the first that settles it wins:

1. The options, if they name two quantities.
2. Arithmetic: good and scrap add up to a column, which is then the quantity released.
3. The names. If they offer three quantities that do not add up, the least trusted is left out.
"""

from itertools import combinations, product

import numpy as np

from .arithmetic import adds_up, lost_in, ratio
from .columns import (
    Assigned,
    Column,
    columns_of,
    equal,
    mostly,
    naming,
    proposing,
    ranked,
    titles,
    typical,
)
from .proposals import GOOD, ON_PAPER, RELEASED, UNKNOWN

_VAGUE = ("output", "made", "net")  # names of an output that may include the scrap
_FEWEST_ROWS, _MOST_COLUMNS = 5, 25  # in which to look for a sum among unknown names
_MATERIAL = 0.01  # of the quantity released
_LEAST_YIELD, _MOST_YIELD = 0.3, 1.5  # typically, for two columns to be worth a thought
_MEANINGS = {"released": "what first went in", "good": "what was good at the very end"}
Scrap = tuple[Column, ...]  # columns that are added up


def choose_quantities(columns: list[Column], given: Assigned, notes: list[str]) -> Assigned:
    """Two roles with their columns, or none. Doubts go to `notes`."""
    if len(given) > 1:
        return dict(list(given.items())[:2])

    # The candidates for each role
    taken = columns_of(given)
    free = [c for c in columns if c.is_numeric and "share" not in c.tags and c not in taken]
    scrap = given.get("scrap") or scrap_among(free)
    goods = list(given.get("good", ())) or proposing(free, *GOOD)
    inputs = list(given.get("released", ())) or _inputs(free, goods)
    if "scrap" in given and inputs:
        goods = []  # a scrap that was named must be used

    if scrap and (found := _by_arithmetic(free, inputs, goods, scrap)):
        return found
    if bool(inputs) + bool(goods) + bool(scrap) < 2:
        return {}

    released, good = _by_name(proposing(inputs, *RELEASED) or inputs, goods)
    if released and good and scrap and not given and lost_in(scrap).any():
        released, good = _without_the_misfit(released, good, scrap, notes)
    if not (released and good):
        return _with_scrap(released, good, scrap, given, notes)
    if not given:
        other_inputs = [c for c in inputs if c.proposal != "planned" and _is_likely(good, c)]
        _note_rival(released, other_inputs, "released", notes)
        if not good.is_plain:
            others = [c for c in ranked(free, *GOOD) if c not in inputs and _is_likely(c, released)]
            _note_rival(good, others, "good", notes)
    return {"released": (released,), "good": (good,)}


def scrap_among(columns: list[Column]) -> Scrap:
    """The column of scrap that sums up the others, or else all of them."""
    scrap = proposing(columns, "scrap")
    for column in scrap if len(scrap) > 1 else ():
        rest = lost_in([other for other in scrap if other is not column])
        any_scrap = (rest > 0) | (column.amounts > 0)
        if equal(column.amounts[any_scrap], rest[any_scrap]):
            return (column,)
    return tuple(scrap)


def _inputs(free: list[Column], goods: list[Column]) -> list[Column]:
    """The columns plainly named as released, or else all that may be, the likeliest first."""
    found = ranked((column for column in free if column not in goods), *RELEASED)
    likely = [column for column in found if any(_is_likely(good, column) for good in goods)]
    return proposing(found, "released") or likely or found


def _is_likely(good: Column, released: Column) -> bool:
    return _LEAST_YIELD < typical(ratio(good.amounts, released.amounts)) < _MOST_YIELD


def _by_arithmetic(
    free: list[Column], inputs: list[Column], goods: list[Column], scrap: Scrap
) -> Assigned:
    """The column that good and scrap add up to. Any unnamed column may stand in for a role."""
    unnamed = [column for column in free if column.proposal is None][:_MOST_COLUMNS]
    last_good = sorted(goods, key=lambda column: typical(column.amounts))[:1]
    for whole, part in product(inputs or unnamed, last_good or unnamed):
        if adds_up(whole, part, scrap):
            other: Assigned = {"good": (part,)} if goods else {"scrap": scrap}
            return {"released": (whole,), **other}
    return {}


def _by_name(inputs: list[Column], goods: list[Column]) -> tuple[Column | None, Column | None]:
    """The one candidate for each role. Several are refused, unless they hold the same numbers."""
    for rivals in inputs, goods:
        if not all(np.array_equal(c.amounts, rivals[0].amounts, equal_nan=True) for c in rivals):
            # In a series of stages, the first takes in the most and the last gives out the least.
            most = sorted(inputs, key=lambda column: -typical(column.amounts))[:1]
            least = sorted(goods, key=lambda column: typical(column.amounts))[:1]
            example = f"{naming('--released', most)} {naming('--good', least)}".strip()
            raise ValueError(
                f"more than one column could be meant: {titles(rivals)}. Name "
                f"{' and '.join(_MEANINGS.values())}, perhaps {example}."
            )
    return next(iter(inputs), None), next(iter(goods), None)


def _note_rival(chosen: Column, rivals: list[Column], role: str, notes: list[str]) -> None:
    if rivals := [column for column in rivals if not equal(column.amounts, chosen.amounts)]:
        notes.append(
            f"{chosen.title} was taken as the {role} quantity. If {rivals[0].title} is "
            f"{_MEANINGS[role]}, give --{role} {rivals[0].argument}."
        )


def _without_the_misfit(
    released: Column, good: Column, scrap: Scrap, notes: list[str]
) -> tuple[Column | None, Column | None]:
    """Of three quantities that do not add up, leave out one that is not what its name says."""
    lost = lost_in(scrap)
    on_paper, vague = released.proposal in ON_PAPER, good.proposal in _VAGUE

    # The output equals the input in spite of scrap. It includes the scrap, or that was made up for.
    if equal(good.amounts[lost > 0], released.amounts[lost > 0]):
        return (released, None) if vague and not on_paper else (None, good)

    # More came out than went in, so the "input" is only what was asked for.
    excess = typical(ratio(good.amounts + lost, released.amounts)) - 1
    only_asked_for = on_paper and (excess > _MATERIAL or vague)
    if released.proposal == "planned" or excess > 1 or only_asked_for:
        return None, good

    # Between plain names, a shortfall is a loss that nobody booked as scrap.
    plain = not on_paper and good.proposal in ("good", "output")
    if excess > _MATERIAL or (excess < -_MATERIAL and not plain):
        notes.append(
            f"{good.title} and {titles(scrap)} do not add up to {released.title}. The yield is "
            f"{good.title} over {released.title}; if that is wrong, name two quantities with "
            "--released, --good or --scrap."
        )
    return released, good


def _with_scrap(
    released: Column | None, good: Column | None, scrap: Scrap, given: Assigned, notes: list[str]
) -> Assigned:
    """The scrap, and the one other quantity that there is."""
    guessed = "scrap" not in given
    if guessed and len(scrap) > 1:
        raise ValueError(
            f"more than one column could be the scrap: {titles(scrap)}. If they all count, they "
            f"are added with {naming('--scrap', scrap)}."
        )
    if good and good.proposal in _VAGUE and "good" not in given:
        if "total" not in good.tags:
            notes.append(
                f"{good.title} was taken to include {titles(scrap)}. If it counts good units "
                f"only, give --good {good.argument} {naming('--scrap', scrap)}."
            )
        released, good = good, None
    role, other = ("released", released) if released else ("good", good)
    assert other is not None
    like_a_rate = not scrap[0].is_whole and mostly(lost_in(scrap) <= 100)
    if guessed and other.is_whole and like_a_rate and "amount" not in scrap[0].tags:
        notes.append(
            f"{titles(scrap)} was read as a quantity, but has decimals. If it is a rate, give "
            f"{naming('--loss', scrap)}."
        )
    return {role: (other,), "scrap": scrap}


def by_sum_alone(columns: list[Column], notes: list[str]) -> Assigned:
    """Where one column is the sum of two others, the larger part is taken to be good."""
    free = [c for c in columns if c.is_numeric and not c.is_share and len(c.sample) >= _FEWEST_ROWS]
    free = [c for c in free if c.proposal in (*RELEASED, *GOOD) or c.tags <= {UNKNOWN}]
    largest_first = sorted(free[:_MOST_COLUMNS], key=lambda column: -typical(column.amounts))
    sums = [trio for trio in combinations(largest_first, 3) if adds_up(*trio[:2], trio[2:])]
    if len(sums) != 1 or sums[0][2].proposal is not None:
        return {}
    released, good, rest = sums[0]
    notes.append(
        f"{released.title} is the sum of {good.title} and {rest.title}, so {good.title} was taken "
        "as the good quantity. If it is not, name the columns with --released and --good."
    )
    return {"released": (released,), "good": (good,)}


def lone_size(columns: list[Column]) -> Assigned:
    """The quantity released beside a rate. A bare "size" may as well be the product's."""
    sizes = [c for c in columns if c.is_numeric and c.proposal not in ("total", "planned")]
    sizes = proposing((c for c in sizes if c.proposal != "size" or "amount" in c.tags), *RELEASED)
    return {"released": tuple(sizes)} if len(sizes) == 1 else {}
