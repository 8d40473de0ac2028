"""Opens the interactive page in headless Chromium, and uses it as a person would."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import Select, WebDriverWait

POINTS = "#front .trace:first-child .point"


class Page:
    def __init__(self, driver, folder):
        self.driver, self.folder = driver, folder
        self.run = driver.execute_script
        driver.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)}
        )

    def show(self, result):
        result.save(self.folder / "front.html")
        self.open("front.html")

    def open(self, name):
        self.resize(1300)
        self.driver.get((self.folder / name).as_uri())
        self.wait(lambda: self.run("return !hasChart || Boolean(chart._ev?._events.plotly_click)"))

    def resize(self, width):
        size = {"width": width, "height": 1500, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.run(script, selector)

    def rows(self, table):
        rows = "[...arguments[0].tBodies[0].rows]"
        return self.run(
            f"return {rows}.map(r => [...r.cells].map(e => e.textContent))", self.find(table)
        )

    def wait(self, condition):
        WebDriverWait(self.driver, 120, 0.05).until(lambda _: condition())

    def actions(self):
        return webdriver.ActionChains(self.driver, duration=0)

    def choose(self, selector, text):
        Select(self.find(selector)).select_by_visible_text(text)

    @property
    def number(self):
        return int(self.find("#number").get_property("value"))

    def click_point(self, index):
        point = self.driver.find_elements("css selector", POINTS)[index]
        self.actions().move_to_element(point).perform()
        self.wait(lambda: self.texts(".hovertext .line")[:1] == [f"Layout {index + 1}"])
        self.actions().click().perform()
        self.wait(lambda: self.number == index + 1)

    def room(self, place, side="choice"):
        return self.find(f'#plan-{side} [data-place="{place}"]')

    def drag(self, start, end, side="choice"):
        self.actions().drag_and_drop(self.room(start, side), self.room(end, side)).perform()

    def marks(self):
        """The chart's labels, each with where it points."""
        return {a["text"]: [a["x"], a["y"]] for a in self.run("return chart.layout.annotations")}

    def download(self, name):
        path = self.folder / name
        path.unlink(missing_ok=True)
        self.find("#download").click()
        self.wait(lambda: path.exists() and path.stat().st_size)
        return path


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
    for argument in ("headless", "no-sandbox", "disable-dev-shm-usage", "window-size=1300,1700"):
        options.add_argument(f"--{argument}")
    options.add_argument("--disable-background-networking")
    # Given the driver's path, Selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path)
    # The page's policy forbids every request, so an attempt would be logged here too.
    assert browser.get_log("browser") == []
