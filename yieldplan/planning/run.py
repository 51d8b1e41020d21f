"""Read what the keywords of `plan` point to, and plan one product or each of them."""

from collections.abc import Mapping
from typing import Any

from .by_product import one_stock, plan_plant
from .options import DECIMALS, UNITS, Options, choice, flag, given, switch
from .plant import Plant
from .product import plan_product
from .reading.demand import is_source, read_demand
from .reading.lots import read_history
from .result import Plan

_NAMES = ("column", "stage", "released", "good", "scrap", "loss", "lot", "sheet", "where")


def run(keywords: Mapping[str, Any]) -> Plan | Plant:
    """Check every option before any file is read, then read and plan."""
    if not given(keywords["demand"]):
        raise ValueError("Give --demand: a list by period, such as 100,120,90, or a file.")
    options, reading = Options.checked(keywords), _reading_options(keywords)
    if given(keywords["by"]):
        return plan_plant(keywords, options, reading)
    if is_source(keywords["inventory"]):
        raise ValueError("--inventory is one number, such as 1200. Stock by product needs --by.")
    stock = one_stock(keywords["inventory"], "1200")
    schedule = read_demand(keywords["demand"], reading["decimal"], reading.get("where", ()))
    lots = None if options.stated else read_history(keywords["history"], **reading)
    return plan_product(lots, schedule, stock, options)


def _reading_options(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `read_history`. Names pass as they are, since it checks them."""
    reading = {name: keywords[name] for name in _NAMES if given(keywords[name])}
    if unit := choice("--unit", keywords["unit"], UNITS):
        reading["unit"] = unit
    if switch("--pool", keywords["pool"]):
        reading["pool"] = True
    decimal = choice("--decimal", keywords["decimal"], DECIMALS)
    for name in () if given(keywords["history"]) else reading:
        if name != "where" or given(keywords["by"]) or _is_single(keywords["demand"], decimal):
            raise ValueError(
                f"{flag(name)} tells how to read a history, and with --yield there is none."
            )
    return reading | {"decimal": decimal}


def _is_single(demand: object, decimal: str | None) -> bool:
    """Whether the demand can be read without --where to pick a product from it."""
    try:
        read_demand(demand, decimal)
    except ValueError:
        return False
    return True
