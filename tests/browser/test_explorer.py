"""The explorer's sliders, and what they draw, against fresh calls of `solve`."""

import re

import numpy as np
import pytest
from scipy import stats

import yieldlib as yl

PAGE = "notebooks/explorer.html"
SLIDERS = ["Yield", "Service level", "Holding cost", "Horizon"]
# The curve in the units of the axes, as a reader would take it from their ticks.
CURVE = """() => {
  const svg = document.querySelector('.yl-controls > svg');
  const read = (axis) => {
    const [[p, u], [q, v]] = [...svg.querySelectorAll(`.${axis}-tick`)]
      .map((tick) => [+tick.getAttribute(axis), +tick.textContent.replace('−', '-')]);
    return (pixel) => u + ((pixel - p) * (v - u)) / (q - p);
  };
  const [x, y] = [read('x'), read('y')];
  return [...svg.querySelector(':scope > svg > .policy').points].map((p) => [x(p.x), y(p.y)]);
}"""


def slider(page, name):
    return page.get_by_role("slider", name=name, exact=True)


def assert_shows_the_optimum(page):
    """The curve and the readings are those of the problem that the sliders' labels state."""
    labels = " ".join(page.locator(".yl-sliders b").all_inner_texts())
    a, b, level, cost, periods = map(float, re.findall(r"[\d.]+(?:e-\d+)?", labels))
    policy = yl.solve(stats.beta(a, b), [1] * int(periods), level / 100, holding_cost=cost)
    xs, ys = np.transpose(page.evaluate(CURVE))
    stock = np.linspace(xs[0], xs[-1], 300)
    assert np.interp(stock, xs, ys) == pytest.approx(policy.release(stock), rel=0.015, abs=0.03)
    readings = page.locator(".yl-readings b").all_inner_texts()
    exact = [policy.release(0), policy.value(0), policy.threshold(), policy.reorder_point()]
    shown = [float(text.removesuffix(" d").replace("−", "-")) for text in readings]
    assert shown == pytest.approx(exact, rel=0.006, abs=1e-3)


def test_each_slider_moves_the_curve_by_keyboard(visit):
    page = visit(PAGE)
    assert_shows_the_optimum(page)
    slider(page, SLIDERS[0]).focus()
    for name, key in zip(SLIDERS, ["ArrowRight", "End", "End", "ArrowLeft"], strict=True):
        curve, label = page.evaluate(CURVE), slider(page, name).get_attribute("aria-valuetext")
        page.keyboard.press(key)
        assert slider(page, name).get_attribute("aria-valuetext") != label
        assert page.evaluate(CURVE) != curve
        assert_shows_the_optimum(page)
        page.keyboard.press("Tab")


def test_settings_across_the_grid_on_a_dark_phone(visit):
    page, rng = visit(PAGE, width=390, theme="dark"), np.random.default_rng(0)
    for _ in range(8):
        for name in SLIDERS:
            last = int(slider(page, name).get_attribute("max"))
            slider(page, name).fill(str(rng.integers(last + 1)))
        assert_shows_the_optimum(page)
    chart = page.locator(".yl-controls > svg").bounding_box()
    for text in page.locator(".yl-explorer text").all():
        box = text.bounding_box()
        assert chart["x"] - 1 <= box["x"] <= chart["x"] + chart["width"] - box["width"] + 1
        assert box["height"] >= 12


def test_the_page_is_small_and_works_from_a_file_with_no_network(browser, site):
    assert (site / PAGE).stat().st_size < 3_000_000
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((site / PAGE).as_uri())
        slider(page, "Horizon").click(position={"x": 2, "y": 10})
        assert slider(page, "Horizon").get_attribute("aria-valuetext") == "1 period"
        assert_shows_the_optimum(page)


@pytest.mark.parametrize(("media", "scripts"), [("print", True), ("screen", False)])
def test_a_figure_stands_in_on_paper_and_without_scripts(browser, site, media, scripts):
    with browser.new_context(java_script_enabled=scripts, offline=True) as context:
        page = context.new_page()
        page.emulate_media(media=media)
        page.goto((site / PAGE).as_uri())
        assert page.get_by_role("slider").count() == 0
        assert page.locator(".yl-still").is_visible()
        assert page.locator("figure.yl-figure img").is_visible()
