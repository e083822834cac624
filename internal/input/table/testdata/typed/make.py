"""Writes the Parquet files of this folder, with the tools whose habits the tests check."""

import datetime as dt
import decimal

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

span = dt.timedelta(seconds=90)
clock = dt.time(8, 15, 0, 500000)
arrow = {
    "nested": pa.array([{"a": 1, "b": [2]}]),
    **{unit: pa.array([span], pa.duration(unit)) for unit in ("s", "ms", "us", "ns")},
    "half": pa.array(np.array([-1.5], np.float16)),
    "time32": pa.array([clock], pa.time32("ms")),
    "time64": pa.array([clock], pa.time64("ns")),
    "date": pa.array([dt.date(2024, 1, 2)]),
    "zoned": pa.array([1704189600000], pa.timestamp("ms", "America/New_York")),
    "naive": pa.array([1704189600000], pa.timestamp("ms")),
    "u32": pa.array([2**32 - 1], pa.uint32()),
    "u64": pa.array([2**64 - 1], pa.uint64()),
    "decimal": pa.array([decimal.Decimal("-1.25")]),
    "binary": pa.array([b"\xff\x00"]),
    "unmarked": pa.array(["é".encode()]),
    "latin": pa.array([b"caf\xe9"]).view(pa.string()),
}
pq.write_table(pa.table(arrow), "arrow.parquet")
pl.DataFrame({"span": [span], "clock": [clock]}).write_parquet("polars.parquet")
frame = pd.DataFrame(
    {"type": list("abc"), "month": pd.period_range("2024-01", periods=3, freq="M")}
)
frame.set_axis(pd.RangeIndex(5, 35, 10, name="time")).to_parquet("pandas.parquet")
duckdb.sql("""copy (select '00000000-0000-4000-8000-0000000000e1'::uuid as id,
    interval '1 day 1.5 seconds' as span, interval 1 month as months,
    'b'::enum('a', 'b') as choice, '[1]'::json as doc) to 'duckdb.parquet'""")
spark = (
    '{"fields":[{"name":"n","type":{"type":"array"}},'
    '{"name":"span","type":"interval day to second"}]}'
)
table = pa.table({"span": [90_000_000]})
with pq.ParquetWriter("spark.parquet", table.schema, store_schema=False) as writer:
    writer.write_table(table)
    writer.add_key_value_metadata({"org.apache.spark.sql.parquet.row.metadata": spark})
