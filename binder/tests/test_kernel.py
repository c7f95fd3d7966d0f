"""The kernel, as a front end meets it."""

import re
import time

import pytest
from support import FIRST_STUDY, kinds, reply, text, until_idle

from tasks.kernel import Kernel

pytestmark = pytest.mark.slow


def test_each_jdk_here_runs_it_with_no_noise(each_kernel):
    outputs = each_kernel.run(f"display(SO3.random(1).mmul(SO3.identity()));\n{FIRST_STUDY}", 120)
    assert {"image/png", "text/html"} <= kinds(outputs)
    assert [output for output in outputs if output.output_type in ("stream", "error")] == []
    assert each_kernel.log.read_text() == ""


def test_classes_come_from_the_archive(kernel):
    # Java 17 says "sharing" only if the archive that it was given fits.
    asked = """java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments()
        + System.getProperty("java.vm.info")"""
    said = text(kernel.run(asked, 60))
    assert "SharedArchiveFile" in said
    assert "sharing" in said


def test_the_imports_hold_when_one_is_repeated_and_leave_out_the_rooms(each_kernel):
    cell = 'import java.util.*;\nprintf("%s", List.of(Matrix.identity(1).get(0), Path.of("a")));'
    assert text(each_kernel.run(cell, 60)) == "[1.0, a]"
    assert "cannot find symbol" in text(each_kernel.run("Stop.press()", 60))


def test_our_commons_lang_wins_over_ijavas(kernel):
    where = "org.apache.commons.lang3.StringUtils.class.getProtectionDomain().getCodeSource()"
    assert "commons-lang3" in text(kernel.run(f"{where}.getLocation().toString()", 60))


def test_an_error_shows_its_message_and_the_users_own_calls(kernel):
    said = text(kernel.run("void mine() {\n  SO3.exp(Nd4j.zeros(4));\n}\nmine()", 60))
    lines = re.sub(r"cell \[\d+\]", "cell", said).splitlines()
    assert lines[0].startswith("IllegalArgumentException: v has shape [4]")
    assert lines[1:] == [
        "  in SO3.exp",
        "  in your mine, line 2 of cell:",
        "|     SO3.exp(Nd4j.zeros(4));",
        "  line 4 of cell:",
        "|   mine()",
    ]


@pytest.mark.parametrize(
    "cell", ["Nd4j.eye(3).mmul(SO3.identity())", "SO3.identity().mmul(Nd4j.zeros(3, 3))"]
)
def test_floats_against_doubles_name_a_cure_that_works(kernel, cell):
    assert "Use zeros(3, 3) and eye(3)" in text(kernel.run(cell, 60))
    assert "shape [3,3]" in text(kernel.run(cell.replace("Nd4j.", ""), 60))


@pytest.mark.parametrize(
    ("request_", "answer"),
    [
        ("Scenario.caseA().withDuration(1e7).simulate(1)", "IllegalArgumentException"),
        ("Scenario.caseA().withStep(0)", "IllegalArgumentException"),
        ("SO3.random(1_000_000_000, 1)", "IllegalArgumentException"),
        ("new long[100][1_000_000]", "SO3LAB_HEAP"),
        ("new Object() { public String toString() { return toString(); } }", "StackOverflowError"),
    ],
)
def test_the_kernel_outlives_an_absurd_request(kernel, request_, answer):
    assert answer in text(kernel.run(request_, 60))
    assert text(kernel.run("6 * 7", 60)) == "42"


