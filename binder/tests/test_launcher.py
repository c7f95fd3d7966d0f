import ast
import json
import os
import shutil
import sys

import pytest
from support import lab, save

from launcher import layout

posix = pytest.mark.skipif(os.name == "nt", reason="stands in for programs with shell scripts")


def program(folder, name, script):
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(f"#!/bin/sh\n{script}\n")
    (folder / name).chmod(0o755)


def one_sentence(done, words):
    assert done.returncode == 1
    assert words in done.stderr.splitlines()[-1]
    assert not done.stdout


def test_the_launcher_needs_only_the_standard_library_of_python_3_10():
    for path in [layout.BINDER / "lab.py", *(layout.BINDER / "launcher").glob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"), feature_version=(3, 10))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) else []
            assert {name.split(".")[0] for name in names} <= {"launcher", *sys.stdlib_module_names}


def test_a_missing_java_is_named(tmp_path):
    one_sentence(lab("run", check=False, PATH=tmp_path, JAVA_HOME=""), "install a JDK")
    one_sentence(lab("run", check=False, JAVA_HOME=tmp_path), "JAVA_HOME")


@posix
@pytest.mark.parametrize("script", ["echo jdk.jshell@11.0.2", "echo java.base@21", "exit 1"])
def test_an_old_java_or_a_bare_runtime_is_named(tmp_path, script):
    program(tmp_path / "bin", "java", script)
    one_sentence(lab("run", check=False, JAVA_HOME=tmp_path), "version 17 or newer")


@posix
def test_a_missing_maven_is_named(tmp_path):
    shutil.copytree(layout.BINDER, tmp_path / "binder")
    (tmp_path / "lib").mkdir()
    for pom in ("pom.xml", "lib/pom.xml"):
        shutil.copy(layout.ROOT / pom, tmp_path / pom)
    program(tmp_path / "bin", "java", "echo jdk.jshell@17.0.1")
    done = lab("run", root=tmp_path, check=False, PATH=tmp_path / "bin", JAVA_HOME="")
    one_sentence(done, "Maven was not found: install it")


def test_bad_arguments_are_named(tmp_path):
    one_sentence(lab("run", check=False, SO3LAB_HEAP="lots"), "such as 512m")
    one_sentence(lab("run", tmp_path / "absent.ipynb", check=False), "is not a file")
    one_sentence(lab("grade", tmp_path / "absent", check=False), "is not a folder")
    one_sentence(lab("grade", tmp_path, check=False), "holds no <student>/<NAME>.ipynb")
    one_sentence(lab("uninstall", "--prefix", tmp_path, check=False), "No kernel is installed")


@posix
def test_a_second_start_builds_nothing_and_saves_portable_outputs(tmp_path):
    program(tmp_path / "bin", "mvn", "exit 1")
    notebook = save(tmp_path / "a folder" / "γ test.ipynb", 'System.out.print("H∞"); 6 * 7')
    done = lab("run", "--save", notebook, PATH=f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    assert done.stderr == ""
    assert "H∞" in (layout.BUILD / "γ test.html").read_text("utf-8")
    (layout.BUILD / "γ test.html").unlink()
    saved = json.loads(notebook.read_bytes())
    printed, value = saved["cells"][0]["outputs"]
    assert (printed["text"], value["data"]["text/plain"]) == (["H∞"], ["42"])
    assert saved["cells"][0]["metadata"] == {}
    assert "version" not in saved["metadata"]["language_info"]


def test_a_failed_cell_fails_the_run_and_leaves_the_notebook_alone(tmp_path):
    notebook = save(tmp_path / "failing.ipynb", 'assert 1 > 2 : "asserts are on";')
    (tmp_path / "text.ipynb").write_text("hello")
    before = notebook.read_bytes()
    done = lab("run", "--save", tmp_path / "text.ipynb", notebook, check=False)
    (layout.BUILD / "failing.html").unlink()
    assert done.returncode == 1
    assert "AssertionError: asserts are on" in done.stderr
    assert "text.ipynb is not a Jupyter notebook" in done.stderr
    assert notebook.read_bytes() == before
