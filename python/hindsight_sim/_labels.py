"""Giving the user's own policies their labels."""

import re
from collections.abc import Iterable
from typing import cast

from ._errors import InputError
from ._policy import Policy

PolicyLike = str | Policy | type[Policy]
"""A label such as "ranking", a class of yours, or an instance of one."""


class Labels:
    """The policies of one command."""

    def __init__(self) -> None:
        self.own: dict[str, Policy] = {}
        """The user's own policies, by label."""
        self._given: dict[str, object] = {}  # the class or instance behind each of those

    def of_all(self, policies: list[PolicyLike]) -> list[str]:
        """Label the policies that are to meet in one study. Equal labels get -2, -3 and so on."""
        labels: list[str] = []
        named = [policy.partition(":")[0] for policy in policies if isinstance(policy, str)]
        for policy in policies:
            labels.append(self.of(policy, taken=labels + named))
        return labels

    def of(self, policy: PolicyLike, taken: list[str] | None = None) -> str:
        """Give a policy's label, which it keeps from one point of a sweep to the next."""
        if isinstance(policy, str):
            return policy
        instance = policy() if isinstance(policy, type) and issubclass(policy, Policy) else policy
        if not isinstance(instance, Policy):
            raise InputError(
                f"policies: {policy!r} is no label, and does not derive from a Policy class"
            )
        name = instance.label or type(instance).__name__.lstrip("_")
        if not re.fullmatch(r"[^\W_][\w.+-]*", name):
            raise InputError(
                f"policies: the label {name!r} must be letters and digits, "
                "with any of _ . + - between them"
            )
        label, count = name, 1
        while label in (taken or []) or self._given.get(label, policy) is not policy:
            count += 1
            label = f"{name}-{count}"
        self.own[label], self._given[label] = instance, policy
        return label


def listed(policies: object) -> list[PolicyLike]:
    """Give one policy or several as a list."""
    if isinstance(policies, str):
        return [label.strip() for label in policies.split(",")]
    if isinstance(policies, type) or not isinstance(policies, Iterable):
        return [cast(PolicyLike, policies)]
    return list(policies)
