"""The kernel's start-up, sliders and memory: `python3 binder/lab.py bench kernel`."""

import argparse
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
import psutil

from launcher import kernelspec, layout
from launcher.files import write_whole
from launcher.process import LabError, exit_with
from tasks import browser, notebooks
from tasks.kernel import Kernel

FILTERS = "Filters.triad(), Filters.mekf(), Filters.hInfinity(0.9), Filters.game()"
CASE_A = f"""\
var study = MonteCarlo.of(Scenario.caseA()).runs(50).seed(1).compare({FILTERS});
Plots.rmsError(study)"""
BOTH_CASES = f"""\
for (var scenario : List.of(Scenario.caseA(), Scenario.caseB()))
    display(MonteCarlo.of(scenario).runs(50).seed(1).compare({FILTERS}).summary());"""
# A tenth of Case A's length, so that 200 of them end within minutes.
OWN_FILTER = """\
var mine = Filters.gainLaw("mine", s ->
    SO3.sym(matmul(s.gain(), SO3.hat(s.gyro()))).mul(2)
        .sub(matmul(s.gain(), s.information(), s.gain()))
        .add(SO3.identity().mul(s.g() * s.g()).reshape(1, 3, 3)));
var study = MonteCarlo.of(Scenario.caseA().withDuration(3)).runs(50).seed(1).compare(mine);
Plots.rmsError(study)"""
LOOP_SLIDER = """Play.with(Control.slider("γ", 0.8, 3), gamma ->
    Plots.rmsError(MonteCarlo.of(Scenario.caseA()).runs(50).fly(Loop.hInfinity(gamma, 1))))"""
SLIDER = """\
var plan = MonteCarlo.of(Scenario.caseA()).runs(50).seed(1);
Play.with(Control.slider("γ", 0.55, 3).startingAt(0.9), gamma ->
    Plots.rmsError(plan.compare(Filters.mekf(), Filters.hInfinity(gamma))))"""
# Sets `lap` to the milliseconds from the next press of the mouse to the paint of a new picture.
STOPWATCH = """board => {
  const old = board.querySelector("img").src;
  let pressed;
  window.lap = null;
  board.addEventListener("mousedown", event => pressed = event.timeStamp, {capture: true});
  (function frame() {
    const image = board.querySelector("img");
    if (image?.complete && image.src !== old) setTimeout(() => lap = performance.now() - pressed);
    else requestAnimationFrame(frame);
  })();
}"""
REPEATS = 5
MOVES = 20


def run(kernel: Kernel, cell: str) -> None:
    """Run a cell that must not fail."""
    for output in kernel.run(cell, 600):
        if output.output_type == "error":
            raise LabError(notebooks.plain("\n".join(output.traceback)))


def resident_mb(kernel: Kernel) -> float:
    """The kernel's resident memory, native included."""
    pid = getattr(kernel.manager.provisioner, "pid")  # noqa: B009
    return float(psutil.Process(pid).memory_info().rss) / 1e6


@contextmanager
def sampling(kernel: Kernel) -> Iterator[list[float]]:
    """A list that gains the kernel's resident memory every 20 ms."""
    samples: list[float] = []
    stop = threading.Event()

    def sample() -> None:
        while not stop.wait(0.02):
            samples.append(resident_mb(kernel))

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield samples
    finally:
        stop.set()
        thread.join()


def first_figure() -> float:
    """Seconds from the start of the process to the figure of Case A, with no pause for reading."""
    started = time.monotonic()
    with Kernel(layout.NOTEBOOKS) as kernel:
        run(kernel, CASE_A)
        return time.monotonic() - started


def both_cases() -> float:
    """Seconds for the first cell after ND4J has loaded: it compiles, runs and shows two tables."""
    with Kernel(layout.NOTEBOOKS) as kernel:
        kernel.warm_up()
        started = time.monotonic()
        run(kernel, BOTH_CASES)
        return time.monotonic() - started


