"""Errors in the language and the units that a request asks for."""

import re

import pytest

from tests.api.talk import WAIT, example, problem, upload

CHINESE, US = {"Accept-Language": "zh-CN"}, {"Pilework-Units": "us"}
ENGLISH = re.compile(r"\b[A-Za-z][a-z]{2,} [a-z]{2,}\b")


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("GET", "/v1/jobs/none", None, 404),
        ("GET", "/v1/jobs?limit=many", None, 422),
        ("GET", "/v1/examples/none", None, 404),
        ("PUT", "/v1/jobs", None, 405),
        ("POST", "/v1/jobs", '{"analysis"："capacity"}', 400),
        ("POST", "/v1/jobs", '{"analysis": "capacity", "pile": [], "piel": 1}', 422),
        ("POST", "/v1/batches", '{"case": {"analysis": "capacity"}}', 422),
        ("POST", "/v1/files", "a", 422),
        ("POST", "/v1/operations/ground", '{"files": {"log": "a"}}', 422),
    ],
)
def test_a_refusal_in_chinese(client, method, path, body, status):
    said = problem(client.request(method, path, content=body, headers=CHINESE), status)
    for detail in (said["detail"], *(fault["detail"] for fault in said.get("errors", ()))):
        assert (ENGLISH.findall(detail), detail.isascii()) == ([], False), detail


def test_a_range_in_the_unit_of_its_field(client):
    document = example("capacity")
    document["pile"]["diameter_m"] = 12.7
    response = client.post("/v1/jobs", json=document, headers=US)
    wanted = "Must be from 0.7875 to 393.7 in, not 500 in."
    assert response.json()["errors"] == [{"pointer": "/pile/diameter_m", "detail": wanted}]
    assert response.json()["detail"] == f"/pile/diameter_m: {wanted}"
    assert "Pilework-Units" in response.headers["Vary"]


def test_a_failed_jobs_error_is_worded_for_each_reader(client):
    log = upload(client, "log.csv", "Soil,Top (ft),Bottom (ft),Thickness (ft)\nclay,0,10,25\n")
    asked = {"files": {"ground": log["id"]}}
    failed = problem(client.post("/v1/operations/ground", json=asked, headers=WAIT | US), 422)
    assert "a thickness of 25 ft, but the layer runs from 0 to 10 ft" in failed["detail"]
    assert "7.62 m" in client.get(failed["job"]).json()["error"]["detail"]
    chinese = client.get(failed["job"], headers=CHINESE | US).json()["error"]["detail"]
    assert "层厚为 25 ft，但该层自 0 ft 至 10 ft" in chinese
