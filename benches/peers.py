#!/usr/bin/env python3
"""Times fairtrip beside SciPy, OSRM, cafein and osmium in one go, and checks its answers against theirs.

usage: peers.py FAIRTRIP DATA LARGE [PART...]

DATA holds las-palmas/ and california/. LARGE holds large.gr, large.co, places.csv, large.osm.pbf and large-feed.zip,
and perhaps huge.osm.pbf.
The parts are city, questions, california, network, extract, transit, region, limits and scaling; with none, all run.
Needs Python 3.12 with scipy, osrm-bindings and cafein 0.29, and the commands osmium and time.
"""

import csv
import io
import itertools
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from statistics import median

import numpy as np
from scipy.sparse import csr_matrix, vstack
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

SEED, QUERIES, QUICK_QUERIES, CHECKED = 1, 41, 1001, 3
BINARY, DATA, LARGE = (Path(argument).resolve() for argument in sys.argv[1:4])
SCRATCH = Path(tempfile.mkdtemp())
CITY = DATA / "las-palmas" / "las-palmas-2023.osm.pbf"
FEED = DATA / "las-palmas" / "guaguas-gtfs.zip"
CHORES = ["pharmacy", "bank", "supermarket", "bakery", "post office", "atm", "fuel", "library", "cafe", "bar"]
EVENING = ["cafe", "restaurant", "bar"]
rng = random.Random()


def run(*command):
    """Seconds, peak megabytes and output of a command."""
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        environment = {**os.environ, "FAIRTRIP_HOME": str(SCRATCH / "home")}
        # GNU time forks from a small process; a child of this one would count our memory as its own.
        subprocess.run(
            ["time", "-f", "%M", "-o", SCRATCH / "memory", *command],
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=environment,
        )
        seconds = time.perf_counter() - began
        output.seek(0)
        return seconds, int((SCRATCH / "memory").read_text().split()[-1]) / 1024, output.read().decode()


def timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def forget_caches():
    shutil.rmtree(SCRATCH / "home", ignore_errors=True)


def solve(scenarios, hierarchy="wait"):
    files = [SCRATCH / f"{index}.json" for index in range(len(scenarios))]
    for file, scenario in zip(files, scenarios):
        file.write_text(json.dumps(scenario, default=str))
    seconds, megabytes, output = run(BINARY, "solve", "--json", "--hierarchy", hierarchy, *files)
    return seconds, megabytes, [json.loads(line) for line in output.splitlines()]


def queries(name, scenarios, peer=None):
    """Each query joins its members and solves. The first also cuts its categories out of the hierarchy."""
    _, megabytes, answers = solve(scenarios)
    times = [answer["stats"]["prepare_ms"] + answer["stats"]["solve_ms"] for answer in answers[1:] if "stats" in answer]
    assert len(times) > 0.8 * (len(scenarios) - 1), answers
    first = answers[0].get("stats", {}).get("solve_ms", float("nan"))
    print(
        f"{name}: median {median(times):.2f} ms, slowest {max(times):.1f} ms, first {first:.1f} ms, {megabytes:.0f} MB"
    )
    if peer:
        # What the queries after the first add to the command's time, with reading them and printing their answers.
        # The least of several runs, since starting up varies by more than many a query takes.
        whole, start = (min(solve(some)[0] for _ in range(5)) for some in (scenarios, scenarios[:1]))
        each = (whole - start) / (len(scenarios) - 1)
        print(
            f"  from outside {each * 1e3:.2f} ms: {each / peer:.3f} of the peer's {peer * 1e3:.1f} ms, "
            f"or {peer / each:.1f} times as fast"
        )
    return answers


def agree(ours, theirs):
    assert abs(ours - theirs) <= 1e-6 * max(1, abs(theirs)), f"{ours} differs from {theirs}"


def osm_points(*filters):
    """The [lon, lat] of the city's objects that osmium's filters keep; of a way, its first node."""
    subprocess.run(["osmium", "tags-filter", "-O", CITY, *filters, "-o", SCRATCH / "some.pbf"], check=True)
    lines = subprocess.check_output(
        ["osmium", "export", SCRATCH / "some.pbf", "-f", "geojsonseq", "-x", "print_record_separator=false"]
    )
    key, values = filters[0].split("/")[-1].split("=")
    points = []
    for feature in map(json.loads, lines.splitlines()):
        point = feature["geometry"]["coordinates"]
        while isinstance(point[0], list):
            point = point[0]
        if feature["properties"].get(key) in values.split(",") and feature["geometry"]["type"] != "MultiPolygon":
            points.append(point)
    return points


