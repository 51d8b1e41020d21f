"""Property tests are seeded, and a numerical warning is a failure."""

import warnings

import pytest
from hypothesis import settings

settings.register_profile("solver", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("solver")


@pytest.fixture(autouse=True)
def no_numerical_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield
