"""Real JupyterLab in headless Chromium, for tests and for the lessons' still pictures."""

import ast
import json
import os
import re
import secrets
import shutil
import socket
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
import psutil
from playwright.sync_api import expect, sync_playwright

LAPTOP = {"width": 1280, "height": 800}
PATIENCE = 180  # seconds; the machine may be busy, and kernels may need compiling
NOTEBOOK = "window.jupyterapp.shell.currentWidget"
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def chromium():
    """The browser's path: FJSP_TEACH_CHROMIUM, or one on PATH. None if there is none."""
    names = os.environ.get("FJSP_TEACH_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def jupyterlab(
    folder,
    *options,
    environment=None,
    python=sys.executable,
    launcher=("jupyterlab",),
    command=None,
    home=None,
):
    """Serve `folder` on loopback, with settings of its own, and yield a `Lab` that drives it.

    `command(options)` gives another way to start the server than `python -m launcher`.
    Give a `home` to start it again as the same user, who trusts the same notebooks.
    """
    with tempfile.TemporaryDirectory() as scratch, socket.socket() as probe:
        home = home or scratch
        probe.bind(("127.0.0.1", 0))
        port, token = probe.getsockname()[1], secrets.token_hex()
        probe.close()
        for name, values in SETTINGS.items():
            path = Path(home, "config/lab/user-settings/@jupyterlab", f"{name}.jupyterlab-settings")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values))
        env = {key: value for key, value in os.environ.items() if key != "MPLBACKEND"}
        env |= {f"JUPYTER_{kind.upper()}_DIR": f"{home}/{kind}" for kind in ("config", "data")}
        env |= {"JUPYTER_TOKEN": token, "IPYTHONDIR": f"{home}/ipython", **(environment or {})}
        env["PATH"] = str(Path(python).parent) + os.pathsep + env["PATH"]
        flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1"]
        flags += [f"--port={port}", "--port-retries=0", "--expose-app-in-browser"]
        flags += ["--LabApp.extension_manager=readonly", *options]
        words = command(flags) if command else [python, "-m", *launcher, *flags]
        log = Path(home, "server.log")
        with log.open("w") as file:
            server = psutil.Popen(words, cwd=folder, env=env, stdout=file, stderr=file)
        try:
            url = f"http://127.0.0.1:{port}"
            _wait_for_server(f"{url}/api/status?token={token}", server, log)
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=chromium())
                yield Lab(browser.new_page(viewport=LAPTOP), Path(folder), url, token)
                browser.close()
        finally:
            _end(server, with_children=bool(command))


def _end(server, with_children):
    """JupyterLab ends its own kernels, but a shell does not end JupyterLab."""
    if server.poll() is not None:
        return
    family = [server, *(server.children(recursive=True) if with_children else [])]
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.terminate()
    psutil.wait_procs(family, timeout=PATIENCE)


def _wait_for_server(url, server, log):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(PATIENCE * 25):  # the command may have to install it first
        try:
            return opener.open(url, timeout=PATIENCE).close()
        except OSError:
            if server.poll() is not None:
                break
            time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")