def city_members(homes, count, **more):
    position = lambda: dict(zip(("lon", "lat"), rng.choice(homes)))
    return [{"from": position(), "to": position(), **more} for _ in range(count)]


def city():
    import osrm

    package, homes = Path(osrm.__file__).parent, osm_points("w/highway=residential")
    shutil.copy(CITY, SCRATCH / "city.osm.pbf")
    peer = run(package / "bin/osrm-extract", "-p", package / "share/profiles/foot.lua", SCRATCH / "city.osm.pbf")[0]
    peer += run(package / "bin/osrm-contract", SCRATCH / "city.osrm")[0]
    outing = lambda **more: {
        "map": {"network": CITY},
        "members": city_members(homes, 6),
        "query": {"kind": "outing", "stops": EVENING},
        **more,
    }
    firsts = []
    for _ in range(5):
        forget_caches()
        firsts.append(solve([outing(objective="pareto")], "background"))
        assert firsts[-1][2][0]["status"] == "ok"
    seconds, megabytes = median(first[0] for first in firsts), max(first[1] for first in firsts)
    print(
        f"Las Palmas, file to first answer: {seconds:.2f} s, {megabytes:.0f} MB; "
        f"{peer / seconds:.0f} times as fast as OSRM's {peer:.1f} s"
    )

    engine = osrm.OSRM(storage_config=str(SCRATCH / "city.osrm"), algorithm="CH", use_shared_memory=False)
    places = [osm_points(f"amenity={kind}") for kind in EVENING]

    def table(sources, targets):
        ends = dict(sources=list(range(len(sources))), destinations=list(range(len(sources), len(sources + targets))))
        return engine.Table(osrm.TableParameters(coordinates=[tuple(point) for point in sources + targets], **ends))

    layers = lambda: [rng.sample(homes, 6), *places, rng.sample(homes, 6)]
    peer = median(timed(lambda: [table(*hop) for hop in itertools.pairwise(layers())])[0] for _ in range(5))
    queries("Las Palmas, pareto", [outing(objective="pareto") for _ in range(QUICK_QUERIES)], peer)
    queries("Las Palmas, total with max_envy", [outing(max_envy=3000) for _ in range(QUICK_QUERIES)], peer)

    pairs = city_members(homes, 1000)
    answers = solve(
        [
            {"map": {"network": CITY}, "members": [pair], "query": {"kind": "errands", "categories": []}}
            for pair in pairs
        ]
    )[2]
    ratios = []
    for pair, answer in zip(pairs, answers):
        try:
            route = engine.Route(
                osrm.RouteParameters(coordinates=[(pair[end]["lon"], pair[end]["lat"]) for end in ("from", "to")])
            )
        except RuntimeError:
            continue
        theirs = route["routes"][0]["distance"] + sum(point["distance"] for point in route["waypoints"])
        ratios.append(answer["plans"][0]["total"] / max(theirs, 1) if "plans" in answer else float("inf"))
    close, shorter = sum(abs(ratio - 1) <= 0.02 for ratio in ratios), sum(ratio < 0.98 for ratio in ratios)
    print(
        f"Walks within 2% of OSRM's: {close} of {len(ratios)}; {shorter} are shorter; median ratio {median(ratios):.4f}"
    )
    # OSRM walks along the fast dual carriageway of the north coast, which fairtrip goes round.
    assert close >= 0.93 * len(ratios)


def matrix_of(tails, heads, weights):
    """Of parallel arcs the cheapest; SciPy would add them up."""
    order = np.lexsort((weights, heads, tails))
    tails, heads, weights = tails[order].astype(int), heads[order].astype(int), weights[order]
    first = np.r_[True, (np.diff(tails) != 0) | (np.diff(heads) != 0)]
    return csr_matrix((weights[first], (tails[first], heads[first])), shape=(tails.max() + 2,) * 2)