def test_the_interrupt_stops_a_long_study_and_leaves_the_kernel_usable(kernel):
    request = kernel.client.execute(
        "MonteCarlo.of(Scenario.caseA()).runs(1_000_000).compare(Filters.game(), Filters.mekf())"
    )
    while True:  # The progress bar shows that the study is under way.
        message = kernel.client.get_iopub_msg(timeout=60)
        assert message["msg_type"] != "error", message["content"]
        if message["msg_type"] == "display_data":
            break
    kernel.manager.interrupt_kernel()
    assert "interrupted" in text(kernel.outputs(request, 60)).lower()

    working = """Thread.getAllStackTraces().values().stream().flatMap(Arrays::stream)
        .filter(call -> call.getClassName().startsWith("so3lab.study")).count()"""
    deadline = time.monotonic() + 30
    while text(kernel.run(working, 60)) != "0":
        assert time.monotonic() < deadline, "The study's threads are still at work."
    assert "image/png" in kinds(kernel.run(FIRST_STUDY, 60))


def test_edited_cells_do_not_keep_their_old_values(kernel):
    kernel.run("import java.lang.ref.*;\nvar seen = new ArrayList<Reference<int[]>>();", 60)
    kernel.run("int[] watched(int[] a) { seen.add(new WeakReference<>(a)); return a; }", 60)
    kernel.run("var a = watched(new int[1]);", 60)
    kernel.run("java.util.function.IntSupplier size = () -> a.length;", 60)
    for length in (2, 3):
        kernel.run(f"var a = watched(new int[{length}]);\nwatched(new int[0])", 60)
    alive = "System.gc();\nseen.stream().filter(each -> each.get() != null).count()"
    assert text(kernel.run(alive, 60)) == "1"
    assert text(kernel.run("size.getAsInt()", 60)) == "3"


@pytest.mark.parametrize(
    "cell",
    [
        "Undeclared waiting;",
        "record Box(int x) {} var box = new Box(1); record Box(long y) {} new Box(42).y()",
        "var odd = new Object() { int x = 42; }; odd.x",
        'var kind = 1; var kind = "42"; kind',
    ],
)
def test_unusual_variables_are_no_trouble(kernel, cell):
    for _ in range(2):
        kernel.run(cell, 60)
    assert text(kernel.run("6 * 7", 60)) == "42"


def stopped(kernel, cell):
    """What a cell shows when Stop is pressed once it has printed something."""
    request = kernel.client.execute(cell, allow_stdin=False)
    while (message := kernel.client.get_iopub_msg(timeout=60))["msg_type"] != "stream":
        assert message["msg_type"] != "error", message["content"]
    kernel.manager.interrupt_kernel()
    return text(kernel.outputs(request, 60))


@pytest.mark.parametrize(
    "endless",
    [
        "while (true) { n++; }",
        "while (true) { try { while (true) System.out.println(n++); } catch (Throwable t) {} }",
        "twice(200);",
        "java.util.stream.IntStream.range(0, 4).parallel().forEach(i -> { for (;;) n++; });",
    ],
)
def test_stop_ends_a_loop_and_keeps_the_variables(each_kernel, endless):
    twice = (
        "long twice(int depth) { return depth == 0 ? n++ : twice(depth - 1) + twice(depth - 1); }"
    )
    said = stopped(each_kernel, f'long n = 1;\n{twice}\n{{ printf("go"); {endless} }}\nn = 0;')
    assert said.endswith("Evaluation interrupted.")
    assert "cannot be stopped" not in said
    still = "long before = n;\nThread.sleep(30);\nbefore > 0 && before == n"
    assert text(each_kernel.run(still, 60)) == "true"


def test_a_call_that_cannot_be_stopped_is_named_and_not_heard_again(kernel):
    kernel.run("var gate = new Semaphore(0);\nlong late = 0;", 60)
    cell = (
        '{ printf("go"); gate.acquireUninterruptibly(); System.out.print("x"); for (;;) late++; }'
    )
    assert "cannot be stopped" in stopped(kernel, cell)
    assert text(kernel.run("gate.release();\nThread.sleep(200);\nlate <= 1", 60)) == "true"


