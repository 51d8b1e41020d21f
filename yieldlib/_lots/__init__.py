"""The whole-unit recursion, with batch rules, capacity and uncertain demand.

In reading order: `line` is the checked problem, made of `demand` and of `good` units, which are
`proportional` or `counted`. `grid` chooses the inventories, `table` lists P(G | Q), `search` finds
one period's releases, and `recursion` steps back through the periods. `policy` answers the user,
with the help of `between` if the grid's step is above 1.
"""
