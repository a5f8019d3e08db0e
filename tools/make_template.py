"""Write the spreadsheet template, data/template.xlsx: python -m tools.make_template"""

from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill

from fjsp_teach.paths import DATA, atomically

SHOP = [
    ["Job", "Operation", "Description", "Release", "Unit", "Lathe", "Mill", "Drill", "Grinder"],
    ["Shaft", 1, "Turn to size", 0, "h", 2, 3.5, None, None],
    ["Shaft", 2, "Cut the keyway", None, None, None, 1, 2, None],
    ["Shaft", 3, "Grind", None, None, None, None, None, 1.5],
    ["Gear", 1, "Turn the blank", 0, None, 1.5, 2, None, None],
    ["Gear", 2, "Cut the teeth", None, None, None, 3, None, 4],
    ["Housing", 1, "Face", 1, None, 3, 2, None, None],
    ["Housing", 2, "Bore the holes", None, None, None, 2.5, 1, None],
]
HELP = [
    "How to fill in the Shop sheet",
    "Replace the example with your own shop: one row for each operation.",
    "Number each job's operations 1, 2, 3 in the order in which they must run.",
    "Give each machine a column, to the right of Unit. Rename, add or delete these columns freely.",
    "Under a machine, type how long the operation takes there. Leave it blank if it cannot do it.",
    "Type times as plain numbers with three decimals at most: 1.5, not 1:30.",
    "Release is the earliest time at which a job may start. Blank means 0.",
    "Unit is the one unit of all the times. Description goes into the plan. Both may be blank.",
    'To check the result, run "fjsp-teach show FILE" or ft.load("FILE").notes.',
]


def write(path: Path) -> None:
    book = Workbook()
    shop, advice = book.active, book.create_sheet("Help")
    shop.title, shop.freeze_panes = "Shop", "C2"
    for row in SHOP:
        shop.append(row)
    for heading, *cells in shop.columns:
        heading.font = Font(bold=True)
        heading.fill = PatternFill("solid", fgColor="DDEBF7" if heading.column > 5 else "EDEDED")
        shop.column_dimensions[heading.column_letter].width = 20 if heading.column == 3 else 12
        for cell in (heading, *cells):
            cell.alignment = Alignment("left" if heading.column in (1, 3) else "center")
    for line in HELP:
        advice.append([line])
    advice["A1"].font, advice.column_dimensions["A"].width = Font(bold=True), 100
    with atomically(path) as scratch:
        book.save(scratch)


if __name__ == "__main__":
    write(DATA / "template.xlsx")
