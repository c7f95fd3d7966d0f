"""The page that tells a student their marks. It holds no solution and no hidden test."""

from html import escape

from nbformat import NotebookNode

from tasks.assignment import points
from tasks.marking import Marked, Outcome
from tasks.notebooks import plain
from tasks.written import Mark

_TEXT_LIMIT = 5_000  # characters of output for one cell
_HEAD = """<!DOCTYPE html>
<html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.45 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; width: 100% }
th, td { border-bottom: 1px solid #ddd; padding: .35rem .7rem; text-align: left }
td:nth-child(-n+2) { white-space: nowrap; vertical-align: top }
td > pre { padding: 0 }
pre { margin: 0; padding: .5rem .7rem; font-size: 13px; white-space: pre-wrap }
section { margin: 1rem 0; border-left: 4px solid #ddd }
section > pre:first-child { background: #f5f5f5 }
img { max-width: 100% }
.full { border-color: #009e73 } .lost { border-color: #d55e00 } tr.lost { background: #fdf1e8 }
</style>"""


def page(marked: Marked) -> str:
    """A self-contained page, on which all that the student wrote or printed is text."""
    title = escape(f"{marked.assignment.name}: {marked.student}")
    parts = [
        _HEAD,
        f"<title>{title}</title><h1>{title}</h1>",
        f"<p><b>{marked.score:g} of {marked.max_score:g} points</b></p>",
        *(f"<p>{escape(note)}</p>" for note in marked.notes),
    ]
    if marked.outcomes:
        parts.append("<table><tr><th>Check<th>Points<th>Result")
        parts += (_row(each, each.test) for each in marked.outcomes if each.test is not None)
        parts += (_written_row(each) for each in marked.written if each.most or each.comment)
        parts.append("</table><h2>Your cells, as they were run</h2>")
        parts += map(_section, marked.outcomes)
    return "\n".join(parts) + "\n"


def _row(outcome: Outcome, test: NotebookNode) -> str:
    reason = escape(outcome.reason[:_TEXT_LIMIT])
    if reason.startswith("AssertionError: "):  # Its first line says it all, and the rest is below.
        reason = reason.removeprefix("AssertionError: ").partition("\n")[0]
    elif "\n" in reason:
        reason = f"<pre>{reason}</pre>"
    return (
        f'<tr class="{_style(outcome)}"><td>{escape(test.metadata.nbgrader.grade_id)}'
        f"<td>{outcome.score:g} / {points(test):g}<td>{reason}"
    )


def _written_row(mark: Mark) -> str:
    style = "full" if (mark.points or 0) == mark.most else "lost"
    result = mark.comment or ("Not marked." if mark.points is None else "Marked by hand.")
    return (
        f'<tr class="{style}"><td>{escape(mark.question)}'
        f"<td>{mark.points or 0:g} / {mark.most:g}<td>{escape(result)}"
    )


def _section(outcome: Outcome) -> str:
    text = outcome.problem or "".join(_text(output) for output in outcome.outputs)
    if len(text) > _TEXT_LIMIT:
        text = f"{text[:_TEXT_LIMIT]}\n…"
    if outcome.hidden and not outcome.error and _style(outcome) == "lost":
        text = f"{text.rstrip()}\n{outcome.reason}".lstrip()
    images = [output.get("data", {}).get("image/png") for output in outcome.outputs]
    return "".join(
        [
            f'<section class="{_style(outcome)}"><pre>{escape(outcome.cell.shown)}</pre>',
            f"<pre>{escape(text)}</pre>" if text else "",
            *(
                f'<img alt="Figure" src="data:image/png;base64,{escape(str(png))}">'
                for png in images
                if png
            ),
            "</section>",
        ]
    )


def _style(outcome: Outcome) -> str:
    if outcome.test is None:
        return ""
    return "full" if outcome.score == points(outcome.test) else "lost"


def _text(output: NotebookNode) -> str:
    if output.output_type == "error":
        return plain("\n".join(output.traceback))
    if output.output_type == "stream":
        return str(output.text)
    if output.output_type == "execute_result" and "image/png" not in output.data:
        return f"{output.data.get('text/plain', '')}\n"
    return ""
