"""Parquet, through pyarrow. A file is read as the table that it would be saved as."""

import io
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import limits
from aid_io.common.formats import Format, parsing
from aid_io.common.wording import listed
from aid_io.tables import series
from aid_io.tables.cells import TextTable, split
from aid_io.tables.columns import SAMPLE_ROWS
from aid_io.tables.frame import Frame
from aid_io.tables.objects import read_table
from aid_io.tables.writing import in_quotes
from aidcore.extend import Reading, ReadOptions, Source, import_extra

_BATCH_ROWS = 2**14


class Parquet(Format):
    """A table in Parquet."""

    name, priority, suffixes = "parquet", 60, (".parquet", ".pq")
    magic = rb"PAR1[\0-\x1f]"
    ignores = ("header", "skip", "delimiter", "sheet", "axis")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        import_extra("pyarrow", "parquet")
        from pyarrow import parquet

        options = replace(options, header=True, skip=0)
        with parsing(source, "Parquet"):
            file = parquet.ParquetFile(io.BytesIO(source.data))
            names, notes = _flat_columns(file.schema_arrow)
            if not names:
                raise source.error("has no column of plain values. Flatten its lists first.")
            cells = file.metadata.num_rows * len(names)
            is_large = cells > limits.MOST_PARQUET_CELLS
            table = _as_text(source, file, names, SAMPLE_ROWS if is_large else None)
        table.notes.extend(notes)
        if not is_large:
            return read_table(table, options, "Parquet")

        # A long recording is too large to spell out. Its first rows show which columns to read.
        frame = Frame.of(table, options)
        is_by_column = options.each_column or len(options.column_keys) == 1
        columns = series.channels(frame) if is_by_column and options.group is None else []
        if not columns or not all(column.is_numeric for column in columns):
            raise aid.LimitError(
                f"has {cells:,} cells, past the limit of {limits.MOST_PARQUET_CELLS:,}. Read its "
                "series with --each-column, or save it as CSV."
            )
        limits.check_expansion(source, 8 * file.metadata.num_rows)

        def read_column(name: str) -> Reading:
            with parsing(source, "Parquet"):
                values = np.asarray(file.read([name])[name].to_numpy())
            return conversion.channel(values, name, options, "a Parquet column", table.notes)

        return [read_column(names[column.index]) for column in columns]


def _flat_columns(schema: Any) -> tuple[list[str], list[str]]:
    """The names of the columns that hold one value in a row, and a note on any others."""
    from pyarrow import types

    # pandas saves a frame's index last, but it labels the rows.
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    fields = sorted(schema, key=lambda field: field.name not in index)
    nested = [it.name for it in fields if types.is_nested(it.type) or types.is_binary(it.type)]
    notes = [f"passed over the columns {listed(nested)}, which hold lists or bytes"] * bool(nested)
    return [field.name for field in fields if field.name not in nested], notes


def _as_text(source: Source, file: Any, names: list[str], rows: int | None) -> TextTable:
    """The file's table, or its first rows."""
    from pyarrow import compute, csv, table

    headings = ["" if name.startswith("__index_level_") else name for name in names]
    stream = io.BytesIO()
    stream.write(",".join(map(in_quotes, headings)).encode() + b"\n")
    for batch in file.iter_batches(rows or _BATCH_ROWS, columns=names):
        limits.check_expansion(source, batch.nbytes)
        columns = [batch.column(name).cast("string") for name in names]
        if len(columns) == 1:  # whose missing value would be a blank line
            columns = [compute.fill_null(columns[0], "NA")]
        csv.write_csv(table(columns, names), stream, csv.WriteOptions(include_header=False))
        limits.check_expansion(source, stream.tell() // 4)  # digits take more room than bytes
        if rows:
            break
    return split(source, stream.getvalue().decode(), ",")
