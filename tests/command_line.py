"""Runs ``spls`` in this process, in an empty folder."""

from typing import NamedTuple

import pytest

from spls_rs._cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


class Spls:
    def __init__(self, capsys):
        self.capsys = capsys

    def run(self, line, *more):
        with pytest.raises(SystemExit) as ending:
            main([*line.split(), *more])
        return Run(ending.value.code, *self.capsys.readouterr())

    def ok(self, line, *more):
        run = self.run(line, *more)
        assert run.status == 0, run.err
        return run

    def refuses(self, line, message):
        run = self.run(line)
        assert (run.status, run.out, run.err.count("Error:")) == (2, "", 1)
        assert message in run.err
        return run


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return Spls(capsys)
