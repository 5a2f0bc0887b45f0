"""What a table does not settle is refused or pointed out, never guessed in silence."""

import datetime
import gzip
import io
import zipfile

import openpyxl
import pytest

from ruscp_bench.problem import InputError
from ruscp_bench.sources import InputWarning, load_instance

HEADER = ["row", "column", "p", "deviation"]


def workbook(*sheets, formats=()):
    book = openpyxl.Workbook()
    for k, lines in enumerate(sheets):
        sheet = book.create_sheet(f"s{k}")
        for line in lines:
            sheet.append(line)
        for address, style in dict(formats).items():
            sheet[address].number_format = style
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


@pytest.mark.parametrize(
    ("lines", "cost"),
    [
        ("row,column,p,cost\na,x,0,1.234", 1.234),
        ('row,column,p,cost\na,x,0.5,"1,234"', 1234),
        ("row;column;p;cost\na;x;0,5;1.234", 1234),
        ("row;column;p;cost\na;x;0,5;1,234", 1.234),
        ("row;column;p;cost\na;x;0.5;1.234", 1.234),
        ("row;column;p;cost\na;x;0;1.2340", 1.234),
    ],
)
def test_other_numbers_settle_the_decimal_mark(lines, cost, saved):
    """1.234 and 1,234 are read as the rest of the file writes its numbers."""
    assert load_instance(saved(lines)).cost.tolist() == [cost]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("row;column;p;cost\na;x;0;1.234", "line 2.*could mean 1.234 or 1234"),
        ('row,column,p,cost\na,x,0,"1,234"', "line 2.*could mean"),
        ("row;column;p;cost\na;x;0.5;1\nb;y;0,5;1,234", "line 3.*could mean"),
        ("row,column,p\na,x,0,5", "line 2: the header has 3 cells and this line has 4"),
        ("row,column,p,cost\na,x,0,5%", "line 2.*% has no meaning"),
        ("row,column,p,cost\na,x,0,$5\na,y,0,€5", "line 3.*another currency"),
        ("row,column,p,P\na,x,0,1", "line 1: more than one column could be 'p'"),
        ('row,column,p,note\na,x,0,"open\nb,x,0,\n', "line 2: a quoted cell is not closed"),
        ('Title\n\nrow,column,p,note\na,x,0,"two\nlines"\n\nb,x,bad,', "line 7: 'p' is 'bad'"),
        ("row,column,p\na,x,1_0", "line 2.*not a number"),
        ("row,column,p\na,x,0\nb\0,x,0", "line 3: a null byte"),
        ("row,column,p\na,Москва,0".encode("cp1251"), "line 2.*RUSCP_ENCODING"),
        ("row,column,p\na,Łódź,0".encode("cp1250"), "line 2.*RUSCP_ENCODING"),
        ("row,column,p\na,北京,0".encode("gbk"), "line 2.*RUSCP_ENCODING"),
        ("row,column,p\na,Süd,0\n".encode() + b"b,\xe9,0", "line 3: the byte 0xe9"),
        ("row,column,p\na,x,0.25".encode("utf-16")[:-1], "line 2.*cut short"),
        (gzip.compress(b"row,column,p\na,x,0")[:-9], "gzip data is damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "not a workbook, or damaged"),
        (b"PAR1 and no more", "Parquet file is damaged"),
        (workbook([HEADER, ["a", "x", 0, 0]])[:-50], "damaged"),
        (workbook([HEADER, ["a", "x", 0, "=C2/2"]]), "line 2.*formula with no saved result"),
        (workbook([HEADER, ["#REF!", "x", 0, 0]]), "line 2.*the error #REF!"),
        (workbook([HEADER, [datetime.date(2024, 1, 2), "x", 0, 0]]), "line 2.*a date"),
        (workbook([HEADER, ["a", "x", 0, 0]], [HEADER]), "sheets 's0', 's1' all hold"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_refusal_names_line_and_cause(data, message, saved):
    """Ambiguous and damaged files are refused with the place and the reason."""
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        load_instance(saved(data))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("row,column,p\na,Süd,0".encode("cp1252"), "line 2: not UTF-8.*Süd"),
        ("row,column,p,deviaton\na,x,0,0.1", "'deviaton' is ignored"),
        ("row,column,p,fixed costs\na,x,0,2", "'fixed costs' is ignored"),
        ("row,column,p\nOld Town,x,0\nOld\xa0Town,y,0", r"\(line 2\).*\(line 3\) look alike"),
        ("row,column,p,deviation\na,x,0,0.1\nb,x,0,", "line 3: an empty deviation"),
        ("row,column,p,cost\na,x,0,50\nb,y,0,", "no line gives a cost for 'y'"),
    ],
)
def test_suspect_input_is_pointed_out(data, message, saved):
    """What can be read, but may not be what was meant, gets a warning."""
    with pytest.warns(InputWarning, match=message):
        load_instance(saved(data))


