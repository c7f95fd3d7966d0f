"""A small assignment, and downloads made from it, for the tests of `lab.py grade`."""

import copy
import json
import zipfile

import nbformat
from support import save

from tasks import assignment

FORMULAS = {"twice": "2 * x", "square": "x * x", "next": "x + 1", "minus": "-x"}
HIDDEN = "12345"


def cell(source, name, new=nbformat.v4.new_code_cell, **flags):
    settings = {"grade": False, "solution": False, "locked": False, "schema_version": 3, **flags}
    made = new(source, metadata={"nbgrader": {"grade_id": name, **settings}})
    made.id = name
    return made


def answer(name, body):
    return cell(f"int {name}(int x) {{\n{body}\n}}", f"{name}-answer", solution=True)


def question(name, points):
    def expected(x):
        return FORMULAS[name].replace("x", x)

    check = f"""Check.that("{name} of 3", {name}(3) == {expected("3")});
// BEGIN HIDDEN TESTS
Check.close("another {name}", {name}({HIDDEN}), {expected(HIDDEN)}, 0);
// END HIDDEN TESTS"""
    return [
        answer(name, f"// BEGIN SOLUTION\nreturn {FORMULAS[name]};\n// END SOLUTION"),
        cell(check, name, grade=True, locked=True, points=points),
    ]


def written(text):
    return cell(text, "why", nbformat.v4.new_markdown_cell, grade=True, solution=True, points=2)


def write_sums(folder):
    """Questions of 1, 2, 4 and 8 points, so that a score tells which passed, and a written one."""
    cells = [each for i, name in enumerate(FORMULAS) for each in question(name, 2**i)]
    save(folder / "sums.ipynb", *cells, written("The model answer."))
    return next(each for each in assignment.load_all(folder) if each.name == "sums")


def solved(sums, why="Because.", **bodies):
    cells = copy.deepcopy(sums.handout.cells)
    for i, (name, formula) in enumerate(FORMULAS.items()):
        cells[2 * i] = answer(name, bodies.get(name, f"return {formula};"))
    cells[-1] = written(why)
    return cells


def notebook(*cells):
    """A notebook's file. A string is a code cell."""
    made = [{"cell_type": "code", "source": c} if isinstance(c, str) else c for c in cells]
    return json.dumps({"cells": made}).encode()


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def unzipped(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder
