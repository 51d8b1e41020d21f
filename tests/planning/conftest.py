import openpyxl
import pytest


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, exactly as given."""

    def write(content, name="lots.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    """Write sheets of rows to an xlsx file. A cell may be a pair (value, number format)."""

    def write(hidden=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for i, row in enumerate(rows, 1):
                for j, cell in enumerate(row, 1):
                    value, style = cell if isinstance(cell, tuple) else (cell, None)
                    written = sheet.cell(i, j, value)
                    if style:
                        written.number_format = style
        book.save(tmp_path / "lots.xlsx")
        return tmp_path / "lots.xlsx"

    return write
