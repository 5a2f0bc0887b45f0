"""``hydra/sweeper=ruscp``: the hook by which Hydra finds `ruscp_bench.sweeps.sweeper`.

Hydra starts only the plug-ins of this namespace, and imports them in every app, so this file stays light.
"""

from dataclasses import dataclass, field
from typing import Any

from hydra.core.config_store import ConfigStore
from hydra.plugins.sweeper import Sweeper
from hydra.types import HydraContext
from omegaconf import DictConfig


@dataclass
class RuscpSweeperConf:
    _target_: str = f"{__name__}.RuscpSweeper"
    max_batch_size: int | None = None
    params: dict[str, str] | None = field(default_factory=dict)


ConfigStore.instance().store("ruscp", RuscpSweeperConf, group="hydra/sweeper", provider="ruscp-bench")


class RuscpSweeper(Sweeper):
    def __init__(self, **keys: object) -> None:
        """The keys are read from the config."""

    def setup(self, *, hydra_context: HydraContext, task_function: Any, config: DictConfig) -> None:
        self._setup = config, hydra_context, task_function

    def sweep(self, arguments: list[str]) -> None:
        from ruscp_bench.sweeps.sweeper import sweep

        sweep(*self._setup, arguments)