def spread(graph, nodes, costs):
    """The least cost at every node from `costs` at `nodes`, by way of the spare last node."""
    least = np.full(graph.shape[0], np.inf)
    np.minimum.at(least, nodes, costs)
    sources = np.flatnonzero(least < np.inf)
    seeds = csr_matrix((least[sources] + 1, (np.zeros(len(sources), int), sources)), shape=(1, graph.shape[0]))
    return dijkstra(vstack([graph[:-1], seeds]).tocsr(), indices=graph.shape[0] - 1) - 1


def sequenced(graph, start, layers):
    costs = dijkstra(graph, indices=start)
    for nodes in layers:
        costs = spread(graph, nodes, costs[nodes])
    return costs


def one_dijkstra(graph, count):
    return median(timed(lambda: dijkstra(graph, indices=rng.randrange(1, graph.shape[0] - 1)))[0] for _ in range(count))


def on_nodes(nodes, count):
    return [{"from": {"node": rng.choice(nodes)}, "to": {"node": rng.choice(nodes)}} for _ in range(count)]


def california():
    folder = DATA / "california"
    _, tails, heads, weights = np.loadtxt(folder / "cal.cedge").T
    graph = matrix_of(np.r_[tails, heads], np.r_[heads, tails], np.r_[weights, weights])
    tree, places = KDTree(np.loadtxt(folder / "cal.cnode")[:, 1:]), {}
    for row in list(csv.reader(open(folder / "POI-category-name.csv")))[1:]:
        if len(row) == 3 and row[1] and row[2]:
            places.setdefault(row[0], []).append([float(row[1]), float(row[2])])
    names = sorted(places, key=lambda name: abs(len(places[name]) - 1000))[:4]
    layers, peer = [tree.query(places[name])[1] for name in names], one_dijkstra(graph, 101)
    print("California's categories:", {name: len(places[name]) for name in names})
    scenario = lambda members, **more: {
        "map": {"network": folder / "cal.cedge", "places": [folder / "POI-category-name.csv"]},
        "members": on_nodes(range(tree.n), members),
        **more,
    }

    errands = [scenario(3, query={"kind": "errands", "categories": names}) for _ in range(QUICK_QUERIES)]
    for asked, answer in list(zip(errands, queries("California, errands", errands, peer)))[:CHECKED]:

        def trip(member, share):
            ends = asked["members"][member]
            return min(
                sequenced(graph, ends["from"]["node"], [layers[errand] for errand in order])[ends["to"]["node"]]
                for order in itertools.permutations(share)
            )

        alone = {
            (member, share): trip(member, share)
            for member in range(3)
            for size in range(5)
            for share in itertools.combinations(range(4), size)
        }
        total = lambda owners: sum(
            alone[member, tuple(errand for errand in range(4) if owners[errand] == member)] for member in range(3)
        )
        agree(answer["plans"][0]["total"], min(map(total, itertools.product(range(3), repeat=4))))

    outings = [scenario(15, query={"kind": "outing", "stops": names}, objective="pareto") for _ in range(QUERIES)]
    through = np.array([sequenced(graph, first, layers[1:-1])[layers[-1]] for first in layers[0]])
    for asked, answer in list(zip(outings, queries("California, outing", outings, peer)))[:CHECKED]:
        arrive, leave = (
            dijkstra(graph, indices=[member[end]["node"] for member in asked["members"]]) for end in ("from", "to")
        )
        plans = np.round((arrive[:, layers[0], None] + through + leave[:, None, layers[-1]]).reshape(15, -1).T, 6)
        while True:
            fairest = plans[np.ptp(plans, axis=1).argmin()]
            better = plans[(plans <= fairest).all(axis=1) & (plans < fairest).any(axis=1)]
            if len(better) == 0:
                break
            rival = better[better.sum(axis=1).argmin()]
            plans = plans[~((rival <= plans).all(axis=1) & (rival < plans).any(axis=1))]
        agree(answer["plans"][0]["envy"], np.ptp(fairest))


