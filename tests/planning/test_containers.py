"""The same data give the same plan, however they are held."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yieldlib as yl

quick = settings(max_examples=8, deadline=None, derandomize=True, database=None)
YIELDS = np.random.default_rng(3).beta(16, 4, 24).round(3)
WEEKS = pd.period_range("2025-11-03", periods=24, freq="W")
TIMES = {
    "weeks": WEEKS,
    "days": WEEKS.start_time,
    "zoned": WEEKS.start_time.tz_localize("UTC"),
    "months": pd.period_range("2025-11", periods=24, freq="M"),
    "quarters": pd.period_range("2025Q3", periods=24, freq="Q"),
}


def held(series, folder):
    """A Series with an index of periods, in every container that keeps them."""
    frame = series.reset_index()
    text = frame.astype({frame.columns[0]: str})
    frame.to_csv(folder / "held.csv", index=False)
    return [
        *(series, series.rename(None).rename_axis(None), series.to_frame(), frame),
        *(text.to_dict("list"), pl.DataFrame(text.to_dict("list")), pa.table(text.to_dict("list"))),
        folder / "held.csv",
    ]


@quick
@given(order=st.permutations(range(24)))
@pytest.mark.parametrize("times", TIMES)
def test_a_dated_history_is_sorted(tmp_path_factory, times, order):
    series = pd.Series(YIELDS, TIMES[times].rename("date"), name="yield").iloc[order]
    for history in held(series, tmp_path_factory.mktemp("held")):
        assert yl.read_lots(history).yields.tolist() == YIELDS.tolist()


@quick
@given(data=st.data(), demand=st.lists(st.integers(1, 500), min_size=2, max_size=5))
@pytest.mark.parametrize("times", [*TIMES, "names"])
def test_a_demand_is_in_the_order_of_time(tmp_path_factory, times, data, demand):
    index = TIMES.get(times, TIMES["months"].strftime("%b"))[: len(demand)].rename("period")
    order = data.draw(st.permutations(range(len(demand))))
    series = pd.Series(demand, index, name="qty").iloc[order]
    plain = [pd.Series(demand), pd.DataFrame(demand), pa.array(demand), pl.Series(demand)]
    for source in [*held(series, tmp_path_factory.mktemp("held")), series.to_dict(), *plain]:
        assert yl.plan(demand=source, yield_rate=0.5, holding_cost=1).demand == tuple(demand)


def test_a_product_that_repeats_in_a_series_loses_nothing():
    history = {"Item": ["A"] * 24 + ["B"] * 24, "Yield": [*YIELDS, *YIELDS]}
    orders = pd.DataFrame({"Item": list("ABA"), "week": [2, 1, 1], "qty": [20, 30, 10]})
    in_order = orders.sort_values("week").set_index("Item").qty
    for demand in orders, orders.groupby(["Item", "week"]).qty.sum(), in_order:
        plant = yl.plan(history, demand, by="Item")
        assert (plant["A"].demand, plant["B"].demand) == ((10, 20), (30,))
    plant = yl.plan(history, orders, by="Item", inventory=in_order)
    assert "both give its stock" in plant.errors["A"] and plant["B"].inventory == 30
    with pytest.raises(ValueError, match="several products"):
        yl.plan(YIELDS, orders.groupby("Item").qty.sum())


def test_plain_yields_are_the_same_in_any_sequence():
    for history in pd.DataFrame(YIELDS), pa.array(YIELDS), pa.chunked_array([YIELDS]):
        assert yl.read_lots(history).yields.tolist() == YIELDS.tolist()
