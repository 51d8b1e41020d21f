"""Each notebook runs under papermill with the second set of parameters that it declares."""

import pytest
from tiny_book import ROOT, text_outputs

from yieldbook.build import execute, parameters, sources


@pytest.mark.parametrize("name", sources.notebooks(ROOT))
def test_the_checks_hold_and_the_outputs_follow(name):
    committed = execute.read(ROOT / name)
    second = dict(committed.metadata.yieldlib.second_parameters)
    assert second.keys() <= parameters.defaults(committed).keys()
    assert text_outputs(execute.execute(name, committed, second)) != text_outputs(committed)
