"""The report: one HTML file that needs no network. It draws the records and computes nothing."""

from pathlib import Path
from typing import TYPE_CHECKING

from purlincheck.units.display import showing

if TYPE_CHECKING:
    from purlincheck.pipeline import Run
    from purlincheck.reading.listing import Listing
    from purlincheck.solving.typed_line import Sheet


def write(run: "Run", path: Path) -> None:
    """The report on a model."""
    from purlincheck.outputs.html.report import write_report

    with showing(run.display):
        write_report(run, path)


def write_listing(listing: "Listing", path: Path) -> None:
    """What was read from a model, without loads."""
    from purlincheck.outputs.html.listing import write_listing

    with showing(listing.display):
        write_listing(listing, path)


def write_sheet(sheet: "Sheet", path: Path) -> None:
    """The calculation of one line or top chord."""
    from purlincheck.outputs.html.calculation import SheetView
    from purlincheck.outputs.html.pages import write_page

    with showing(sheet.display):
        view = SheetView(sheet.solution, [sheet.record])
        write_page("sheet.html", path, name=sheet.name, sheet=view)
