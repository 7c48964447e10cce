"""What a notebook shows, and the example."""

from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import nbformat
from common import EAGER, MANY_SPEEDS, PATIENCE_SECONDS, ROOT, SMALL, SMALL_INSTANCE
from nbclient import NotebookClient

import jamsearch

# This name would end an element and start another. A chart would break a longer one into lines.
NAME = "</pre><b>&lt;$x$"


class Page(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.tags: set[str] = set()
        self.text = ""
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.tags.add(tag)

    def handle_data(self, data: str) -> None:
        self.text += data


def test_a_policys_name_stays_text() -> None:
    policy = EAGER | {"name": NAME}
    found = jamsearch.search(policy=policy, **SMALL)
    for result in [
        found,
        jamsearch.check(found),
        jamsearch.sweep(policy=policy, speeds=1, sizes=[1, 2]),
        jamsearch.simulate(SMALL_INSTANCE, policy=policy, speed=2),
    ]:
        page = Page(result._repr_html_())
        assert "svg" in page.tags and "b" not in page.tags
        assert NAME in result.text and result.text.strip() in page.text
        assert NAME in "".join(ElementTree.fromstring(result._repr_svg_()).itertext())


def test_the_example_goes_from_a_rule_to_a_figure() -> None:
    notebook = nbformat.read(ROOT / "python/example.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in cells)
    # Two further cells test what the example says in words, and the line of progress.
    claims = "assert found.ratio > 13 / 9 and jamsearch.check(both).holds"
    slow = nbformat.v4.new_code_cell(f"jamsearch.sweep(speeds='{MANY_SPEEDS}', time_limit=1);")
    notebook.cells += [nbformat.v4.new_code_cell(claims), slow]

    NotebookClient(notebook, timeout=PATIENCE_SECONDS).execute()

    shown = [output.data for cell in cells for output in cell.outputs]
    assert sum("<svg" in data.get("text/html", "") for data in shown) == 3
    assert [output.data for output in slow.outputs] == [{"text/plain": ""}]
    assert "eager" in Path("chart.tex").read_text()
