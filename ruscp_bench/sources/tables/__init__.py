"""The one reader and the one writer behind every table: text, workbooks, Parquet and JSON."""
