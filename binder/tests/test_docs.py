"""Each page's Java samples run in order as cells, beside a simulated walk.csv."""

import base64
import re

import pytest
from support import text

from launcher import layout
from tasks import notebooks

PAGES = [layout.ROOT / "README.md", *sorted((layout.ROOT / "docs").glob("*.md"))]
WALK = 'Csv.write(SimulatedImu.handheld().simulate(1).table(), Path.of("walk.csv"));'


def samples(page):
    return re.findall(r"^```java\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(samples, PAGES)), ids=lambda page: page.name)
def test_the_samples_run(page, blank_kernel):
    for sample in [WALK, *samples(page)]:
        outputs = blank_kernel.run(sample, 120)
        assert all(output.output_type != "error" for output in outputs), sample + text(outputs)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_manual_repeats_the_comparison_of_filters_as_its_notebook_computed_it():
    cells = notebooks.read(layout.NOTEBOOKS / "11-which-filter.ipynb").cells
    table, figure = (output.data for cell in cells for output in cell.get("outputs", []))
    page = (layout.ROOT / "docs" / "filters.md").read_text("utf-8")
    for row in table["text/plain"].splitlines()[1:]:
        assert f"| {' | '.join(re.split(r' {2,}', row.strip()))} |" in page
    picture = (layout.ROOT / "docs" / "which-filter.png").read_bytes()
    assert picture == base64.b64decode(figure["image/png"])
