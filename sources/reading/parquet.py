"""Parquet files."""

from sources.errors import InputError
from sources.reading.grid import Grid, make_grid
from sources.reading.limits import MAX_UNPACKED_BYTES, check_cells, check_text, check_unpacked


def read_parquet(name: str, data: bytes) -> Grid:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        meta, schema = file.metadata, file.schema_arrow
        # Arrow's cast keeps a 32-bit 35.2 as "35.2", where Python would widen it first.
        texts_only = pa.schema([(column, pa.string()) for column in schema.names])
        check_cells(name, meta.num_rows * meta.num_columns)
        stored = sum(meta.row_group(n).total_byte_size for n in range(meta.num_row_groups))
        check_unpacked(name, stored)
        # No row is larger than all that is stored, so no batch can be far over the limit.
        batches, size = [], 0
        for batch in file.iter_batches(MAX_UNPACKED_BYTES // max(stored, 1), use_threads=False):
            batches.append(batch.cast(texts_only))
            size += batches[-1].nbytes
            check_text(name, size)
        columns = [column.to_pylist() for column in pa.Table.from_batches(batches, texts_only)]
        is_number = [pa.types.is_floating(t) or pa.types.is_decimal(t) for t in schema.types]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(
            f"{name} cannot be read as Parquet: it is damaged, or has nested columns. "
            "Download it again, or save it with plain columns."
        ) from error
    texts = (cell for i, cells in enumerate(columns) if not is_number[i] for cell in cells if cell)
    return make_grid(name, "", [schema.names, *zip(*columns, strict=True)], texts)
