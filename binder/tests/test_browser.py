"""The launcher's default command, seen from Chromium."""

import contextlib
import os
import queue
import re
import shutil
import socket
import subprocess
import sys
import threading
import time
import urllib.error
import urllib.parse
import urllib.request

import pytest
from playwright.sync_api import expect, sync_playwright

from launcher import layout
from tasks import notebooks

NAMES = ("chromium", "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

pytestmark = pytest.mark.skipif(
    BROWSER is None and not os.environ.get("CI"), reason="Chromium is not on the PATH"
)


def wait_until_listening(port):
    """Jupyter prints its address before it opens the port."""
    for _ in range(600):
        with (
            contextlib.suppress(ConnectionRefusedError),
            socket.create_connection(("localhost", port)),
        ):
            return
        time.sleep(0.1)
    pytest.fail("JupyterLab did not open its port.")


@pytest.fixture
def server(tmp_path):
    """JupyterLab on a copy of the first notebook that has no outputs, and with an empty home."""
    notebook = notebooks.read(layout.NOTEBOOKS / "00-start-here.ipynb")
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    (tmp_path / "root" / "notebooks").mkdir(parents=True)
    copy = tmp_path / "root" / "notebooks" / "00-start-here.ipynb"
    copy.write_text(notebooks.portable_text(notebook), "utf-8")
    (tmp_path / "home").mkdir()
    options = ["--no-browser", f"--ServerApp.root_dir={tmp_path / 'root'}"]
    with subprocess.Popen(
        [sys.executable, layout.BINDER / "lab.py", *options],
        env={
            **os.environ,
            "HOME": str(tmp_path / "home"),
            "JUPYTERLAB_WORKSPACES_DIR": str(tmp_path / "workspaces"),
        },
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        lines = queue.Queue()
        threading.Thread(target=lambda: [*map(lines.put, process.stderr)], daemon=True).start()
        try:
            found = None
            while not found:
                found = re.search(r"http://localhost:\d+/\S*token=\w+", lines.get(timeout=120))
            wait_until_listening(urllib.parse.urlsplit(found[0]).port)
            yield found[0]
        finally:
            process.terminate()
            process.wait(60)


def test_the_first_notebook_draws_its_figure_and_its_table(server, tmp_path):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.urlopen(server.split("/lab")[0] + "/api/contents", timeout=60)

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1200, "height": 6000})
        page.set_default_timeout(120_000)
        expect.set_options(timeout=120_000)
        page.goto(server)
        page.get_by_text("Java (so3lab) | Idle").wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
        expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(re.compile(r"\[\d"))

        figure = page.locator(".jp-OutputArea img").first
        expect(figure).to_be_visible()
        assert figure.evaluate("async image => (await image.decode(), image.naturalWidth)") > 500
        expect(page.locator(".jp-OutputArea table", has_text="MEKF").first).to_be_visible()
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        browser.close()

    touched = [path.name for path in (tmp_path / "home").rglob("*")]
    assert [name for name in touched if "jupyter" in name or "ipython" in name] == []
