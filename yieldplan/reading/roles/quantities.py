"""Choose two of the quantities released, good and scrap."""

from itertools import combinations, product

import numpy as np

from .arithmetic import adds_up, lost_in, ratio
from .columns import Assigned, Column, columns_of, equal, mostly, proposing, ranked, titles, typical
from .proposals import GOOD, ON_PAPER, RELEASED, UNKNOWN

_VAGUE = ("output", "made", "net")  # these may include the scrap
_FEWEST_ROWS, _MOST_COLUMNS = 5, 25  # in which to look for a sum among unknown names
_MATERIAL = 0.01  # of the quantity released
_LIKELY = 0.3, 1.5  # the range of a typical yield, for a column to be worth a thought
_MEANINGS = {"released": "what first went in", "good": "what was good at the very end"}
Scrap = tuple[Column, ...]


def choose_quantities(columns: list[Column], given: Assigned, notes: list[str]) -> Assigned:
    """Two roles with their columns, or none. Doubts go to `notes`."""
    if len(given) > 1:
        return dict(list(given.items())[:2])
    taken = columns_of(given)
    free = [c for c in columns if c.is_numeric and "share" not in c.tags and c not in taken]
    scrap = given.get("scrap") or _total_or_kinds(proposing(free, "scrap"))
    goods = list(given.get("good", ())) or proposing(free, *GOOD)
    inputs = list(given.get("released", ())) or _inputs(free, goods)
    if "scrap" in given and inputs:
        goods = []
    unnamed = [column for column in free if column.proposal is None][:_MOST_COLUMNS]
    last_good = sorted(goods, key=lambda column: typical(column.amounts))[:1]
    for whole, part in product(inputs or unnamed, last_good or unnamed) if scrap else ():
        if adds_up(whole, part, scrap):
            return {"released": (whole,), **({"good": (part,)} if goods else {"scrap": scrap})}
    if bool(inputs) + bool(goods) + bool(scrap) < 2:
        return {}
    released, good = _only(proposing(inputs, *RELEASED) or inputs, "released"), _only(goods, "good")
    if released and good and scrap and not given and lost_in(scrap).any():
        released, good = _without_the_misfit(released, good, scrap, notes)
    if not (released and good):
        return _with_scrap(released, good, scrap, given, notes)
    if not given:
        rivals = [c for c in inputs if c.proposal != "planned" and _is_likely(good, c)]
        _note_rival(released, rivals, "released", notes)
        rivals = [c for c in ranked(free, *GOOD) if c not in inputs and _is_likely(c, released)]
        _note_rival(good, [] if good.is_plain else rivals, "good", notes)
    return {"released": (released,), "good": (good,)}


def by_sum_alone(columns: list[Column], notes: list[str]) -> Assigned:
    """Where one column is the sum of two others, the larger part is taken to be good."""
    free = [c for c in columns if c.is_numeric and not c.is_share and len(c.sample) >= _FEWEST_ROWS]
    free = [c for c in free if c.proposal in (*RELEASED, *GOOD) or c.tags <= {UNKNOWN}]
    free = sorted(free[:_MOST_COLUMNS], key=lambda column: -typical(column.amounts))
    found = [trio for trio in combinations(free, 3) if adds_up(trio[0], trio[1], trio[2:])]
    if len(found) != 1 or found[0][2].proposal is not None:
        return {}
    released, good, rest = (titles([column]) for column in found[0])
    notes.append(
        f"{released} is the sum of {good} and {rest}, so {good} was taken as the good quantity. "
        "If it is not, name the columns with --released and --good."
    )
    return {"released": found[0][:1], "good": found[0][1:2]}


def lone_size(columns: list[Column]) -> Assigned:
    """The quantity released beside a rate. A bare "size" may as well be the product's."""
    sizes = [c for c in columns if c.is_numeric and c.proposal not in ("total", "planned")]
    sizes = proposing((c for c in sizes if c.proposal != "size" or "amount" in c.tags), *RELEASED)
    return {"released": tuple(sizes)} if len(sizes) == 1 else {}


def _inputs(free: list[Column], goods: list[Column]) -> list[Column]:
    """The columns plainly named as released, or else all that may be, the likeliest first."""
    found = ranked((column for column in free if column not in goods), *RELEASED)
    likely = [column for column in found if any(_is_likely(good, column) for good in goods)]
    return proposing(found, "released") or likely or found


def _is_likely(good: Column, released: Column) -> bool:
    return _LIKELY[0] < typical(ratio(good.amounts, released.amounts)) < _LIKELY[1]


def _total_or_kinds(scrap: list[Column]) -> Scrap:
    """The column that sums up the others, or else all of them."""
    for column in scrap if len(scrap) > 1 else ():
        rest = lost_in([other for other in scrap if other is not column])
        some = (rest > 0) | (column.amounts > 0)
        if equal(column.amounts[some], rest[some]):
            return (column,)
    return tuple(scrap)


def _only(rivals: list[Column], role: str) -> Column | None:
    if not all(np.array_equal(c.amounts, rivals[0].amounts, equal_nan=True) for c in rivals):
        named_apart = len({column.name for column in rivals}) > 1
        way_out = f"Name {_MEANINGS[role]} with --{role}" if named_apart else "Rename one"
        raise ValueError(f"more than one column could be meant: {titles(rivals)}. {way_out}.")
    return rivals[0] if rivals else None


def _note_rival(chosen: Column, rivals: list[Column], role: str, notes: list[str]) -> None:
    if rivals := [column for column in rivals if not equal(column.amounts, chosen.amounts)]:
        notes.append(
            f"{titles([chosen])} was taken as the {role} quantity. If {titles(rivals[:1])} is "
            f"{_MEANINGS[role]}, name it with --{role}."
        )


def _without_the_misfit(
    released: Column, good: Column, scrap: Scrap, notes: list[str]
) -> tuple[Column | None, Column | None]:
    """Of three quantities that do not add up, leave out one that is not what its name says."""
    lost = lost_in(scrap)
    on_paper, vague = released.proposal in ON_PAPER, good.proposal in _VAGUE
    if equal(good.amounts[lost > 0], released.amounts[lost > 0]):
        # Either the output includes the scrap, or the scrap was made up for.
        return (released, None) if vague and not on_paper else (None, good)
    excess = typical(ratio(good.amounts + lost, released.amounts)) - 1
    if released.proposal == "planned" or excess > 1 or (on_paper and (excess > _MATERIAL or vague)):
        return None, good
    # Between plain names, a shortfall is a loss that nobody booked as scrap.
    plain = not on_paper and good.proposal in ("good", "output")
    if excess > _MATERIAL or (excess < -_MATERIAL and not plain):
        notes.append(
            f"{titles([good])} and {titles(scrap)} do not add up to {titles([released])}. The "
            f"yield is {titles([good])} over {titles([released])}; if that is wrong, name two "
            "quantities with --released, --good or --scrap."
        )
    return released, good


def _with_scrap(
    released: Column | None, good: Column | None, scrap: Scrap, given: Assigned, notes: list[str]
) -> Assigned:
    """The scrap, and the one other quantity that there is."""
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
    pair = {role: (column,) for role, column in (("released", released), ("good", good)) if column}
    counted = all(column.is_whole for (column,) in pair.values())
    like_a_rate = not scrap[0].is_whole and mostly(lost_in(scrap) <= 100)
    if counted and like_a_rate and "scrap" not in given and "amount" not in scrap[0].tags:
        notes.append(
            f"{titles(scrap)} was read as a quantity, but has decimals. If it is a rate, name it "
            "with --loss."
        )
    return {**pair, "scrap": scrap}