def large_meetup(members, **files):
    names = [f"c{index}" for index in range(1, 8)]
    people = [
        {"from": member["from"], "errands": rng.sample(names, 4)}
        for member in on_nodes(range(1, files.pop("nodes")), members)
    ]
    return {"map": files, "members": people, "query": {"kind": "meetup", "venue": "c8" if "scatter" in files else "c0"}}


def network():
    graph, places = matrix_of(*np.loadtxt(LARGE / "large.gr", skiprows=1, usecols=(1, 2, 3)).T), {}
    for category, node in list(csv.reader(open(LARGE / "places.csv")))[1:]:
        places.setdefault(category, []).append(int(node))
    peer = one_dijkstra(graph, 7)
    meetups = [
        large_meetup(4, network=LARGE / "large.gr", places=[LARGE / "places.csv"], nodes=graph.shape[0] - 1)
        for _ in range(QUERIES)
    ]
    forget_caches()
    _, megabytes, [built] = solve(meetups[:1])
    seconds = built["stats"]["prepare_ms"] / 1e3
    print(
        f"Large network, hierarchy: {seconds:.1f} s, {megabytes:.0f} MB; "
        f"{seconds / peer:.0f} SciPy Dijkstras of {peer * 1e3:.0f} ms"
    )
    for asked, answer in list(zip(meetups, queries("Large network, meetup", meetups, peer)))[:CHECKED]:
        costs = [
            sequenced(graph, member["from"]["node"], [places[name] for name in member["errands"]])[places["c0"]]
            for member in asked["members"]
        ]
        agree(answer["plans"][0]["longest"], np.max(costs, axis=0).min())


