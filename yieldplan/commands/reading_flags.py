"""The flags that say how to read a history. Each is a field of `Reading`."""

from .flags import Flag

TITLE = "reading the files (a NAME may also be the column's letter)"
READING = (
    Flag(
        "--where", "NAME=VALUE", "keep these rows; also != < <= > >=; may be repeated", repeats=True
    ),
    Flag("--pool", "", "treat products that differ as one"),
    Flag(
        "--column",
        "NAME",
        "the column of yields",
        instead="To multiply the yields of stages in series, name each with --stage.",
    ),
    Flag(
        "--stage",
        "NAME",
        "a column of one stage's yields; repeat it for each stage in series",
        repeats=True,
    ),
    Flag("--loss", "NAME", "a column of rates of loss; may be repeated", repeats=True),
    Flag("--unit", "UNIT", "percent, fraction or ppm, for rates without a %% sign"),
    Flag("--released", "NAME", "the column of quantities released"),
    Flag("--good", "NAME", "the column of good quantities"),
    Flag("--scrap", "NAME", "a column of quantities lost; may be repeated", repeats=True),
    Flag("--lot", "NAME", "rows with one value in this column are one lot"),
    Flag("--status", "NAME|none", "the column of order statuses; may be repeated", repeats=True),
    Flag("--date", "NAME|none", "the column that puts the lots in order"),
    Flag(
        "--sheet",
        "NAME",
        "the workbook's sheet of lots",
        instead="To stack several sheets, give each with --sheets.",
    ),
    Flag("--sheets", "PATTERN", "stack the sheets that match, such as '* 26'", repeats=True),
    Flag("--header-row", "N", "the row of headings, or 0 for none"),
    Flag("--skip-bad", "", "leave out the rows with an unreadable or impossible cell"),
    Flag("--decimal", "point|comma", "the decimal mark in quantities such as 1,234"),
    Flag("--date-order", "dmy|mdy|ymd", "how to read dates such as 01/02/03"),
    Flag("--encoding", "NAME", "that of a text file, such as utf-8 or cp850"),
)
