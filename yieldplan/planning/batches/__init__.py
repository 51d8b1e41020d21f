"""Plans under batch rules and uncertain demand, in pieces or in a measure such as kilograms.

`counting` turns quantities into whole numbers, and `solving` hands them to `solve_lots`.
"""
