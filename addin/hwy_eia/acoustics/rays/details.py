"""One point's rays, and the profile of one of them, for a sheet or a picture."""

import numpy as np

from hwy_eia.acoustics.rays import records
from hwy_eia.acoustics.rays.batches import Tracer
from hwy_eia.acoustics.rays.layout import Layout
from hwy_eia.acoustics.rays.records import NONE
from hwy_eia.acoustics.rays.results import Profile, Rays, Screen
from hwy_eia.geometry.polylines import Array, lengths_along
from hwy_eia.geometry.terrain import ground_at
from hwy_eia.standards import road_pieces

PROFILE_SAMPLES = 600  # along each leg
_SCREENS = np.zeros(records.BUILDING + 1, dtype=int)
_SCREENS[[records.FORMATION, records.CUTTING, records.CREST]] = Screen.EARTHWORK
_SCREENS[[records.PARAPET, records.BARRIER]] = Screen.PARAPET, Screen.BARRIER
_SCREENS[[records.WALL, records.BUILDING]] = Screen.WALL, Screen.BUILDING


def traced(layout: Layout, tracer: Tracer, point: Array) -> Array:
    """A single point's direct rays and then its reflected ones, along the roads."""
    batches = tracer.batches(point, layout.scene.reflections)
    rays = np.concatenate([np.zeros(0, records.RAY), *(each.rays[each.rays["weight"] > 0] for each in batches)])
    return rays[np.lexsort((rays["along"], rays["piece"], rays["reflector"]))]


def rays_of(layout: Layout, rays: Array, point: Array) -> Rays:
    pieces, piece = layout.roads.pieces, rays["piece"]
    reflected, road = rays["reflector"] != NONE, pieces["road"][piece]
    screen, index = np.full(len(rays), Screen.NOTHING), np.full(len(rays), NONE)
    screen[rays["screen"] == records.TERRAIN] = Screen.TERRAIN
    by_edge = rays["screen"] >= 0
    edges = layout.screens.edges[rays["screen"][by_edge]]
    screen[by_edge], index[by_edge] = _screens(edges, road[by_edge]), edges["owner"]
    if (under := rays["screen"] == records.DECK_OVERHEAD).any():
        deck = pieces[point["deck"][0]]
        screen[under] = np.where(road[under] == deck["road"], Screen.OWN_EDGE, Screen.EARTHWORK)
        index[under] = deck["section"]
    further = road_pieces.sparse_loss(road_pieces.loss_distance(rays["distance"], rays["nearest"]))
    return Rays(
        section=pieces["section"][piece],
        chainage=layout.chainage_at(piece, rays["along"]),
        source=np.column_stack([rays["x"], rays["y"], rays["z"]]),
        bounce=np.where(reflected[:, None], np.column_stack([rays["bounce_x"], rays["bounce_y"]]), np.nan),
        start=rays["start"],
        end=rays["end"],
        distance=rays["distance"],
        nearest=rays["nearest"],
        share=pieces["share"][piece],
        weight=rays["weight"],
        path_difference=rays["path_difference"],
        own_path_difference=rays["own_path_difference"],
        mean_height=rays["mean_height"],
        soft_ground=pieces["soft_ground"][piece] > 0,
        reflected=reflected,
        reflection=rays["reflection"],
        screen=screen,
        screen_index=index,
        loss=np.column_stack([rays["loss"], rays["loss"] + further]),
    )


def _screens(edges: Array, road: Array) -> Array:
    own = (edges["road"] == road) & (edges["kind"] <= records.CUTTING)
    return np.where(own, Screen.OWN_EDGE, _SCREENS[edges["kind"]])


def profile_of(layout: Layout, tracer: Tracer, point: Array, ray: Array) -> Profile:
    """`point` and `ray` are tables of one row."""
    string = tracer.scratch.tops[: tracer.trace(point, ray)]
    turn = [(ray["bounce_x"][0], ray["bounce_y"][0])] if ray["reflector"][0] != NONE else []
    line = np.array([(ray["x"][0], ray["y"][0]), *turn, (point["x"][0], point["y"][0])])
    rows = [(0, ray["z"][0]), *zip(string["distance"], string["z"], strict=True)]
    rows.append((lengths_along(line)[-1], point["z"][0]))
    return profile_along(layout, line, layout.roads.pieces["road"][ray["piece"][0]], np.array(rows))


def profile_along(layout: Layout, line: Array, road: int, string: Array) -> Profile:
    marks, edges = lengths_along(line), layout.screens.edges[: layout.exact_edges]
    found = [_crossings(edges, line[nth], line[nth + 1], marks[nth]) for nth in range(len(line) - 1)]
    distance, top, index = np.vstack(found).T
    crossed = edges[index.astype(int)]

    def plan(distances: Array) -> Array:
        return np.column_stack([np.interp(distances, marks, column) for column in line.T])

    feet = np.where(crossed["on_deck"], top - crossed["height"], np.minimum(layout.works.surface(plan(distance)), top))
    samples = np.union1d(np.linspace(0, marks[-1], PROFILE_SAMPLES * len(found)), distance)
    return Profile(
        ground=np.column_stack([samples, ground_at(layout.scene.terrain, plan(samples))]),
        surface=np.column_stack([samples, layout.works.surface(plan(samples))]),
        tops=np.column_stack([distance, top]),
        feet=feet,
        screens=_screens(crossed, np.asarray(road)),
        string=string,
    )


def _crossings(edges: Array, start: Array, end: Array, before: float) -> Array:
    """In order, rows of distance, elevation and edge."""
    (x, y), east, north = end - start, edges["x"] - start[0], edges["y"] - start[1]
    crossing = y * edges["dx"] - x * edges["dy"]
    with np.errstate(all="ignore"):
        share, along = (x * north - y * east) / crossing, (north * edges["dx"] - east * edges["dy"]) / crossing
    index = np.flatnonzero((share >= 0) & (share < 1) & (along >= 0) & (along <= 1))
    index = index[np.argsort(along[index], kind="stable")]
    top = edges["z"][index] + share[index] * edges["dz"][index]
    return np.column_stack([before + along[index] * np.hypot(x, y), top, index])
