"""Headless Chromium on local files, driven by the few WebDriver calls that the tests need."""

import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from http.client import HTTPConnection

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
DRIVER = shutil.which("chromedriver")
LEFT, RIGHT, HOME, END = "\ue012", "\ue014", "\ue011", "\ue010"
ENTER, PAGE_DOWN = "\ue007", "\ue00f"
_FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-dev-shm-usage"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1000,900",
]


class Browser:
    def __init__(self, port, folder):
        self.port, self.folder, self.session = port, folder, ""
        flags = [*_FLAGS, f"--user-data-dir={folder / 'profile'}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")
        wanted = {
            "goog:chromeOptions": {"binary": CHROMIUM, "args": flags},
            "goog:loggingPrefs": {"browser": "ALL"},
        }
        self.session = "/" + self.call("", {"capabilities": {"alwaysMatch": wanted}})["sessionId"]

    def call(self, path, body=None, method="POST"):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(
                method, f"/session{self.session}{path}", None if body is None else json.dumps(body)
            )
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        assert response.status == 200, value
        return value

    def open(self, html):
        path = self.folder / "page.html"
        path.write_text(html, encoding="utf-8")
        self.call("/url", {"url": path.as_uri()})

    def run(self, script, *arguments):
        return self.call("/execute/sync", {"script": script, "args": arguments})

    def values(self, selector, expression):
        """The expression's value for each element `e` that matches."""
        return self.run(
            f"return [...document.querySelectorAll(arguments[0])].map((e) => {expression})", selector
        )

    def drag(self, start, end):
        """With the mouse, between two points of the window."""
        here, there = (
            {"type": "pointerMove", "x": round(x), "y": round(y), "duration": 0} for x, y in (start, end)
        )
        actions = [here, {"type": "pointerDown", "button": 0}, there, {"type": "pointerUp", "button": 0}]
        self.call("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]})

    def click(self, selector):
        (element,) = self.call("/element", {"using": "css selector", "value": selector}).values()
        self.call(f"/element/{element}/click", {})

    def press(self, keys):
        actions = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.call("/actions", {"actions": [{"type": "key", "id": "keyboard", "actions": actions}]})

    def errors(self):
        """What the console has shown since the last call: exceptions, and loads that the page tried."""
        return [entry["message"] for entry in self.call("/se/log", {"type": "browser"})]


@contextmanager
def browser(folder):
    with subprocess.Popen([DRIVER, "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            started = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
            opened = Browser(int(next(filter(None, started))[1]), folder)
            try:
                yield opened
            finally:
                opened.call("", method="DELETE")
        finally:
            driver.terminate()
