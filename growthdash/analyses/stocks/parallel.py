"""Overlap the parts of a comparison that do not wait for each other.

Reading and resampling release the GIL and take threads. The fits hold it, and a worker process
takes half as long to start as all of a survey's fits, so here they run one after the other.
"""

import contextlib
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_limits

from growthdash.analyses.stocks.biomass import catch_columns, read_catch
from growthdash.analyses.stocks.clusters import Clustering, cluster_stocks
from growthdash.analyses.stocks.comparison import Comparison, compare_stocks
from growthdash.analyses.stocks.request import StocksRequest

_MOST_CORES = 4


def analyse_in_parallel(request: StocksRequest) -> tuple[Comparison, tuple[Clustering, ...]]:
    """`compare_stocks` and `cluster_stocks`, with the same results, on several cores."""
    cores = min(os.cpu_count() or 1, _MOST_CORES)
    # One limit on BLAS around all threads, whose own limits would otherwise undo each other.
    with threadpool_limits(limits=1, user_api="blas"), ThreadPoolExecutor(cores) as threads:
        read_catch_ahead(request)
        comparison = compare_stocks(request)
        return comparison, cluster_stocks(comparison, each=threads.map)


def read_catch_ahead(request: StocksRequest) -> None:
    """Start on the CPUE file, which the comparison needs last."""
    if source := request.cpue:
        ahead(lambda: read_catch(source, catch_columns(request.sample)))


def ahead(reading: Callable[[], object]) -> None:
    """Begin a reading that is kept in memory. Whoever needs it waits for it, or meets its error."""

    def attempt() -> None:
        with contextlib.suppress(Exception):
            reading()

    threading.Thread(target=attempt, name="read-ahead", daemon=True).start()
