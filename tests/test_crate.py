"""The crate on its own, as another project sees it."""

import shutil
import subprocess
from pathlib import Path

import pytest

import spls_rs as spls

ROOT = Path(__file__).parent.parent


@pytest.mark.skipif(not shutil.which("cargo"), reason="needs Rust")
@pytest.mark.slow
def test_a_separate_project_gets_pythons_result(tmp_path):
    (tmp_path / "src").mkdir()
    shutil.copy(ROOT / "rust/spls/examples/quickstart.rs", tmp_path / "src/main.rs")
    shutil.copy(ROOT / "Cargo.lock", tmp_path)
    (tmp_path / "Cargo.toml").write_text(f"""
[package]
name = "newcomer"
edition = "2024"

[dependencies]
spls = {{ path = '{ROOT / "rust/spls"}' }}

[profile.dev]
opt-level = 1
debug = false
debug-assertions = false
overflow-checks = true

[profile.dev.package]
newcomer.opt-level = 0
spls.opt-level = 0
""")
    # With the workspace's profile, flags and target folder, the dependencies are already built.
    command = ["cargo", "run", "--quiet", "--manifest-path", tmp_path / "Cargo.toml"]
    command += ["--target-dir", ROOT / "target"]
    printed = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()

    problem = spls.generate_uniform(25, objectives=2, correlation=0.5, seed=1)
    result = spls.solve(problem, max_swaps=5_000_000, seed=1)
    rows = zip(result.objectives.tolist(), result.permutations.tolist(), strict=True)
    assert printed[0] == f"{len(result)} layouts after {result.swaps} swaps"
    assert printed[1:] == [f"{costs} {layout}" for costs, layout in rows][::5]
