"""Reports and plots as Chromium lays them out, and as the service delivers them."""

import re
from xml.etree import ElementTree

import httpx
import pytest

from schemas.packaged import example_names
from tests.api.talk import example, finished
from tests.helpers.reports import SVG, example_report
from tests.web.conftest import browser  # noqa: F401

A4_TEXT_PX = round(178 / 25.4 * 96)
FAULTS = """() => {
  const faults = [], box = (element) => element.getBoundingClientRect();
  for (const element of document.querySelectorAll("table, dd, li, svg, td"))
    if (box(element).right > innerWidth + 1 || element.scrollWidth > element.clientWidth + 2)
      faults.push(`too wide: ${element.textContent.slice(0, 60)}`);
  for (const svg of document.querySelectorAll("figure svg")) {
    const frame = box(svg), texts = [...svg.querySelectorAll("text")];
    texts.forEach((text, place) => {
      const own = box(text);
      if (own.left < frame.left - 1 || own.right > frame.right + 1 ||
          own.top < frame.top - 1 || own.bottom > frame.bottom + 1)
        faults.push(`clipped: ${text.textContent}`);
      for (const other of texts.slice(place + 1)) {
        const its = box(other);
        if (Math.min(own.right, its.right) - Math.max(own.left, its.left) > 1 &&
            Math.min(own.bottom, its.bottom) - Math.max(own.top, its.top) > own.height / 2)
          faults.push(`overlap: ${text.textContent} and ${other.textContent}`);
      }
    });
  }
  return faults;
}"""


@pytest.fixture(scope="module")
def sheet(browser):  # noqa: F811
    page = browser.new_page(viewport={"width": A4_TEXT_PX, "height": 1000})
    page.emulate_media(media="print")
    return page


@pytest.mark.parametrize("language", ["en", "zh"])
def test_nothing_is_clipped_or_overlaps_on_a4(sheet, language):
    faults = {}
    for name in example_names():
        sheet.set_content(example_report(name, language).html)
        faults[name] = sheet.evaluate(FAULTS)
    assert {name: found for name, found in faults.items() if found} == {}


def test_a_report_prints_on_a4(sheet):
    sheet.set_content(example_report("szy08", "en").html)
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", sheet.pdf(prefer_css_page_size=True))
    assert 4 <= len(sizes) <= 6
    assert all(abs(int(across) - 595) <= 1 and abs(int(down) - 842) <= 1 for across, down in sizes)


def test_a_worker_draws_the_figures(service):
    with httpx.Client(base_url=service, timeout=90, trust_env=False) as client:
        exports = finished(client, "/v1/jobs", example())["links"]["exports"]
        response = client.get(exports["figures"], params={"language": "zh"})
    assert response.headers["Content-Type"] == "application/json"
    found = response.json()
    assert found["verdict"]["status"] == "info"
    assert found["verdict"]["text"].startswith("极限承载力为")
    assert [figure["id"] for figure in found["figures"]][:2] == ["load-settlement", "section"]
    for figure in found["figures"]:
        assert ElementTree.fromstring(figure["svg"]).findtext(f"{SVG}title") == figure["title"]
