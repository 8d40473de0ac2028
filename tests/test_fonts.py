"""Names in any script are drawn with an installed font, or else give one message."""

import io
import warnings

import matplotlib
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager, pyplot
from matplotlib.text import Text

import spls_rs as spls
from spls_rs import lab

NAMES = ["厨房", "そうこ", "병동", "ครัว"]
KINDS = ["front", "parallel", "plan"]


@pytest.fixture
def system_fonts(monkeypatch):
    """Hides the machine's fonts. A file that is added to the list counts as just installed."""
    files, manager = [], font_manager.fontManager
    own = [font for font in manager.ttflist if font.fname.startswith(matplotlib.get_data_path())]
    monkeypatch.setattr(manager, "ttflist", own)
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: files)
    yield files
    pyplot.close("all")


@pytest.fixture
def with_fonts(system_fonts, tmp_path):
    """Two fonts, each of which has half of the names, and a file that is no font."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((500, 800))
    pen.lineTo((900, 0))
    pen.closePath()
    glyph = pen.glyph()
    for number, characters in enumerate(["".join(NAMES[:2]), "".join(NAMES[2:])]):
        names = {ord(c): f"uni{ord(c):04X}" for c in characters}
        order, family = [".notdef", *names.values()], f"Made{number}{tmp_path.name}"
        font = FontBuilder(1000)
        font.setupGlyphOrder(order)
        font.setupCharacterMap(names)
        font.setupGlyf(dict.fromkeys(order, glyph))
        font.setupHorizontalMetrics(dict.fromkeys(order, (1000, 0)))
        font.setupHorizontalHeader(ascent=800, descent=-200)
        font.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family})
        font.setupOS2()
        font.setupPost()
        font.save(tmp_path / f"{number}.ttf")
    (tmp_path / "damaged.ttf").write_text("not a font")
    system_fonts += map(str, tmp_path.glob("*.ttf"))


def named_problem():
    plain = spls.generate_uniform(4, seed=1)
    return spls.QAP(
        plain.distances,
        plain.flows,
        facility_names=NAMES,
        objective_names=NAMES[1:3],
        coordinates=[[0, 0], [0, 1], [1, 0], [1, 1]],
    )


def plotters():
    result = spls.solve(named_problem())
    instances = {NAMES[0]: spls.generate_uniform(6, seed=1)}
    algorithms = {NAMES[1]: "fMPLS", NAMES[2]: "fGPLS"}
    comparison = lab.compare(instances, algorithms, runs=2, restarts=2, seed=1)
    return [
        *(lambda kind=kind: result.plot(kind) for kind in KINDS),
        comparison.plot,
        comparison.plot_attainment,
        lambda: comparison.plot_attainment_difference(*algorithms),
        lab.dynamics(instances, algorithms, runs=1, restarts=3, seed=1).plot,
    ]


def drawn(plot):
    """The text of a figure once it is drawn, and the warnings on the way."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        warnings.simplefilter("ignore", DeprecationWarning)
        figure = plot()
        figure.savefig(io.BytesIO(), format="png", dpi=20)
    return " ".join(text.get_text() for text in figure.findobj(Text)), caught


def test_names_fall_back_to_installed_fonts_and_settings_stay(with_fonts):
    families = list(matplotlib.rcParams["font.family"])
    for plot in plotters():
        text, caught = drawn(plot)
        assert NAMES[1] in text and NAMES[2] in text
        assert [str(warning.message) for warning in caught] == []
    assert matplotlib.rcParams["font.family"] == families


def test_without_a_font_each_plot_gives_one_warning(system_fonts):
    for plot in plotters():
        text, (warning,) = drawn(plot)
        assert "□□□" in text and str(warning.message).startswith("no installed font has")
        assert warning.filename == __file__


@pytest.mark.filterwarnings("always::UserWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize(
    "line",
    [
        "plot front.json --kind plan --output plan.png",
        "compare 厨房.dat --output study --runs 1 --algorithm fGPLS --max-swaps 9",
    ],
)
def test_without_a_font_a_command_gives_one_message(system_fonts, cli, line):
    spls.solve(named_problem()).save("front.json")
    spls.write_instance(spls.generate_uniform(6, seed=1), "厨房.dat")
    messages = cli.ok(line).err
    assert messages.count("Warning:") == messages.count("Warning: no installed font has") == 1
