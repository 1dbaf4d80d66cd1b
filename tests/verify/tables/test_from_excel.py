import datetime as dt
import sys

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.support import EXAMPLE, SETTLE, price

HEADER = [*EXAMPLE, "Price"]
NOON = dt.datetime(2017, 12, 29, 12)


def row(strike=76.125, **changes):
    cells = EXAMPLE | {"Settle": dt.date(2017, 6, 29), "Maturity": NOON, "Strike": strike}
    cells["Price"] = price(Strike=strike, Maturity=NOON)
    return list((cells | changes).values())


@pytest.fixture
def verify_sheets(verify, tmp_path):
    def run(*options, epoch=None, **sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        workbook.epoch = epoch or workbook.epoch
        for name, rows in sheets.items():
            sheet = workbook.create_sheet(name)
            for cells in rows:
                sheet.append(cells)
        workbook.save(tmp_path / "book.xlsx")
        return verify(tmp_path / "book.xlsx", *options)

    return run


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_titles_gaps_and_every_kind_of_cell(verify_sheets, epoch):
    texts = row(Settle="29-Jun-2017", Maturity=SETTLE + 183.5, Rate="3%", Sigma="0,16")
    rows = [[], ["Prices of", NOON], [], HEADER, row(), [], texts, row(Price=1)]
    result = verify_sheets(
        Notes=[["Made up"]], Book=[[None, *cells] for cells in rows], epoch=epoch
    )
    assert (result.code, result.files[0]["cases"]) == (1, 3)
    assert [one["case"] for one in result.files[0]["differences"]] == ["row 8"]
    assert "Sheets not used: 'Notes'" in result.text


def test_one_of_several_tables_must_be_picked(verify_sheets):
    sheets = {"Good": [HEADER, row()], "Bad": [HEADER, row(Price=1)]}
    assert "pick one with --sheet: 'Good', 'Bad'" in verify_sheets(**sheets).text
    codes = [verify_sheets("--sheet", name, **sheets).code for name in ("good", "Bad", "2", "Ugly")]
    assert codes == [0, 1, 1, 2]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([row(), HEADER, row()], "Row 1 looks like data"),
        ([HEADER, row(Rate=NOON)], "Row 2, column Rate: must be a number"),
        ([HEADER, row(Rate=True)], "Row 2, column Rate: must be a number"),
        ([HEADER, row(Maturity=dt.time(12))], "not a time alone"),
        ([HEADER, row(), row(Price="=A1")], "Row 3, column Price: must not be empty"),
        ([HEADER, row(), ["Total"]], "Row 3"),
        ([["Nothing"]], "header names"),
        ([], "header names"),
    ],
)
def test_unusable_sheets(verify_sheets, rows, message):
    result = verify_sheets(Book=rows)
    assert result.code == 2
    assert message in result.text


def test_without_the_extra_the_error_says_what_to_install(verify_sheets, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert "pip install python-calamine" in verify_sheets(Book=[HEADER, row()]).text
