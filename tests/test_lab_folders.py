"""Study folders: earlier releases' files, damage, and changed settings."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import spls_rs as spls
from spls_rs import lab
from spls_rs.lab._shared import study

pytestmark = pytest.mark.usefixtures("blank_pictures")

FIXTURE = Path(__file__).parent / "fixtures" / "study-v1"
KINDS = {"comparison": lab.Comparison, "dynamics": lab.Dynamics, "walk": lab.RandomWalk}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIXTURE / "comparison", tmp_path / "study")


def repeat(folder, **changes):
    """The call that made the fixture's comparison."""
    arguments = {
        "instances": FIXTURE / "tiny.dat",
        "algorithms": ["fGPLS", "nMPLS(deactivation=False)"],
        "runs": 2,
        "restarts": 2,
        "fronts": {"other": FIXTURE / "other.txt"},
        "reference": FIXTURE / "other.txt",
    }
    return lab.compare(**arguments | changes, output=folder, progress=False)


@pytest.mark.parametrize("kind", KINDS)
def test_a_version_1_folder_opens_whole(kind, tmp_path):
    KINDS[kind].load(FIXTURE / kind).export(tmp_path)
    tables = list((FIXTURE / kind).glob("*.csv"))
    assert len(tables) >= 2
    for table in tables:
        expected = pd.read_csv(table)
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / table.name)[list(expected)], expected)
    assert "<img" in (tmp_path / "report.html").read_text("utf-8")


def test_a_later_release_opens_a_finished_study_but_does_not_add_runs(folder, monkeypatch):
    monkeypatch.setattr(study, "__version__", "99.0.0")
    assert repeat(folder).runs.equals(lab.Comparison.load(FIXTURE / "comparison").runs)
    (folder / "runs" / "0-0-1.json").unlink()
    with pytest.raises(ValueError, match=r"this is 99\.0\.0: finish it with that release"):
        repeat(folder)
    assert lab.Comparison.load(folder).summary["runs"].tolist() == [1, 2, 2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"runs": 3}, "runs: 2 there, 3 now"),
        ({"seed": 2}, "seed: 1 there, 2 now"),
        ({"restarts": None, "max_swaps": 9}, "restarts: 2 there, none now"),
        ({"algorithms": "fGPLS"}, "algorithms: .* there, fGPLS now"),
        ({"instances": {"tiny": spls.generate_uniform(6, seed=99)}}, "instances: the same names"),
        ({"fronts": {"other": [[1, 1]]}}, "fronts: the same names"),
        ({"reference": None}, "reference"),
    ],
)
def test_different_settings_are_refused(folder, change, message):
    with pytest.raises(ValueError, match=f"different settings .{message}"):
        repeat(folder, **change)


def test_a_newer_format_another_kind_and_no_study_are_named(folder):
    with pytest.raises(ValueError, match="holds a comparison study, not a walk study"):
        lab.RandomWalk.load(folder)
    header = json.loads((folder / "study.json").read_text())
    (folder / "study.json").write_text(json.dumps(header | {"format_version": 2}))
    with pytest.raises(ValueError, match=r"format version 2.*upgrade"):
        lab.Comparison.load(folder)
    (folder / "study.json").unlink()
    with pytest.raises(ValueError, match="not a study folder"):
        lab.Comparison.load(folder)
    with pytest.raises(ValueError, match="holds runs but no study"):
        repeat(folder)


@pytest.mark.parametrize("name", ["study.json", "runs/0-0-1.json"])
def test_any_damage_names_the_file(folder, name):
    file = folder / name
    whole = file.read_bytes().rstrip()
    cut = [whole[:end] for end in range(0, len(whole), 13)]
    changed = [whole[:at] + b"~" + whole[at + 1 :] for at in range(0, len(whole), 13)]
    misplaced = (folder / "runs" / "0-0-2.json").read_bytes()
    odd = [b"[]", b"\xff\xfe\x00", b"[" * 100_000, whole.replace(b'"seed"', b'"sead"'), misplaced]
    for content in cut + changed + odd:
        file.write_bytes(content)
        with pytest.raises(ValueError, match=f"{file.name} is damaged"):
            lab.Comparison.load(folder)
