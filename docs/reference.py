"""Builds the API reference from the docstrings. Usage: python docs/reference.py FOLDER"""

import sys
from importlib import import_module
from pathlib import Path

from pdoc import doc, render

MODULES = ("mocut", "mocut.io", "mocut.plots", "mocut.ga")

folder = Path(sys.argv[1])
render.configure(docformat="google", show_source=False, search=False)
# pdoc looks only at the names that are loaded, and mocut loads its own on first use.
for package in map(import_module, MODULES):
    vars(package).update({name: getattr(package, name) for name in package.__all__})
# pdoc's own command would walk every submodule, public or not.
modules = {name: doc.Module.from_name(name) for name in MODULES}
modules["mocut"].submodules = [modules[name] for name in MODULES[1:]]
pages = {name.replace(".", "/"): render.html_module(module, modules) for name, module in modules.items()}
for name, page in (*pages.items(), ("index", render.html_index(modules))):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.html").write_text(page, encoding="utf-8")
