"""A Hydra callback that writes down each call."""

import os

from hydra.experimental.callback import Callback


class Recording(Callback):
    def __init__(self, path):
        self.path = path

    def note(self, *words):
        with open(self.path, "a") as file:
            print(*words, file=file)

    def on_run_start(self, **_):
        self.note("run_start")

    def on_run_end(self, **_):
        self.note("run_end")

    def on_multirun_start(self, **_):
        self.note("multirun_start")

    def on_multirun_end(self, **_):
        self.note("multirun_end")

    def on_job_start(self, config, **_):
        self.note("job_start", config.gamma, *os.environ.get("MARK", ""))

    def on_job_end(self, job_return, **_):
        self.note("job_end", job_return.return_value)
