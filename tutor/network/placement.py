"""Where each node goes on a map: the file's coordinates or, without them, a layout of our own."""

import numpy as np

from tutor.network.model import Indices, Matrix, Network
from tutor.network.topology import DENSE_NODES

PIVOTS = 30


def needs_layout(network: Network) -> bool:
    """Return whether too few nodes have distinct coordinates to draw by."""
    x, y = network.nodes.x, network.nodes.y
    given = ~np.isnan(x + y)
    return bool(given.sum() * 2 < len(x) or np.ptp(x[given]) + np.ptp(y[given]) == 0)


def positions(network: Network) -> Matrix:
    """Return one row (x, y) per node."""
    start, end = network.links.start, network.links.end
    if needs_layout(network):
        source = int(np.argmax(network.nodes.fixed))
        return _laid_out(len(network.nodes), start, end, source)
    xy = np.column_stack([network.nodes.x, network.nodes.y])
    xy[np.isnan(xy).any(axis=1)] = np.nan
    spacing = np.ptp(xy[~np.isnan(xy[:, 0])], axis=0).max() / np.sqrt(len(xy)) / 2
    near, far = np.concatenate([start, end]), np.concatenate([end, start])
    while (reach := np.isnan(xy[near, 0]) & ~np.isnan(xy[far, 0])).any():  # beside a neighbour with a place
        angle = near[reach] * 2.4
        xy[near[reach]] = xy[far[reach]] + spacing * np.column_stack([np.cos(angle), np.sin(angle)])
    return np.asarray(np.where(np.isnan(xy), np.nanmin(xy, axis=0), xy))


def _laid_out(count: int, start: Indices, end: Indices, source: int) -> Matrix:
    """Place nodes so that distances on the map follow the number of links between them."""
    if count < 3:
        return np.column_stack([np.arange(count) != source, np.zeros(count)]).astype(float)
    hops = _all_hops(count, start, end) if count <= DENSE_NODES else _hops_to_pivots(count, start, end)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1  # between separate parts
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, sizes, _ = np.linalg.svd(centred, full_matrices=False)  # classical scaling
    xy = axes[:, :2] * np.sqrt(sizes[:2] / 2)
    if count <= DENSE_NODES:
        xy = _relaxed(xy + np.random.default_rng(0).normal(0, 0.05, xy.shape), hops)
        xy -= xy.mean(axis=0)
        xy = (xy @ np.linalg.svd(xy, full_matrices=False)[2].T).round(1)  # the long way across
    return np.asarray(xy * np.where(xy[source] > 0, -1, 1) * [1, -1])  # the source at the top left


def _all_hops(count: int, start: Indices, end: Indices) -> Matrix:
    hops = np.full((count, count), np.inf)
    hops[start, end] = hops[end, start] = 1
    np.fill_diagonal(hops, 0)
    for via in range(count):
        np.minimum(hops, hops[:, via, None] + hops[via], out=hops)
    return hops


def _hops_to_pivots(count: int, start: Indices, end: Indices) -> Matrix:
    """Return the distances to a few nodes, each as far as can be from those before it."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    graph = coo_array((np.ones(len(start)), (start, end)), shape=(count, count)).tocsr()
    columns, nearest = [], np.full(count, np.inf)
    for _ in range(PIVOTS):
        columns.append(dijkstra(graph, directed=False, indices=int(nearest.argmax()), unweighted=True))
        nearest = np.minimum(nearest, columns[-1])
    return np.column_stack(columns)


def _relaxed(xy: Matrix, hops: Matrix) -> Matrix:
    """Lower the stress, Σ (distance − hops)² / hops², by majorisation."""
    weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.inv(np.diag(weight.sum(axis=1)) - weight + 1)
    for _ in range(80):
        distance = np.hypot(xy[:, 0, None] - xy[:, 0], xy[:, 1, None] - xy[:, 1])
        pull = weight * hops / np.maximum(distance, 1e-9)
        xy = inverse @ (pull.sum(axis=1)[:, None] * xy - pull @ xy)
    return xy