@pytest.mark.parametrize(("stop_on_error", "status"), [(True, "aborted"), (False, "ok")])
def test_an_error_aborts_the_queued_cells_if_asked(kernel, stop_on_error, status):
    failing = kernel.client.execute(
        "Thread.sleep(200); Integer.parseInt(null);", stop_on_error=stop_on_error
    )
    queued = [kernel.client.execute("1") for _ in range(2)]
    assert reply(kernel, failing)["status"] == "error"
    assert [reply(kernel, request)["status"] for request in queued] == [status] * 2
    assert text(kernel.run("6 * 7", 60)) == "42"


def test_stop_aborts_the_queued_cells(kernel):
    kernel.client.execute('{ printf("go"); while (true) {} }')
    queued = kernel.client.execute("1")
    while kernel.client.get_iopub_msg(timeout=60)["msg_type"] != "stream":
        pass
    kernel.manager.interrupt_kernel()
    assert reply(kernel, queued)["status"] == "aborted"
    until_idle(kernel, queued)


def test_a_silent_cell_runs_but_leaves_no_output_count_or_history(kernel):
    count = reply(kernel, kernel.client.execute("int heard = 1;"))["execution_count"]
    kernel.run("heard", 60)
    silent = kernel.client.execute('heard = 2; printf("x"); display(1); 3', silent=True)
    assert until_idle(kernel, silent) == []
    assert text(kernel.run("heard", 60)) == "2"

    def history(**asked):
        found = reply(kernel, kernel.client.history(**asked))["history"]
        return [(number - count, code) for _, number, code in found]

    assert history(hist_access_type="tail", n=2) == [(1, "heard"), (2, "heard")]
    assert history(hist_access_type="range", start=count, stop=count + 1) == [(0, "int heard = 1;")]
    assert history(hist_access_type="search", pattern="h?a*d", unique=True) == [(2, "heard")]


def test_a_flood_of_lines_arrives_whole_and_in_order(kernel):
    outputs = kernel.run("for (int i = 0; i < 3000; i++) System.out.println(i);\n3000", 60)
    assert text(outputs).split() == [str(i) for i in range(3001)]


def test_every_reply_has_a_status(tmp_path):
    with Kernel(tmp_path) as own:
        assert reply(own, own.client.kernel_info())["status"] == "ok"
        for request in ("interrupt_request", "shutdown_request"):
            own.client.control_channel.send(own.client.session.msg(request, {}))
            assert own.client.get_control_msg(timeout=30)["content"]["status"] == "ok"


def test_a_cell_can_ask_for_input(kernel):
    request = kernel.client.execute("new Scanner(System.in).nextInt() + 1")
    kernel.client.get_stdin_msg(timeout=60)
    kernel.client.input("41")
    assert text(kernel.outputs(request, 60)) == "42"


def asked(kernel, question, cell):
    """The reply to Tab or Shift-Tab at the ‸."""
    return reply(kernel, question(cell.replace("‸", ""), cell.index("‸")))


@pytest.mark.parametrize(
    "cell",
    [
        "Filters.hInfinity(‸",
        "Filters.hInf‸inity(0.9)",
        "Filters.hInfinity‸",
        "import java.time.*;\nvar g = 1.0; // 𝛾 (\nList.of(Filters.hInfinity(Math.abs(g) * g‸",
    ],
)
def test_shift_tab_shows_the_javadoc_with_the_parameters_names(each_kernel, cell):
    shown = asked(each_kernel, each_kernel.client.inspect, cell)["data"]
    signature, javadoc = shown["text/plain"].split("\n", 1)
    assert signature == "DirectionFilter Filters.hInfinity(double gamma)"
    assert "H∞" in javadoc
    assert "{@" not in shown["text/html"]


def test_tab_offers_the_api_and_nothing_else(each_kernel):
    def offered(cell):
        return {
            match.rstrip(".")
            for match in asked(each_kernel, each_kernel.client.complete, cell)["matches"]
        }

    assert "hInfinity(" in offered("void mine() {}\nFilters.h‸")
    assert offered("Plot‸") == {"Plots"}
    assert "core" not in offered("so3lab.filter.‸")
    assert "Filters" in offered("so3lab.filter.‸")
