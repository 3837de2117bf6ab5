"""Each description and each example's title that the page can show has its Chinese."""

import json

import httpx

from tests.web.test_wording import table

FILE = "api/static/zh/hints.js"


def descriptions(spec):
    """Those of all that a case, a batch or an operation's options can hold."""
    schemas, found, seen = spec["components"]["schemas"], {}, set()

    def visit(node):
        if isinstance(node, list):
            for item in node:
                visit(item)
        elif isinstance(node, dict) and not node.get("x-submission-only"):
            if isinstance(text := node.get("x-hint", node.get("description")), str):
                found[text] = None
            if (name := node.get("$ref", "").rpartition("/")[2]) and name not in seen:
                seen.add(name)
                visit(schemas[name])
            visit(list(node.values()))

    visit(schemas["Case"]["oneOf"] + schemas["Batch"]["oneOf"])
    for name, schema in schemas.items():
        if name.endswith("Operation"):
            visit(schema["properties"]["options"])
    return list(found)


def test_no_hint_is_missing_or_unused(service):
    with httpx.Client(base_url=service, timeout=60) as client:
        shown = descriptions(client.get("/openapi.json").json())
        shown += [entry["description"] for entry in client.get("/v1/analyses").json()["analyses"]]
        shown += [entry["title"] for entry in client.get("/v1/examples").json()["examples"]]
    hints = table("hints.js")
    assert len(shown) > 300
    lacking = [
        f'  {json.dumps(text, ensure_ascii=False)}: "",' for text in shown if text not in hints
    ]
    assert not lacking, "\n".join([f"Add these to {FILE}:", *lacking])
    assert [text for text in hints if text not in shown] == [], f"Delete these from {FILE}."
    assert [text for text, chinese in hints.items() if not chinese] == []
