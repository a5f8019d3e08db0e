"""What all pages share: one script, one style sheet, and KaTeX's fonts."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from sphinxcontrib.katex import katex_version

from fjsp_teach.widgets.script import browser_file, script

BROWSER = Path(__file__).with_name("browser")


def write(folder, cache):
    folder.mkdir(parents=True)
    (folder / "course.js").write_text(course_script(), "utf-8")
    styles = browser_file("stage.css") + (BROWSER / "site.css").read_text("utf-8")
    (folder / "course.css").write_text(styles, "utf-8")
    katex = fetch_katex(cache)
    not_needed = shutil.ignore_patterns("*.ttf", "*.woff")  # every browser reads .woff2
    shutil.copytree(katex / "dist/fonts", folder / "katex/fonts", ignore=not_needed)
    shutil.copy(katex / "dist/katex.min.css", folder / "katex")
    shutil.copy(katex / "LICENSE", folder / "katex")


def course_script():
    """The widgets' modules and the site's as one plain script: a page opened from a disk may
    load no modules."""
    own = [path.read_text("utf-8") for path in sorted(BROWSER.glob("*.js"))]
    text = "\n".join([script("stage.js").replace("export default", "const stage ="), *own])
    text = re.sub(r"^import .*;\n|^export ", "", text, flags=re.MULTILINE)
    return f'(() => {{\n"use strict";\n{text}}})();\n'


def fetch_katex(cache):
    """KaTeX's npm package, in the version whose script sphinxcontrib-katex brings."""
    cache.mkdir(exist_ok=True)
    (cache / "package.json").write_text(json.dumps({"dependencies": {"katex": katex_version}}))
    command = [sys.executable, "-m", "deno", "install", "--quiet", "--no-lock"]
    done = subprocess.run(command, cwd=cache, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise ValueError(f"KaTeX's fonts could not be fetched from npm:\n{done.stderr}")
    return cache / "node_modules" / "katex"
