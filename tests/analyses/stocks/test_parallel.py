import pytest

from growthdash.analyses.stocks.clusters import cluster_stocks
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.parallel import analyse_in_parallel
from growthdash.errors import InputError
from growthdash.runtime import codec
from tests.analyses.stocks.surveys import example_cpue, example_fish, request_for


def test_the_results_are_those_of_one_thread(monkeypatch):
    request = request_for(example_fish(), example_cpue())
    monkeypatch.setattr("growthdash.runtime.cache._CappedCache.get", lambda cache, key: None)
    comparison = compare_stocks(request)
    alone = comparison, cluster_stocks(comparison)
    assert codec.encode(analyse_in_parallel(request)) == codec.encode(alone)


def test_an_error_in_the_file_that_is_read_ahead_reaches_the_caller():
    with pytest.raises(InputError, match="not a DATRAS file of CPUE"):
        analyse_in_parallel(request_for(example_fish(["Cod"]), "a,b\n1,2\n"))
