"""Join result folders from several machines, and pack many small files into few.

With no sources, results_dir is only packed. The sources are never changed, a run is never
stored twice, and an interrupted merge is completed by the next one.
"""

from dataclasses import dataclass, field
from pathlib import Path

from ruscp_bench.store import merge_results


@dataclass(frozen=True)
class Options:
    results_dir: Path = field(default=Path("results"), metadata={"help": "the folder that gets every run"})
    sources: list[Path] = field(default_factory=list, metadata={"help": "result folders to copy runs from"})


def main(options: Options) -> int:
    count = merge_results(options.results_dir, *options.sources)
    print(f"{options.results_dir} holds {count} run{'s' * (count != 1)}, packed into one file a table.")
    return 0
