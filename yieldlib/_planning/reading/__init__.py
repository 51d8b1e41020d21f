"""Read lot histories and demand schedules as people save them.

A file becomes tables (`files`, `delimited`, `workbook`); `layout` finds the header and the columns;
`rows` and `totals` tell data from the rest; `cells` and `units` give the numbers; `lots` and
`demand` put these steps together. What cannot be settled raises ValueError, naming the way out.
"""
