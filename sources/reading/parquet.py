"""Parquet files."""

from sources.errors import InputError
from sources.reading.grid import Grid, make_grid
from sources.reading.limits import check_cells, check_unpacked


def read_parquet(name: str, data: bytes) -> Grid:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        meta = file.metadata
        check_cells(name, meta.num_rows * meta.num_columns)
        groups = map(meta.row_group, range(meta.num_row_groups))
        check_unpacked(name, sum(group.total_byte_size for group in groups))
        table = file.read(use_threads=False)
        # Arrow's cast keeps a 32-bit 35.2 as "35.2", where Python would widen it first.
        columns = [column.cast(pa.string()).to_pylist() for column in table.columns]
        header = table.column_names
        is_number = [pa.types.is_floating(t) or pa.types.is_decimal(t) for t in table.schema.types]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(
            f"{name} cannot be read as Parquet: it is damaged, or has nested columns. "
            "Download it again, or save it with plain columns."
        ) from error
    texts = (cell for i, cells in enumerate(columns) if not is_number[i] for cell in cells if cell)
    return make_grid(name, "", [header, *zip(*columns, strict=True)], texts)
