"""Formats that we do not read, so that a message can name them and say what to do."""

import io
import re
import zipfile
from contextlib import suppress

from ruscp_bench.problem import InputError

_MODEL = "It does not say which numbers are probabilities; give an instance table or an OR-Library file"
_MAP = "Export its points as GeoJSON or CSV"
_ARCHIVE = "Unpack it first; only gzip is read as it is"
_TABLE = "Save the table as CSV, xlsx or Parquet"

#: How each format begins. No header, and no title above a header, looks like these.
_TEXTS = (
    (r"(?:(?:\*|NAME|OBJ|\s*M[AI][XN]).*+\s++)*+ROWS\s+[NLGE]\s", "an MPS file", _MODEL),
    (
        r"(?i)(?:\\.*+\s++)*+m(?:in|ax)(?:imi[sz]e|imum)?(?:[ \r]*\n| +\w+:)"
        r"[\s\S]*?\n\s*+(?:subject to|such that|s\.?t\.?\s*\n)",
        "an LP file",
        _MODEL,
    ),
    (r"(?i)(?:(?:/\*[\s\S]*?\*/|//.*+)\s*+)*+m(?:in|ax):[^;,]*+;\s", "an LP file", _MODEL),
    (r"\* #variable=", "an OPB file", _MODEL),
    (r"(?:#.*+\s++)*+(?:data;|(?:set|param|var)\b[^,;]*?:=)", "an AMPL file", _MODEL),
    (r"(?:c\b.*+\s++)*+p (?!hs)[a-z]+ \d+ \d", "a DIMACS file other than a hitting set", _MODEL),
    (r"%%MatrixMarket", "a Matrix Market file", _TABLE),
    (r"<[\s\S]{0,2000}?(?<=<)(?:\w+:)?kml\b", "a KML file", _MAP),
    (r"<[\s\S]{0,2000}?(?<=<)(?:gpx|osm|\w+:FeatureCollection)\b", "a GPX, GML or OpenStreetMap file", _MAP),
    (r"(?i)<(?:!doctype html|html|table)\b", "a web page (HTML)", _TABLE),
    (r"<\?xml|<\w+ xmlns", "an XML file", _TABLE),
    (r"\{\\rtf", "an RTF document", _TABLE),
    (r'\[\s*+[\[{]|\{\s*+".*\}[ \r]*\n\{', "a list of JSON records", _TABLE),
)
_BYTES = (
    (rb"%PDF-", "a PDF document", _TABLE),
    (rb"SQLite format 3\0", "a GeoPackage or SQLite database", _TABLE),
    (rb"\0\0\x27\x0a", "a shapefile", _MAP),
    (rb"[\x03\x30\x83].[\x01-\x0c][\x01-\x1f].{8}\0\0", "a dBASE table", _TABLE),
    (rb"\0\x01\0\0Standard (?:Jet|ACE) DB", "an Access database", _TABLE),
    (
        rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a",
        "a bzip2, xz, zstd, 7z or RAR file",
        _ARCHIVE,
    ),
    (rb".{257}ustar[\0 ]", "a tar archive", _ARCHIVE),
    (rb"ARROW1\0", "a Feather or Arrow file", _TABLE),
    (rb"\x89HDF|MATLAB \d\.\d MAT-file", "an HDF5 or MATLAB file", _TABLE),
    (rb"\x93NUMPY|\x80[\x04\x05]\x95", "a NumPy or pickle file", _TABLE),
    (rb"(?:RDX\d\n)?X\n\0\0\0|\$FL[23]@|<stata_dta>", "a data file of R, SPSS or Stata", _TABLE),
    (rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*", "a picture", _TABLE),
)
#: A name within a zip archive that shows what it is.
_MEMBERS = (
    (r".*\.kml", "a KMZ file", _MAP),
    (r".*\.shp", "a zipped shapefile", _MAP),
    (r"xl/workbook\.bin|Index/Document\.iwa", "an xlsb or Numbers workbook", _TABLE),
    (r"word/document\.xml", "a Word document", _TABLE),
)


def refuse_other_format(origin: str, content: str | bytes) -> None:
    """Raise `InputError` if a file's text, or its bytes, are those of a format that we do not read."""
    if isinstance(content, str):
        start = re.search(r"\S|\Z", content).start()  # type: ignore[union-attr]
        found = [what for pattern, *what in _TEXTS if re.compile(pattern).match(content, start)]
    else:
        found = [what for pattern, *what in _BYTES if re.match(pattern, content, re.DOTALL)]
        names = _zipped_names(content)
        found += [what for pattern, *what in _MEMBERS if any(re.fullmatch(pattern, name) for name in names)]
        if names and {"[Content_Types].xml", "content.xml"}.isdisjoint(names):
            found.append(["a zip archive", _ARCHIVE])
    for name, advice in found:
        raise InputError(f"{origin}: this is {name}, which we do not read. {advice}")


def _zipped_names(data: bytes) -> list[str]:
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):  # the workbook reader reports damage
        return zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK") else []
    return []
