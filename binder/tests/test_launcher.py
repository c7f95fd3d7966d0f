import ast
import hashlib
import http.server
import json
import os
import shutil
import sys
import threading
import zipfile
from functools import partial
from types import SimpleNamespace

import pytest
from support import lab, save

from launcher import installation, layout, library, maven, prerequisites
from launcher.process import LabError, quietly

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


def java(folder, system="Linux", processor="amd64"):
    """A stub on the PATH, as macOS has one, for the JDK in folder/jdk."""
    (folder / "jdk").mkdir()
    settings = {"java.home": folder / "jdk", "os.arch": processor, "os.name": system}
    lines = [f"echo '    {name} = {value}' >&2" for name, value in settings.items()]
    program(folder / "bin", "java", "\n".join([*lines, "echo jdk.jshell@17.0.1"]))


@posix
@pytest.mark.parametrize(
    ("system", "processor", "cure"),
    [
        ("Linux", "riscv64", "use Binder"),
        ("FreeBSD", "amd64", "use Binder"),
        ("Windows 11", "aarch64", "a JDK for x86-64"),
        ("Windows 10", "x86", "a JDK for x86-64"),
    ],
)
def test_an_unsupported_processor_is_named(tmp_path, system, processor, cure):
    java(tmp_path, system, processor)
    done = lab("run", check=False, JAVA_HOME=tmp_path)
    one_sentence(done, f"the processor {processor} under {system}, which is not supported")
    assert cure in done.stderr


@posix
def test_linux_on_arm_is_told_of_libgomp(tmp_path, monkeypatch):
    def missing(name):
        raise OSError(name)

    java(tmp_path, "Linux", "aarch64")
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    monkeypatch.setattr(prerequisites.ctypes, "CDLL", missing)
    with pytest.raises(LabError, match="install the package libgomp1"):
        prerequisites.find_java()


@posix
def test_maven_is_given_the_chosen_jdk(tmp_path):
    shutil.copytree(layout.BINDER, tmp_path / "binder")
    (tmp_path / "lib").mkdir()
    for pom in ("pom.xml", "lib/pom.xml"):
        shutil.copy(layout.ROOT / pom, tmp_path / pom)
    java(tmp_path, "Mac OS X", "aarch64")
    program(tmp_path / "bin", "mvn", 'echo "built with $JAVA_HOME"; exit 1')
    done = lab("run", root=tmp_path, check=False, PATH=tmp_path / "bin", JAVA_HOME="")
    assert f"built with {tmp_path / 'jdk'}\n" in done.stderr


@posix
def test_a_build_for_one_processor_does_not_serve_another(tmp_path, monkeypatch):
    monkeypatch.setattr(library, "_recorded", lambda folder: folder)
    folders = set()
    for processor in ("aarch64", "x86_64"):
        (tmp_path / processor).mkdir()
        java(tmp_path / processor, "Mac OS X", processor)
        monkeypatch.setenv("JAVA_HOME", str(tmp_path / processor))
        folders.add(library.build())
    assert len(folders) == 2


def test_a_path_over_the_limit_of_windows_is_not_blamed_on_the_network():
    pip = "import sys; sys.exit('this system does not have Windows Long Path support enabled')"
    with pytest.raises(LabError, match="260 characters") as raised:
        quietly([sys.executable, "-c", pip], "It needs the network.")
    assert "network" not in str(raised.value)


def test_uninstall_removes_a_read_only_file_where_that_is_forbidden(tmp_path, monkeypatch):
    def unlink_as_windows(path, *, dir_fd=None, unlink=os.unlink):
        if not os.stat(path, dir_fd=dir_fd).st_mode & 0o200:
            raise PermissionError(path)
        unlink(path, dir_fd=dir_fd)

    folder = tmp_path / "share" / "jupyter" / "kernels" / "so3lab"
    folder.mkdir(parents=True)
    (folder / "kernel.json").touch()
    (folder / "classes-1.jsa").touch(0o444)
    monkeypatch.setattr(os, "unlink", unlink_as_windows)
    installation.uninstall(tmp_path)
    assert not folder.exists()


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A machine with no Maven, and a local mirror with a small stand-in for it."""
    name = f"apache-maven-{maven.VERSION}"
    served = tmp_path / "mirror/org/apache/maven/apache-maven" / maven.VERSION / f"{name}-bin.zip"
    served.parent.mkdir(parents=True)
    with zipfile.ZipFile(served, "w") as archive:
        archive.writestr(f"{name}/bin/mvn", "#!/bin/sh\necho fetched")
        archive.writestr(f"{name}/bin/mvn.cmd", "@echo fetched")
    monkeypatch.setattr(maven, "SHA512", hashlib.sha512(served.read_bytes()).hexdigest())
    monkeypatch.setattr(layout, "BUILD", tmp_path / "build")
    files = partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "mirror")
    with http.server.HTTPServer(("127.0.0.1", 0), files) as server:
        monkeypatch.setenv("SO3LAB_MAVEN_MIRROR", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("PATH", str(tmp_path))
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield served
        server.shutdown()


def test_a_missing_maven_is_fetched_once(mirror):
    found = prerequisites.find_maven()
    assert quietly([found], "It does not run.").strip() == "fetched"
    mirror.unlink()
    assert prerequisites.find_maven() == found


def test_a_maven_with_another_checksum_or_none_at_all_is_named(mirror):
    mirror.write_bytes(mirror.read_bytes() + b"!")
    with pytest.raises(LabError, match=r"does not have the checksum.*install Maven yourself"):
        prerequisites.find_maven()
    mirror.unlink()
    with pytest.raises(LabError, match=r"404.*SO3LAB_MAVEN_MIRROR"):
        prerequisites.find_maven()
    assert not layout.BUILD.exists()


def test_windows_asks_for_the_batch_file(mirror, monkeypatch):
    monkeypatch.setattr(prerequisites, "sys", SimpleNamespace(platform="win32"))
    program(mirror.parent, "mvn", "exit 1")
    monkeypatch.setenv("PATH", str(mirror.parent))
    assert prerequisites.find_maven().endswith("mvn.cmd")


def test_bad_arguments_are_named(tmp_path):
    one_sentence(lab("run", check=False, SO3LAB_HEAP="lots"), "such as 512m")
    one_sentence(lab("run", tmp_path / "absent.ipynb", check=False), "is not a file")
    one_sentence(lab("grade", tmp_path / "absent", check=False), "is not a folder")
    export = tmp_path / "export.csv"
    export.touch()
    for words, options in {
        "is not a file": ["--marks", tmp_path / "absent.csv"],
        "needs either --canvas or --moodle": ["--gradebook", export],
        "would replace": ["--gradebook", export, "--canvas", export],
    }.items():
        one_sentence(lab("grade", tmp_path, *options, check=False), words)
    one_sentence(lab("uninstall", "--prefix", tmp_path, check=False), "No kernel is installed")


@posix
@pytest.mark.slow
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


@pytest.mark.slow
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
