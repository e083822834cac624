"""Write a large log, or time reading it: logs.py write|parquet|csv FOLDER."""

import json
import sys
import time

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

ROWS = 10_000_000


def write(folder: str) -> None:
    rng = np.random.default_rng(1)
    names = np.array([f"zone {i}" for i in range(1000)])
    seconds = np.sort(rng.integers(1_700_000_000, 1_703_000_000, ROWS))
    table = pa.table(
        {"time": seconds.astype("datetime64[s]"), "type": names[rng.integers(0, 1000, ROWS)]}
    )
    pq.write_table(table, f"{folder}/log.parquet")
    pyarrow.csv.write_csv(table, f"{folder}/log.csv")
    pd.DataFrame({"type": names, "node": range(1000)}).to_csv(f"{folder}/zones.csv")


def main() -> None:
    what, folder = sys.argv[1:]
    start = time.process_time()
    if what == "write":
        write(folder)
    elif what == "parquet":
        pq.read_table(f"{folder}/log.parquet", use_threads=False)
    else:
        pd.read_csv(f"{folder}/log.csv", parse_dates=["time"])
    print(json.dumps({"seconds": time.process_time() - start}))


if __name__ == "__main__":
    main()
