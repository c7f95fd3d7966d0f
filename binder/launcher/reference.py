"""The API reference for JupyterLab's Help menu: the library's Javadoc, joined into one page.

JupyterLab shows help in a sandboxed frame, from which the browser sends no login. So the page can
load no style sheet, and follow no link to another page of the server.
"""

import html
import re
import tempfile
from pathlib import Path

from launcher import layout
from launcher.files import write_whole
from launcher.library import Library, class_path, source_folders
from launcher.process import LabError, quietly, say

NAME = "reference.html"
_PACKAGES = (
    "geometry",
    "data",
    "filter",
    "io",
    "simulation",
    "control",
    "study",
    "plot",
    "notebook",
)
_STYLE = """
body {font: 15px/1.5 system-ui, sans-serif; color: #222; background: white; margin: 0 0 0 230px}
nav {position: fixed; inset: 0 auto 0 0; width: 200px; padding: 8px 14px; overflow: auto;
     background: #f5f5f5; font-size: 14px}
nav a {display: block; margin-left: 12px}  nav a.package {margin: 10px 0 0; font-weight: bold}
a[href] {color: #0b62a4; text-decoration: none}  ul {list-style: none; padding: 0}
.block ul {list-style: disc; padding-left: 24px}
article {max-width: 860px; padding: 0 20px 20px; border-bottom: 1px solid #bbb}
pre, .member-signature, .type-signature {font: 13px/1.5 monospace;
     background: #f5f5f5; padding: 6px 8px; margin: 12px 0 4px}
dt, .element-name {font-weight: bold}  dl {margin: 4px 0}  h1 {font-size: 22px}
:target > .member-signature {background: #fff3c4}
h2, h3, hr, .summary, .inheritance, .sub-title, .package-signature {display: none}
.block h2, .block h3 {display: block; font-size: 16px}
"""


def write(folder: Path, java: Path, library: Library) -> None:
    """Write the page into the kernel's folder, unless it is up to date. A failure stops nothing."""
    page = folder / NAME
    stamp = f"<!-- {library.folder.name} -->"
    if page.is_file() and page.read_text("utf-8").endswith(stamp):
        return
    say("Writing the API reference ...")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            _javadoc(Path(scratch), java, library)
        except LabError as error:
            say(str(error))
        else:
            write_whole(page, _joined(Path(scratch)) + stamp)


def _javadoc(folder: Path, java: Path, library: Library) -> None:
    tool = [
        str(java),
        "-XX:TieredStopAtLevel=1",
        "-m",
        "jdk.javadoc/jdk.javadoc.internal.tool.Main",
    ]
    options = "-quiet -public -encoding UTF-8 -Xdoclint:none -noindex -notree -nohelp -nonavbar"
    # Given files and not packages, Javadoc takes the rooms from the jar, and compiles none of them.
    files = [
        path.relative_to(layout.LIBRARY)
        for root in source_folders()
        for name in _PACKAGES
        for path in root.glob(f"so3lab/{name}/*.java")
        if not path.stem.endswith("Bridge")
    ]
    jars = ["-cp", class_path(library.kernel_jars), "-noqualifier", "all"]
    quietly(
        [*tool, *options.split(), "-d", folder, *jars, *files],
        "Javadoc failed, as shown above, so the Help menu will lack the API reference.",
        cwd=layout.LIBRARY,
    )


def _joined(folder: Path) -> str:
    contents, articles = [], []
    for package in _PACKAGES:
        inside = folder / "so3lab" / package
        for page in [
            inside / "package-summary.html",
            *sorted(inside.glob("[A-Z]*.html"), key=_anchor),
        ]:
            name = _anchor(page)
            whole = page.stem == "package-summary"
            kind, label = ("package", name) if whole else ("type", page.stem)
            contents.append(f'<a class="{kind}" href="#{name}">{html.escape(label)}</a>')
            articles.append(f'<article id="{name}">{_body(page)}</article>')
    head = f'<!DOCTYPE html><meta charset="utf-8"><title>so3lab</title><style>{_STYLE}</style>'
    return f"{head}<nav>{''.join(contents)}</nav>{''.join(articles)}"


def _anchor(page: Path) -> str:
    return f"so3lab.{page.parent.name}" if page.stem == "package-summary" else page.stem


def _body(page: Path) -> str:
    """The page's own part, with each of its ids and links moved into the one page."""

    def link(found: re.Match[str]) -> str:
        file, _, member = found[1].partition("#")
        if "://" in file or file.endswith(("serialized-form.html", "constant-values.html")):
            return ""
        target = _anchor((page.parent / file).resolve() if file else page)
        return f' href="#{target}.{member}"' if member else f' href="#{target}"'

    body = page.read_text("utf-8").partition("<main")[2].partition(">")[2].partition("</main>")[0]
    body = re.sub(r' id="([^"]*)"', lambda found: f' id="{_anchor(page)}.{found[1]}"', body)
    return re.sub(r' href="([^"]*)"', link, re.sub(r"<(img|script)\b[^>]*>", "", body))
