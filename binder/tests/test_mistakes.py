"""The mistakes of those who come from Python or MATLAB, and the edits that notebooks invite."""

import re

import pytest
from support import text

from launcher import layout
from tasks import notebooks

pytestmark = pytest.mark.slow

GIVEN = """\
Matrix M = Matrix.identity(3), omega = Matrix.vector(1, 2, 3);
double dt = 0.1;
double[] data = {1, 2.5, 3};"""
FILTER = """\
class Still implements CustomFilter {
  Matrix P⟨| = M⟩;
  public void step(Sample row) {
    P = P.plus(M); // ←
  }
  public Belief belief() { return Belief.of(M); }
}
MonteCarlo.of(Scenario.caseA().withDuration(11)).runs(2)
    .compare(Filters.custom("Still", first -> new Still()))"""

# A cell in which ⟨wrong|right⟩ gives the mistake and what its cure makes of it, the cause, and the
# cure. The line at fault is the one with an arrow, or else the one with the mistake.
ERRORS = [
    # Inside a declaration
    ("Matrix none() {\n  return Matrix.zeros(⟨3|3, 3⟩);\n}", "differ in length", "(int rows, int"),
    (
        "class Wide {\n  Matrix H = Matrix.blocks(1, 2, M, ⟨0|Matrix.zeros(3, 3)⟩);\n}",
        "int cannot be converted to Matrix",
        "the letter O",
    ),
    ("Matrix half() {\n  return ⟨omgea|omega⟩;\n}\nhalf()", "variable omgea", "mean omega?"),
    ("int sign(int i) {\n  if (i < 0) return -1;\n⟨|return 1; ⟩}", "missing return", "Every path"),
    ("int four() {\n  int i = 4⟨|;⟩\n  return i;\n}", "';' expected", "with a semicolon"),
    ("class Idle implements Runnable { ⟨|public ⟩void run() {} }", "weaker", "Write public"),
    (FILTER, '"this.P" is null', "P has no value"),
    # Operators
    ("⟨omega * dt|omega.times(dt)⟩", "operator '*'", "A.times(2)"),
    ("⟨-M|M.times(-1)⟩", "operator '-'", "A.times(-1)"),
    ("⟨eye(3) + eye(3)|eye(3).add(eye(3))⟩", "operator '+'", "a.add(b)"),
    ("⟨data|Matrix.vector(data).times(2); 1⟩ * 2", "double[]", "Matrix.vector(a)"),
    ("⟨dt^2|Math.pow(dt, 2)⟩", "operator '^'", "Math.pow(x, 2)"),
    ("⟨dt**2|dt * dt⟩", "illegal start", "x * x"),
    ("var MM = ⟨M @ M|M.times(M)⟩;", "illegal start", "A.times(B)"),
    ("var Mt = M⟨'|.transpose()⟩;", "character literal", "A.transpose()"),
    ("M.⟨T|transpose()⟩", "variable T", "A.transpose()"),
    ("if (dt > 0 ⟨and|&&⟩ dt < 1) {}", "expected", "&& for and"),
    # Indices
    ("for (int i = 0; i ⟨<=|<⟩ 3; i++) {\n  dt += 0 * data[i]; // ←\n}", "Index 3", "from 0"),
    ("data[⟨|data.length ⟩-1]", "Index -1", "a[a.length - 1]"),
    ("⟨data[0:2]|Arrays.copyOfRange(data, 0, 2)⟩", "expected", "copyOfRange"),
    ("M⟨[0][1]|.get(0, 1)⟩", "array required", "A.get(i, j)"),
    ("⟨data(1)|data[1]⟩", "method data(int)", "a[i]"),
    ("⟨omega.times(M)|omega.transpose().times(M)⟩", "does not fit", "transpose()"),
    # Other languages' syntax
    ("⟨def f(x):|double f(double x) {⟩\n  return x⟨|; }⟩", "expected", "types and braces"),
    ("⟨for i in range(3):|for (int i = 0; i < 3; i++)⟩\n  dt++;", "expected", "int i = 0"),
    ("⟨if dt > 0:|if (dt > 0)⟩\n  dt++;", "expected", "in brackets"),
    ("int one = 1;\n⟨#|//⟩ a note", "illegal character", "starts with //"),
    ("⟨%|//⟩ a note\nint one = 1;", "illegal start", "starts with //"),
    ("var axis = ⟨[1, 0, 0]|Matrix.vector(1, 0, 0)⟩;", "illegal start", "Matrix.vector(1, 2, 3)"),
    ("var word = ⟨'roll'|\"roll\"⟩;", "character literal", "double quotes"),
    ("⟨import numpy as np|⟩", "expected", "already imported"),
    ("⟨%matplotlib inline|%%time⟩", "Undefined line magic", "%%time"),
    ("int two = 2;\nMath.sin((dt + 1)⟨|)⟩;", "never closed", "needs its )"),
    # Names
    ("⟨|int early = 1; ⟩early + 1", "variable early", "Run All Above"),
    ("⟨|var ⟩novel = 3;", "variable novel", "var novel ="),
    ("⟨print|System.out.println⟩(dt)", "method print", "System.out.println"),
    ("⟨|Math.⟩sqrt(dt)", "method sqrt", "Math.sqrt"),
    ("⟨len(data)|data.length⟩", "method len", "a.length"),
    ("M.⟨inv|inverse⟩()", "method inv()", "mean inverse?"),
    ("M.transpose⟨|()⟩", "variable transpose", "transpose()"),
    ("⟨|new ⟩Random(1)", "method Random", "new Random("),
    ("MonteCarlo.of(Scenario.caseA()⟨, runs=5|).runs(5⟩)", "variable runs", ".runs(50)"),
    # Types
    ("new double[⟨1 / dt|(int) Math.round(1 / dt)⟩]", "lossy", "Math.round"),
    ("Rot.exp(⟨vector(1, 0, 0)|Matrix.of(vector(1, 0, 0))⟩)", "INDArray cannot", "Matrix.of("),
    ("double S = omega.transpose().times(omega)⟨|.get(0, 0)⟩;", "to double", ".get(0, 0)"),
    ('printf("⟨%d|%f⟩", dt)', "IllegalFormatConversion", "%f"),
]
# Java accepts these, so they get a remark.
TRAPS = [
    ("double share = 1⟨|.0⟩/2;", "drops the remainder", "1.0 / 2"),
    ("int side = 3;\nint area = side⟨^2| * side⟩;", "not a power", "x * x"),
    ("void grow() {\n  ⟨|M = ⟩M.plus(M);\n}", "thrown away", "M = M.plus("),
    ("Matrix moved() {\n  return ⟨omeg|omega⟩;\n}", "cannot run yet", "mean omega?"),
    ("int id(int i) { return i; }\nint use() { return id(⟨|1⟩); }", "in length", "id(int i)"),
]
CHOICE = re.compile(r"⟨(.*?)\|(.*?)⟩")


