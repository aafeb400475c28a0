"""Builds the API reference from the docstrings. Usage: python docs/reference.py FOLDER"""

import sys
from pathlib import Path

from pdoc import doc, render

MODULES = ("mocut", "mocut.io", "mocut.plots", "mocut.ga")

folder = Path(sys.argv[1])
render.configure(docformat="google", show_source=False, search=False)
# pdoc's own command would walk every submodule, public or not.
modules = {name: doc.Module.from_name(name) for name in MODULES}
pages = {name.replace(".", "/"): render.html_module(module, modules) for name, module in modules.items()}
for name, page in (*pages.items(), ("index", render.html_index(modules))):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.html").write_text(page, encoding="utf-8")
