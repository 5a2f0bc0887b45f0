import bz2
import gzip
import io
import lzma
import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest

from ruscp_bench.cli.main import main
from ruscp_bench.problem import InputError
from ruscp_bench.sources import load_instance, read_coordinates

KML = '<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document/></kml>'


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, "row,column,p")
    return file.getvalue()


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ("* a comment\nNAME  cover\nOBJSENSE\n  MAX\nROWS\n N  cost\n", "an MPS file"),
        (gzip.compress(b"NAME\r\nROWS\r\n G  r1\r\n"), "an MPS file"),
        ("\\ a comment\nMinimize\n obj: x + y\nSubject To\n c: x >= 1\nEnd", "an LP file"),
        ("/* a comment */\nmin: 2 x + y;\nc1: x >= 1;", "an LP file"),
        ("data;\nset ROWS := a b;", "an AMPL file"),
        ("c a graph\np ds 3 2\n1 2\n2 3", "a DIMACS file"),
        (KML, "a KML file"),
        (KML.encode("utf-16"), "a KML file"),
        ('<?xml version="1.0"?><gpx></gpx>', "a GPX"),
        ('<?xml version="1.0"?><Workbook/>', "an XML file"),
        ("<!DOCTYPE html><html>", "a web page"),
        ('[{"row": "a"}]', "a list of JSON records"),
        ('{"row": "a"}\n{"row": "b"}', "a list of JSON records"),
        ('{"sources_to_targets": []}', "a response of Valhalla"),
        (b"%PDF-1.7\n\xe2\xe3", "a PDF"),
        (b"SQLite format 3\0", "a GeoPackage"),
        (b"\0\0\x27\x0a\0\0\0\0", "a shapefile"),
        (zipped("doc.kml"), "a KMZ file"),
        (zipped("stations.shp"), "a zipped shapefile"),
        (zipped("table.csv"), "a zip archive"),
        (bz2.compress(b"row"), "a bzip2"),
        (lzma.compress(b"row"), "a bzip2, xz"),
        (pickle.dumps({"row": 1}), "a NumPy or pickle"),
        (written(lambda file: np.save(file, [1])), "a NumPy"),
        (written(pd.DataFrame({"a": [1]}).to_feather), "a Feather"),
        (
            written(lambda file: pd.DataFrame({"a": [1]}).to_stata(file, version=118)),
            "a data file of R, SPSS or Stata",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and value.startswith("a") else "",
)
def test_format_is_named(data, name, saved):
    """By its content, whichever table was expected."""
    for read in (load_instance, read_coordinates):
        with pytest.raises(InputError, match=f"table.csv: this (is|looks like) {name}.*which we do not read"):
            read(saved(data))


@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_our_own_export_is_named(suffix, tmp_path):
    """It is the likeliest such file."""
    main(["export", "instance=example", f"out={tmp_path}/model.{suffix}"])

    with pytest.raises(InputError, match=f"an {suffix.upper()} file"):
        load_instance(tmp_path / f"model.{suffix}")


@pytest.mark.parametrize(
    "title",
    ["NAME of the town", "Maximum times\nSubject to change", "Min", "ROWS", "<draft>", "[2025]", "p hat"],
)
def test_title_is_no_format(title, saved):
    """A table stays readable below a title that begins as another format does."""
    assert load_instance(saved(f"{title}\nrow,column,p\nSt John,x,0.5")).p.tolist() == [0.5]