@pytest.fixture(scope="module")
def given():
    """Declares the variables, once in each kernel."""
    done = set()

    def prepare(kernel):
        if kernel not in done:
            done.add(kernel)
            assert kernel.run(GIVEN, 60) == []
        return kernel

    return prepare


def failed(outputs):
    return any(output.output_type == "error" for output in outputs)


def make(kernel, cell, cause, cure):
    """Make the mistake, then follow the advice. Returns whether the mistake was an error."""
    outputs = kernel.run(CHOICE.sub(r"\1", cell), 60)
    said = text(outputs)
    line = cell[: cell.index("←" if "←" in cell else "⟨")].count("\n") + 1
    assert cause in said
    assert re.search(r"[Ll]ine (\d+)", said)[1] == str(line), said
    assert cure in " ".join(each for each in said.splitlines() if not each.startswith("|"))
    cured = kernel.run(CHOICE.sub(r"\2", cell), 60)
    assert not failed(cured), text(cured)
    assert cause not in text(cured)
    return failed(outputs)


@pytest.mark.parametrize(("cell", "cause", "cure"), ERRORS, ids=range(len(ERRORS)))
def test_an_error_gets_its_cause_its_line_and_a_cure_that_works(kernel, given, cell, cause, cure):
    assert make(given(kernel), cell, cause, cure)


@pytest.mark.parametrize(("cell", "cause", "cure"), TRAPS, ids=range(len(TRAPS)))
def test_a_trap_gets_them_too_and_stops_nothing(kernel, given, cell, cause, cure):
    assert not make(given(kernel), cell, cause, cure)


def test_sound_code_gets_no_remark(kernel, given):
    cell = """{ // 1/2, x^2
      double third = dt * 1/3, quarter = 1/4.0, whole = 4/2, tenth = 0.1/2;
      var twice =
          M.plus(M);
      var said = "1/2 and x^2" + (7 ^ 1);
    }"""
    assert given(kernel).run(cell, 60) == []


def test_a_method_may_call_one_that_a_later_cell_brings(each_kernel):
    def run(cell):
        return each_kernel.run(cell, 60)

    assert not failed(run("int ahead() {\n  return behind() + cross(2);\n}"))
    assert "line 2" in text(run("ahead()"))
    assert text(run("int behind() { return 1; }\nint cross(int i) { return i; }\nahead()")) == "3"


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("new double[] {1, 2.5}", r"1.0  2.5\nshape \[2\]"),
        ('new String[][] {{"a"}, {}}', r"\[\[a\], \[\]\]"),
        ("System.out.println(new int[1]);", r".*Arrays.toString.*"),
        ("// Show it.\ndisplay(42);", "42"),
        ("%%time\nThread.sleep(20);\n42", r"Ran in [\d.]+ s, without compiling.42"),
    ],
)
def test_a_cell_shows_what_was_meant(kernel, cell, shown):
    assert re.fullmatch(shown, text(kernel.run(cell, 60)), re.DOTALL)


