"""Keywords, frames and graphs, against the same input as a file or an independent optimum."""

import datetime
import json
import tempfile
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.optimize
import scipy.sparse

import hindsight_sim as hs

pytestmark = pytest.mark.filterwarnings("error::hindsight_sim.Note")

EDGES = {"type": ["a", "a", "b", "c"], "node": ["x", "y", "x", "y"]}
FRAME = pd.DataFrame(EDGES)


class First(hs.MatchingPolicy):
    def match(self, market, request):
        return min(request.free, default=None)


def run(**keywords):
    return hs.run(**{"problem": "matching", "policies": ["greedy"], **keywords})


def stored(study):
    return json.loads((study.folder / "study.json").read_bytes())["scenario"]


@pytest.mark.parametrize(
    "edges",
    [
        FRAME,
        FRAME.set_index("type"),
        FRAME.set_axis([7, 3, 9, 4]).astype("category"),
        pl.DataFrame(EDGES),
        pl.LazyFrame(EDGES),
        pa.table(EDGES),
        pa.record_batch(EDGES),
        {"file": FRAME.set_axis(["u", "v"], axis=1), "columns": {"type": "u", "node": "v"}},
    ],
)
def test_a_frame_equals_its_file(edges, tmp_path):
    FRAME.to_csv(tmp_path / "e.csv", index=False)
    common = {"arrivals": {"process": "iid"}, "replications": 10}
    from_file = run(instance={"edges": tmp_path / "e.csv"}, **common)
    pd.testing.assert_frame_equal(run(instance={"edges": edges}, **common).events, from_file.events)


def test_ids_may_mix_numbers_and_names():
    edges = pd.DataFrame({"type": [1, "b"], "node": ["x", 2]})
    assert run(instance={"edges": edges}).events["target"].dropna().tolist() == ["x", "2"]


def test_a_log_is_cut_by_dates():
    log = pd.DataFrame({"type": ["a", "b", "c"], "time": pd.date_range("2024-03-01", periods=3)})
    window = {"from": datetime.date(2024, 3, 2), "to": np.datetime64("2024-03-02T12:00")}
    events = _quietly(instance={"edges": FRAME}, arrivals={"file": log, **window}).events
    assert events.query("kind == 'arrive'")["type"].tolist() == ["b"]


def test_swept_frames_are_named_by_their_place(tmp_path):
    keys = {"sweep": {"instance.edges": [FRAME, FRAME[:1]]}, "out": tmp_path}
    keys["arrivals"] = {"process": "permutation"}
    run(**keys, replications=2)
    study = run(**keys, replications=4, resume=True)
    assert study.summary["instance.edges"].tolist() == ["instance.edges[0]", "instance.edges[1]"]
    assert study.summary["benchmark"].tolist() == [2, 1]
    assert study.summary["replications"].tolist() == [4, 4]


def test_an_error_names_the_key():
    nodes = pd.DataFrame({"node": ["x", "y"], "capacity": [1, -2]})
    with pytest.raises(hs.InputError, match=r"instance\.nodes.*capacity.*-2") as raised:
        run(instance={"edges": FRAME, "nodes": nodes})
    assert tempfile.gettempdir() not in str(raised.value)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"replicatons": 5}, 'did you mean "replications"'),
        ({"policies": [int]}, "policies: .* is no label"),
        ({"seed": object()}, "seed: a scenario cannot hold"),
        ({"workers": 0}, "^workers must be 1 or more"),
        ({"resume": True}, "needs out"),
    ],
)
def test_bad_input(keywords, message):
    with pytest.raises(hs.InputError, match=message):
        run(instance={"edges": FRAME}, **keywords)


@pytest.mark.parametrize("text", ["12", "true", " a,b = 'c' # \"d\"\n\\e\t\x7f\0 é😀 "])
def test_text_passes_intact(text):
    assert stored(run(instance={"edges": FRAME}, about=text))["about"] == text


def test_numbers_pass_intact():
    family = {"name": "erdos-renyi", "n": np.int32(5), "p": np.float32(0.1), "redraw": np.False_}
    weights = np.arange(1, 3) / 3
    study = run(instance={"family": family}, seed=2**63 - 1, sweep={"instance.weight": weights})
    assert stored(study)["instance"]["family"] == {**family, "p": 0.1}
    assert stored(study)["seed"] == 2**63 - 1
    assert study.summary["instance.weight"].tolist() == [1 / 3, 2 / 3]


def test_infinity_and_durations():
    rides = pd.DataFrame({"release": [0, 0], "pickup": [0, 0], "dropoff": [1, 1]})
    roads = nx.Graph([(0, 1, {"weight": 60})])  # there and back takes two minutes
    waits = [datetime.timedelta(seconds=119), np.timedelta64(2, "m")]
    study = _quietly(
        problem="dispatch",
        instance={"rides": rides, "roads": roads, "speed": 1},
        policies=["first-come"],
        sweep={"instance.patience": waits},
    )
    assert study.summary["benchmark"].tolist() == [1, 2]
    requests = pd.DataFrame({"x": [5.0], "release": [0.0]})
    study = _quietly(
        problem="routing",
        instance={"requests": requests},
        policies=["wogi"],
        sweep={"instance.penalty": [1, np.inf]},
    )
    assert study.summary["benchmark"].tolist() == [1, 10]


