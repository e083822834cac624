"""Results, their folders, and what is shown of them."""

import gc
import io
import json
import re
import subprocess
import traceback
from pathlib import Path

import matplotlib.figure
import pandas as pd
import pytest
from small_study import run

import hindsight_sim as hs
from hindsight_sim import _program, _worst


class First(hs.MatchingPolicy):
    def match(self, market, request):
        return min(request.free, default=None)


class Faulty(hs.MatchingPolicy):
    def match(self, market, request):
        return {}["missing"]


def test_the_figures_are_the_commands(tmp_path):
    flags = "run triangle --set instance.family.n=9 --replications 20 --json --out".split()
    printed = subprocess.check_output([_program.executable(), *flags, tmp_path])
    study = hs.run("triangle", instance={"family": {"n": 9}}, replications=20)
    assert study.summary["ratio"].tolist() == [row["ratio"] for row in json.loads(printed)]
    pd.testing.assert_frame_equal(study.runs, hs.load(tmp_path).runs)
    assert repr(study) == repr(hs.load(tmp_path))


def test_the_tables_agree():
    study = run(trace="all")
    by_run = study.events.groupby(["replication", "policy"])["value"].sum()
    assert by_run.tolist() == study.runs["value"].tolist()
    assert study.hindsight["value"].sum() == study.runs["benchmark"].sum() / 2
    untraced = run(trace="none").events
    assert untraced.empty and list(untraced) == list(study.events)


def test_a_temporary_folder_lives_as_long_as_its_studies():
    study = run()
    folder, again = study.folder, hs.load(study.folder)
    del study
    gc.collect()
    assert len(again.runs) == 60
    del again
    gc.collect()
    assert not folder.parent.exists()


def test_running_twice_replaces_only_our_files(tmp_path):
    edges = pd.DataFrame({"type": [0], "node": [0]})
    first = run(out=tmp_path, instance={"edges": edges})
    mine = [tmp_path / name for name in ("notes.txt", "report.html", "inputs/mine.csv")]
    for file in mine:
        file.write_text("mine")
    with pytest.raises(hs.InputError):
        run(out=tmp_path, policies=["no-such"])
    with pytest.raises(KeyError):
        run(out=tmp_path, policies=[Faulty])
    assert len(first.runs) == 60
    assert len(run(out=tmp_path, replications=7).runs) == 14
    assert [file.read_text() for file in mine] == ["mine"] * 3
    assert list((tmp_path / "inputs").iterdir()) == mine[2:]
    with pytest.raises(hs.InputError, match="replaced"):
        _ = first.events


