import json
import os
import pickle
import random
import re
from pathlib import Path

import numpy as np
import pytest

import spls_rs as spls
from made_results import assert_same, awkward_result, made_result, named_result
from spls_rs._results.data import HISTORY

FIXTURE = Path(__file__).parent / "fixtures" / "result-v1.json"
ODD_VALUES = [None, True, -1, 0, 1.5, 2**63, 10**400, 1e308, "", "inf", [], [[]], [None], {}, [1]]
RESULTS = {
    "named": named_result(),
    "awkward names": awkward_result(),
    "one of everything": made_result([[0]], size=1, history=np.empty(0, HISTORY)),
    "int64": made_result([[-(2**63) + 1, 2**63 - 1], [2**53 + 1, 0]], seed=2**64 - 1, thinned=True),
    "whole floats": made_result([[1.0, 1e22], [2.0, -0.0]], maximise=(True, False)),
    "floats": made_result([[0.1 + 0.2, 5e-324], [1 / 3, 1.7976931348623157e308]]),
    "overflowing volume": made_result([[1, 2]], history=np.array([(1, 2, 1, np.inf)], HISTORY)),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "front.json"


@pytest.mark.parametrize("result", RESULTS.values(), ids=RESULTS)
def test_every_field_round_trips_exactly(result, path):
    result.save(path)
    json.loads(path.read_text("ascii"), parse_constant=pytest.fail)
    assert_same(result, spls.load_result(path))
    assert_same(result, pickle.loads(pickle.dumps(result)))


def test_a_searchs_own_result_round_trips(path):
    result = spls.gpls(spls.generate_uniform(12, objectives=3, seed=1), max_swaps=20_000, seed=1)
    result.save(path)
    assert_same(result, spls.load_result(path))


def test_the_file_counts_from_1(path):
    named_result().save(path)
    document = json.loads(path.read_text())
    assert (document["format"], document["version"]) == ("spls-result", 1)
    assert document["objectives"] == [[10, 9000], [12, 5000], [20, 4000]]
    assert document["permutations"] == [[1, 2, 3], [4, 1, 2], [3, 4, 1]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens_however_an_editor_saved_it(encoding, path):
    document = json.loads(FIXTURE.read_text()) | {"comment": "unknown keys are ignored"}
    path.write_text(json.dumps(document, ensure_ascii=False, sort_keys=True), encoding)
    assert_same(named_result(), spls.load_result(path))
    assert_same(named_result(), spls.load_result(FIXTURE))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3, "objectives": None}, "version 3, which is newer.*upgrade"),
        ({"version": "1"}, "version must be a whole number"),
        ({"format": "other"}, "not a saved result"),
        ({"objectives": [[1, 2], [3], [4, 5]]}, "objectives is ragged"),
        ({"objectives": [[1, True]] * 3}, "objectives must hold only numbers"),
        ({"objectives": [[1, float("nan")]] * 3}, "objectives holds NaN"),
        ({"objectives": [[1, 2**63]] * 3}, "overflow"),
        ({"objectives": [[1, 2]]}, "1 rows of objectives, but 3 permutations"),
        ({"permutations": [[1, 2, 3], [0, 1, 2], [1, 2, 3]]}, "permutation 2 must hold distinct"),
        ({"permutations": [[1, 2, 1]] * 3}, "permutation 1 must hold distinct"),
        ({"permutations": [[1, 2, 5]] * 3}, "from 1 to 4"),
        ({"permutations": [[1, 2, 3.5]] * 3}, "whole numbers"),
        ({"facility_names": ["a", "a", "b"]}, "'a' twice"),
        ({"maximise": [True]}, "maximise"),
        ({"coordinates": [[0, 0]]}, "coordinates must have shape"),
        ({"history": {"seconds": []}}, "it has no 'swaps'"),
    ],
)
def test_damage_is_named(change, message, path):
    path.write_text(json.dumps(json.loads(FIXTURE.read_text()) | change))
    with pytest.raises(ValueError, match=f"front.json: .*{message}"):
        spls.load_result(path)


@pytest.mark.parametrize(
    "content",
    [b"", b"\xff\x00\xfe", b"[" * 100_000, b'{"a": 1, "a": 2}', FIXTURE.read_bytes()[:-20]],
    ids=["empty", "binary", "deep", "repeated key", "cut off"],
)
def test_what_is_not_json_is_refused(content, path):
    path.write_bytes(content)
    with pytest.raises(ValueError, match=r"front\.json: this is not a result saved as JSON"):
        spls.load_result(path)


def test_the_checksum_notices_an_edited_value_and_not_the_spacing(path):
    named_result().save(path)
    document = json.loads(path.read_text())
    path.write_text(
        json.dumps(document | {"note": "ü"}, ensure_ascii=False, sort_keys=True), "utf-16"
    )
    assert_same(named_result(), spls.load_result(path))
    document["objectives"][0][0] += 1
    path.write_text(json.dumps(document))
    with pytest.raises(ValueError, match="no longer fits its checksum"):
        spls.load_result(path)
    del document["checksum"]
    path.write_text(json.dumps(document))
    assert spls.load_result(path).objectives[0, 0] == 11


def test_the_checksum_survives_a_tool_that_writes_whole_floats_as_integers(path):
    problem = spls.generate_uniform(6, seed=1)
    result = spls.solve(spls.QAP(problem.distances * 1.0, problem.flows, coordinates=np.eye(6, 2)))
    result.save(path)
    path.write_text(re.sub(r"\.0(?=[,\]])", "", path.read_text()))
    assert spls.load_result(path).objectives.tolist() == result.objectives.tolist()


ROUNDS = int(os.environ.get("SPLS_FUZZ_ROUNDS", "600"))


def mutated(rng, content):
    """A document with a few bytes changed, or with one value at any depth replaced or removed."""
    content = bytearray(content)
    if rng.random() < 0.4:
        start = rng.randrange(len(content))
        content[start : start + rng.randrange(3)] = rng.choices(b'019-.e,[]{}"\\\xff', k=2)
        return bytes(content)
    document = node = json.loads(content)
    while True:
        key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not isinstance(node[key], list | dict) or not node[key] or rng.random() < 0.3:
            break
        node = node[key]
    if rng.random() < 0.2:
        del node[key]
    else:
        node[key] = rng.choice(ODD_VALUES)
    return json.dumps(document).encode()


def loads_or_is_refused(content, path):
    path.write_bytes(content)
    try:
        result = spls.load_result(path)
    except ValueError as error:
        assert str(error).startswith(f"{path}: ")
        return False
    assert str(result.pick()).startswith("Layout ")
    result.save(path)
    assert_same(result, spls.load_result(path))
    return True


def test_any_mutation_gives_a_usable_result_or_a_value_error(path):
    rng, content = random.Random(1), FIXTURE.read_bytes()
    found = {loads_or_is_refused(mutated(rng, content), path) for _ in range(ROUNDS)}
    assert found == {True, False}
