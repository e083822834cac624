"""Time pyarrow writing the rows of a folder's traces on one thread: traces.py FOLDER."""

import json
import sys
import time
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq


def main() -> None:
    folder = Path(sys.argv[1])
    pa.set_cpu_count(1)
    pa.set_io_thread_count(1)
    seconds = 0.0
    rows = 0
    for name in ("events", "hindsight"):
        table = pq.read_table(folder / name).combine_chunks()
        start = time.process_time()
        pq.write_table(table, folder / f"{name}-by-pyarrow.parquet", compression="zstd")
        seconds += time.process_time() - start
        rows += table.num_rows
    print(json.dumps({"seconds": seconds, "value": rows}))


if __name__ == "__main__":
    main()
