"""The one route from a history and a demand schedule to a plan."""

from collections.abc import Mapping, Sequence
from typing import Any

Number = float | str | None
ByPeriod = Number | Sequence[float]
Names = str | Sequence[str] | None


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
    by: str | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    pool: bool = False,
    column: str | None = None,
    stage: Names = None,
    released: str | None = None,
    good: str | None = None,
    scrap: Names = None,
    loss: Names = None,
    lot: str | None = None,
    unit: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Any:
    """Say how much to release today, from past lots and a demand schedule.

    The keywords are the options of ``yieldlib plan`` with underscores, and errors name them as
    options. Python reserves the word ``yield``, so ``--yield`` is `yield_rate`. A number may be
    given as text. None leaves an option out, and so does an empty name.

    Parameters
    ----------
    history
        Past lots: the path of a file, a table (pandas, polars or a dict of columns), or a
        sequence of yields as fractions, oldest first.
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
        The line's batch rules, as in `solve_lots`, but in any unit: they need not be whole.
    demand_sd
        The standard deviation of a normal demand: a quantity, or a share such as "10%".
    by
        A column of products. Each is planned by itself.
    where, pool
        Conditions on the rows to keep, such as "Product=A" or "Date>=2025-01-01"; and whether
        to treat products that differ as one.
    column, stage, released, good, scrap, loss, lot
        The names of columns, where the history leaves a doubt: yields; yields of stages in series;
        quantities released, good and lost; rates of loss; and lot numbers. `stage`, `scrap` and
        `loss` take a list.
    unit, sheet, decimal
        "percent", "fraction" or "ppm"; the sheet of a workbook; "point" or "comma".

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
    keywords = dict(locals())
    from .run import run  # here, so that `import yieldlib` does not load the file readers

    return run(keywords)
