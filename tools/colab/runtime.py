"""A Python with Colab's packages, and the Jupyter settings that make it the `python3` kernel."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

PYTHON = "3.13"
#: What the kit uses of Colab's packages: pip-freeze.txt in googlecolab/backend-info, August 2026.
PINS = """
absl-py==1.4.0 anywidget==0.9.21 immutabledict==4.3.1 ipykernel==6.17.1 ipython==7.34.0
ipywidgets==7.7.1 jinja2==3.1.6 joblib==1.5.3 jupyter-client==7.4.9 jupyterlab-widgets==3.0.16
llvmlite==0.44.0 matplotlib==3.10.0 matplotlib-inline==0.2.2 mistune==3.3.4 nbconvert==7.17.1
nbformat==5.11.1 notebook==6.5.7 numba==0.61.2 numpy==2.1.3 openpyxl==3.1.5 packaging==26.3
pandas==2.2.3 pillow==11.3.0 pip==24.1.2 platformdirs==4.11.3 pooch==1.9.0 protobuf==5.29.6
psutil==5.9.5 psygnal==0.15.1 pyarrow==18.1.0 python-dateutil==2.9.0.post0 pyzmq==26.2.1
scipy==1.16.3 setuptools==75.2.0 tornado==6.5.7 tqdm==4.67.3 traitlets==5.7.1 typer==0.27.1
widgetsnbextension==3.6.10
"""
#: JupyterLab's extensions for each version of the controls in the browser.
BROWSERS = {"7": "jupyterlab-widgets==1.1.11", "8": "jupyterlab-widgets==3.0.16"}


def uv(*words: str | Path) -> str:
    command = [sys.executable, "-m", "uv", "--no-config", "--quiet", *map(str, words)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


class Runtime:
    """`work` is the student's folder, and `page` the folder that plays Colab's page."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.python = folder, folder / "env/bin/python"
        self.work, self.page, self._home = (folder / name for name in ("content", "page", "home"))
        for each in self.work, self.page, self._home:
            each.mkdir()
        uv("venv", "--python", self._base_python(), folder / "env")
        uv("pip", "install", "--python", self.python, *PINS.split())
        (google,) = folder.glob("env/lib/python*/site-packages/google")
        shutil.copytree(Path(__file__).with_name("mock"), google / "colab")

    def _base_python(self) -> str | Path:
        """From conda-forge if micromamba is here. Otherwise uv finds or fetches one."""
        if not shutil.which("micromamba"):
            return PYTHON
        create = "micromamba", "create", "--quiet", "--yes", "--channel=conda-forge"
        subprocess.run([*create, "--prefix", self.folder / "conda", f"python={PYTHON}"], check=True)
        return self.folder / "conda/bin/python"

    def packages(self) -> set[str]:
        return set(uv("pip", "list", "--format=freeze", "--python", self.python).split())

    def forget_the_kit(self) -> None:
        uv("pip", "uninstall", "--python", self.python, "fjsp-teach")

    def jupyter_path(self, browser: str) -> str:
        """A value for JUPYTER_PATH, which gives this kernel and these controls to any Jupyter."""
        root = self.folder / f"jupyter-{browser}"
        data = root / "share/jupyter"
        if not root.exists():
            extensions = BROWSERS[browser], *(p for p in PINS.split() if "anywidget" in p)
            uv(
                "pip",
                "install",
                "--python",
                self.python,
                "--no-deps",
                "--target",
                root,
                *extensions,
            )
            (data / "kernels/python3").mkdir(parents=True)
            (data / "kernels/python3/kernel.json").write_text(json.dumps(self._kernel(browser)))
        return str(data)

    def _kernel(self, browser: str) -> dict[str, object]:
        start = "-m", "ipykernel_launcher", "--ext=google.colab", "-f", "{connection_file}"
        environment = {
            "HOME": str(self._home),
            "XDG_CONFIG_HOME": os.environ.get("XDG_CONFIG_HOME", str(Path.home() / ".config")),
            "PYTHONPATH": "",
            "MOCK_COLAB": str(self.page),
            "MOCK_COLAB_BROWSER": browser,
        }
        argv = [str(self.python), "-Xfrozen_modules=off", *start]  # or debugpy remarks on them
        return {"argv": argv, "env": environment, "display_name": "Python 3", "language": "python"}
