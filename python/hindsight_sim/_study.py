"""A stored study."""

import json
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from ._errors import InputError
from ._folders import StrPath, Temporary
from ._policy import Policy


class Study:
    """The results of a study. Each table is read when it is first used."""

    def __init__(self, folder: StrPath, policies: Mapping[str, Policy] | None = None) -> None:
        self.folder = Path(folder).expanduser().resolve()
        self._temporary = Temporary.holding(self.folder)
        self._policies = dict(policies or {})
        try:
            self._about: dict[str, Any] = json.loads((self.folder / "study.json").read_bytes())
        except (OSError, ValueError) as error:
            raise InputError(f"{folder} is no result folder: {error}") from None

    def _check_unchanged(self) -> None:
        pass

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each point and policy."""
        return pd.read_parquet(self.folder / "summary.parquet")

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each point, replication and policy."""
        return pd.read_parquet(self.folder / "runs")

    @cached_property
    def events(self) -> pd.DataFrame:
        """A row for each event of the traced replications."""
        return pd.read_parquet(self.folder / "events")

    @cached_property
    def hindsight(self) -> pd.DataFrame:
        """The events of the best known solution, for each traced replication."""
        return pd.read_parquet(self.folder / "hindsight")
