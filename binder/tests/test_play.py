"""Live controls, by the messages of Jupyter's widgets. test_browser.py drags them."""

import pytest
from support import kinds, reply, send, text, until_idle

pytestmark = pytest.mark.slow

VIEW = "application/vnd.jupyter.widget-view+json"


class Board:
    """A cell, run as JupyterLab runs it."""

    def __init__(self, kernel, code, cell="a", deleted=()):
        self.kernel = kernel
        content = {"code": code, "allow_stdin": True, "store_history": True}
        about = {"cellId": cell, "deletedCells": list(deleted)}
        messages = until_idle(kernel, send(kernel, "execute_request", content, about))
        self.outputs = [m["content"] for m in messages if "metadata" in m["content"]]
        self.widgets = {
            m["content"]["data"]["state"].get("description"): m["content"]["comm_id"]
            for m in messages
            if m["msg_type"] == "comm_open"
        }

    def move(self, name, **state):
        data = {"method": "update", "state": state}
        return send(self.kernel, "comm_msg", {"comm_id": self.widgets[name], "data": data})

    def pictures(self, request):
        """The text of each redraw until this move has been dealt with."""
        messages = until_idle(self.kernel, request)
        states = [m["content"]["data"]["state"] for m in messages if m["msg_type"] == "comm_msg"]
        return [text(state["outputs"]) for state in states if "outputs" in state]


def test_each_control_gives_its_own_type_and_prints_stay_in_place(kernel):
    board = Board(
        kernel,
        """Play.with(Control.slider("a", 0, 1).startingAt(1), Control.integer("n", 1, 9),
             Control.choice("f", Filters.mekf(), Filters.game()), Control.toggle("on"),
             (a, n, f, on) -> { printf("%s ", on); return a + " " + "x".repeat(n) + f.name(); })""",
    )
    widget, still = board.outputs
    assert VIEW in widget["data"]
    assert text([still]).startswith("a = 1, n = 5, f = MEKF, on = false. Run this cell")
    assert board.pictures(board.move("a", value=0.30000000000000004)) == ["false 0.3 xxxxxMEKF"]
    assert board.pictures(board.move("n", value=1)) == ["false 0.3 xMEKF"]
    assert board.pictures(board.move("f", index=1)) == ["false 0.3 xGAME"]
    assert board.pictures(board.move("on", value=True)) == ["true 0.3 xGAME"]


def test_moves_that_queue_up_behind_a_slow_redraw_are_dropped(kernel):
    slow = "java.util.concurrent.locks.LockSupport.parkNanos(200_000_000)"
    board = Board(kernel, f'Play.with(Control.integer("n", 0, 99), n -> {{ {slow}; return n; }})')
    moves = [board.move("n", value=value) for value in range(20)]
    pictures = board.pictures(moves[-1])
    assert pictures[-1] == "19"
    assert len(pictures) < 10


def test_the_controls_outlive_an_error_and_a_stop(kernel):
    code = """Play.with(Control.integer("n", 0, 9).startingAt(0), n -> {
        while (n == 9) {}
        return 12 / n; })"""
    board = Board(kernel, code)
    assert "ArithmeticException" in text(board.outputs)
    assert board.pictures(board.move("n", value=3)) == ["4"]
    [error] = board.pictures(board.move("n", value=0))
    assert error.startswith("ArithmeticException: / by zero\n  line 3 of cell")
    endless = board.move("n", value=9)
    while kernel.client.get_iopub_msg(timeout=60)["msg_type"] != "comm_msg":  # The move's echo.
        pass
    kernel.manager.interrupt_kernel()
    assert "Interrupted" in board.pictures(endless)[0]
    assert board.pictures(board.move("n", value=4)) == ["3"]


def test_running_a_cell_again_or_deleting_it_leaks_nothing(kernel):
    def widgets():
        return len(reply(kernel, kernel.client.comm_info("jupyter.widget"))["comms"])

    def held():
        return text(
            kernel.run("System.gc();\nheld.stream().filter(r -> r.get() != null).count()", 60)
        )

    kernel.run(
        """var held = new ArrayList<java.lang.ref.Reference<int[]>>();
        Play holding(int[] data) {
          held.add(new java.lang.ref.WeakReference<>(data));
          return Play.with(Control.toggle("on"), on -> data.length); }""",
        60,
    )
    before = widgets()
    Board(kernel, "holding(new int[1])", cell="b")
    one = widgets()
    for size in (2, 3):
        Board(kernel, f"holding(new int[{size}])", cell="b")
    assert (widgets(), held()) == (one, "1")
    Board(kernel, "1", cell="c", deleted=["b"])
    assert (widgets(), held()) == (before, "0")


def test_with_nobody_to_drag_it_is_the_plain_picture_at_the_starting_values(kernel):
    control = 'Control.logSlider("<b>", 0.01, 10).startingAt(2)'
    code = f'Play.with({control}, k -> Plots.lines(0, 1, x -> k * x).withTitle("k is " + k))'
    caption, figure = kernel.run(code, 60)
    assert "&lt;b&gt; = 2." in caption.data["text/html"]
    assert "k is 2.0" in text([figure])
    assert "image/png" in figure.data
    assert VIEW not in kinds([caption, figure])
    failing = kernel.run('Play.with(Control.integer("n", 0, 1), n -> 1 / n)', 60)
    assert failing[-1].output_type == "error"
    assert "ArithmeticException" in text(failing)
