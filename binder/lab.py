#!/usr/bin/env python3
"""The so3lab launcher. With no argument it opens JupyterLab; --help lists the rest."""

import sys

if __name__ == "__main__":
    # Checked before the imports below, which an older Python cannot parse.
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit("so3lab needs Python 3.10 or newer: install it from https://www.python.org.")

    from launcher.cli import main
    from launcher.process import exit_with

    exit_with(lambda: main(sys.argv[1:]))