def _quietly(**keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", hs.Note)
        return run(**keywords)


def test_keywords_override_a_file(tmp_path):
    file = tmp_path / "s.toml"
    file.write_text(
        'problem = "matching"\npolicies = ["greedy"]\nseed = 7\n'
        '[instance]\ncapacity = 2\nfamily = { name = "complete", n = 3, nodes = 1 }\n'
    )
    assert hs.run(file, instance={"family": {"n": 9}}).summary["arrivals"][0] == 9
    study = hs.run(file, instance={"family": None, "edges": FRAME}, seed=None)
    assert (study.summary["benchmark"][0], stored(study)["seed"]) == (3, 1)


def test_labels_tell_policies_apart():
    named = First()
    named.label = "mine"
    study = run(instance={"edges": FRAME}, policies=[First, "greedy", First(), First, named])
    assert study.summary["policy"].tolist() == ["First", "greedy", "First-2", "First-3", "mine"]
    swept = run(instance={"edges": FRAME}, sweep={"policies": [First, ["greedy", First]]})
    assert swept.summary["policy"].tolist() == ["First", "greedy", "First"]


def test_a_sparse_matrix_keeps_its_values_and_empty_rows():
    dense = np.random.default_rng(1).integers(0, 9, (6, 4))
    dense[2] = 0
    study = run(problem="weighted-matching", instance={"edges": scipy.sparse.csr_array(dense)})
    best = dense[scipy.optimize.linear_sum_assignment(dense, maximize=True)].sum()
    assert study.summary["benchmark"][0] == best
    assert study.events.query("kind == 'arrive'")["type"].tolist() == list("012345")


def test_a_bipartite_graph_has_its_attributes():
    graph = nx.Graph()
    graph.add_node("x", bipartite=1, budget=5)
    graph.add_nodes_from(["a", ("b", 1), "alone"], bipartite=0, count=2)
    graph.add_weighted_edges_from([("x", "a", 2), (("b", 1), "x", 0.25)])
    summary = run(problem="adwords", instance={"edges": graph}).summary
    assert (summary["value"][0], summary["arrivals"][0]) == (4.5, 6)
    graph.add_edge("a", "alone")
    with pytest.raises(hs.InputError, match=r"instance\.edges: .* both ends on one side"):
        run(problem="adwords", instance={"edges": graph})


def test_an_edges_weight_is_not_its_nodes():
    with pytest.warns(hs.Note, match="weight"):
        study = run(instance={"edges": nx.DiGraph([(0, 1, {"weight": 9}), (2, 3, {"weight": 4})])})
    assert study.summary["benchmark"][0] == 2


def test_any_other_graph_is_doubled():
    with pytest.warns(hs.Note, match="both a type and a node"):
        assert run(instance={"edges": nx.cycle_graph(5)}).summary["benchmark"][0] == 5


def test_a_sweep_of_graphs_loses_no_type():
    graphs = [nx.bipartite.random_graph(8, 8, p, seed=1) for p in (0.1, 0.5)]
    sizes = [len(nx.bipartite.maximum_matching(graph, range(8))) // 2 for graph in graphs]
    study = run(sweep={"instance": [{"edges": graph} for graph in graphs]})
    assert study.summary["benchmark"].tolist() == sizes
    assert study.summary["arrivals"].tolist() == [8, 8]
    assert tempfile.gettempdir() not in repr(study)
    with pytest.raises(hs.InputError, match="sweep the whole instance"):
        run(sweep={"instance.edges": graphs})
    nx.set_node_attributes(graphs[1], dict.fromkeys(range(8, 16), 3), "weight")
    assert run(sweep={"instance.edges": graphs[1:]}).summary["benchmark"][0] == 3 * sizes[1]


def test_distances_keep_their_labels():
    places = ["depot", "far"]
    labelled = pd.DataFrame([[0, 4], [4, 0]], index=places, columns=places)
    for distances in (labelled, labelled.to_numpy()):
        study = _quietly(problem="routing", instance={"distances": distances}, policies=["replan"])
        assert study.summary["benchmark"][0] == 8


def test_a_graph_of_roads_has_the_shortest_paths():
    graph = nx.grid_2d_graph(3, 3)
    nx.set_edge_attributes(graph, {edge: 1 + i for i, edge in enumerate(graph.edges)}, "weight")
    far = nx.shortest_path_length(graph, (0, 0), (2, 2), weight="weight")
    instance = {"graph": graph, "requests": pd.DataFrame({"location": ["(2, 2)"]})}
    study = _quietly(
        problem="routing", instance={**instance, "origin": "(0, 0)"}, policies="replan"
    )
    assert study.summary["benchmark"][0] == 2 * far


def test_a_street_map_has_its_junctions():
    streets = nx.MultiDiGraph(crs="epsg:4326")
    streets.add_nodes_from([(7, {"x": -74.0, "y": 40.7}), (9, {"x": -74.0, "y": 40.71})])
    streets.add_edges_from([(7, 9, {"travel_time": 30}), (9, 7, {"travel_time": 50})])
    ends = {"pickup_lat": 40.7, "pickup_lon": -74.0, "dropoff_lat": 40.71, "dropoff_lon": -74.0}
    instance = {"rides": pd.DataFrame({"release": [0, 0], **ends}), "roads": streets}
    sweep = {"instance.patience": [79, 80]}
    study = _quietly(problem="dispatch", instance=instance, policies="first-come", sweep=sweep)
    assert study.summary["benchmark"].tolist() == [1, 2]