def test_load_takes_a_java_file_and_names_its_line_at_fault(kernel, tmp_path):
    file = tmp_path / "Loaded.java"
    source = "package my.work;\n\npublic class Loaded {\n  static int two() { return %s; }\n}\n"
    file.write_text(source % '"2"')
    said = text(kernel.run(f"%load {file}", 60))
    assert "String cannot be converted to int" in said
    assert f"line 4 of {file}" in said
    file.write_text(source % 2)
    assert text(kernel.run(f"%load {file}\nLoaded.two()", 60)) == "2"


@pytest.mark.parametrize("noise", ["System.out.println(i)", "display(i)"])
def test_endless_output_is_capped_and_can_be_stopped(kernel, noise):
    request = kernel.client.execute(f"for (int i = 0; ; i++) {noise};", allow_stdin=False)
    seen = []
    while not seen or "■ stops it" not in str(seen[-1]):
        seen.append(kernel.client.get_iopub_msg(timeout=60)["content"])
    kernel.manager.interrupt_kernel()
    assert sum(len(each.get("text", "")) for each in seen) < 101_000
    assert sum("data" in each for each in seen) <= 200
    assert [output.output_type for output in kernel.outputs(request, 60)] == ["error"]


def test_an_edit_keeps_the_values_that_it_can_and_says_the_rest_in_one_line(each_kernel):
    def said(cell):
        outputs = each_kernel.run(cell, 60)
        assert not failed(outputs)
        assert "stderr" not in [output.get("name") for output in outputs]
        return text(outputs)

    model = "double gust = %s;\nrecord Run(double x) {}\nRun fly() { return new Run(%s); }"
    assert said(model % (2, "gust") + "\nclass Pilot { Run run = fly(); }") == ""
    assert said("var flown = fly();\nvar pilot = new Pilot();") == ""
    assert said(model % (0.5, "gust")) == ""
    assert said("List.of(flown.x(), pilot.run.x(), fly().x())") == "[2.0, 2.0, 0.5]"
    line = said(model % (0.5, "3 * gust"))
    assert "\n" not in line
    assert all(words in line for words in ("old fly", "flown", "pilot (now empty)"))
    assert said("var pilot = new Pilot();\nList.of(flown.x(), pilot.run.x())") == "[2.0, 1.5]"


def test_a_nees_test_of_a_filter_that_diverged_says_so(kernel):
    cell = """class Lost implements CustomFilter {
          Matrix R = Matrix.identity(3), P = Matrix.identity(6), b = Matrix.vector(0, 0, 0);
          public void step(Sample row) { P = P.times(1e100); }
          public Belief belief() { return Belief.of(R).withCovariance(P).with("bias", b); }
        }
        MonteCarlo.of(Scenario.caseA().withDuration(11)).runs(2)
            .compare(Filters.custom("Lost", first -> new Lost())).neesWithBias()"""
    said = text(kernel.run(cell, 60))
    assert "Lost diverged in every run" in said
    assert "line 7 of cell" in said


def primer(name):
    return notebooks.read(layout.NOTEBOOKS / "primer" / f"{name}.ipynb").cells


def calmly(kernel, source):
    """Run a cell but for its picture, which takes most of the time. Nothing may show in red."""
    source = re.sub(r"(?ms)^(Play\.with|Plots\.|neesTest\().*", "", source)
    outputs = kernel.run(source, 120)
    assert {output.get("name", output.output_type) for output in outputs} <= {"stdout"}, outputs
    return text(outputs)


def test_primer_1_runs_again_with_a_better_gyro(kernel):
    first, *rest = [cell.source for cell in primer("1-one-angle") if cell.cell_type == "code"]
    calmly(kernel, f"{first}\nvar kept = simulate(1, 0, 1);")
    assert calmly(kernel, first.replace("double g = 2;", "double g = 0.5;")) == ""
    assert text(kernel.run("kept.n()", 60)) == "101"
    assert "of 8)" in "".join(calmly(kernel, source) for source in rest)  # τ = k / g


def test_each_answer_in_primer_4_gets_its_tick_and_no_other_word(kernel):
    cells = primer("4-the-mekf")
    steps = [i for i, cell in enumerate(cells) if cell.source.startswith("// YOUR TURN")]
    assert len(steps) == 8
    for cell in cells[: steps[-1] + 4]:
        if cell.cell_type == "code":
            calmly(kernel, cell.source)
    slip = re.sub(r"Worked.*", "Matrix.blocks(1, 2, Rot.hat(yHat), 0);", cells[steps[-1]].source)
    said = text(kernel.run(slip, 60))
    assert all(words in said for words in ("cannot be converted to Matrix", "line 3 of", "letter"))
    for i in steps:
        mine = cells[i].source
        for answer in re.findall(r"```java\n(.*?)\n```", cells[i + 1].source, re.DOTALL):
            mine = re.sub(r" *return Worked.*", answer, mine, count=1)
        assert re.fullmatch(r"(✓ \w+ is right.\n)+", calmly(kernel, mine))
