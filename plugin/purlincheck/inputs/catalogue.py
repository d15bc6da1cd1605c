"""A user's own sections, from a CSV file as a spreadsheet saves it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from purlincheck.errors import InputError
from purlincheck.inputs.decode import read_text
from purlincheck.inputs.member_tables import Section
from purlincheck.inputs.messages import validate
from purlincheck.inputs.source import Source

SEPARATORS = ",;\t|"
COLUMNS = tuple(
    key
    for key in Section.model_fields
    if key not in ("centreline_mm", "outline_mm", "holes_mm", "facing")
)
_TEXT_COLUMNS = ("name", "shape", "dimensions")
_UNIT = re.compile(r"[\[(]?(mm|deg|°|kg/m|-|)[\])]?")  # a cell of a row of units
_NO_SECTIONS = (
    "no sections were found. Write a row of headings, such as name,shape,h_mm,b_mm,c_mm,t_mm, "
    "and one row for each section below it."
)


@dataclass(frozen=True)
class Row:
    where: str  # the file and the line
    section: Section


@dataclass(frozen=True)
class Catalogue:
    rows: tuple[Row, ...]
    warnings: tuple[str, ...]


def read_catalogue(path: Path) -> Catalogue:
    """The headings are keys of [section]. Titles above them and empty rows are passed over."""
    text, guessed = read_text(path, "catalogue")
    try:
        tables = [_from_heading(text, separator) for separator in SEPARATORS]
    except csv.Error as error:
        raise InputError(f"{path}: this is not CSV ({error}). Save it as CSV again.") from None
    table = max(tables, key=lambda rows: (_known(rows[0][1]), len(rows[0][1])) if rows else (0, 0))
    if not table:
        raise InputError(f"{path}: {_NO_SECTIONS}")
    (number, headings), *body = table
    keys = [_key(heading) for heading in headings]
    if repeated := [key for key in COLUMNS if keys.count(key) > 1]:
        raise InputError(f"{path}, line {number}: {repeated[0]} heads two columns. Delete one.")
    rows = tuple(
        _row(f"{path}, line {number}", keys, cells)
        for number, cells in body
        if cells != headings and not all(map(_UNIT.fullmatch, cells))
    )
    if not rows:
        raise InputError(f"{path}: {_NO_SECTIONS}")
    warnings = []
    if idle := [
        text for text, key in zip(headings, keys, strict=True) if text and key not in COLUMNS
    ]:
        warnings.append(f"{path}: these columns are not used: {', '.join(idle)}.")
    if guessed:
        warnings.append(f"{path} was read as Windows-1252. If names look wrong, save it as UTF-8.")
    return Catalogue(rows, tuple(warnings))


def _from_heading(text: str, separator: str) -> list[tuple[int, list[str]]]:
    """The numbered rows, from the first with the most known headings on."""
    rows = list(_filled_rows(text, separator))
    counts = [_known(cells) for _, cells in rows]
    return rows[counts.index(max(counts)) :] if any(counts) else []


def _filled_rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    for row in reader:
        cells = [cell.strip() for cell in row]
        if any(cells) and not cells[0].startswith("# "):
            yield reader.line_num, cells


def _known(headings: list[str]) -> int:
    return sum(_key(heading) in COLUMNS for heading in headings)


def _key(heading: str) -> str:
    """The headings H [mm], h (mm) and h all mean h_mm."""
    key = re.sub(r"[\W_]+", "_", heading.lower()).strip("_")
    return f"{key}_mm" if f"{key}_mm" in COLUMNS else key


def _row(where: str, keys: list[str], cells: list[str]) -> Row:
    if any(cells[len(keys) :]):
        raise InputError(
            f"{where}: the row has {len(cells)} cells under {len(keys)} headings. Between commas, "
            "a number with a decimal comma needs quotes; or separate the cells by semicolons."
        )
    values = {
        key: cell if key in _TEXT_COLUMNS else _number(key, cell)
        for key, cell in zip(keys, cells, strict=False)
        if key in COLUMNS and cell not in ("", "-")
    }
    return Row(where, validate(Section, values, Source(where)))


def _number(key: str, cell: str) -> str:
    """With a decimal point, and without the unit that its column has anyway."""
    unit = key.rpartition("_")[2]
    return unicodedata.normalize("NFKC", cell).replace(",", ".").removesuffix(unit)
