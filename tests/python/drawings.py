"""Measures of what is read from a drawing, and ezdxf's own reading to compare it with."""

import itertools

import numpy as np
from scipy.spatial import KDTree


def chain(trace):
    """The points of a trace, with the way back if it is closed."""
    return np.vstack([trace.points, trace.points[:1]]) if trace.closed else trace.points


def length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def chains(dataset):
    return [chain(trace) for trace in dataset.traces]


def lengths(dataset):
    return [length(points) for points in chains(dataset)]


def dense(lines, step):
    """Points in space along each of the polylines, no more than `step` apart."""
    rows = [
        np.linspace(p, q, 2 + int(np.linalg.norm(q - p) / step))
        for line in lines
        for p, q in itertools.pairwise(line)
    ]
    points = np.vstack(rows)
    return np.pad(points, [(0, 0), (0, 3 - points.shape[1])])


def gap(first, second, step=0.002):
    """The Hausdorff distance between two lists of polylines, to half a step."""
    a, b = dense(first, step), dense(second, step)
    return max(KDTree(a).query(b)[0].max(), KDTree(b).query(a)[0].max())


def ezdxf_lines(entities):
    """The curves among the entities and in their blocks, as fine polylines."""
    lines = []
    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                lines += ezdxf_lines(insert.virtual_entities())
        elif kind in ("SPLINE", "HELIX"):
            spline = entity.construction_tool()
            knots = spline.knots()
            steps = np.linspace(knots[spline.degree], knots[spline.count], 100 * spline.count)
            steps = np.union1d(steps, knots[spline.degree : spline.count])
            lines.append(np.array(list(spline.points(steps))))
        elif kind in ("ARC", "CIRCLE", "ELLIPSE"):
            lines.append(np.array(list(entity.flattening(1e-4))))
        elif kind == "LINE":
            lines.append(np.array([entity.dxf.start, entity.dxf.end]))
        elif kind.endswith("POLYLINE"):
            lines += ezdxf_lines(entity.virtual_entities())
    return lines


def svg_text(body, page='viewBox="0 0 100 100"'):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
    spaces += 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
    return f"<svg {spaces} {page}>{body}</svg>"
