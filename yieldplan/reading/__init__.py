"""Read lot histories and demand schedules as people save them.

A history takes four steps: file -> table (`files`) -> roles of the columns (`roles`) -> lots
(`lots`). A schedule goes from the table to `demand`. The modules beside these serve both: they find
the sheet and the header, tell rows of data from totals, and read numbers and dates. The words that
they know are in vocabulary.toml. What cannot be settled raises ValueError, naming the way out.
"""
