"""What other operating systems do differently, as far as it can be shown on any."""

import errno
import io
import os
import subprocess
import sys

import pytest

import spls_rs as spls
from spls_rs._cli.terminal import forgiving_streams


class InvalidArgument(io.TextIOWrapper):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize(("platform", "forgiven"), [("win32", True), ("linux", False)])
def test_einval_is_a_closed_pipe_only_on_windows(monkeypatch, platform, forgiven):
    with open(os.devnull, "wb") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", InvalidArgument(file))
        patch.setattr(sys, "platform", platform)
        with forgiving_streams():
            if forgiven:
                assert sys.stdout.write("lost") == 4
            else:
                with pytest.raises(OSError, match="Invalid argument"):
                    print("lost")


@pytest.mark.slow
def test_the_commands_draw_without_a_window_toolkit(tmp_path):
    problem = spls.generate_uniform(6, seed=1)
    spls.write_instance(problem, tmp_path / "a.dat")
    spls.solve(problem).save(tmp_path / "a.json")
    environment = os.environ | {"MPLBACKEND": "module://a_backend_that_fails"}
    for line, picture in [
        ("plot a.json --output front.png", "front.png"),
        ("compare a.dat --output s --runs 1 --algorithm fPLS --max-swaps 9", "s/plots/epsilon.png"),
    ]:
        command = [sys.executable, "-m", "spls_rs", *line.split()]
        subprocess.run(command, cwd=tmp_path, env=environment, check=True)
        assert (tmp_path / picture).read_bytes().startswith(b"\x89PNG")
