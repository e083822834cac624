"""A quick study, for the tests that only need some results."""

import hindsight_sim as hs


def run(**keywords):
    scenario = {
        "problem": "matching",
        "instance": {"family": {"name": "zipf", "n": 12, "degree": 2}},
        "arrivals": {"process": "iid"},
        "policies": ["greedy", "ranking"],
        "replications": 30,
    }
    return hs.run(**{**scenario, **keywords})
