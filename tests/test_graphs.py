"""Matrix Market and METIS files, and the sites that go with them. All graphs are invented."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

import spls_rs as spls
from spls_rs._readers.instances import read_described
from spls_rs._readers.options import Options

BANNER = "%%MatrixMarket matrix "
GENERAL = f"{BANNER}coordinate integer general\n"
PATH = "4 3 1\n2 5\n1 5 3 7\n2 7 4 2\n3 2\n"
PATH_FLOWS = [[0, 5, 0, 0], [5, 0, 7, 0], [0, 7, 0, 2], [0, 0, 2, 0]]


def read(path, text=None):
    """The flows, and all that was said of them."""
    if text is not None:
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    problem, notes, warnings = read_described(path, options=Options(site=spls.Hierarchy([9], [1])))
    return problem.flows[0], " ".join([*notes, *(f"Warning: {each}" for each in warnings)])


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("form", [np.array, sp.coo_matrix])
@pytest.mark.parametrize("unit", [1, 0.25])
def test_what_scipy_writes_is_read(symmetry, form, unit, tmp_path):
    rng = np.random.default_rng(1)
    matrix = rng.integers(-9, 9, (7, 7)) * (rng.random((7, 7)) < 0.4) * unit
    matrix = matrix + {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry] * matrix.T
    scipy.io.mmwrite(tmp_path / "a.mtx", form(matrix), comment="invented", symmetry=symmetry)
    flows, _ = read(tmp_path / "a.mtx")
    assert flows.tolist() == matrix.tolist() and flows.dtype.kind == matrix.dtype.kind


def test_patterns_repeats_and_loose_spelling(tmp_path):
    text = f"{BANNER}Coordinate PATTERN symmetric\n\n2 2 2\n1 2 % above\n\n% late\n2 2\n"
    assert read(tmp_path / "any name.txt", text)[0].tolist() == [[0, 1], [1, 1]]
    text = f"{BANNER}coordinate real general\n2 2 2\n1 2 1.5D+01\n1\t2 +.5e1"
    flows, said = read(tmp_path / "a.mtx", text)
    assert flows.tolist() == [[0, 20], [0, 0]] and flows.dtype == np.int64 and "added up" in said


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("name", ["a.graph", "a.txt"])
def test_a_metis_file_in_any_encoding_and_under_any_name(encoding, name, tmp_path):
    text = f"% Gr\u00f6\u00dfe\n{PATH}".replace("\n", "\r\n")
    flows, said = read(tmp_path / name, text.encode(encoding))
    assert flows.tolist() == PATH_FLOWS and "both directions" in said


def test_a_blank_line_is_a_vertex_and_a_comment_is_not(tmp_path):
    for ending in ("", "\n", "\n\n\n\n"):
        flows, _ = read(tmp_path / "a.graph", f"4 1\n3\n% between\n\n1{ending}")
        assert np.argwhere(flows).tolist() == [[0, 2], [2, 0]] and len(flows) == 4


def test_vertex_weights_are_never_dropped_in_silence(tmp_path):
    flows, said = read(tmp_path / "a.graph", "2 1 111 2\n1 4 4 2 6\n1 4 5 1 6\n")
    assert flows.tolist() == [[0, 6], [6, 0]] and "Warning" in said and "which differ" in said
    flows, said = read(tmp_path / "a.graph", "2 1 10\n3 2\n3 1\n")
    assert flows.tolist() == [[0, 1], [1, 0]] and "Warning" not in said and "all alike" in said


MATRIX_FAULTS = [
    ("2 2 1\n1 2 3\n", "line 1: expected a banner .* but found '2 2 1'"),
    (f"{BANNER}coordinate complex general\n", "line 1: the banner says 'complex'"),
    (f"{BANNER}array pattern general\n", "line 1: a pattern has no values"),
    (GENERAL, "line 1: .* but the file ends"),
    (f"{GENERAL}2 3 0\n", "line 2: the matrix must be square"),
    (f"{GENERAL}50001 50001 1\nx", "line 2: 50,001 vertices pass the limit of 50,000"),
    (f"{GENERAL}2 2 {10**15}\n1 2 3\n", "line 3: .* but the file ends after 1"),
    (f"{GENERAL}2 2 1\n1 2 3\n\n2 1 3\n", "line 5: line 2 calls for 1 line, and this is one more"),
    (f"{GENERAL}2 2 2\n1 2\n2 1 3 4\n", 'line 3: expected "row column value", but found 2'),
    (f"{GENERAL}2 2 1\n0 1 3\n", "line 3: vertices count from 1 to 2, but this is 0"),
    (f"{GENERAL}2 2 1\n1 2 3.5\n", "line 3: the banner says integer, but this is 3.5"),
    (f"{GENERAL}2 2 1\n1 2 3,5\n", "line 3: '3,5' is not a number; .* with a point"),
    (f"{GENERAL}2 2 1\n1 2 1_0\n", "line 3: '1_0' is not a number"),
    (f"{GENERAL}2 2 1\n1 2 nan\n", "line 3: 'nan' is not a number"),
    (f"{GENERAL}2 2 1\n1 2 1e999\n", "line 3: '1e999' is too large"),
    (f"{GENERAL}2 2 1\n1 2 {2**63}\n", "line 3: .* is too large"),
    (f"{GENERAL}2 2 2\n1 2 {2**62}\n1 2 {2**62}\n", "repeat a pair .* overflow"),
    (f"{BANNER}coordinate real symmetric\n2 2 2\n1 2 3\n2 1 3\n", "line 4: .* both ways"),
    (f"{BANNER}coordinate real skew-symmetric\n2 2 1\n1 1 3\n", "line 3: .* zeros on its diagonal"),
    (f"{BANNER}array real general\n50000 50000\n1\n", "line 3: .* ends after 1"),
]
METIS_FAULTS = [
    ("", "line 1: .* but the file ends"),
    ("0 0\n", "line 1: it has no vertices"),
    ("2 1 2\n2\n1\n", "line 1: the format must be up to three digits"),
    ("2 1 1 1\n2 1\n1 1\n", "line 1: the header counts weights per vertex"),
    ("2 2\n2\n1\n", "line 1: the header says 2 edges, but the lines have 1"),
    ("2 1\n\n2\n1\n", r"line 4: .* one more \(a blank line is a vertex"),
    ("3 2\n2\n1 3\n", "line 3: vertex 2 lists 3, but the file ends before"),
    ("2 1 10\n1 2\n", "line 2: .* ends after 1"),
    ("2 1 1\n2 1\n1\n", "line 3: expected its neighbours, each with a weight"),
    ("2 1\n1\n0\n", "line 3: vertices count from 1 to 2, but this is 0"),
    ("2 1\n1 2\n1\n", "line 2: vertex 1 lists itself"),
    ("2 2\n2 2\n1 1\n", "line 2: vertex 1 lists 2 twice"),
    ("3 1\n2\n3\n2\n", "line 2: vertex 1 lists 2, but line 3, .* does not list 1"),
    ("2 1 1\n2 4\n1 5\n", "line 2: .* with the weight 4, where line 3 has 5"),
]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [("a.mtx", *fault) for fault in MATRIX_FAULTS]
    + [("a.graph", *fault) for fault in METIS_FAULTS]
    + [("a.mtx.gz", "", "unpack it")],
)
def test_a_fault_is_named_with_its_file_and_line(name, text, message, tmp_path):
    with pytest.raises(ValueError, match=f"{name}.*{message}"):
        read(tmp_path / name, text)


def test_a_damaged_file_is_read_or_refused_by_name(tmp_path):
    rng, refused = np.random.default_rng(1), 0
    samples = {
        "a.graph": PATH,
        "b.graph": "3 1 11\n1 2 4\n2 1 4\n1\n",
        "a.mtx": f"{BANNER}array real skew-symmetric\n3 3\n1\n2.5\n3\n",
        "b.mtx": f"{GENERAL}3 3 2\n1 2 3\n3 1 4\n",
    }
    for name, text in [*samples.items()] * 75:
        at = len(text) - rng.integers(1, 20)
        piece = rng.choice(["", "\n", " ", "-", ".", "e", "0", "%", "\0", "\u0663", "9" * 19])
        try:
            read(tmp_path / name, text[:at] + piece + text[at + rng.integers(3) :])
        except ValueError as error:
            assert name in str(error)
            refused += 1
    assert 100 < refused < 300


@pytest.fixture
def files(cli):
    Path("path.graph").write_text(PATH)
    Path("pair.mtx").write_text(f"{GENERAL}4 4 1\n1 4 3\n")
    Path("rooms.csv").write_text("name,x,y\nA,0,0\nB,3,4\nC,3,0\nD,9,0\n")
    return cli


@pytest.mark.parametrize(
    ("arguments", "costs"),
    [
        ("path.graph --grid 2x2", [2 * (5 + 14 + 2)]),
        ("path.graph --grid 3x2", [2 * (5 + 7 + 6)]),
        ("pair.mtx --grid 2x2 --metric euclidean", [pytest.approx(3 * 2**0.5)]),
        ("path.graph --hierarchy 2:2 --level-distances 1:10", [2 * (5 + 70 + 2)]),
        ("path.graph --distances rooms.csv", [2 * (25 + 28 + 12)]),
        ("--flows path.graph --flows pair.mtx --grid 4", [28, 9]),
        ("--flows path.graph --distances path.graph --maximise", [2 * (25 + 49 + 4)]),
    ],
)
def test_each_way_to_give_the_site(arguments, costs, files):
    run = files.ok(f"evaluate {arguments} 1 2 3 4 --json")
    assert json.loads(run.out)["objectives"] == [costs] and "Warning" not in run.err


def test_the_commands_work_together(files):
    Path("pins.csv").write_text("facility,location\n1,4\n")
    problem = "--flows path.graph --flows pair.mtx --flows pins.csv --grid 4"
    assert "it is a graph" in files.ok(f"inspect {problem}").out
    files.ok(f"solve {problem} --output front.json")
    picked = json.loads(files.ok("pick front.json --weights path=1 --json").out)
    assert (picked["objectives"], picked["permutation"]) == ([28, 9], [4, 3, 2, 1])
    assert "beaten by" in files.ok(f"evaluate {problem} 4 1 3 2 --result front.json").out


def test_a_study_takes_a_graph_and_its_site(files):
    options = "--algorithm solve --runs 1 --max-swaps 100 --jobs 1 --output study"
    assert "only solve has runs" in files.ok(f"compare path.graph --grid 2x2 {options}").out


def test_a_second_graph_is_matched_or_else_warned_of(files):
    matched = spls.read_instance("path.graph", distances="path.graph", maximise=True)
    assert spls.solve(matched).objectives.tolist() == [[156]]
    assert "6 distances are not listed" in files.ok("solve pair.mtx --distances path.graph").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("path.graph", "holds only the flows. Add the site: --grid"),
        ("--flows path.graph --flows pair.mtx", "holds only the flows"),
        ("path.graph --grid 3", "4 facilities do not fit on 3 locations"),
        ("path.graph --grid 2x0", "--grid takes whole numbers from 1"),
        ("path.graph --grid 99999x99999", "--grid would need 9,999,800,001 locations"),
        ("path.graph --hierarchy 2:2", "go together"),
        ("path.graph --hierarchy 2:2 --level-distances 1", "one number per level (2)"),
        ("path.graph --hierarchy 2:2 --level-distances 1:nan", "--level-distances holds NaN"),
        ("path.graph --hierarchy 4 --level-distances 1 --grid 4", "give one site"),
        ("path.graph --hierarchy 4 --level-distances 1 --metric euclidean", "--metric says how"),
        ("path.graph --grid 4 --distances rooms.csv", "gives the site already"),
        ("path.graph --grid 4 --sheet path=pins", "holds flows or distances, not pins"),
        ("--flows path.graph --flows list.csv --grid 4", "but list.csv names them"),
        ("--flows path.graph --flows two.graph --grid 4", "two.graph has 2 vertices"),
        ("list.csv --grid 4 --maximise", "--maximise is for graphs"),
        ("two.dat --grid 4", "has its own distances"),
        ("--grid 4", "give one problem"),
    ],
)
def test_a_site_that_is_missing_or_wrong_is_named(arguments, message, files):
    Path("list.csv").write_text("from,to,loads\n2,1,5\n")
    Path("two.graph").write_text("2 1\n2\n1\n")
    spls.write_instance(spls.generate_uniform(2, seed=1), "two.dat")
    files.refuses(f"solve {arguments}", message)


def test_a_graph_is_no_result(files):
    files.refuses("pick pair.mtx", "pair.mtx is a graph, not a saved result")
