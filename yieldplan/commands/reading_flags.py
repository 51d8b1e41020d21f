"""The flags that say how to read a history. Each is a field of `Reading`."""

from .flags import Flag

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
    Flag("--sheet", "NAME", "the workbook's sheet of lots"),
    Flag("--decimal", "point|comma", "the decimal mark in quantities such as 1,234"),
)
