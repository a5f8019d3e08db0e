"""Build the website. Any warning, such as a broken link, fails the build.

python -m tools.site [--build FOLDER]

The site is FOLDER/site, and what Sphinx reads is FOLDER/site-source. Both are made afresh.
"""

import argparse
import shutil
import sys
from pathlib import Path

from sphinx.cmd.build import build_main

from fjsp_teach.paths import COURSE
from tools.address import repository
from tools.site import assets, reference, sources


def build(folder):
    source, site = folder / "site-source", folder / "site"
    address = repository()
    for old in source, site:
        shutil.rmtree(old, ignore_errors=True)
    sources.write(source, address)
    reference.write(source / "api")
    assets.write(source / "_static", cache=folder / "katex")
    options = ["--quiet", "--fail-on-warning", "--jobs=auto", f"--doctree-dir={source}/_trees"]
    if build_main([*options, f"--conf-dir={Path(__file__).parent}", str(source), str(site)]):
        sys.exit("The site has faults: see the warnings above.")
    print(f"Open {site / 'index.html'}")
    if not address:
        print("It has no Binder or Colab buttons, as no address is set. See docs/website.md.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=COURSE / "build", metavar="FOLDER")
    try:
        build(parser.parse_args().build.resolve())
    except ValueError as error:
        sys.exit(str(error))
