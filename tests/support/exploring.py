"""Driving `aid explore` as a user does, for its tests and its benchmark."""

import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

PATIENCE = 120
"""Seconds to wait for anything. It is reached only on failure, so it allows for a busy machine."""

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

_LOCATE = """(name) => {
    const model = (name) => Bokeh.documents[0].get_model_by_name(name)
    const {data} = model("marks"), at = data.name.indexOf(name)
    const view = Bokeh.index.find_one(model("drawings").children[0] ?? model("marks"))
    if (at < 0 || !view?.canvas_view || !view.is_idle) return null
    const {x, y} = view.canvas_view.el.getBoundingClientRect(), {x_scale, y_scale} = view.frame
    const middle = (low, high) => (data[low][at] + data[high][at]) / 2
    return [x + x_scale.compute(middle("x0", "x1")), y + y_scale.compute(middle("y0", "y1"))]
}"""


@contextmanager
def serving(*arguments, **options):
    """Start the command, and yield its process with the printed address as `.address`."""
    command = [sys.executable, "-m", "aidcore", "explore", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            process.address = process.stdout.readline().strip()
            assert process.address, "aid explore ended without an address"
            yield process
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(PATIENCE)
            finally:
                process.kill()


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, timeout=1000 * PATIENCE)
        try:
            yield browser
        finally:
            browser.close()


class Tab:
    """The explorer in a window of a laptop's size."""

    def __init__(self, browser, address, width=1366, height=680):
        self.page = page = browser.new_page(viewport={"width": width, "height": height})
        self.errors, self.requests = [], []
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", self._failed)
        page.on("request", lambda request: self.requests.append(request.url))
        page.goto(address)
        self.shows("#headline", "Start:")

    def _failed(self, error):
        self.errors.append(str(error))

    def shows(self, part, text):
        from playwright.sync_api import expect

        expect(self.page.locator(part)).to_contain_text(text)

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def choose(self, menu, name):
        self.page.get_by_label(menu).select_option(name)

    def unfold(self, heading):
        self.page.locator("details:not([open]) summary", has_text=heading).click()

    def upload(self, name, data):
        self.page.set_input_files("#file", {"name": name, "mimeType": "", "buffer": data})

    def download(self, label, folder):
        with self.page.expect_download() as waiting:
            self.press(label)
        waiting.value.save_as(path := Path(folder, waiting.value.suggested_filename))
        return path

    def hover(self, name):
        """Point at an element's mark until the page names it, which shows that it is drawn."""
        tip = self.page.locator(".bk-tooltip-content", has_text=name).first
        for _ in range(10 * PATIENCE):
            x, y = self.page.wait_for_function(_LOCATE, arg=name).json_value()
            self.page.mouse.move(x, y + 1)
            self.page.mouse.move(x, y)
            if tip.is_visible():
                return tip.inner_text()
            self.page.wait_for_timeout(100)
        raise AssertionError(f"Hovering never named {name}.")

    def click(self, name):
        self.hover(name)
        self.page.mouse.click(*self.page.evaluate(_LOCATE, name))

    def column(self, source, column):
        code = "([s, c]) => [...Bokeh.documents[0].get_model_by_name(s).data[c]]"
        return self.page.evaluate(code, [source, column])

    def cells(self, table, title):
        """A whole column of one of the page's tables, which shows only some of its rows."""
        code = "([id, title]) => tables[id].contents.columns.find((it) => it.title == title).cells"
        return self.page.evaluate(code, [table, title])

    def has_selected_rows(self, table, names):
        from playwright.sync_api import expect

        selected = self.page.locator(f"#{table} [aria-selected=true] td:nth-child(2)")
        expect(selected).to_have_count(len(names))
        assert sorted(selected.all_inner_texts()) == sorted(names)

    def has_selected(self, source, names):
        code = """([source, names]) => {
            const {data, selected} = Bokeh.documents[0].get_model_by_name(source)
            return `${[...selected.indices].map((at) => data.name[at]).sort()}` == `${names}`
        }"""
        self.page.wait_for_function(code, arg=[source, sorted(names)])
