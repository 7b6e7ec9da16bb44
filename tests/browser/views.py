"""Every view of the dashboard, and the wait for one to be drawn."""

ADDRESSES = [
    "growth",
    "biology",
    "stocks",
    "dynamics",
    "bifurcation?sweep_points=10",
    "evolution",
    "catch-options",
    "fishing",
    "life-history?tab=traits",
    "life-history?tab=ecogenetic",
    "life-history?tab=allocation",
]
_AT_REST = """() => {
  const undrawn = (graph) => graph.offsetParent && !graph.querySelector(".main-svg");
  const busy =
    !document.querySelector("#navigation a") ||
    document.querySelector("._dash-loading-callback") ||
    window.growthdash.connection.calls().some((call) => call.job && call.state !== "stopped") ||
    [...document.querySelectorAll(".dash-graph")].some(undrawn);
  window.quietPolls = busy ? 0 : (window.quietPolls || 0) + 1;
  return window.quietPolls > 4 && !(window.quietPolls = 0);
}"""


def settle(page):
    page.wait_for_function(_AT_REST, polling=80)


def visit(page, address):
    page.goto(f"/{address}")
    settle(page)
