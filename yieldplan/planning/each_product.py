"""Match each product's lots, demand and stock, and plan them one by one."""

import os
from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from typing import TypeVar

from ..checks import number
from ..options import Options
from ..plumbing import progress
from ..quoting import listed
from ..reading.demand import Schedule, is_source, read_demand, read_plant_demand, read_stock
from ..reading.lots import History, read_histories
from ..reading.options import Reading
from .cores import results
from .one_product import plan_product
from .solution import Solution
from .solutions import Solutions

T = TypeVar("T")
_Task = tuple[History | None, Schedule, float | None, Options] | ValueError


def plan_plant(
    history: object, demand: object, inventory: object, options: Options, reading: Reading
) -> Solutions[Solution]:
    """Plan each product that has demand. One that fails gets its reason in place of a plan."""
    by = str(reading.by)
    histories: Mapping[str, History | ValueError] = {}
    if not options.stated:
        histories = read_histories(history, reading)
    schedules: Mapping[str, Schedule | ValueError]
    if is_source(demand):
        schedules = read_plant_demand(demand, replace(reading, products=list(histories)))
    elif options.stated:
        raise ValueError("With --yield, --by needs a --demand file that lists the products.")
    else:
        schedules = dict.fromkeys(histories, read_demand(demand, replace(reading, where=None)))
    unknown = [name for name in schedules if not name.isascii() and name not in histories]
    if unknown and isinstance(history, str | os.PathLike) and os.path.isfile(history):
        # The demand's names may tell the history's code page better than a guess did.
        histories = read_histories(history, replace(reading, products=list(schedules)))
    stocks: Mapping[str, float | ValueError | None]
    if is_source(inventory):
        stocks = read_stock(inventory, replace(reading, products=list(schedules)))
    else:
        stocks = dict.fromkeys(schedules, one_stock(inventory, "1200, or a file"))

    def task_of(product: str) -> _Task:
        if not options.stated and product not in histories:
            return ValueError(_no_lots(product, histories))
        lots, schedule, stock = histories.get(product), schedules[product], stocks.get(product)
        try:
            lots, schedule, stock = _or_raise(lots), _or_raise(schedule), _or_raise(stock)
        except ValueError as error:
            return error
        if product not in stocks and schedule.stock is None:
            note = "--inventory does not list this product, so it is taken to have no stock."
            schedule = replace(schedule, warnings=(*schedule.warnings, note))
        return lots, schedule, stock, options

    wanted = [name for name in schedules if name in histories or not _left_out(name, by, reading)]
    with closing(results(_outcome, [task_of(product) for product in wanted])) as planned:
        outcomes = {product: next(planned) for product in progress(wanted, "product")}
    others = tuple(name for name in {**histories, **stocks} if name not in schedules)
    return Solutions(by, others, outcomes)


def _outcome(task: _Task) -> Solution | str:
    try:
        return plan_product(*_or_raise(task))
    except ValueError as error:
        return " ".join(str(error).split())


def _left_out(product: str, by: str, reading: Reading) -> bool:
    """Whether a condition on the column of products is why this one has no lots."""
    return any(
        c.sign == "=" or (c.sign == "!=" and c.value.casefold() == product.casefold())
        for c in reading.conditions
        if str(c.name).casefold() == by.casefold()
    )


def _no_lots(product: str, histories: Mapping[str, object]) -> str:
    def plain(name: str) -> str:  # A spreadsheet drops leading zeros.
        return "".join(filter(str.isalnum, name.casefold())).lstrip("0")

    alike = [name for name in histories if plain(name) == plain(product)]
    hint = f" It has {listed(alike)}: write the name alike in both files." if alike else ""
    return f"The history has no lots of this product.{hint}"


def _or_raise(found: T | ValueError) -> T:
    if isinstance(found, ValueError):
        raise found
    return found


def one_stock(inventory: object, example: str) -> float | None:
    """--inventory as a number, if it is given."""
    return None if inventory is None else number("--inventory", inventory, example)
