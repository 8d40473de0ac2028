"""The interactive page, in headless Chromium."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import Select, WebDriverWait

from made_results import AWKWARD_NAMES, awkward_result, curved_result, made_result, named_result

POINTS = "#front .trace:first-child .point"


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    binary = next(filter(None, map(shutil.which, names)), None)
    driver = shutil.which("chromedriver")
    if not (binary and driver):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("needs Chromium")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    for argument in ("headless", "no-sandbox", "disable-dev-shm-usage", "window-size=1300,1100"):
        options.add_argument(f"--{argument}")
    options.add_argument("--disable-background-networking")
    # Given the driver's path, Selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    def show(result):
        result.save(tmp_path / "front.html")
        browser.get((tmp_path / "front.html").as_uri())
        if len(result.maximise) > 1:
            wait(browser, lambda: find(browser, POINTS))

    yield show
    # The page's policy forbids every request, so an attempt would be logged here too.
    assert browser.get_log("browser") == []


def find(browser, selector):
    return browser.find_elements("css selector", selector)


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
    return browser.execute_script(script, selector)


def wait(browser, condition):
    WebDriverWait(browser, 120, 0.05).until(lambda _: condition())


def click_point(browser, index):
    webdriver.ActionChains(browser).move_to_element(find(browser, POINTS)[index]).perform()
    wait(browser, lambda: texts(browser, ".hovertext .line")[:1] == [f"Layout {index + 1}"])
    webdriver.ActionChains(browser).click().perform()
    wait(browser, lambda: find(browser, "#number")[0].get_property("value") == str(index + 1))


def test_clicking_a_point_shows_its_layout_and_costs(browser, show):
    show(named_result())
    assert texts(browser, "#costs td") == ["walking", "12", "goods", "5000"]
    click_point(browser, 2)
    assert texts(browser, "#costs td") == ["walking", "20", "goods", "4000"]
    assert texts(browser, "#layout td") == ["Ward", "C", "Küche", "D", "Stores", "A"]
    assert sorted(texts(browser, ".room")) == ["AStores", "Bempty", "CWard", "DKüche"]


def test_names_are_only_ever_text(browser, show):
    show(awkward_result())
    click_point(browser, 0)
    assert browser.title == "A front of 3 layouts"
    assert tuple(texts(browser, "#layout td:first-child")) == AWKWARD_NAMES
    assert tuple(texts(browser, ".xtitle, .ytitle")) == AWKWARD_NAMES[1:3]
    assert not find(browser, "main b, main script")


def test_one_objective_shows_exact_costs_and_high_location_numbers(browser, show):
    result = made_result([[2**62 + 1]], size=300)
    show(result)
    assert texts(browser, "#costs td") == ["objective 1", str(2**62 + 1)]
    assert texts(browser, "#layout td:last-child") == list(map(str, result.permutations[0] + 1))


def test_any_two_objectives_can_be_plotted(browser, show):
    result = curved_result(30, 3)
    show(result)
    Select(find(browser, "#up")[0]).select_by_index(2)
    wait(browser, lambda: texts(browser, ".ytitle") == ["objective 3"])
    plotted = browser.execute_script("return document.getElementById('front').data[0].y")
    assert plotted == pytest.approx(result.objectives[:, 2])


def test_every_layout_of_a_huge_front_can_be_reached(browser, show):
    result = curved_result(100_000)
    show(result)
    assert "of the 100,000 layouts in view" in texts(browser, "#hint")[0]
    (left, top), (right, bottom) = result.objectives[[50_000, 50_101]].tolist()
    drawn = "return document.getElementById('front').data[0].customdata"
    zoom = {"xaxis.range": [left, right], "yaxis.range": [bottom, top]}
    browser.execute_script("Plotly.relayout('front', arguments[0])", zoom)
    wait(browser, lambda: set(browser.execute_script(drawn)) >= set(range(50_001, 50_101)))
    find(browser, "#number")[0].send_keys("999999\n")
    assert texts(browser, "#layout td:last-child") == list(map(str, result.permutations[-1] + 1))