@pytest.mark.parametrize(("label", "page"), [("Москва", "cp1251"), ("Łódź", "cp1250"), ("東京", "cp932")])
def test_named_code_page(label, page, saved, monkeypatch):
    """RUSCP_ENCODING opens any code page, and leaves UTF-8 files alone."""
    monkeypatch.setenv("RUSCP_ENCODING", page)
    lines = f"row,column,p\na,{label},0"

    assert load_instance(saved(lines.encode(page))).columns == load_instance(saved(lines)).columns == (label,)


def test_percent_in_the_header(saved):
    """A % in the header scales bare numbers, but not cells that a spreadsheet already holds as shares."""
    lines = [["row", "column", "p (%)"], ["a", "x", 7.1], ["a", "y", 0.071]]

    assert load_instance(saved("row,column,p %\na,x,7.1\na,y,7.1%")).p.tolist() == [0.071, 0.071]
    assert load_instance(saved(workbook(lines, formats={"C3": "0.0%"}))).p.tolist() == [0.071, 0.071]


def test_numbers_as_labels_in_a_workbook(saved):
    """A label stored as a number reads as the spreadsheet shows it."""
    lines = [HEADER, [7, 1, 0, 0], [7, 1.0, 0, 0], [60750479.01, 1, 0, 0]]
    instance = load_instance(saved(workbook(lines, formats={"A2": "000", "A4": "000000000.00"})))

    assert (instance.rows, instance.columns) == (("007", "7", "060750479.01"), ("1",))


def test_saved_formula_results_and_a_wrong_sheet_size(saved):
    """Formulas give their saved result, and a sheet that understates its size loses no line."""
    data = workbook([HEADER, ["a", "x", 0.5, 0], ["b", "x", 0.5, "=C2/2"]])
    data = edited(edited(data, b"<f>C2/2</f>", b"<f>C2/2</f><v>0.25</v>"), b'ref="A1:D3"', b'ref="A1:D2"')

    assert load_instance(saved(data)).deviation.tolist() == [0, 0.25]


@pytest.mark.parametrize(
    ("limit", "value", "data"),
    [
        ("limits.MAX_BYTES", 10, "row,column,p\na,x,0"),
        ("limits.MAX_BYTES", 1000, gzip.compress(b"row,column,p\n" + b"a,x,0\n" * 1000)),
        ("limits.MAX_BYTES", 20_000, workbook([HEADER, *[["a", "x", 0, 0]] * 200])),
        ("limits.MAX_PAIRS", 2, "row,column,p\n" + "a,x,0\n" * 3),
        ("tables.header.MAX_TABLE_COLUMNS", 3, "row,column,p,cost\na,x,0,1"),
        ("tables.delimited.MAX_LINE_CHARACTERS", 10, "row,column,p\na,x,0"),
    ],
    ids=["file", "gzip", "xlsx", "lines", "columns", "characters"],
)
def test_limits(limit, value, data, saved, monkeypatch):
    """Each limit refuses a file that is read without it, also one that is small until it is unpacked."""
    assert load_instance(saved(data)).n_pairs == 1
    monkeypatch.setattr(f"ruscp_bench.sources.{limit}", value)

    with pytest.raises(InputError, match=f"limit of {value:,}"):
        load_instance(saved(data))
