"""Overlap the parts of a comparison that do not wait for each other.

Reading and resampling release the GIL and take threads. The fits do not, and take processes.
"""

import contextlib
import functools
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_limits

from growthdash.analyses.stocks.biomass import catch_columns, read_catch
from growthdash.analyses.stocks.clusters import Clustering, cluster_stocks
from growthdash.analyses.stocks.comparison import Comparison, compare_stocks
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.steps import fit_step, fit_tasks
from growthdash.analyses.stocks.survey import Pair
from growthdash.runtime.jobs import Jobs

_MOST_CORES = 4
# A worker takes as long to start as about thirty fits, and a fit in the cache takes 1 or 2 ms.
_PAIRS_WORTH_A_WORKER = 45
_SLOWER_THAN_CACHED = 0.01  # seconds


def analyse_in_parallel(request: StocksRequest) -> tuple[Comparison, tuple[Clustering, ...]]:
    """`compare_stocks` and `cluster_stocks`, with the same results, on several cores."""
    cores = min(os.cpu_count() or 1, _MOST_CORES)
    # One limit on BLAS around all threads, whose own limits would otherwise undo each other.
    with (
        threadpool_limits(limits=1, user_api="blas"),
        contextlib.closing(Jobs(workers=cores - 1)) as jobs,
        ThreadPoolExecutor(cores) as threads,
    ):
        read_catch_ahead(request)
        comparison = compare_stocks(request, in_turn=functools.partial(_share_fits, jobs))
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


def _share_fits(jobs: Jobs, pairs: Sequence[Pair]) -> Iterator[Pair]:
    """Each pair in order. If many are still to be fitted, workers fill the cache from the end.

    The caller fits whatever it does not find there, so a worker that dies costs only time.
    """
    job = None
    for place, pair in enumerate(pairs):
        start = time.thread_time()
        yield pair
        if job is None and time.thread_time() - start > _SLOWER_THAN_CACHED:
            rest = [later.cells for later in pairs[:place:-1] if later.cells]
            if len(rest) >= _PAIRS_WORTH_A_WORKER:
                job = jobs.submit(fit_step, fit_tasks(rest))
    if job:
        jobs.cancel(job)
