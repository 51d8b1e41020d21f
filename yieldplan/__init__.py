"""The planner: from a plant's own tables to today's release. It is an application of `yieldlib`.

Nothing here is public. Users write `yieldlib.plan`, or run the command `yieldlib plan`.

A call enters at `api`, or at `commands` from a shell, where its keywords become checked `options`.
Then `reading` turns the files into lots and demand, `fits` models the yield, `planning` puts the
problem to a solver, and `output` words the answer for the classes in `results`.
"""
