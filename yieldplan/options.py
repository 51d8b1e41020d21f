"""The options that shape a plan, in frozen groups. `reading.options` has those for the files."""

from dataclasses import dataclass
from operator import length_hint

from .checks import amount, by_period, choice, count, given, number, share
from .fits import METHODS

OVERTIME_COST = 100.0  # by default, overtime is a last resort
SERVICE_LEVEL = 0.95
OPEN = "open"  # the value of --in-progress that stands for the history's open orders

Stated = tuple[float, float | None]  # --yield and --yield-sd, as fractions


@dataclass(frozen=True)
class Rules:
    """The batch rules and the spread of demand. A tuple holds one value, or one a period."""

    minimum: float | None = None
    multiple: float | None = None
    capacity: tuple[float, ...] | None = None
    overtime_cost: float | None = None
    setup_cost: tuple[float, ...] | None = None
    setup_loss: float | None = None
    demand_sd: tuple[float, ...] | None = None
    relative_sd: bool = False  # `demand_sd` is a share of each period's demand

    @classmethod
    def checked(
        cls,
        *,
        minimum: object,
        multiple: object,
        capacity: object,
        overtime_cost: object,
        setup_cost: object,
        setup_loss: object,
        demand_sd: object,
    ) -> "Rules | None":
        """The rules as they were typed, or None if there is none."""
        spread, relative = (None, False) if demand_sd is None else _spread(demand_sd)
        rules = cls(
            minimum=_one("--minimum", minimum),
            multiple=_one("--multiple", multiple),
            capacity=_each_period("--capacity", capacity),
            overtime_cost=_one("--overtime-cost", overtime_cost),
            setup_cost=_each_period("--setup-cost", setup_cost),
            setup_loss=_one("--setup-loss", setup_loss),
            demand_sd=spread,
            relative_sd=relative,
        )
        if rules.multiple == 0:
            raise ValueError("--multiple is 0; it must be above 0, such as 25.")
        if rules.overtime_cost is not None and rules.capacity is None:
            raise ValueError("--overtime-cost needs --capacity, above which overtime starts.")
        return None if rules == cls() else rules

    @property
    def overtime_price(self) -> float:
        return OVERTIME_COST if self.overtime_cost is None else self.overtime_cost


@dataclass(frozen=True)
class Pipeline:
    """How long a lot takes, and which lots are under way."""

    lead_time: int = 0
    in_progress: tuple[float, ...] | None = None  # by period of arrival
    open_orders: bool = False  # whether the history tells them instead

    @classmethod
    def checked(cls, *, lead_time: object, in_progress: object) -> "Pipeline":
        """The options as they were typed."""
        periods = 0 if lead_time is None else count("--lead-time", lead_time, "2 periods")
        if not given(in_progress) or str(in_progress).strip().lower() == OPEN:
            return cls(periods, open_orders=given(in_progress))
        items = by_period("--in-progress", in_progress) if length_hint(in_progress, 1) else []
        lots = tuple(amount("--in-progress", item, f"0,600 or {OPEN}") for item in items)
        if len(lots) > periods + 1:
            raise ValueError(
                f"--in-progress lists {len(lots):,} periods, but with --lead-time {periods} every "
                f"lot is out by period {periods + 1}. Add up the lots that come out together, or "
                f"give --lead-time {len(lots) - 1}."
            )
        return cls(periods, lots)


@dataclass(frozen=True)
class Options:
    """What holds for every product of a run."""

    service_level: float
    holding_cost: float
    fit: str
    stated: Stated | None
    rules: Rules | None  # None for the report's model
    pipeline: Pipeline

    @classmethod
    def checked(
        cls,
        *,
        service_level: object,
        holding_cost: object,
        fit: object,
        stated: Stated | None,
        rules: Rules | None,
        pipeline: Pipeline,
    ) -> "Options":
        """The options as they were typed."""
        method = choice("--fit", fit, METHODS)
        if stated and method == "empirical":
            raise ValueError("--fit empirical uses past lots, so it needs a history, not --yield.")
        if stated and pipeline.open_orders:
            raise ValueError(
                f"--in-progress {OPEN} takes the open orders from a history, and with --yield "
                "there is none. List the quantities, as in --in-progress 0,600."
            )
        return cls(
            service_level=SERVICE_LEVEL if service_level is None else _service_level(service_level),
            holding_cost=_one("--holding-cost", holding_cost, "0.02") or 0.0,
            fit=method or METHODS[0],
            stated=stated,
            rules=rules,
            pipeline=pipeline,
        )


def stated_yield(mean: object, sd: object, *, has_history: bool) -> Stated | None:
    """--yield and --yield-sd, if they stand in for a history."""
    if (mean is not None) == has_history:
        both = ", such as --yield 0.98" if mean is None else ", but not both"
        raise ValueError(f"Give either a history of lots or --yield{both}.")
    if mean is not None:
        spread = None if sd is None else share("--yield-sd", sd, "0.02 or 2%")
        return share("--yield", mean, "0.98 or 98%"), spread
    if sd is not None:
        raise ValueError("--yield-sd goes with --yield. A history has a spread of its own.")
    return None


def _service_level(value: object) -> float:
    """A probability strictly between 0 and 1."""
    level = number("--service-level", value, "0.95")
    if not 0 < level < 1:
        raise ValueError(
            f"--service-level is {level:g}; it must lie between 0 and 1, as 0.95 does."
        )
    return level


def _one(option: str, value: object, example: str = "25") -> float | None:
    return None if value is None else amount(option, value, example)


def _each_period(option: str, value: object) -> tuple[float, ...] | None:
    if value is None:
        return None
    return tuple(amount(option, item, "150 or 150,150,80") for item in by_period(option, value))


def _spread(value: object) -> tuple[tuple[float, ...], bool]:
    """--demand-sd, and whether it is a share of the demand."""
    items = by_period("--demand-sd", value)
    percents = {item.endswith("%") for item in items}
    if len(percents) > 1:
        raise ValueError("--demand-sd mixes quantities and percentages; give one kind.")
    return tuple(share("--demand-sd", item, "15 or 10%") for item in items), percents.pop()
