"""The whole-unit recursion, with batch rules, capacity, uncertain demand and a lead time.

In reading order: `line` is the checked problem, made of `demand` and of `good` units, which are
`proportional` or `counted`. `grid` chooses the inventories, `table` lists P(G | Q), `search` finds
one period's releases, and `recursion` steps back through the periods.

`policy` answers the user through `states`. A state off the grid needs `between`, and one with lots
in progress needs `positions` for its cost and `service` for its floor. `runs` simulates, and
`caution` improves a policy with a long lead time.
"""
