"""Choose the columns of yields or of losses, and tell them from standards."""

from itertools import groupby

import numpy as np

from .arithmetic import agrees, are_one_rate, covers, yields_of_quantities, yields_of_rates
from .columns import (
    Assigned,
    Column,
    columns_of,
    distinct,
    mostly,
    naming,
    proposing,
    titles,
    typical,
)
from .proposals import RATES

_MATERIAL = 0.01  # a difference between two yields
_PLAIN = {"released", "tested", "ordered", "finished", "delivered", "scrap"}
_LOTS_EACH = 4  # a standard holds for this many lots or more, on average


def choose_rate(columns: list[Column], quantities: Assigned, notes: list[str]) -> Assigned:
    """The role yield or loss with its columns, or nothing if the quantities are to be used."""
    rivals = _without_standards(columns, quantities, notes)
    if not rivals:
        return {}
    # A column named yield comes first, then quantities that are plainly named, then other rates.
    sure = _are_plain(quantities)
    use_rate = rivals[0].proposal == "yield" or not sure
    if len(rivals) > 1 and not use_rate:
        return {}
    chosen = _overall(rivals, quantities, notes)
    if not sure and (others := _other_stages(chosen, columns)):
        notes.append(
            f"{titles(chosen)} was taken to cover the whole lot, and {titles(others)} ignored. If "
            "it is one stage of several, give --stage or --loss for each."
        )
    is_loss = chosen[0].proposal == "loss"
    if sure or (quantities and is_loss):
        excess = yields_of_rates(*chosen) - yields_of_quantities(quantities)
        # Where the quantities are used, a smaller loss is only one of several.
        gap = typical(-excess if is_loss and not use_rate else np.abs(excess))
        if gap > _MATERIAL:
            pair = titles(columns_of(quantities))
            as_pair = " ".join(naming(f"--{role}", found) for role, found in quantities.items())
            as_rate = naming(
                "--loss" if is_loss else "--stage" if chosen[1:] else "--column", chosen
            )
            used = "rate was" if use_rate else "quantities were"
            notes.append(
                f"{titles(chosen)} does not agree with the quantities {pair}, and the {used} used. "
                f"To use the other, give {as_pair if use_rate else as_rate}."
            )
    return {"loss" if is_loss else "yield": tuple(chosen)} if use_rate else {}


def _are_plain(quantities: Assigned) -> bool:
    """Whether the names leave little doubt that two quantities make a yield."""
    proposals = {column.proposal for column in columns_of(quantities)}
    went_in = proposals & {"released", "tested", "ordered"}
    return bool(proposals & {"good", "output"} or (went_in and proposals <= _PLAIN))


def _without_standards(
    columns: list[Column], quantities: Assigned, notes: list[str]
) -> list[Column]:
    """The best named rates. A fixed one gives way to a rate or to quantities that vary."""
    rates = [column for column in columns if column.is_numeric and column.proposal in RATES]
    best = proposing(rates, *RATES)
    if len(best) > 1 and all("step" in column.tags for column in best):
        return best  # one stage may well be constant
    fixed = [column for column in rates if _is_fixed(column, columns)]
    varying = proposing([column for column in rates if column not in fixed], *RATES)
    if quantities and distinct(actual := yields_of_quantities(quantities)) > 1:
        return varying or [c for c in best if distinct(c.rates) > 1 and agrees([c], actual)]
    if varying and (ignored := proposing(fixed, "yield")):
        notes.append(f"{titles(ignored)} never varies, so it was taken for a standard and ignored.")
    return varying or best


def _is_fixed(column: Column, columns: list[Column]) -> bool:
    """Whether a column has one value: in all, for each product, or between rare revisions."""
    known = np.isfinite(column.rates)
    values, most = column.rates[known].tolist(), known.sum() / _LOTS_EACH
    if len(list(groupby(values))) <= max(1, min(most, 3)):
        return True
    for other in columns:
        if other.proposal == "product" or not other.is_numeric:
            keys = [cell for cell, has_rate in zip(other.sample, known, strict=True) if has_rate]
            pairs = set(zip(keys, values, strict=True))
            if len(pairs) == len(set(keys)) <= most and "" not in keys:
                return True
    return False


def _overall(rivals: list[Column], quantities: Assigned, notes: list[str]) -> list[Column]:
    """Of several rates, the one that covers the others, or all if they are stages in series."""
    if are_one_rate(rivals):
        return rivals[:1]
    for column in rivals if len(rivals) > 2 else ():
        if covers(column, [other for other in rivals if other is not column]):
            return [column]
    if quantities and agrees(rivals, yields_of_quantities(quantities)):
        return rivals
    option, each = ("--loss",) * 2 if rivals[0].proposal == "loss" else ("--column", "--stage")
    changes = np.diff([yields_of_rates(column) for column in rivals], axis=0)
    may_be_cumulative = mostly(changes.max(axis=0) <= 0)
    if all("step" in column.tags for column in rivals) and not may_be_cumulative:
        notes.append(
            f"{titles(rivals)} were multiplied, as stages in series. If one of them covers the "
            f"whole lot, name it with {option}."
        )
        return rivals
    way_out = (
        f"If one covers the whole lot, name it with {option}. If they are stages in series, they "
        f"are multiplied with {naming(each, rivals)}"
    )
    raise ValueError(f"more than one column could be meant: {titles(rivals)}. {way_out}.")


def _other_stages(chosen: list[Column], columns: list[Column]) -> list[Column]:
    """Beside "Cutting yield", the columns that look like the rates of other stages."""
    if len(chosen) > 1 or (chosen[0].is_plain and "step" not in chosen[0].tags):
        return []
    others = [c for c in columns if distinct(c.rates) > 1 and "measure" not in c.tags]
    return [
        column
        for column in others
        if (column.proposal == "loss" and not agrees([column], yields_of_rates(*chosen)))
        or (column.proposal is None and "yield" in column.tags)
        or (column.proposal is None and column.is_share and typical(column.rates) > 50)
    ]
