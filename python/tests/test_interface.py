"""The package's public names: that none is lost, and that help() explains each."""

import ast
import doctest
import inspect
import os
import pkgutil
import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest

import hindsight_sim as hs
from hindsight_sim._gym import Env, LockstepEnv

RECORD = Path(__file__).with_name("interface.list")
PUBLIC: dict[str, Any] = {name: getattr(hs, name) for name in hs.__all__}
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}


def own_bases(cls: type) -> list[type]:
    return [base for base in cls.__mro__ if base.__module__.startswith("hindsight_sim")]


def assigned_attributes(cls: type) -> Iterator[str]:
    """Give the names that a class's own constructor sets on self."""
    if "__init__" not in vars(cls) or hasattr(cls, "__dataclass_fields__"):
        return
    source = textwrap.dedent(inspect.getsource(vars(cls)["__init__"]))
    for node in ast.walk(ast.parse(source)):
        is_stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
        if is_stored and ast.unparse(node.value) == "self":
            yield node.attr


def members(cls: type) -> list[str]:
    """Give the public methods, properties and attributes that our code gives a class."""
    names: set[str] = set()
    for base in own_bases(cls):
        names.update(vars(base), inspect.get_annotations(base), assigned_attributes(base))
    return sorted(name for name in names if not name.startswith("_"))


def parameters(name: str, function: Callable[..., Any]) -> Iterator[str]:
    """Give a line for each parameter, with all that a caller may rely on."""
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, parameter in enumerate(given):
        text = str(parameter.replace(annotation=parameter.empty))
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"{name} argument {position} {text}"
        if parameter.kind != parameter.POSITIONAL_ONLY:
            yield f"{name} keyword {text}"


def class_interface(name: str, cls: type) -> Iterator[str]:
    for base in cls.__mro__[1:]:
        if base in CLASSES.values() or base.__module__ == "builtins" and base is not object:
            yield f"{name} is a {base.__name__}"
    for position, field in enumerate(getattr(cls, "_fields", ())):
        yield f"{name} field {position} {field}"
    for member in members(cls):
        yield f"{name}.{member}"
        if inspect.isfunction(getattr(cls, member, None)):
            yield from parameters(f"{name}.{member}", getattr(cls, member))


def interface() -> set[str]:
    lines = set(PUBLIC)
    for name, value in PUBLIC.items():
        lines.update(class_interface(name, value) if name in CLASSES else parameters(name, value))
    lines.update(class_interface("make_env()", Env))
    lines.update(class_interface("make_vector_env()", LockstepEnv))
    return lines


def test_recorded_names_stay() -> None:
    recorded, present = set(RECORD.read_text("utf-8").splitlines()), interface()
    assert not recorded - present, "users' code relies on these"
    if os.environ.get("HINDSIGHT_UPDATE"):
        RECORD.write_text("".join(f"{line}\n" for line in sorted(present)), "utf-8")
    else:
        assert not present - recorded, "to promise these for good, run with HINDSIGHT_UPDATE=1"


def test_nothing_else_is_public() -> None:
    assert sorted(name for name in dir(hs) if not name.startswith("_")) == sorted(hs.__all__)
    assert all(module.name.startswith("_") for module in pkgutil.iter_modules(hs.__path__))


@pytest.mark.parametrize("name", CLASSES)
def test_help_explains_every_member(name: str) -> None:
    cls = CLASSES[name]
    docs = "\n".join(inspect.cleandoc(base.__doc__ or "") for base in own_bases(cls))
    entries = re.findall(r"^    ([\w, ]+): ", docs, re.MULTILINE)
    listed = {attribute for entry in entries for attribute in entry.split(", ")}
    for member in set(members(cls)) - listed:
        value = inspect.getattr_static(cls, member, None)
        is_code = inspect.isfunction(value) or hasattr(value, "fget") or hasattr(value, "func")
        assert is_code and inspect.getdoc(getattr(cls, member)), f"{name}.{member} is not explained"


def has_example(value: Any) -> bool:
    return ">>>" in value.__doc__


EXAMPLES = {name: v for name, v in {"hindsight_sim": hs, **PUBLIC}.items() if has_example(v)}
SCENARIOS: dict[type, dict[str, Any]] = {
    hs.MatchingPolicy: {"problem": "matching", "instance": {"family": "upper-triangular"}},
    hs.BatchPolicy: {"problem": "matching", "instance": {"family": "upper-triangular"}},
    hs.WeightedMatchingPolicy: {
        "problem": "weighted-matching",
        "instance": {"family": "upper-triangular"},
    },
    hs.AdWordsPolicy: {"problem": "adwords", "instance": {"family": "upper-triangular"}},
    hs.AllocationPolicy: {"problem": "allocation", "instance": {"family": "packing"}},
    hs.RewardsPolicy: {"problem": "rewards", "instance": {"family": "upper-triangular"}},
    hs.FailureAwarePolicy: {"problem": "failure-aware", "instance": {"family": "zipf"}},
    hs.RoutingPolicy: {"problem": "routing", "instance": {"family": "uniform"}},
    hs.DispatchPolicy: {"problem": "dispatch", "instance": {"family": "city", "vehicles": 15}},
}


@pytest.mark.filterwarnings("ignore::hindsight_sim.Note")
@pytest.mark.parametrize("name", EXAMPLES)
def test_example_in_help_runs(name: str) -> None:
    example = doctest.DocTestParser().get_doctest(EXAMPLES[name].__doc__, {}, name, None, None)
    assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
    for policy in filter(inspect.isclass, example.globs.values()):
        scenario = SCENARIOS[policy.__base__]
        study = hs.run(**scenario, policies=[policy], replications=1, benchmark="none")
        assert study.summary["value"][0] > 0
