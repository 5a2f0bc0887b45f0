"""Download OR-Library set covering files into the user's cache, where instance=NAME finds them.

A file is kept only if its numbers are the expected ones, whatever its white space.
RUSCP_CACHE names another folder for the cache.
"""

from dataclasses import dataclass, field

from ruscp_bench.problem import InputError
from ruscp_bench.sources.libraries.download import ORLIB_URL, fetch, matching_names


@dataclass(frozen=True)
class Options:
    names: list[str] = field(metadata={"help": "names or patterns, such as [scp41,scp6*,rail507]"})
    url: str = field(default=ORLIB_URL, metadata={"help": "the web folder that holds NAME.txt"})


def main(options: Options) -> int:
    if not options.names:
        raise InputError("names is empty; give at least one, as in names=[scp41]")
    for name in matching_names(options.names):
        path, downloaded = fetch(name, options.url)
        print(f"{name}: {'downloaded to' if downloaded else 'already in'} {path}", flush=True)
    return 0
