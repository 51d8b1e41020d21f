"""The planner's door: `plan` and `read_lots` turn keywords into checked options."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, TypedDict, Unpack, overload

from .checks import flag, given
from .options import Options, Pipeline, Rules, stated_yield
from .output.lots import tables_as_text
from .planning.each_product import one_stock, plan_plant
from .planning.one_product import plan_product
from .reading.demand import is_source, read_demand
from .reading.lots import History, history_in, read_history
from .reading.lots.sources import are_tables, load, records_of
from .reading.options import Reading
from .reading.preview import previews
from .results import LotHistory, Plan, Plant

Number = float | str | None
ByPeriod = Number | Sequence[float]
Names = str | Sequence[str] | None
Where = str | Sequence[str] | Mapping[str, object] | None


class _ReadingKeywords(TypedDict, total=False):
    """Those of `read_lots`."""

    where: Where
    pool: bool
    column: str | None
    stage: Names
    released: str | None
    good: str | None
    scrap: Names
    loss: Names
    lot: str | None
    status: Names
    date: str | None
    unit: str | None
    sheet: str | None
    sheets: Names
    header_row: int | str | None
    skip_bad: bool
    decimal: str | None
    date_order: str | None
    encoding: str | None


class _Keywords(_ReadingKeywords, total=False):
    """Those of `plan` but `by`, for its overloads. mypy holds them to the signature."""

    service_level: Number
    inventory: Any
    holding_cost: Number
    fit: str | None
    yield_rate: Number
    yield_sd: Number
    minimum: Number
    multiple: Number
    capacity: ByPeriod
    overtime_cost: Number
    setup_cost: ByPeriod
    setup_loss: Number
    demand_sd: ByPeriod
    lead_time: Number
    in_progress: ByPeriod
    demand_column: str | None


@overload
def plan(  # type: ignore[overload-overlap]
    history: Any = None,
    demand: Any = None,
    *,
    by: Literal[""] | None = None,
    **keywords: Unpack[_Keywords],
) -> Plan: ...
@overload
def plan(
    history: Any = None, demand: Any = None, *, by: str, **keywords: Unpack[_Keywords]
) -> Plant: ...
def plan(
    history: Any = None,
    demand: Any = None,
    *,
    service_level: Number = 0.95,
    inventory: Any = None,
    holding_cost: Number = 0.0,
    fit: str | None = None,
    yield_rate: Number = None,
    yield_sd: Number = None,
    minimum: Number = None,
    multiple: Number = None,
    capacity: ByPeriod = None,
    overtime_cost: Number = None,
    setup_cost: ByPeriod = None,
    setup_loss: Number = None,
    demand_sd: ByPeriod = None,
    lead_time: Number = None,
    in_progress: ByPeriod = None,
    by: str | None = None,
    where: Where = None,
    pool: bool = False,
    column: str | None = None,
    stage: Names = None,
    released: str | None = None,
    good: str | None = None,
    scrap: Names = None,
    loss: Names = None,
    lot: str | None = None,
    status: Names = None,
    date: str | None = None,
    unit: str | None = None,
    sheet: str | None = None,
    sheets: Names = None,
    header_row: int | str | None = None,
    skip_bad: bool = False,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    demand_column: str | None = None,
) -> Plan | Plant:
    """Say how much to release today, from past lots and a demand schedule.

    The keywords are the options of ``yieldlib plan`` with underscores, and errors name them as
    options. Python reserves the word ``yield``, so ``--yield`` is `yield_rate`. A number may be
    given as text. None leaves an option out, and so does an empty name.

    Parameters
    ----------
    history
        Past lots: the path of a file, a table (pandas, polars, pyarrow or a dict of columns), a
        list of those to stack, what `read_lots` returned, or a sequence of yields as fractions,
        oldest first.
    demand
        The demand of each period: a list, one number, a path or a table. With `by`, also a dict
        of lists by product.
    service_level
        The probability γ of meeting each period's demand and backlog.
    inventory
        The good units in stock today, negative for a backlog; 0 by default. With `by`, also a
        path, a table or a dict of each product's stock.
    holding_cost
        The cost h of a unit left at the end of a period. A released unit costs 1.
    fit
        The model of the yield: "empirical" (the default), "beta", "binomial" or "adaptive".
    yield_rate, yield_sd
        A stated yield in place of a history: certain, or a Beta with this mean and spread.
    minimum, multiple, capacity, overtime_cost, setup_cost, setup_loss
        The batch rules, as in `solve_lots`, but in any unit: they need not be whole.
    demand_sd
        The standard deviation of a normal demand: a quantity, or a share such as "10%".
    lead_time
        The number of periods that a lot takes. From 2 on, the plan is near-optimal.
    in_progress
        The quantities in progress that come out for periods 1, 2, ... up to 1 + `lead_time`; or
        "open", for the history's open orders.
    by
        A column of products. Each is planned by itself.
    where, pool
        Conditions on the rows to keep, such as "Product=A" or "Date>=2025-01-01"; and whether
        to treat products that differ as one.
    column, stage, released, good, scrap, loss, lot, status, date
        The names or letters of columns: yields; yields of stages in series; quantities released,
        good and lost; rates of loss; lot numbers; statuses; and dates. `stage`, `scrap`, `loss`
        and `status` take a list. `lot`, `status` and `date` take "none".
    unit
        That of the rates: "percent", "fraction" or "ppm".
    sheet, sheets, header_row
        The sheet of a workbook; patterns such as "* 26" of sheets to stack; and the number of the
        row of headings, or 0 for none.
    skip_bad
        Whether to leave out the rows with an unreadable or impossible cell.
    decimal, date_order, encoding
        "point" or "comma"; "dmy", "mdy" or "ymd"; and an encoding such as "cp850".
    demand_column
        The name or letter of the column that holds the demand.

    Returns
    -------
    Plan or Plant
        A `Plan`; or, with `by`, a `Plant` that holds one for each product.

    Raises
    ------
    ValueError
        If the input is wrong or its meaning is in doubt. The message names the way out.

    Examples
    --------
    >>> plan([0.8, 0.9, 1.0] * 10, demand=100).release
    125.0
    >>> plan(demand=100, yield_rate=0.98, fit="binomial").release_units
    105
    """
    if not given(demand):
        raise ValueError("Give --demand: a list by period, such as 100,120,90, or a file.")
    options = Options.checked(
        service_level=service_level,
        holding_cost=holding_cost,
        fit=fit,
        stated=stated_yield(yield_rate, yield_sd, has_history=given(history)),
        rules=Rules.checked(
            minimum=minimum,
            multiple=multiple,
            capacity=capacity,
            overtime_cost=overtime_cost,
            setup_cost=setup_cost,
            setup_loss=setup_loss,
            demand_sd=demand_sd,
        ),
        pipeline=Pipeline.checked(lead_time=lead_time, in_progress=in_progress),
    )
    reading = Reading(
        by=by,
        where=where,
        pool=pool,
        column=column,
        stage=stage,
        released=released,
        good=good,
        scrap=scrap,
        loss=loss,
        lot=lot,
        unit=unit,
        sheet=sheet,
        status=status,
        date=date,
        sheets=sheets,
        header_row=header_row,
        skip_bad=skip_bad,
        decimal=decimal,
        date_order=date_order,
        encoding=encoding,
        demand_column=demand_column,
    )
    if isinstance(history, LotHistory):
        _check_already_read(reading, demand)
    if options.stated:
        _check_nothing_to_read(reading, demand)
    if reading.by is None:
        return _one_product(history, demand, inventory, options, reading)
    found = plan_plant(history, demand, inventory, options, reading)
    outcomes: dict[str, Plan | str] = {
        product: outcome if isinstance(outcome, str) else Plan(**vars(outcome))
        for product, outcome in found._outcomes.items()
    }
    return Plant(found.by, found.without_demand, outcomes)


def read_lots(history: Any, **keywords: Unpack[_ReadingKeywords]) -> LotHistory:
    """Read a history as `plan` would, and show what was read. Nothing is fitted.

    Parameters
    ----------
    history
        A file, a table, or a list of those to stack, as for `plan`.
    **keywords
        Those of `plan` that say how to read a history, from `where` to `encoding`.

    Raises
    ------
    ValueError
        If the meaning is in doubt. The message names the way out, and a note on the error shows
        the top of the table.

    Examples
    --------
    >>> lots = read_lots({"Input": [100, 200], "Good": [90, 150]})
    >>> lots.yields, lots.options["good"]
    (array([0.9 , 0.75]), 'Good')
    """
    for name in keywords.keys() - _ReadingKeywords.__optional_keys__:
        raise TypeError(f"read_lots() got an unexpected keyword argument {name!r}")
    reading = Reading(**keywords)
    if not are_tables(history):
        return LotHistory(read_history(history, reading), (), ())
    sources, records = load(history, reading), None
    sheets = tuple(table.sheet for source in sources for table in source.tables if table.sheet)
    try:
        records = records_of(sources, reading)
        lots = history_in(sources, records)
    except ValueError as error:
        error.add_note(tables_as_text(sheets, previews(sources, records, reading)))
        raise
    return LotHistory(lots, sheets, tuple(previews(sources, records, reading)))


def _one_product(
    history: object, demand: object, inventory: object, options: Options, reading: Reading
) -> Plan:
    if is_source(inventory):
        raise ValueError("--inventory is one number, such as 1200. Stock by product needs --by.")
    stock = one_stock(inventory, "1200")
    schedule = read_demand(demand, reading)
    if isinstance(history, LotHistory):
        lots: History | None = history._history
    else:
        lots = None if options.stated else read_history(history, reading)
    return Plan(**vars(plan_product(lots, schedule, stock, options)))


def _check_nothing_to_read(reading: Reading, demand: object) -> None:
    """With a stated yield, refuse the options that only a history could use."""
    for name in reading.about_the_history:
        if name != "where" or reading.by is not None or _is_single(demand, reading):
            raise ValueError(
                f"{flag(name)} tells how to read a history, and with --yield there is none."
            )


def _check_already_read(reading: Reading, demand: object) -> None:
    """With the result of `read_lots`, refuse the options that would read it in another way."""
    for name in [*reading.about_the_history, *["by"] * (reading.by is not None)]:
        if name != "where" or _is_single(demand, reading):
            raise ValueError(
                f"{flag(name)} tells how to read a history, but these lots are already read. Give "
                "the file itself, with **lots.options."
            )


def _is_single(demand: object, reading: Reading) -> bool:
    """Whether the demand can be read without --where to pick a product from it."""
    try:
        read_demand(demand, replace(reading, where=None))
    except ValueError:
        return False
    return True
