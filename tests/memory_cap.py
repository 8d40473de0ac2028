"""Runs a script in a process of its own, with limited memory."""

import subprocess
import sys

import pytest


def capped(script, folder, data=2**31):
    """Runs a script with a minute of processor time and, on Linux, so many bytes for its data."""
    pytest.importorskip("resource")
    limits = "r.setrlimit(r.RLIMIT_CPU, (60,) * 2)"
    if sys.platform == "linux":  # macOS refuses a limit below what it has already mapped.
        limits += f"; r.setrlimit(r.RLIMIT_DATA, ({data},) * 2)"
    program = f"import resource as r, spls_rs as spls; {limits}\n{script}"
    return subprocess.run(
        [sys.executable, "-c", program], cwd=folder, capture_output=True, text=True
    )