def timed(label: str, measure: Callable[[], float]) -> None:
    """Print the median and the range over several fresh kernels."""
    seconds = sorted(measure() for _ in range(REPEATS))
    spread = f"{seconds[0]:.2f} to {seconds[-1]:.2f} s in {REPEATS} kernels"
    print(f"{label}: median {statistics.median(seconds):.2f} s ({spread})", flush=True)


def slider(label: str, cell: str) -> None:
    """Click along a γ slider in JupyterLab, beginning as soon as it is there."""
    with tempfile.TemporaryDirectory() as scratch:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell)])
        write_whole(Path(scratch, "root", "slider.ipynb"), notebooks.portable_text(notebook))
        with browser.running(Path(scratch)) as lab:
            page = lab.page(height=800)
            lab.open(page, "slider.ipynb")
            browser.choose(page, "Run", "Run All Cells")
            board, track = page.locator(".so3lab-live"), page.locator(".noUi-base")
            board.locator("img").wait_for()
            width = track.evaluate("track => track.offsetWidth")
            laps = []
            for move in range(MOVES + 1):
                board.evaluate(STOPWATCH)
                share = 0.3 + 0.4 * (move % 2) + 0.01 * move
                track.click(position={"x": share * width, "y": 1}, force=True)
                laps.append(page.wait_for_function("lap", polling=100).json_value())
                # A handle takes no click while it glides.
                page.locator(".noUi-state-tap").wait_for(state="detached")
    first, *later = laps
    spread = f"{min(later):.0f} to {max(later):.0f} ms in {MOVES} moves"
    print(f"{label}, slider to picture, the first time: {first:.0f} ms")
    median = statistics.median(later)
    print(f"{label}, slider to picture, after that: median {median:.0f} ms ({spread})")


def peak(path: Path) -> None:
    """One notebook from top to bottom."""
    started = time.monotonic()
    with Kernel(path.parent) as kernel, sampling(kernel) as samples:
        for cell in notebooks.read(path).cells:
            if cell.cell_type == "code" and "raises-exception" not in cell.metadata.get("tags", []):
                run(kernel, cell.source)
    print(f"{path.stem:24} {time.monotonic() - started:4.0f} s, peak {max(samples):4.0f} MB")


def reruns(label: str, cell: str) -> None:
    """The same cell 200 times in one kernel."""
    after = []
    with Kernel(layout.NOTEBOOKS) as kernel, sampling(kernel) as samples:
        for _ in range(4):
            for _ in range(50):
                run(kernel, cell)
            after.append(f"{resident_mb(kernel):.0f}")
    print(
        f"{label}, after 50, 100, 150, 200 runs: {', '.join(after)} MB; peak {max(samples):.0f} MB"
    )


def main() -> int:
    """Measure one part, or all."""
    parser = argparse.ArgumentParser(prog="lab.py bench kernel", description=__doc__)
    parser.add_argument("part", nargs="?", choices=("start", "slider", "notebooks", "reruns"))
    part = parser.parse_args().part
    print(f"Heap: {kernelspec.heap_option()}")
    if part in (None, "start"):
        timed("Kernel start to first figure", first_figure)
        timed("Cases A and B, once ND4J has loaded", both_cases)
    if part in (None, "slider"):
        slider("Two filters", SLIDER)
        slider("A closed loop", LOOP_SLIDER)
    if part in (None, "notebooks"):
        for path in [*layout.tutorials(), *sorted(layout.SOURCES.glob("*.ipynb"))]:
            peak(path)
    if part in (None, "reruns"):
        reruns("Plain Java, for comparison", "var words = List.of(1, 2).toString();\nwords")
        reruns("Built-in filters and their figure", CASE_A)
        reruns("A gain law in ND4J and its figure", OWN_FILTER)
    return 0


if __name__ == "__main__":
    exit_with(main)
