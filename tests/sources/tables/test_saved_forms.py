"""An instance table and both kinds of travel table, saved again as people and their programs save them."""

import csv
import gzip
import io
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest

from ruscp_bench.sources import TravelColumns, Zones, instance_from_travel, load_instance

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*(read as Windows-1252|likely a missing value|reach is 2000)"
)

INSTANCE = [
    ["row", "column", "p", "deviation", "cost"],
    ["007", "Süd", 0.07, 0.02, 1250.5],
    ["7", "NA", 0.125, 0.0, 2.125],
    ["060750479.01", "Café, Nord; 1", 0.0, 0.29, 12000.0],
    ["007", "NA", 0.5, 0.5, 2.125],
]
LONG = [["demand", "site", "time"], ["007", "Süd", 4.5], ["7", "NA", 1250.125], ["060750479.01", "NA", 7.125]]
WIDE = [["demand", "s1", "s2"], ["007", 4.5, 1250.125], ["NA", 7.125, 0.0], ["Süd", 1999.0, 3.0]]
ZONES = Zones(5, 2000)
TABLES = {
    "instance": (INSTANCE, load_instance),
    "long": (LONG, lambda path: instance_from_travel(path, ZONES)),
    "wide": (WIDE, lambda path: instance_from_travel(path, ZONES, TravelColumns(sites="s*"))),
}


def text(lines, delimiter=",", ending="\n", **options):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, lineterminator=ending, **options).writerows(lines)
    return file.getvalue()


def spelled(lines, spell, only=None):
    def cell(title, value):
        return spell(value) if isinstance(value, float) and (only is None or title in only) else value

    return [[cell(title, value) for title, value in zip(lines[0], line, strict=True)] for line in lines]


def headed(lines, change):
    """The headers of a wide table's sites are labels, so they stay."""
    return [[title if title[-1].isdigit() else change(title) for title in lines[0]], *lines[1:]]


def comma(value):
    return str(value).replace(".", ",")


def percent(value):
    return f"{Decimal(str(value)) * 100:f}%"


def workbook(lines, before=()):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the first sheet"])
    sheet = book.create_sheet("data")
    for line in [*before, *lines]:
        sheet.append(line)
    book.save(file := io.BytesIO())
    return file.getvalue()


FORMS = {
    "utf-8 mark": lambda t: text(t).encode("utf-8-sig"),
    "utf-16": lambda t: text(t, "\t", "\r\n").encode("utf-16"),
    "utf-16 big-endian": lambda t: ("\ufeff" + text(t)).encode("utf-16-be"),
    "utf-16 unmarked": lambda t: text(t).encode("utf-16-le"),
    "utf-32": lambda t: text(t).encode("utf-32"),
    "windows-1252": lambda t: text(t).encode("cp1252"),
    "semicolons": lambda t: text(t, ";"),
    "tabs": lambda t: text(t, "\t"),
    "sep line": lambda t: "sep=:\r\n" + text(t, ":"),
    "decimal commas": lambda t: text(spelled(t, comma), ";"),
    "quoted decimal commas": lambda t: text(spelled(t, comma)),
    "thousands": lambda t: text(spelled(t, "{:,}".format)),
    "german thousands": lambda t: text(spelled(t, lambda v: f"{v:,}".translate({44: 46, 46: 44})), ";"),
    "french thousands": lambda t: text(spelled(t, lambda v: comma(f"{v:_}").replace("_", "\u202f")), ";"),
    "percentages": lambda t: text(spelled(t, percent, ("p", "deviation"))),
    "french percentages": lambda t: text(spelled(t, lambda v: comma(percent(v))[:-1] + " %", ("p",)), ";"),
    "currency": lambda t: text(spelled(t, "${:,}".format, ("cost",))),
    "exponents": lambda t: text(spelled(t, "{:.8E}".format)),
    "full-width digits": lambda t: text(spelled(t, lambda v: "".join(chr(ord(c) + 0xFEE0) for c in str(v)))),
    "header case and spacing": lambda t: text(headed(t, lambda title: f" {' '.join(title.upper())}\xa0")),
    "header units": lambda t: text(headed(t, lambda title: f"{title} (as of May)")),
    "titles": lambda t: '"Stations; 2024\n\n2024 12\nrow counts, by column\n' + text(t),
    "numeric title": lambda t: "2024 12\n" + text(t),
    "empty lines": lambda t: "\n" + text(t, ending="\r\n").replace("\r\n", "\n\n,,\n  \n"),
    "extra columns": lambda t: text([["note", *t[0], ""], *(["a\nb", *line, ""] for line in t[1:])]),
    "padding": lambda t: text([[f" {cell} " for cell in line] for line in t]),
    "all quoted": lambda t: text(t, quoting=csv.QUOTE_ALL),
    "other order": lambda t: text([line[::-1] for line in [t[0], *t[:0:-1]]]),
    "crlf": lambda t: text(t, ending="\r\n"),
    "cr": lambda t: text(t, ending="\r"),
    "no last ending": lambda t: text(t).rstrip(),
    "gzip": lambda t: gzip.compress(text(t).encode()),
    "xlsx": workbook,
    "xlsx with titles": lambda t: workbook(t, [["Stations"], []]),
    "xlsx of text": lambda t: workbook(spelled(t, comma)),
    "parquet": lambda t: pd.DataFrame(t[1:], columns=t[0]).to_parquet(),
    "parquet of float32": lambda t: (
        pd.DataFrame(t[1:], columns=t[0]).astype({t[0][0]: "category", t[0][-1]: "float32"}).to_parquet()
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("table", TABLES)
def test_form_reads_like_the_clean_file(table, form, saved, content):
    """Each way of saving gives exactly the labels and numbers of the clean file, whatever the file's name."""
    lines, read = TABLES[table]

    assert content(read(saved(FORMS[form](lines), "other"))) == content(read(saved(text(lines))))


def test_clean_file_has_the_typed_values(saved, content):
    """The reference of the comparison above is itself right."""
    _, costs, pairs = content(load_instance(saved(text(INSTANCE))))

    assert pairs == {(row, column): (p, deviation) for row, column, p, deviation, _ in INSTANCE[1:]}
    assert costs == {"Süd": 1250.5, "NA": 2.125, "Café, Nord; 1": 12000}
