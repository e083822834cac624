"""Study.plot."""

import matplotlib.figure
import pytest
from small_study import run


def axes():
    return matplotlib.figure.Figure(layout="constrained").subplots()


def test_plot_has_the_intervals():
    study = run()
    ax = study.plot(ax=axes())
    drawn = [segment[:, 0].tolist() for segment in ax.collections[0].get_segments()]
    assert drawn == study.summary[["ratio_low", "ratio_high"]].to_numpy().tolist()
    assert [label.get_text() for label in ax.get_yticklabels()] == ["greedy", "ranking"]


def test_plot_has_a_curve_for_each_policy_and_other_key():
    study = run(sweep={"arrivals.count": [9, 3, 6], "instance.capacity": [1, 2]})
    ax = study.plot("value", ax=axes())
    lines = {line.get_label(): line for line in ax.get_lines()}
    rows = study.summary.query("policy == 'ranking' and `instance.capacity` == 2")
    wanted = sorted(rows[["arrivals.count", "value"]].to_numpy().tolist())
    assert len(lines) == 4
    assert lines["ranking, instance.capacity = 2"].get_xydata().tolist() == wanted
    looks = {(k.split(", ")[0], v.get_color(), v.get_marker()) for k, v in lines.items()}
    dashes = {(k.split(", ")[1], v.get_linestyle()) for k, v in lines.items()}
    for styles in (looks, dashes):  # two styles, which differ in every part
        assert [len(set(part)) for part in zip(*styles, strict=True)] == [2] * len(min(styles))
        assert len(styles) == 2
    ax.figure.draw_without_rendering()
    legend = ax.get_legend().get_window_extent()
    assert ax.get_window_extent().x1 < legend.x0 < legend.x1 <= ax.figure.bbox.x1


def test_policies_stand_side_by_side_over_names():
    study = run(sweep={"arrivals.process": ["iid", "poisson"]})
    ax = study.plot(ax=axes())
    assert [label.get_text() for label in ax.get_xticklabels()] == ["iid", "poisson"]
    greedy, ranking = (line.get_xydata() for line in ax.get_lines())
    assert -0.5 < greedy[0, 0] < ranking[0, 0] < 0.5 < greedy[1, 0] < ranking[1, 0] < 1.5
    assert ranking[:, 1].tolist() == study.summary["ratio"][1::2].tolist()


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        ([0, 1, 2, 4, 8, 32, 1000], "symlog"),
        ([1, 10, 100, 1000], "log"),
        ([10, 20, 40], "linear"),
        (list(range(50)), "linear"),
    ],
)
def test_values_that_range_widely_get_a_logarithmic_axis(values, scale):
    study = run(sweep={"seed": values}, replications=2)
    assert study.plot(ax=axes()).get_xscale() == scale
