"""Every number that makes the solver fast or its releases accurate, with the reason for it.

None of them can make a bound untrue: `certificate` does not read this module, and a plane states
its error however it was computed. Quantities are in units of mean demand.
"""

import numpy as np

# The tolerance. With two margins for rounding, the shares leave the bounds of a solve that is ten
# times tighter inside.
RELATIVE = 0.795  # the share for ε, which grows with the cost
ABSOLUTE = 0.01  # the share for δ, which serves where the cost is nearly zero
GROWTH = 0.04  # the part of ε that is handed out period by period, for states that cost nothing now
LOOSEST = 1e-2  # a looser solve would save no time, and spoil the releases
LEEWAY = 1e-6  # by which rounding may take a cell that was cut to fit past its allowance
SLACKS = 3  # each spares knots in a deeper backlog, and costs a step for a later period's value
BACKLOG_SHARE = 0.3  # the most of a period's room that the next period's slack may take
LEAST_CARRIED = 0.01  # a yield that never falls below q would get an infinite slack

# The first knots, which show where J bends.
BACKLOG_KNOTS = np.append(np.geomspace(0.02, 1e3, 24), [1e4, 1e10])  # at the last, J is straight
STOCKED_KNOTS = np.linspace(0, 1, 12)  # from the reorder point down to the period's demand
BORROWED_KNOTS = 40  # of the next period's, which are dense where this one's will be
AROUND_KINK = np.array([-1e-6, 0, 1e-6])  # so close that no other kink is likely to lie between
STEADY = 1e-4  # once the reorder point moves less in a period, all the knots are reused

# Further knots.
MAX_KNOTS = 60_000  # at which something is released; the work grows with their square
MAX_PASSES = 100  # ends a refinement that rounding keeps alive
MAX_PARTS = 100  # of one cell in one pass: a kink's gap would ask for thousands
OVERSHOOT = 1.03  # a few knots too many cost less than another pass
LOPSIDED = 20  # more of them where the bend is at one end of a cell, as at the threshold
SMALL_TREE = 5_000  # with at most so many scenarios, every kink of J is found

# Knots that only sharpen earlier periods' releases. The bounds hold without them.
DETAIL = 1e-5  # roughly the relative error that a release may inherit
DEEP = 4  # backlogs of so many periods need far less, or their knots would grow with the horizon
TAIL = 30.0  # each digit by which a slope is below this moves the balance into a steeper tail
SMOOTH_ATOMS = 100  # from so many, atoms average errors away nearly as a density does
LOOK_BACK = 52  # periods that are searched for one that would buy ahead
DETAIL_LENIENCE = 2  # a miss by less is not worth another pass
DETAIL_KNOTS = 6_000  # beyond these a period would take seconds

# The search for a release. Steps are relative to the release.
SHRINK = 0.6  # where a lot is for the whole horizon, its multiple of the least falls by this power
SPREAD = 0.1  # and the guess of that power errs by about so much
LEAST_STEP = 1.5e-4  # around a guess between knots: mostly brackets it, and needs no second round
STEADY_STEP = 5e-5  # around the next period's release, which is a better guess
LADDER = np.array([1.0, 5, 25])  # multiples of the last step, while the minimum is not bracketed
LEAST_DOUBT = 0.005  # of a bracket's width: closer trials would often fall on the same side
PATIENT_ROUNDS = 3  # then a bracket is cut in thirds, in case the estimates creep
MAX_ROUNDS = 100  # thirds reach rounding long before
SEARCH_SHARE = 0.1  # of a knot's room, that its bracket may lose
PINNED = 1e-9  # so narrow a bracket holds one kink at most, and its planes meet there

# Expectations.
TABLE_ERROR = 0.06  # the share of the tolerance that a table of moments may lose
TABLE_TOLERANCE = 1e-6  # a looser one would blur the releases
TABLE_BITS = 14, 18  # 2¹⁴ rows are quick to build, and more than 2¹⁸ leave the cache
FEW_HINGES = 8  # so few do not repay a table
ATOM_COST = 4  # looking H up at one atom takes as long as the table does for so many hinges
HEAVY = 0.25  # a hinge that turns the slope so much decides the release, so no table rounds it
HEAVY_ATOMS = 0.02  # an atom may rest on a much lighter one
BLOCK = 16_000  # pairs of a state and a hinge that are handled at once, to stay in the cache
BLOCK_SPREAD = 64  # states that reach few hinges may reach different ones: at worst so many blocks

# The table of releases, and the decisions that are read from it.
SEGMENTS = np.geomspace(1e-4, 1e9, 40)  # filled one at a time, so that one release is quick to get
KNOT_STRIDE = 8  # a smooth release starts from every so many knots; a zigzag needs them all
TABLE_STEP = 0.01  # around the knots' releases, which may be the floor's
SMOOTH_ERROR, ZIGZAG_ERROR = 6e-6, 3e-5  # of a chord; following a zigzag closer would take seconds
KINK = 0.01  # a jump of the marginal cost by this share of the slope is placed exactly
LEAST_TURN = 0.01  # a trial closer than this to a cell's end says little about the chord
MAX_POINTS = 50_000  # ends a table whose zigzag is finer than its tolerance
ON_KINK = 2e-6  # a pivot or threshold so close to where stock just runs out is taken to be there
THRESHOLD_ERROR = 1e-10  # a little above the rounding of a kink
SECTIONS = 64  # of its search: so many trials take hardly longer than one

# Memory.
KNOT_BUDGET = 4_000_000  # a knot takes about 56 bytes
STRIDE = 16  # past the budget one period in so many is kept, and the others are recomputed
SHOWN_STAGES = 64  # whose value was asked for; they have the most knots

# The infinite horizon.
FINER = 0.1  # the finite solves' share of the tolerance; the rest is for ending the horizon
SPARE_PERIODS = 8  # beyond what the best lot covers, for the first horizon that is tried
LONGER = 1.5  # so the horizons tried cost about three times the last one
SETTLED = 1e-3  # the reorder point moves by less, relatively, when a period is added
CHECKED_STOCKS = 200  # at which an added period must cost the same
WORKING_COST = 0.1  # of a good unit: a holding cost that shows above the tolerance
