"""Download OR-Library set covering files into the user's cache, where instance=NAME finds them.

A file is kept only if its numbers are the expected ones, whatever its white space.
RUSCP_CACHE names another folder for the cache.
"""

from dataclasses import MISSING, dataclass

from ruscp_bench.cli.keys import key
from ruscp_bench.sources.libraries.download import ORLIB_URL, fetch, matching_names


@dataclass(frozen=True)
class Options:
    names: tuple[str, ...] = key("names or patterns, such as [scp41,scp6*,rail507]", MISSING)
    url: str = key("the web folder that holds NAME.txt", ORLIB_URL)


def main(options: Options) -> int:
    for name in matching_names(options.names):
        path, downloaded = fetch(name, options.url)
        print(f"{name}: {'downloaded to' if downloaded else 'already in'} {path}", flush=True)
    return 0
