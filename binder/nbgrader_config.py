"""nbgrader's settings for Java. `lab.py release` reads them; copy them into an nbgrader course."""

from typing import Any

c: Any = globals()["get_config"]()

# nbgrader's own stub, a comment, does not compile in a method that returns a value.
c.ClearSolutions.code_stub = {
    "java": '// YOUR CODE HERE\nthrow new UnsupportedOperationException("Not answered yet.");'
}

# OverwriteCells.add_missing_cells stays off: it marks a restored cell with #, which is not Java.
