"""Check the options of a plan, each of which arrives as a number or as text."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from .fit import METHODS
from .reading.cells import quoted
from .reading.demand import MAX_QUANTITY

UNITS = ("percent", "fraction", "ppm")
DECIMALS = ("point", "comma")
OVERTIME_COST = 100.0  # by default, overtime is a last resort
_THOUSANDS = re.compile(r"[1-9]\d?,\d{3}|.*,0\d\d.*")  # 1,200 or 120,000


@dataclass(frozen=True)
class Rules:
    """The line's batch rules and the spread of demand. A tuple holds one value, or one a period."""

    minimum: float | None = None
    multiple: float | None = None
    capacity: tuple[float, ...] | None = None
    overtime_cost: float | None = None
    setup_cost: tuple[float, ...] | None = None
    setup_loss: float | None = None
    demand_sd: tuple[float, ...] | None = None
    relative_sd: bool = False  # `demand_sd` is a share of each period's demand

    @property
    def overtime_price(self) -> float:
        return OVERTIME_COST if self.overtime_cost is None else self.overtime_cost


@dataclass(frozen=True)
class Options:
    """What holds for every product of a run."""

    service_level: float
    holding_cost: float
    fit: str
    stated: tuple[float, float | None] | None  # --yield and --yield-sd
    rules: Rules | None  # None for the report's model

    @classmethod
    def checked(cls, keywords: Mapping[str, Any]) -> "Options":
        """The options among the keywords of `plan`."""
        level, holding = keywords["service_level"], keywords["holding_cost"]
        fit, stated = choice("--fit", keywords["fit"], METHODS), _stated_yield(keywords)
        if stated and fit == "empirical":
            raise ValueError("--fit empirical uses past lots, so it needs a history, not --yield.")
        return cls(
            service_level=0.95 if level is None else _service_level(level),
            holding_cost=0.0 if holding is None else _amount("--holding-cost", holding, "0.02"),
            fit=fit or METHODS[0],
            stated=stated,
            rules=_rules(keywords),
        )


def given(value: object) -> bool:
    """Whether a name or a file was given. An empty number, by contrast, is an error."""
    return value is not None and not (isinstance(value, str) and not value)


def flag(keyword: str) -> str:
    """The command's name for a keyword of `plan`."""
    return "--yield" if keyword == "yield_rate" else "--" + keyword.replace("_", "-")


def number(option: str, value: object, example: str) -> float:
    """A plain number, as it is typed."""
    try:
        result = float(str(value))
    except ValueError:
        result = math.nan
    if not abs(result) <= MAX_QUANTITY:
        rule = f"at most {MAX_QUANTITY:g} in size" if math.isfinite(result) else "a plain number"
        raise ValueError(f"{option} is {quoted(value)}; it must be {rule}, such as {example}.")
    return result


def choice(option: str, value: object, choices: Sequence[str]) -> str | None:
    """One of some words, in any letter case."""
    if not given(value):
        return None
    if str(value).lower() not in choices:
        raise ValueError(f"{option} is {quoted(value)}; it must be {' or '.join(choices)}.")
    return str(value).lower()


def switch(option: str, value: object) -> bool:
    """True or false. papermill passes `-p pool false` on as text."""
    return choice(option, value, ("true", "false", "1", "0")) in ("true", "1")


def _service_level(value: object) -> float:
    """A probability strictly between 0 and 1."""
    level = number("--service-level", value, "0.95")
    if not 0 < level < 1:
        raise ValueError(
            f"--service-level is {level:g}; it must lie between 0 and 1, as 0.95 does."
        )
    return level


def _amount(option: str, value: object, example: str) -> float:
    """A number that is 0 or more."""
    result = number(option, value, example)
    if result < 0:
        raise ValueError(f"{option} is {result:g}; it must be 0 or more.")
    return result


def _stated_yield(keywords: Mapping[str, Any]) -> tuple[float, float | None] | None:
    """--yield and --yield-sd as fractions, if they stand in for a history."""
    mean, sd = keywords["yield_rate"], keywords["yield_sd"]
    if (mean is not None) == given(keywords["history"]):
        both = ", such as --yield 0.98" if mean is None else ", but not both"
        raise ValueError(f"Give either a history of lots or --yield{both}.")
    if mean is not None:
        spread = None if sd is None else _share("--yield-sd", sd, "0.02 or 2%")
        return _share("--yield", mean, "0.98 or 98%"), spread
    if sd is not None:
        raise ValueError("--yield-sd goes with --yield. A history has a spread of its own.")
    return None


def _rules(values: Mapping[str, Any]) -> Rules | None:
    """The rules among the keywords of `plan`, or None if there is none."""
    rules: dict[str, Any] = {}
    for name in "minimum", "multiple", "overtime_cost", "setup_loss":
        if values[name] is not None:
            rules[name] = _amount(flag(name), values[name], "25")
    for name in "capacity", "setup_cost":
        if values[name] is not None:
            items = _by_period(flag(name), values[name])
            rules[name] = tuple(_amount(flag(name), item, "150 or 150,150,80") for item in items)
    if values["demand_sd"] is not None:
        items = _by_period("--demand-sd", values["demand_sd"])
        percents = {item.endswith("%") for item in items}
        if len(percents) > 1:
            raise ValueError("--demand-sd mixes quantities and percentages; give one kind.")
        rules["demand_sd"] = tuple(_share("--demand-sd", item, "15 or 10%") for item in items)
        rules["relative_sd"] = percents.pop()
    if rules.get("multiple") == 0:
        raise ValueError("--multiple is 0; it must be above 0, such as 25.")
    if "overtime_cost" in rules and "capacity" not in rules:
        raise ValueError("--overtime-cost needs --capacity, above which overtime starts.")
    return Rules(**rules) if rules else None


def _share(option: str, value: object, example: str) -> float:
    """An amount that may be written as a percentage."""
    text = str(value).strip()
    if not text.endswith("%"):
        return _amount(option, value, example)
    # In floating point, 0.7 / 100 is not 0.007.
    return float(Decimal(repr(_amount(option, text[:-1], example))) / 100)


def _by_period(option: str, value: object) -> list[str]:
    if isinstance(value, Mapping):
        raise ValueError(f"{option} is one number, or a list with one for each period.")
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value] or [""]
    if _THOUSANDS.fullmatch(str(value)):
        raise ValueError(
            f"{option} {quoted(value)} seems to have a thousands separator. Write 1200 without "
            "it, or put a space after each comma between periods."
        )
    return [item.strip() for item in str(value).strip("[] ").split(",")]
