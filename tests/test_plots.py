"""The pictures show what was computed, and need matplotlib only when they are drawn."""

import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import yieldlib as yl
from yieldlib._plots import plot_policy, plot_simulation
from yieldplan.plots import plot_backtest, plot_plan


@pytest.fixture
def ax():
    return Figure().subplots()


def curves(ax):
    assert ax.get_xlabel() and ax.get_ylabel()
    return {line.get_label(): line.get_xydata().T for line in ax.lines}


def labels(ax):
    return [text.get_text() for text in ax.texts]


def run(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


def test_each_period_is_drawn_until_nothing_is_released(ax):
    policy = yl.solve(stats.beta(2, 2), [100] * 5, 0.95)
    assert plot_policy(policy.release, 5, 100, ax) is ax
    assert labels(ax) == ["period 1", "period 3", "period 5"]
    stock, release = curves(ax)["period 5"]
    assert release == pytest.approx(np.maximum(100 - stock, 0) / stats.beta(2, 2).ppf(0.05))
    assert stock[0] < 0 and stock[-1] > 500


def test_a_whole_policy_is_asked_about_whole_inventories_only(ax):
    plot_policy(lambda stock, _: np.lcm(np.maximum(7 - stock, 0), 1), None, 7, ax, whole=True)
    stock, _ = curves(ax)["every period"]
    assert set(np.diff(stock)) == {1}


@pytest.mark.parametrize("inventory", [-900, 0, 900])
def test_today_lies_on_the_first_curve(ax, inventory):
    policy = yl.solve(yl.Empirical([0.8]), [100, 0], 0.95)
    plot_plan(policy.release, 2, 100, (inventory, policy.release(inventory)), ax)
    stock, release = curves(ax)["period 1"]
    (today,), (released,) = curves(ax)["today"]
    assert stock[0] < today < stock[-1]
    assert released == pytest.approx(np.interp(inventory, stock, release))


def test_a_simulation_shows_its_median_and_bands(ax):
    plot_simulation(np.arange(101.0)[:, None] * [0, 1, 2], ax)
    assert curves(ax)["median"][1].tolist() == [0, 50, 100]
    assert [band.get_paths()[0].vertices[:, 1].max() for band in ax.collections] == [190, 150]


def test_a_backtest_marks_the_misses(ax):
    yields, lots = np.array([0.8, 0.7, 0.6, 0.7]), np.array([3, 4])
    plot_backtest(yields, lots, np.array([0.7, 0.7]), "floor", ax)
    assert curves(ax)["misses"].tolist() == [[3], [0.6]]
    assert curves(ax)["lots"][0].tolist() == [1, 2, 4]


def test_anything_but_axes_is_refused():
    with pytest.raises(TypeError, match="ax must be one matplotlib Axes"):
        plot_simulation(np.zeros((2, 2)), Figure())


def test_matplotlib_is_loaded_late_and_named_if_missing():
    script = """
import sys, numpy
from yieldlib._plots import plot_simulation
assert "matplotlib" not in sys.modules
sys.modules["matplotlib"] = None
try:
    plot_simulation(numpy.zeros((2, 2)))
except ImportError as error:
    print(error)
del sys.modules["matplotlib"]
import matplotlib.pyplot as plt
plt.switch_backend("agg")
print(plot_simulation(numpy.zeros((2, 2))).figure is plt.gcf())
"""
    assert run(script).stdout == "plot needs matplotlib: pip install matplotlib\nTrue\n"
