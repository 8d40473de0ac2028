"""Invented problems with structure, for the benchmarks."""

import numpy as np
import scipy.sparse
import scipy.spatial

import spls_rs as spls


def grid(*sides):
    return spls.Points(np.indices(sides).reshape(len(sides), -1).T, metric="rectilinear")


def cluster(size):
    return spls.Hierarchy([16, 4, size // 64], [1, 10, 100])


def mesh(side, seed):
    """A square mesh whose nodes are numbered at random. Each edge is one flow."""
    nodes = np.random.default_rng(seed).permutation(side**2).reshape(side, side)
    ends = np.r_[nodes[1:].ravel(), nodes[:, 1:].ravel()]
    starts = np.r_[nodes[:-1].ravel(), nodes[:, :-1].ravel()]
    return scipy.sparse.coo_array((np.ones(len(ends), int), (starts, ends)), shape=(side**2,) * 2)


def neighbours(size, seed):
    """Random points in a square, each with flows to its five nearest."""
    rng = np.random.default_rng(seed)
    points = rng.random((size, 2))
    nearest = scipy.spatial.KDTree(points).query(points, 6)[1][:, 1:].ravel()
    pairs = np.repeat(np.arange(size), 5), nearest
    return scipy.sparse.coo_array((rng.integers(1, 10, 5 * size), pairs), shape=(size, size))


def matching(size, seed):
    """A random graph, and a renumbered copy that has lost a tenth of its edges."""
    rng = np.random.default_rng(seed)
    edges, order = np.triu(rng.random((size, size)) < 0.05, 1), rng.permutation(size)
    kept = edges & (rng.random((size, size)) < 0.9)
    return spls.QAP(1 * (kept | kept.T)[np.ix_(order, order)], 1 * (edges | edges.T), maximise=True)


def campus(buildings, rooms, seed):
    """Buildings far apart, and as many teams whose members mostly deal with one another."""
    rng, size = np.random.default_rng(seed), buildings * rooms
    group = np.repeat(np.arange(buildings), rooms)
    places = 1000 * rng.random((buildings, 2))[group] + 30 * rng.random((size, 2))
    is_team, between = group[:, None] == group, rng.random((buildings, buildings)) < 0.2
    chance = np.where(is_team, 0.6, 0.1 * between[np.ix_(group, group)] + 0.08)
    flows = (rng.random((size, size)) < chance) * rng.integers(1, np.where(is_team, 200, 6))
    order = rng.permutation(size)
    distances = scipy.spatial.distance_matrix(places, places).round().astype(int)
    return spls.QAP(distances, flows[np.ix_(order, order)])


def office(side, seed):
    """Dense flows on a square grid."""
    rng = np.random.default_rng(seed)
    return spls.QAP(grid(side, side), np.triu(rng.choice([0, 0, 1, 2, 5, 10], (side**2,) * 2), 1))