def extract():
    for path in filter(Path.exists, [LARGE / "large.osm.pbf", LARGE / "huge.osm.pbf"]):
        runs = 3 if path.name.startswith("large") else 1
        peer = median(run("osmium", "fileinfo", "-e", path)[0] for _ in range(runs))

        def report(what, measure):
            seconds, megabytes, _ = sorted(measure() for _ in range(runs))[runs // 2]
            ratio = f"{seconds / peer:.2f} of osmium's {peer:.2f} s"
            print(f"{path.name}, {what}: {seconds:.2f} s, {megabytes:.0f} MB; {ratio}")

        def one_city():
            files = {"network": path, "area": {"lat": 28.28, "lon": -15.26, "km": 9}}
            members = [{"from": {"lat": 28.29, "lon": -15.25}}]
            forget_caches()
            solved = solve([{"map": files, "members": members, "query": {"kind": "meetup", "venue": "cafe"}}], "never")
            assert solved[2][0]["status"] == "ok"
            return solved

        def whole():
            described = run(BINARY, "info", path)
            assert "cafe" in described[2]
            return described

        report("one city", one_city)
        report("whole", lambda: forget_caches() or whole())
        report("from the cache", whole)


def riders(homes, query, count=6, feed=FEED, errands=(), **more):
    # A new minute each time, so that no search of the timetable is reused.
    start = f"{rng.randrange(16, 19)}:{rng.randrange(60):02}"
    return {
        "map": {"network": CITY, "timetables": [feed]},
        "metric": "time",
        "members": city_members(homes, count, mode="transit", errands=errands),
        "query": query,
        "clock": {"date": "2023-03-07", "start": start, "end": "22:00", "stay_minutes": 45},
        **more,
    }


def cafein_table():
    """Seconds for its table from the cafes to the restaurants, on all cores."""
    import cafein
    import geopandas

    def points(kind):
        lons, lats = zip(*osm_points(f"amenity={kind}"))
        geometry = geopandas.points_from_xy(lons, lats)
        return geopandas.GeoDataFrame({"id": range(len(lons))}, geometry=geometry, crs=4326)

    walking = dict(max_walking_time=20, walking_speed_kmph=4.8)
    lean = dict(trip_distances=False, leg_geometries=False)
    network = cafein.TransportNetwork.from_gtfs([str(FEED)], osm_pbf=str(CITY), **lean, **walking)
    ends = points("cafe"), points("restaurant")

    def table():
        departure = f"2023-03-07 17:{rng.randrange(60):02}:00"
        assert len(cafein.TravelTimeMatrix(network, *ends, departure, workers=os.cpu_count(), **walking)) > 100_000

    return median(timed(table)[0] for _ in range(9))


def with_in_seat_transfers(count):
    """The city's feed, where so many trips go on as the next one from their last stop."""
    source, path = zipfile.ZipFile(FEED), SCRATCH / "in-seat.zip"
    table = lambda name: csv.DictReader(io.TextIOWrapper(source.open(name), "utf-8-sig"))
    service, calls, starting = {row["trip_id"]: row["service_id"] for row in table("trips.txt")}, {}, {}
    for row in sorted(table("stop_times.txt"), key=lambda row: int(row["stop_sequence"])):
        calls.setdefault(row["trip_id"], []).append((row["departure_time"].zfill(8), row["stop_id"]))
    for trip, ((departs, stop), *_) in calls.items():
        starting.setdefault((service[trip], stop), []).append((departs, trip))
    rules = []
    for trip, (*_, (arrives, stop)) in calls.items():
        later = [start for start in starting.get((service[trip], stop), []) if start[0] >= arrives]
        rules += [f"{trip},{min(later)[1]},4\n"] if later else []
    assert len(rules) >= count
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as feed:
        for name in set(source.namelist()) - {"transfers.txt"}:
            feed.writestr(name, source.read(name))
        feed.writestr("transfers.txt", "from_trip_id,to_trip_id,transfer_type\n" + "".join(rules[:count]))
    return path


def transit():
    homes, outing = osm_points("w/highway=residential"), {"kind": "outing", "stops": EVENING}
    meetups = [riders(homes, {"kind": "meetup", "venue": "bar"}, errands=["pharmacy"]) for _ in range(QUERIES)]
    queries("Six riders, meetup", meetups)
    queries("Six riders, outing", [riders(homes, outing) for _ in range(QUERIES)])
    queries("Six riders, pareto", [riders(homes, outing, objective="pareto") for _ in range(QUERIES)], cafein_table())
    for name, feed in [("no", FEED), ("6,000", with_in_seat_transfers(6000))]:
        runs = [forget_caches() or solve([riders(homes, outing, feed=feed)]) for _ in range(3)]
        print(f"Files to a riders' outing, {name} in-seat transfers: {median(run[0] for run in runs):.2f} s, "
              f"{runs[0][1]:.0f} MB")


def region():
    """Four riders in neighbouring cities of the large extract, from the start of the command."""
    homes = osm_points("w/highway=residential")

    def asked(query, **more):
        scenario = riders(homes, query, 4, **more)
        scenario["map"] = {"network": LARGE / "large.osm.pbf", "timetables": [LARGE / "large-feed.zip"]}
        for member, (east, north) in zip(scenario["members"], itertools.product([0.18, 0.36], repeat=2)):
            member["from"] = member["to"] = {"lon": member["from"]["lon"] + east, "lat": member["from"]["lat"] + north}
        return scenario

    outing = lambda: asked({"kind": "outing", "stops": EVENING}, max_envy=1800)
    forget_caches()
    (SCRATCH / "region.json").write_text(json.dumps(outing(), default=str))
    seconds, megabytes, _ = run(BINARY, "prepare", SCRATCH / "region.json")
    print(f"Large region, prepare: {seconds:.1f} s, {megabytes:.0f} MB")
    peer = median(run("osmium", "fileinfo", "-e", LARGE / "large.osm.pbf")[0] for _ in range(5))
    for name, scenario in [("meetup", lambda: asked({"kind": "meetup", "venue": "restaurant"})), ("outing", outing)]:
        runs = [solve([scenario()], "background") for _ in range(9)]
        assert all("plans" in answer for _, _, [answer] in runs)
        seconds = sorted(one[0] for one in runs)
        print(
            f"Large region, {name}: median {median(seconds):.2f} s, slowest {seconds[-1]:.2f} s, "
            f"{max(one[1] for one in runs):.0f} MB; {median(seconds) / peer:.2f} times osmium's {peer:.2f} s"
        )


def limits():
    """The largest questions that are accepted, from the start of the command."""
    homes = osm_points("w/highway=residential")
    meetup, errands = {"kind": "meetup", "venue": "restaurant"}, {"kind": "errands", "categories": CHORES}
    outing, many = {"kind": "outing", "stops": EVENING}, dict(alternatives=1000)

    def walkers(query, own=(), **more):
        return {"map": {"network": CITY}, "members": city_members(homes, 256, errands=own), "query": query, **more}

    for name, scenario in [
        ("256 walkers, meetup with 10 errands each, 1,000 alternatives", walkers(meetup, CHORES, **many)),
        ("256 walkers, 10 errands", walkers(errands)),
        ("256 walkers, outing, 1,000 alternatives", walkers(outing, **many)),
        ("256 riders, outing, 1,000 alternatives", riders(homes, outing, 256, **many)),
        ("64 riders, 10 errands", riders(homes, errands, 64)),
        ("20 riders, 10 errands each before a meeting, 25 alternatives",
         riders(homes, {**meetup, "meet_at": True}, 20, errands=CHORES, alternatives=25)),
    ]:
        seconds, megabytes, [answer] = solve([scenario], "background")
        print(f"{name}: {seconds:.1f} s, {megabytes:.0f} MB, {len(answer['plans'])} plans")


def questions():
    """The rules of real plans, by time on a Friday evening."""
    homes = osm_points("w/highway=residential")

    def asked(query, members=6, driver=False, hours="ignore", **more):
        group = city_members(homes, members)
        group[0]["mode"] = "car" if driver else "walk"
        # A new minute each time, so that no opening hours are reused.
        start = f"{rng.randrange(17, 20)}:{rng.randrange(60):02}"
        clock = {"date": "2023-03-10", "start": start, "stay_minutes": 45, "opening_hours": hours}
        return {"map": {"network": CITY}, "metric": "time", "members": group, "query": query, "clock": clock, **more}

    outing = lambda stops, **more: {"kind": "outing", "stops": stops, **more}
    errands = lambda count: {"kind": "errands", "categories": CHORES[:count]}
    new_trip = dict(driver=True, hours="respect", parking_minutes=5, varied=True, alternatives=5)
    for name, query, more in [
        ("Four stops in any order", outing([*EVENING, "cinema"], order="any"), {}),
        ("Three bars", outing(["bar"] * 3), {}),
        ("Three stops with opening hours", outing(EVENING), dict(hours="respect")),
        ("A driver among walkers", outing(EVENING), dict(driver=True, parking_minutes=5)),
        ("A new trip's settings, five varied plans", outing(EVENING, most_together=1200), new_trip),
        ("Five errands", errands(5), dict(compare="detour")),
        ("Eight errands for eight", errands(8), dict(members=8, alternatives=5)),
    ]:
        gap = 120 if "compare" in more else 1800
        for aim, options in [("total", {}), ("gap limit", dict(max_envy=gap)), ("pareto", dict(objective="pareto"))]:
            queries(f"{name}, {aim}", [asked(query, **more, **options) for _ in range(QUERIES)])


def scaling():
    """One size at a time goes up tenfold, on invented places."""
    small, large = (DATA / "california" / "cal.cedge", 21_000), (LARGE / "large.gr", 1_168_000)
    for name, (path, nodes), members, size in [
        ("base", small, 6, 500),
        ("members", small, 60, 500),
        ("places", small, 6, 5000),
        ("55 times the map", large, 6, 500),
    ]:
        files, three = {"network": path, "scatter": {"seed": SEED, "sizes": [size] * 8}}, ["c1", "c2", "c3"]
        asked = lambda query, **more: [
            {"map": files, "members": on_nodes(range(1, nodes), members), "query": query, **more} for _ in range(11)
        ]
        queries(f"Scaling, {name}, outing", asked({"kind": "outing", "stops": three}))
        queries(f"Scaling, {name}, pareto", asked({"kind": "outing", "stops": three}, objective="pareto"))
        queries(f"Scaling, {name}, errands", asked({"kind": "errands", "categories": three + ["c4"]}))
        queries(f"Scaling, {name}, meetup", [large_meetup(members, **files, nodes=nodes) for _ in range(11)])


PARTS = (city, questions, california, network, extract, transit, region, limits, scaling)
PARTS = {part.__name__: part for part in PARTS}
try:
    for name in sys.argv[4:] or PARTS:
        rng.seed(SEED)
        PARTS[name]()
        sys.stdout.flush()
finally:
    shutil.rmtree(SCRATCH)
