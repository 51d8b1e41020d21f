"""Whether the sizes of past lots bear on the release in hand."""

from .history import History

_FAR = 5  # a release this many times smaller or larger than every past lot


def size_warnings(history: History, floor: float, release: float) -> tuple[str, ...]:
    """Doubts about a fit that takes the yield to be the same at every lot size."""
    sizes = history.released
    if sizes is None or release == 0 or sizes.min() / _FAR < release < sizes.max() * _FAR:
        return ()
    return ("The release is far outside the sizes of past lots. Consider --fit binomial.",)
