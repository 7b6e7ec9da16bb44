"""A yield curve with its reference points, and the optimum against ϕ (Fig. 6.3)."""

from functools import partial

from benchmarks.timing import cpu_seconds
from growthdash.analyses.fishing.stocks import published_stocks
from growthdash.core.fishing.per_recruit import per_recruit_points
from growthdash.core.fishing.plasticity import optimum_shift
from growthdash.core.fishing.stock import Stock
from growthdash.core.fishing.yield_curve import good_yield_ranges, yield_curve


def _reference_points(stock: Stock) -> None:
    good_yield_ranges(stock, yield_curve(stock, 1.0))
    per_recruit_points(stock)


def main() -> None:
    for name, stock in published_stocks().items():
        curve = cpu_seconds(partial(_reference_points, stock), 9)
        shift = cpu_seconds(partial(optimum_shift, stock), 1)
        print(f"{name}: curve and reference points {1e3 * curve:.1f} ms, Fig. 6.3 {shift:.2f} s")


if __name__ == "__main__":
    main()