class Lab:
    """A laptop's screen, with the file browser open and no network."""

    def __init__(self, page, folder, url, token):
        self.page, self.folder, self.url, self.token = page, folder, url, token
        self.current = None
        page.set_default_timeout(PATIENCE * 1000)
        expect.set_options(timeout=PATIENCE * 1000)
        self.errors = []  # that the page's scripts raised
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.route(re.compile(f"^(?!{re.escape(url)}/|blob:|data:)"), lambda route: route.abort())
        page.goto(f"{url}/lab?token={token}&reset")
        page.wait_for_function("window.jupyterapp")
        page.evaluate("window.jupyterapp.restored.then(() => jupyterapp.shell.expandLeft())")

    def command(self, name, **arguments):
        """Run one of JupyterLab's own commands, and wait for it."""
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def open(self, path):
        """Open a notebook in a fresh kernel, closing the one that was open."""
        if self.current:
            self.page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
            self.page.evaluate(f"{NOTEBOOK}.dispose()")
        self.command("docmanager:open", path=str(path))
        self.current = str(path)
        self.page.wait_for_function(f"{NOTEBOOK}?.context?.path === {json.dumps(self.current)}")
        self.wait_until_idle()

    def wait_until_idle(self):
        kernel = f"{NOTEBOOK}.sessionContext.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.connectionStatus === 'connected'")
        self.page.evaluate(
            f"{kernel}.requestExecute({{code: '', silent: true}}).done.then(() => 0)"
        )

    def run_all(self):
        self.command("notebook:run-all-cells")
        self.wait_until_idle()
        self.assert_no_errors()

    def save(self):
        self.page.evaluate(f"{NOTEBOOK}.context.save()")

    def assert_no_errors(self):
        errors = [
            o for cell in self.notebook().cells for o in cell.get("outputs", []) if "ename" in o
        ]
        assert not errors, "\n".join(errors[0].traceback)

    def notebook(self):
        """The open notebook as it now stands."""
        text = self.page.evaluate(f"JSON.stringify({NOTEBOOK}.model.toJSON())")
        return nbformat.reads(text, as_version=4)

    def show(self, code):
        """Run code that ends in a widget, in a scratch notebook. Returns the widget's locator."""
        if self.current != "scratch.ipynb":
            kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
            blank = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell()], metadata=kernel)
            nbformat.write(blank, self.folder / "scratch.ipynb")
            self.open("scratch.ipynb")
        self.page.evaluate(
            f"code => {NOTEBOOK}.model.cells.get(0).sharedModel.setSource(code)", code
        )
        self.run_all()
        panel = self.page.locator(".jp-OutputArea-output .fjsp-panel").first
        panel.locator(".fjsp-pacer").wait_for(state="attached")
        self.settle(panel)
        return panel

    def settle(self, panel):
        """Wait until Python has answered, and the pictures have come to rest."""
        self.wait_until_idle()
        panel.locator(".fjsp-pacer:not(.waiting, .stale)").wait_for(state="attached")
        self.wait_until_idle()
        still = "panel => !panel.getAnimations({subtree: true}).length"
        self.page.wait_for_function(still, arg=panel.element_handle())

    def python(self, expression):
        """The value of an expression in the kernel, once the widgets have settled."""
        for panel in self.page.locator(".fjsp-panel").all():
            self.settle(panel)
        script = f"""expression => {NOTEBOOK}.sessionContext.session.kernel.requestExecute(
            {{code: '', silent: true, user_expressions: {{value: expression}}}}
        ).done.then(reply => reply.content.user_expressions.value)"""
        reply = self.page.evaluate(script, expression)
        assert reply["status"] == "ok", reply["evalue"]
        return ast.literal_eval(reply["data"]["text/plain"])

    def drag(self, start, end, *, drop=True):
        """From one place to another. A place is a locator's middle, or (x, y) on the screen."""
        start, end = (middle(place) if hasattr(place, "page") else place for place in (start, end))
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=6)
        if drop:
            self.page.mouse.up()

    def theme(self, name):
        """'Light' or 'Dark'."""
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        self.page.wait_for_selector(
            f'body[data-jp-theme-name="JupyterLab {name}"]', state="attached"
        )
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    @contextmanager
    def changing(self, panel):
        """Assert that what is done inside the block changes a picture in the panel."""
        pictures = """panel => [...panel.querySelectorAll('svg, img, table')].map(
            e => e.src || e.outerHTML.replace(/gantt[-\\d]+| ?fjsp-(dim|lit|job)/g, '')).join()"""
        before = panel.evaluate(pictures)
        yield
        changed = f"([panel, before]) => ({pictures})(panel) !== before"
        self.page.wait_for_function(changed, arg=[panel.element_handle(), before], polling=50)

    def slide(self, panel, label, steps):
        """Move the slider with this label by some steps, with the arrow keys."""
        name = self.page.get_by_text(label, exact=True)
        slider = panel.locator(".widget-slider").filter(has=name)
        handle = slider.locator(".noUi-handle, .ui-slider-handle")  # ipywidgets 8 and 7
        for _ in range(abs(steps)):
            handle.press("ArrowRight" if steps > 0 else "ArrowLeft")


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def thing(panel, name):
    """What can be clicked or dragged, such as "bar 0 1"."""
    return panel.locator(f'[data-id="{name}"]')


def spot(panel, x, y):
    """Where a point of the panel's first picture is on the screen, such as (time, machine)."""
    field = panel.locator("[data-field]").first
    left, right, top, bottom = map(float, field.get_attribute("data-field").split())
    box = field.evaluate("field => field.getBoundingClientRect().toJSON()")
    across, down = (x - left) / (right - left), (y - top) / (bottom - top)
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


@contextmanager
def marking_page(folder):
    """`fjsp-teach mark`, with no network. Yields the `Lab`, and what finds a part of the page."""
    with jupyterlab(folder, launcher=("fjsp_teach", "mark", ".")) as lab:
        lab.page.goto(lab.url)  # as the command's own link does
        yield lab, _parts_of(lab.page)


def second_tab(lab):
    """Another marker's view of the same page."""
    page = lab.page.context.browser.new_page(viewport=LAPTOP)
    page.route(re.compile(f"^(?!{re.escape(lab.url)}/|blob:|data:)"), lambda route: route.abort())
    page.goto(f"{lab.url}/?token={lab.token}")
    return page, _parts_of(page)


def _parts_of(page):
    return lambda name: page.locator(f'.fjsp-marking [data-part="{name}"]')