def test_another_folder_is_left_alone(tmp_path):
    (tmp_path / "study.json").write_text("{}")
    with pytest.raises(hs.InputError, match="not empty"):
        run(out=tmp_path)
    with pytest.raises(hs.InputError, match="no result folder"):
        hs.load(tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["study.json"]


def test_a_running_study_is_not_replaced(tmp_path):
    class Meddler(First):
        def reset(self, market):
            run(out=tmp_path)

    with pytest.raises(hs.InputError, match="another run"):
        run(out=tmp_path, policies=[Meddler])


def test_a_study_without_its_summary_file(tmp_path):
    whole = run(out=tmp_path).summary
    (tmp_path / "summary.parquet").unlink()
    assert hs.load(tmp_path).summary["ratio_low"].tolist() == whole["ratio_low"].tolist()


def test_an_exception_keeps_its_traceback():
    with pytest.raises(KeyError, match="missing") as raised:
        run(policies=[Faulty])
    assert traceback.extract_tb(raised.tb)[-1].line == 'return {}["missing"]'


def test_a_note_is_a_warning_at_the_users_line():
    edges = pd.DataFrame({"type": [0, 1], "node": [0, 1], "price": [2.5, 3.5]})
    with pytest.warns(hs.Note, match=r"^instance\.edges.*price") as caught:
        hs.run(problem="matching", instance={"edges": edges}, policies=["greedy"])
    assert caught[0].filename == __file__


def test_replay_meets_the_same_arrivals():
    study = run(policies=[First])
    values = study.runs["value"].tolist()
    assert hs.replay(study).runs["value"].tolist() == values
    assert hs.replay(study, policies="greedy").runs["value"].tolist() == values
    one = hs.replay(study.folder, policies=[First], replication=17)
    assert one.events["value"].sum() == values[17]


def test_worst_finds_the_half(tmp_path):
    for _ in range(2):
        found = hs.worst(problem="matching", policy=First, size=2, effort=0.02, out=tmp_path)
    assert (found.ratio, found.breaks_guarantee, len(found.instance["edges"])) == (0.5, False, 3)
    assert "no better than 0.5" in found.explanation
    page = found.report(title="n=2").html
    assert "First loses 1." in page and "<figcaption>n=2<" in page
    assert "1/2" in repr(found) and "1/2" in found._repr_html_()
    assert hs.run(found.scenario, policies=[First]).summary["ratio"][0] == 0.5
    rerun = hs.run(problem="matching", instance=found.instance, policies=["greedy"])
    assert rerun.summary["ratio"][0] == 0.5


def test_worst_keeps_the_frames_of_its_scenario(tmp_path):
    past = {"history": pd.DataFrame({"type": [0, 1]})}
    hs.worst(problem="matching", policy="greedy", arrivals=past, size=2, effort=0.02, out=tmp_path)
    gc.collect()
    assert hs.run(tmp_path / "worst.toml").summary["ratio"][0] == 0.5


def test_worst_against_a_rival():
    found = hs.worst(problem="matching", policy="ranking", against=First, size=2, effort=0.02)
    assert found.summary["value"].tolist() == [1.5, 2]


def test_a_broken_guarantee_is_a_result(monkeypatch):
    # No built-in policy breaks its guarantee, so this gives a real search that ending.
    def call(*args, real=_worst._calling.call):
        ending = real(*args)
        ending.status, ending.error = 1, "the instance breaks the policy's guarantee"
        return ending

    monkeypatch.setattr(_worst._calling, "call", call)
    assert hs.worst(problem="matching", policy="greedy", size=2, effort=0.02).breaks_guarantee


def test_what_is_shown():
    study = run()
    ratio = f"{study.summary['ratio'][1]:.4f}"
    for shown in (repr(study), study._repr_html_(), study.report().html):
        assert "ranking" in shown and ratio in shown
    assert study.report()._repr_html_().startswith('<iframe srcdoc="&lt;')
    assert "ratio" not in repr(run(benchmark="none")).splitlines()[0]


def test_folders_of_the_first_release_are_shown():
    studies = list(
        (Path(__file__).parents[2] / "experiments/testdata/format1").glob("*/study.json")
    )
    assert studies
    for file in studies:
        study = hs.load(file.parent)
        assert study.runs["policy"][0] in repr(study)
        assert study.plot(ax=matplotlib.figure.Figure().subplots()).has_data()


def test_a_bar_is_drawn_if_wanted(capsys):
    run()
    assert capsys.readouterr().err == ""
    run(progress=True)
    assert " of 30" in capsys.readouterr().err


def test_a_table_for_a_paper():
    triangle = {"family": {"name": "upper-triangular", "n": 2}}
    study = hs.run(problem="matching", instance=triangle, policies=["greedy", "min-degree"])
    assert "\\toprule" in study.export("latex")
    assert study.export("markdown").splitlines()[2].startswith("| greedy ")
    exported = pd.read_csv(io.StringIO(study.export("csv")))
    assert list(exported["ratio"]) == list(study.summary["ratio"])
    with pytest.raises(hs.InputError, match='unknown format "html"'):
        study.export("html")


def test_a_loser_in_one_run_is_not_tied():
    edges = pd.DataFrame(
        {"type": list("aabbc"), "node": list("xyxyx"), "capacity": [2, 1, 2, 1, 2]}
    )
    study = hs.run(problem="matching", instance={"edges": edges}, policies=["greedy", "balance"])
    assert list(study.summary["replications"]) == [1, 1]
    assert study.summary["tied_with_best"].dtype == bool
    assert list(study.summary["tied_with_best"]) == [False, True]


def test_a_replay_leaves_no_instance_of_an_earlier_one(tmp_path):
    family = {"name": "zipf", "n": 12, "degree": 2, "redraw": True}
    with pytest.warns(UserWarning, match="the instance of replication 3"):
        hs.replay(run(instance={"family": family}), replication=3, out=tmp_path)
    assert (tmp_path / "instance" / "edges.csv").is_file()
    hs.replay(run(), replication=3, out=tmp_path)
    assert not (tmp_path / "instance").exists()


def test_a_worst_case_says_how_to_go_on(tmp_path):
    found = hs.worst(problem="matching", policy=First, size=2, effort=0.02, out=tmp_path)
    for call in (lambda: hs.run(found.scenario), lambda: hs.replay(tmp_path / "sample")):
        with pytest.raises(hs.InputError, match=r"policies=\[First\]"):
            call()
    for call in (hs.load, hs.replay):
        for given in (found, tmp_path):
            with pytest.raises(hs.InputError, match=re.escape(f"{tmp_path / 'result'} has")):
                call(given)
        with pytest.raises(hs.InputError, match="must be a path"):
            call(3)
    assert hs.load(tmp_path / "result").summary["ratio"][0] == 0.5
    assert hs.replay(tmp_path / "sample", policies=[First]).summary["ratio"][0] == 0.5
    report = found.report()
    assert report.save_plots(tmp_path / "plots")[0].read_bytes().startswith(b"%PDF")
    hs.worst(problem="matching", policy="greedy", size=2, effort=0.02, out=tmp_path)
    with pytest.raises(hs.InputError, match="replaced"):
        report.save_plots(tmp_path / "plots")


def test_a_report_saves_its_plots(tmp_path):
    report = run().report(title="Twelve nodes")
    gc.collect()  # the report keeps the study's folder alive
    assert tmp_path / "finding.pdf" in report.save_plots(tmp_path)
    for titles in (True, False):
        report.save_plots(tmp_path, format="svg", titles=titles)
        assert ("Twelve nodes" in (tmp_path / "finding.svg").read_text("utf-8")) == titles
    with pytest.raises(hs.InputError, match="png"):
        report.save_plots(tmp_path, format="png")


@pytest.mark.filterwarnings("ignore::hindsight_sim.Note")
def test_swept_tables_are_readable_and_have_no_temporary_path(tmp_path):
    frame = pd.DataFrame({"zone": [0, 0, 1], "node": [0, 1, 0], "price": [2.5, 3.5, 1.5]})
    own = {"edges": {"file": frame, "columns": {"type": "zone"}}}
    sweep = {"instance": [{"family": {"name": "zipf", "n": 9}}, own]}
    first = run(instance=None, sweep={**sweep, "arrivals.process": ["iid", "permutation"]})
    key, copy = "instance[1].edges", "inputs/instance[1].edges.parquet"
    for study, file in ((first, key), (hs.load(first.folder), key), (hs.replay(first), copy)):
        ax = study.plot(ax=matplotlib.figure.Figure().subplots())
        legend = " ".join(text.get_text() for text in ax.get_legend().get_texts())
        plots = study.report().save_plots(tmp_path, format="svg")
        readable = [repr(study), study._repr_html_(), legend, study.report().html]
        readable += [study.export("markdown").replace("\\", "")]
        for shown in readable:
            assert "family.n=9" in shown and f"{{edges.file={file}}}" in shown
        others = [study.export("latex"), study.export("csv"), study.summary.to_csv()]
        for shown in readable + others + [plot.read_text("utf-8") for plot in plots]:
            assert not re.search(r"hindsight-(frames|\w{8}\b)", shown)
    assert "B & permutation & ranking" in first.export("latex")
