"""Dendrograms and dissimilarity heat maps."""

from typing import Any

import numpy as np

from growthdash.analyses.stocks.clusters import FEWEST_ITEMS, Cluster, Clustering
from growthdash.figures import theme
from growthdash.figures.theme import Figure

_DISSIMILARITY = "Mean squared difference"


def dendrogram(clustering: Clustering, linkage: str) -> Figure:
    """A tree on its side. A branch is labelled AU/BP, and marked if all three methods find it."""
    tree = clustering.trees.get(linkage)
    if not tree:
        return theme.message_figure(f"A tree needs at least {FEWEST_ITEMS} {clustering.kind}.")
    order = _leaves(clustering, linkage)
    # Where the newest cluster of each leaf ends: its height, and its place between the leaves.
    tips = {label: (0.0, float(place)) for place, label in enumerate(order)}
    strokes: dict[bool, list[tuple[Any, Any]]] = {False: [], True: []}
    labels = []
    for cluster in tree:
        (x0, y0), (x1, y1) = {tips[label] for label in cluster.members}
        x, y = cluster.height, (y0 + y1) / 2
        strokes[cluster.in_all_methods] += [(x0, y0), (x, y0), (x, y1), (x1, y1), (None, None)]
        tips |= dict.fromkeys(cluster.members, (x, y))
        if not np.isnan(cluster.bootstrap_probability):
            labels.append(_label(cluster, x, y))
    styles = {
        True: ("Found by all three methods", {"color": theme.BLUE, "width": 3.5}),
        False: ("Other", {"color": theme.GREY, "width": 1.5}),
    }
    traces = [
        dict(zip("xy", zip(*strokes[agreed], strict=True), strict=True))
        | {"name": name, "mode": "lines", "line": line, "hoverinfo": "x"}
        for agreed, (name, line) in styles.items()
        if strokes[agreed]
    ]
    axis = _named_axis(clustering, order) | {"range": [len(order) - 0.5, -0.7], "showline": False}
    return theme.figure(
        traces,
        x=_DISSIMILARITY,
        xaxis={"showgrid": False, "range": [0, 1.08 * tree[-1].height]},
        yaxis=axis,
        annotations=labels,
        showlegend=True,
    )


def heat_map(clustering: Clustering, linkage: str) -> Figure:
    """Dissimilarities in the order of the tree. A cross marks one that was set to the mean."""
    if not clustering.labels:
        return theme.message_figure(f"No two {clustering.kind} share enough years.")
    order = _leaves(clustering, linkage)
    places = np.ix_(*2 * [[clustering.labels.index(label) for label in order]])
    values = np.where(np.eye(len(order)), np.nan, clustering.dissimilarity[places])
    names = [_name(clustering, label) for label in order]
    cells = {
        "type": "heatmap",
        "name": _DISSIMILARITY,
        "x": names,
        "y": names,
        "z": values.tolist(),
        "zmin": 0,
        "zmax": np.nanmax(values),
        "colorscale": "Viridis",
        "colorbar": {"title": {"text": _DISSIMILARITY, "side": "right"}, "thickness": 14},
        "hoverongaps": False,
        "hovertemplate": "%{y} and %{x}: %{z:.3g}<extra></extra>",
    }
    rows, columns = np.nonzero(clustering.imputed[places])
    crosses = {
        "name": "Too little overlap: set to the mean",
        "x": [names[column] for column in columns],
        "y": [names[row] for row in rows],
        "mode": "markers",
        "marker": {"symbol": "x", "color": theme.RED, "size": 10},
        "hoverinfo": "name",
    }
    axis = {"type": "category", "showgrid": False, "showline": False, "dtick": 1}
    return theme.figure(
        [cells, crosses] if rows.size else [cells],
        xaxis=axis | {"range": [-0.5, len(order) - 0.5]},
        yaxis=axis | {"range": [len(order) - 0.5, -0.5]},
        showlegend=bool(rows.size),
    )


def _leaves(clustering: Clustering, linkage: str) -> list[str]:
    """An order of the labels in which every cluster is a run."""
    runs: dict[str, tuple[str, ...]] = {label: (label,) for label in clustering.labels}
    for cluster in clustering.trees.get(linkage, ()):
        joined = sum(dict.fromkeys(runs[label] for label in cluster.members), ())
        runs |= dict.fromkeys(joined, joined)
    return [label for run in dict.fromkeys(runs.values()) for label in run]


def _name(clustering: Clustering, label: str) -> str:
    return theme.plain(clustering.name(label))


def _named_axis(clustering: Clustering, order: list[str]) -> dict[str, Any]:
    names = [_name(clustering, label) for label in order]
    return {"tickvals": list(range(len(order))), "ticktext": names, "showgrid": False}


def _label(cluster: Cluster, x: float, y: float) -> dict[str, Any]:
    unbiased, plain = 100 * cluster.approximately_unbiased, 100 * cluster.bootstrap_probability
    text = f"<b>{unbiased:.0f}</b>/{plain:.0f}"
    place = {"x": x, "y": y, "xanchor": "right", "xshift": -1}
    return {"text": text, "showarrow": False, "font": {"size": 13}} | place
