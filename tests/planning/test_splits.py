"""Products that differ stop the plan, other columns get a warning, and harmless ones nothing."""

import numpy as np
import pytest
from readers import read_history


def two_kinds(name, sizes=(30, 30), means=(0.9, 0.8), spreads=(0.02, 0.02)):
    rng = np.random.default_rng(1)
    kinds = rng.permutation(np.repeat([0, 1], sizes))
    yields = rng.normal(np.take(means, kinds), np.take(spreads, kinds))
    return {name: np.take(["A", "B"], kinds), "yield": yields}


DIFFERENT = {
    "in level": {},
    "in spread": {"means": (0.8, 0.8), "spreads": (0.01, 0.06)},
    "one is rare": {"sizes": (2000, 5)},
}


@pytest.mark.parametrize("how", DIFFERENT)
@pytest.mark.parametrize("name", ["Item No.", "Materialnummer", "code"])
def test_products_that_differ_stop_the_plan(name, how):
    table = two_kinds(name, **DIFFERENT[how])
    with pytest.raises(ValueError, match=f"'B' has .*--where '{name}=.*--by '{name}'.*--pool"):
        read_history(table)
    table["Description"] = [f"Kind {kind}" for kind in table[name]]
    pooled = read_history(table, pool=True)
    assert (pooled.yields.tolist(), pooled.warnings) == (table["yield"].tolist(), ())


@pytest.mark.parametrize(
    "name", ["Machine", "Shift", "Supplier", "Size", "Input material", "Finished good"]
)
def test_another_column_that_matters_is_named(name):
    (warning,) = read_history(two_kinds(name)).warnings
    assert f"differ by '{name}'" in warning


def test_a_single_lot_of_another_product_gets_a_warning():
    table = two_kinds("Product", sizes=(30, 1), means=(0.9, 0.7))
    assert "--where 'Product!=B'" in read_history(table).warnings[0]


def test_products_far_apart_get_a_warning_even_in_a_few_lots():
    table = two_kinds("Product", sizes=(4, 4), means=(0.9, 0.6))
    assert "--where 'Product!=B'" in read_history(table).warnings[0]


def test_open_orders_under_unknown_words_get_a_warning_but_remarks_do_not():
    table = two_kinds("Stan", sizes=(57, 0))
    yields = np.insert(table["yield"], [5, 20, 30], [0.5, 0.2, 0.6])
    words = np.insert(["Zakończone"] * 57, [5, 20, 30], ["W toku", "Anulowane", "W toku"])
    (warning,) = read_history({"Stan": words, "yield": yields}).warnings
    assert "--where 'Stan!=W toku' --where 'Stan!=Anulowane'" in warning
    assert read_history({"Remark": words, "yield": yields}).warnings == ()


def test_a_sure_difference_that_hardly_moves_the_release_is_no_reason_to_stop():
    table = two_kinds("Product", means=(0.999, 0.998), spreads=(1e-4, 1e-4))
    assert read_history(table).warnings == ()


def test_a_verdict_on_the_lot_is_no_cause():
    table = two_kinds("QC")
    table["QC"] = np.where(table["QC"] == "A", "Passed", "Failed")
    assert read_history(table).warnings == ()


SHAPES = {
    "skewed": lambda rng, n: rng.beta(20, 3, n).round(3),
    "mostly whole": lambda rng, n: np.where(rng.random(n) < 0.85, 1, rng.beta(8, 2, n).round(2)),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_many_harmless_columns_seldom_raise_an_alarm(shape):
    rng, alarms = np.random.default_rng(2), 0
    for lots in np.resize([20, 40, 100], 150):
        table = {"yield": SHAPES[shape](rng, lots), "product": rng.integers(0, 4, lots)}
        for name in ("operator", "shift", "machine", "line", "mould", "supplier", "crew", "tank"):
            table[name] = rng.geometric(rng.uniform(0.1, 0.9), lots)
        try:
            alarms += any("differ" in warning for warning in read_history(table).warnings)
        except ValueError:
            alarms += 1
    assert alarms <= 4  # a rate of 1% exceeds this once in 50 seeds
