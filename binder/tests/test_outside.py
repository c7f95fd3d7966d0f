"""Use outside the checkout, from a clone of the last commit that is deleted before it is used."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from jupyter_client.kernelspec import KernelSpecManager
from support import FIRST_STUDY, kinds, lab, text

from launcher import kernelspec, layout, library
from launcher.prerequisites import find_java, find_maven
from tasks.kernel import Kernel

pytestmark = pytest.mark.slow

VERSION = library.version()
CONSUMER = Path(__file__).with_name("consumer")
IMPORTS = "".join(f"import so3lab.{name}.*;" for name in ("filter", "simulation", "study", "plot"))
PLAY = """so3lab.notebook.Play.with(
    so3lab.notebook.Control.slider("k", 1, 2), k -> Plots.lines(0, 1, x -> k * x))"""


def maven(folder, *goals):
    subprocess.run([find_maven(), "--batch-mode", "--quiet", *goals], cwd=folder, check=True)


@pytest.fixture(scope="module")
def outside(tmp_path_factory):
    if not os.environ.get("CI"):
        pytest.skip("runs `mvn install`, which writes to ~/.m2: set CI=true")
    folder = tmp_path_factory.mktemp("out side é")
    clone = folder / "a clone"
    subprocess.run(["git", "clone", "--quiet", layout.ROOT.as_uri(), clone], check=True)
    maven(clone, "-Dmaven.test.skip", "install")
    shutil.copytree(clone / "lib" / "target", folder / "target")
    shutil.copytree(clone / "lib" / "core" / "target", folder / "core")
    kernelspec.folder(folder / "hub").mkdir(parents=True)
    (kernelspec.folder(folder / "hub") / "from-an-older-install.jar").touch()
    lab("install", "--without-course", "--prefix", folder / "hub", root=clone)
    assert not (clone / ".venv").exists()
    shutil.rmtree(clone)
    return folder


def assert_draws(outputs):
    assert [output for output in outputs if output.output_type in ("error", "stream")] == []
    assert {"image/png", "text/html"} <= kinds(outputs)


def test_the_installed_kernel_outlives_the_checkout_and_can_be_removed(outside, monkeypatch):
    folder = kernelspec.folder(outside / "hub")
    argv = json.loads((folder / "kernel.json").read_bytes())["argv"]
    jars = [Path(jar) for jar in argv[argv.index("-cp") + 1].split(os.pathsep)]
    named = [
        Path(option.partition("=")[2])
        for option in argv
        if "File=" in option or "-Dso3lab" in option
    ]
    assert len(named) == 4
    assert all(path.is_relative_to(folder) and path.is_file() for path in jars + named)
    assert all(path.stat().st_mode & 0o004 for path in [folder, *folder.rglob("*")])
    assert not (folder / "from-an-older-install.jar").exists()
    # ND4J unpacks 400 MB for each name that its jars go by.
    native = {jar.name for jar in library.build().other_jars if jar.name.startswith("nd4j-native")}
    assert native < {jar.name for jar in jars}

    monkeypatch.setenv("JUPYTER_PATH", str(folder.parent.parent))
    with Kernel(outside) as kernel:
        assert "hub" in text(kernel.run('System.getProperty("java.class.path")', 60))
        assert "sharing" in text(kernel.run('System.getProperty("java.vm.info")', 60))
        assert_draws(kernel.run(FIRST_STUDY, 120))
        assert "leave out --without-course" in text(kernel.run('Exercise.named("exp")', 60))
    assert not list(folder.rglob("*course*"))
    assert not [
        name for name in zipfile.ZipFile(folder / "sources.zip").namelist() if "course/" in name
    ]

    def listed():
        """The kernels of a user whose own Jupyter keeps its data there."""
        return subprocess.check_output(
            [sys.executable, "-m", "jupyter_client.kernelspecapp", "list"],
            env={
                **os.environ,
                "JUPYTER_PATH": "",
                "JUPYTER_PREFER_ENV_PATH": "0",
                "JUPYTER_DATA_DIR": str(folder.parent.parent),
            },
            encoding="utf-8",
        )

    assert str(folder) in listed()
    lab("uninstall", JUPYTER_DATA_DIR=folder.parent.parent)
    assert list(folder.parent.iterdir()) == []


def consume(folder, artifact, main):
    """Builds and runs a project that depends on one artifact. Gives its output and its jars."""
    project = shutil.copytree(CONSUMER, folder / artifact)
    for other in (project / "src" / "main" / "java").glob("*.java"):
        if other.stem != main:
            other.unlink()
    chosen = (f"-Dso3lab.artifact={artifact}", f"-Dso3lab.version={VERSION}")
    maven(project, *chosen, "compile", "dependency:build-classpath", "-Dmdep.outputFile=class.path")
    class_path = (project / "class.path").read_text("utf-8")
    command = [find_java(), "-cp", f"target/classes{os.pathsep}{class_path}", main]
    output = subprocess.check_output(command, cwd=project, encoding="utf-8")
    return output, " ".join(Path(jar).name for jar in class_path.split(os.pathsep))


def test_the_core_alone_runs_case_a_and_the_trackers_and_says_what_nd4j_needs(outside):
    assert (outside / "core" / f"so3lab-core-{VERSION}.jar").stat().st_size < 650_000
    assert len([*outside.glob("core/*-sources.jar"), *outside.glob("core/*-javadoc.jar")]) == 2
    output, jars = consume(outside, "so3lab-core", "CoreAlone")
    assert not re.search("nd4j-native|openblas|slf4j-nop|poi-|pdfbox|asm-", jars)
    transient, turn, tilt, message = output.splitlines()
    assert float(transient) == pytest.approx(26.24, rel=0.05)
    assert [float(turn), float(tilt)] == pytest.approx([0.5, 0.3], abs=0.01)
    assert "Depend on so3lab:so3lab" in message


def test_a_separate_maven_project_runs_case_a_without_the_kernel(outside):
    output, jars = consume(outside, "so3lab", "CaseA")
    assert "ijava" not in jars
    assert float(output) == pytest.approx(26.24, rel=0.05)  # The paper's table, at 50 runs.
    assert (outside / "so3lab" / "case-a.png").stat().st_size > 10_000


@pytest.mark.parametrize("magic", ["jars", "maven"])
def test_a_stock_ijava_kernel_gets_the_rich_display_with_one_call(outside, monkeypatch, magic):
    jars = (outside / "target" / "kernel.classpath").read_text("utf-8").split(os.pathsep)
    ijava = next(jar for jar in jars if "ijava" in Path(jar).name)
    spec = {"argv": [str(find_java()), "-jar", ijava, "{connection_file}"], "language": "java"}
    (outside / "kernels" / "java").mkdir(parents=True, exist_ok=True)
    (outside / "kernels" / "java" / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(outside))
    load = {
        "jars": f"%jars target/so3lab-{VERSION}.jar\n%jars target/dependency/*.jar",
        "maven": f"%maven so3lab:so3lab:{VERSION}",
    }
    shutil.rmtree(Path.home() / ".ivy2" / "cache" / "so3lab", ignore_errors=True)  # An older build.
    with Kernel(outside, "java") as kernel:
        assert [o for o in kernel.run(load[magic], 300) if o.output_type == "error"] == []
        assert kernel.run(f"so3lab.notebook.Notebook.install();{IMPORTS}", 60) == []
        assert_draws(kernel.run(f"display(so3lab.geometry.SO3.random(1));\n{FIRST_STUDY}", 120))
        run = "Filters.mekf().run(Scenario.caseA().simulate(1))"
        assert_draws(kernel.run(f"display({run});\nPlots.gains({run})", 60))
        assert_draws(kernel.run(PLAY, 60))
        assert "Exercise exp" in text(kernel.run('so3lab.notebook.Exercise.named("exp")', 60))
        save = f'Plots.rmsError(study).save(java.nio.file.Path.of("{magic}.pdf"));'
        assert [o for o in kernel.run(save, 60) if o.output_type == "error"] == []
    assert (outside / f"{magic}.pdf").read_bytes().startswith(b"%PDF")


def test_jjava_shows_figures_and_tables_once_it_has_the_jars(tmp_path):
    specs = KernelSpecManager().get_all_specs()
    if "jjava" not in str(specs.get("java")) and not os.environ.get("CI"):
        pytest.skip("JJava is not installed")
    jars = [jar for jar in library.build().kernel_jars if not jar.name.startswith("ijava")]
    with Kernel(tmp_path, "java") as kernel:
        loaded = kernel.run(f"%classpath {' '.join(map(str, jars))}", 120)
        assert [output for output in loaded if output.output_type == "error"] == []
        *_, table, figure = kernel.run(f"{IMPORTS}\n{FIRST_STUDY}", 120)  # After a progress bar.
        assert "<table" in table.data["text/html"]
        assert "image/png" in figure.data
        assert_draws(kernel.run(f"display(so3lab.geometry.SO3.random(1));\n{PLAY}", 120))
