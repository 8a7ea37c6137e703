"""Copies a Parquet corpus without its looping documents, with one call of nclce per partition.

    pip install pyarrow                        # on one process
    pip install 'dask[dataframe,distributed]'  # --on dask
    pip install pyspark pandas pyarrow         # --on spark; needs Java
    python filter_corpus.py SOURCE TARGET [--column NAME] [--on dask|spark] [--cluster ADDRESS]

Without --cluster, two local workers are started, which listen on loopback only. A cluster's
workers need nclce installed, and must reach both directories.
"""

import argparse
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

import nclce

LOOPBACK = "127.0.0.1"


def is_kept(documents: Any) -> np.ndarray:
    """Takes a column of token lists or of strings, from Arrow, pandas or Polars."""
    return nclce.coverage(documents, many=True, min_copies=4, min_length=64) < 0.2


def on_one_process(arguments: argparse.Namespace) -> None:
    arguments.target.mkdir(parents=True)
    for number, path in enumerate(sorted(arguments.source.rglob("*.parquet"))):
        partition = pq.read_table(path)
        kept = partition.filter(is_kept(partition[arguments.column]))
        pq.write_table(kept, arguments.target / f"part.{number}.parquet", compression="none")


def on_dask(arguments: argparse.Namespace) -> None:
    import dask
    import dask.dataframe
    from distributed import Client

    local = {"n_workers": 2, "threads_per_worker": 1, "host": LOOPBACK, "dashboard_address": None}
    dask.config.set({f"distributed.{part}.http.routes": [] for part in ("scheduler", "worker")})
    with Client(arguments.cluster) if arguments.cluster else Client(**local):
        # Arrow's types keep a column of lists in one buffer, and integers beside a null exact.
        corpus = dask.dataframe.read_parquet(arguments.source, dtype_backend="pyarrow")
        column = arguments.column
        kept = corpus.map_partitions(lambda part: part[is_kept(part[column])], meta=corpus)
        kept.to_parquet(arguments.target, write_index=False, compression="none")


def on_spark(arguments: argparse.Namespace) -> None:
    from pyspark.sql import SparkSession

    def filter_partition(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        if gathered := list(batches):
            partition = pa.Table.from_batches(gathered)
            yield from partition.filter(is_kept(partition[arguments.column])).to_batches()

    builder = SparkSession.builder.master(arguments.cluster or "local[2]")
    builder.config(map={"spark.ui.enabled": False, "spark.ui.showConsoleProgress": False})
    if not arguments.cluster:
        os.environ.update(SPARK_LOCAL_IP=LOOPBACK, PYSPARK_PYTHON=sys.executable)
        builder.config(map={"spark.driver.host": LOOPBACK, "spark.driver.bindAddress": LOOPBACK})
    with builder.getOrCreate() as spark:
        corpus = spark.read.parquet(str(arguments.source))
        kept = corpus.mapInArrow(filter_partition, corpus.schema)
        kept.write.parquet(str(arguments.target), compression="none")


def main() -> None:
    runners = {"process": on_one_process, "dask": on_dask, "spark": on_spark}
    parser = argparse.ArgumentParser(description="Drop the documents that are a fifth loops.")
    parser.add_argument("source", type=Path, help="a directory of Parquet files")
    parser.add_argument("target", type=Path, help="a new directory")
    parser.add_argument("--column", default="tokens", help="of token lists or of strings")
    parser.add_argument("--on", choices=runners, default="process")
    parser.add_argument("--cluster", help="the address of a Dask scheduler or a Spark master")
    arguments = parser.parse_args()
    if not any(arguments.source.rglob("*.parquet")):
        parser.error(f"{arguments.source} is not a directory of Parquet files")
    if arguments.target.exists():
        parser.error(f"{arguments.target} exists already")
    if arguments.cluster and arguments.on == "process":
        parser.error("--cluster needs --on dask or --on spark")
    runners[arguments.on](arguments)


if __name__ == "__main__":
    main()
