"""The lines that hide part of a source. nbgrader publishes whatever a mistyped one should hide."""

import difflib
import functools
import re
import unicodedata

from nbformat import NotebookNode
from nbgrader import utils

# Each region, and the kind of cell that may hold it, as the Create Assignment panel calls it.
_HOMES = {
    "SOLUTION": "an Autograded answer or a Manually graded answer",
    "HIDDEN TESTS": "a code cell of Autograded tests",
    "MARK SCHEME": "a Manually graded task",
}
_MARKER = re.compile(f"(BEGIN|END) ({'|'.join(_HOMES)})")

# A word's role in a marker: an edge, its subject, a filler, or a word that only a whole line has.
_WORDS = {
    "e": "begin beginning start end stop finish close open edn ned",
    "s": "solution sol soln answer hidden hide secret private scheme schema rubric",
    "f": "test tests mark marking grading of model",
    "w": "the here below above region block section part code case cases check checks",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_RUN_TOGETHER = re.compile(r"(begin(?:ning)?|solutions?|hidden|scheme)", re.IGNORECASE)


def faults(cell: NotebookNode) -> list[str]:
    """What is wrong with the cell's markers, each with its line and its cure."""
    found = []
    opened: tuple[int, str] | None = None
    is_bare = not _MARKER.search(cell.source)
    for number, line in enumerate(cell.source.split("\n"), 1):
        markers = _MARKER.findall(line)
        edge, region = markers[0] if markers else ("", "")
        fault = None
        if len(markers) > 1:
            fault = "holds two markers: give each a line of its own"
        elif edge == "BEGIN" and opened:
            fault = f"comes before the END {opened[1]} of line {opened[0]}: close that first"
        elif edge == "BEGIN":
            opened = (number, region)
            if not _may_hold(cell, region):
                fault = f"belongs in {_HOMES[region]}: choose that in the Create Assignment panel"
        elif edge == "END" and opened and opened[1] == region:
            opened = None
        elif edge == "END":
            fault = f"has no BEGIN {region} above it in its cell: add that"
        elif _is_near_miss(line, cell.cell_type == "code", is_bare):
            meant = next((each for each in _HOMES if _may_hold(cell, each)), "…")
            fault = f"hides nothing: write exactly BEGIN {meant} and END {meant}, or reword it"
        if fault:
            found.append(f'line {number}: "{line.strip()}" {fault}.')
    if opened:
        found.append(f"line {opened[0]}: BEGIN {opened[1]} is never closed: add END {opened[1]}.")
    return found


def _may_hold(cell: NotebookNode, region: str) -> bool:
    if region == "HIDDEN TESTS":
        return cell.cell_type == "code" and utils.is_grade(cell) and not utils.is_solution(cell)
    return bool(utils.is_solution(cell) if region == "SOLUTION" else utils.is_task(cell))


def _is_near_miss(line: str, is_code: bool, is_bare: bool) -> bool:
    """Whether the line reads as a marker. A bare cell has no true one, so a heading may be one."""
    comment = re.search(r"//|/\*|<!--", line)
    text = unicodedata.normalize("NFKC", line[comment.end() :] if comment else line)
    if is_code and not comment and re.search(r"[;({=]", text):
        return False
    text = "".join(char for char in text if unicodedata.category(char) != "Cf")  # of no width
    words = re.findall(r"[^\W\d_]+", _RUN_TOGETHER.sub(r" \1 ", text))
    roles = "".join(_role(word.casefold()) for word in words)
    shouted = "".join(
        role if word.isupper() else "x" for role, word in zip(roles, words, strict=True)
    )
    # Among other words, an edge must stand right before its subject; in prose, in capitals too.
    if re.search("ef?s", roles if is_code or comment else shouted):
        return True
    if re.fullmatch("e[^x]+|e.f", shouted):
        return True
    if "x" in roles or "s" not in roles:
        return False
    return "e" in roles or (is_bare and "sf" in roles and (is_code or roles == shouted))


@functools.cache
def _role(word: str) -> str:
    """A longer word may have a letter or two wrong."""
    near = difflib.get_close_matches(word, _ROLES, 1, 0.79 if len(word) > 3 else 1)
    return _ROLES[near[0]] if near else "x"
