"""One invented line of 40 lots, to be written out the way that many systems would."""

import datetime

import numpy as np

LOTS = 40
_rng = np.random.default_rng(11)
RELEASED = _rng.choice([200, 250, 400, 600], LOTS)
GOOD = np.round(RELEASED * _rng.uniform(0.84, 0.98, LOTS)).astype(int)
SCRAP = RELEASED - GOOD
YIELDS = GOOD / RELEASED
# What is left after the first and the second of three operations
FIRST = RELEASED - np.round(SCRAP * _rng.uniform(0.1, 0.5, LOTS)).astype(int)
SECOND = GOOD + np.round((FIRST - GOOD) * _rng.uniform(0.2, 0.8, LOTS)).astype(int)
DAYS = [datetime.date(2025, 1, 6) + datetime.timedelta(3 * lot) for lot in range(LOTS)]
_NOISE = _rng.integers(20, 60, LOTS)


def export(header, *templates, extra="", order=range(LOTS)):
    """A file's text, with one row for each lot and template. A template is formatted with these."""
    lines = [header]
    for i in order:
        r, g, a, b = RELEASED[i], GOOD[i], FIRST[i], SECOND[i]
        fields = {
            "n": 1001 + i,  # the lot's number
            "day": DAYS[i],
            "noise": _NOISE[i],
            "r": r,
            "a": a,
            "b": b,
            "g": g,
            "s": r - g,
            "s1": r - a,
            "s2": a - b,
            "s3": b - g,
            "y": 100 * g / r,
            "y1": 100 * a / r,
            "y2": 100 * b / a,
            "y3": 100 * g / b,
            "loss": 100 * (r - g) / r,
            "share": (r - g) / r,
            "ppm": round(1e6 * (r - g) / r),
            "r1": r // 4,  # two unequal parts of the lot
            "r2": r - r // 4,
            "g1": g // 4,
            "g2": g - g // 4,
            "big": 10 * r,
            "plan": r + 50 - 25 * (i % 4),
        }
        lines += [template.format(**fields) for template in templates]
    return "\n".join([*lines, extra])
