"""The spec's schemas: one for each document, result, operation and object of the service."""

from apispec import APISpec
from marshmallow import Schema

from api.openapi.converter import ModelPlugin
from api.openapi.describe import Node, ref, title_of
from api.openapi.wording import curve_parameters
from schemas import discovery, service
from schemas.batches import BatchResultSchema, RowSchema, request_schemas
from schemas.derive import schema_for
from schemas.design_results import DesignResult
from schemas.model_results import CheckResult
from workers.analyses import ANALYSES
from workers.operations import OPERATIONS, Operation

_OWN_OBJECTS = (
    service.Problem,
    service.JobPage,
    service.FilePage,
    service.RowPage,
    service.Health,
    service.Readiness,
    discovery.AnalysisList,
    discovery.ExampleList,
    discovery.OperationList,
    discovery.ExportList,
)
_MOMENTS = {
    "Job": ("created_at", "started_at", "ended_at", "expires_at"),
    "JobCallback": ("next_attempt_at", "delivered_at"),
    "StoredFile": ("created_at", "expires_at"),
}
_CALLBACK: Node = {
    "type": ["string", "null"],
    "description": "A webhook that is called when the job ends. Its host must be on the "
    "operator's allow-list. It is no part of the calculation.",
    "x-submission-only": True,
}


def add_schemas(spec: APISpec) -> None:
    """Register every schema that the routes refer to by name."""
    for model in _OWN_OBJECTS:
        _add(spec, schema_for(model))
    _add_cases(spec)
    _add_batches(spec)
    for operation in OPERATIONS.values():
        _add_operation(spec, operation)
    schemas = spec.components.schemas
    schemas["OperationResult"] = {"type": "object", "description": "What a file was found to hold."}
    of_operations = [_add(spec, schema_for(kind)) for kind in (CheckResult, DesignResult)]
    results = "CaseResult", "BatchResult", *of_operations, "OperationResult"
    schemas["Result"] = {"anyOf": [ref(name) for name in results]}
    schemas["Job"]["properties"]["result"].update(ref("Result"))
    schemas["Curve"]["properties"]["model"]["x-parameters"] = curve_parameters()
    for name, keys in _MOMENTS.items():
        for key in keys:
            schemas[name]["properties"][key]["format"] = "date-time"


def _add(spec: APISpec, schema: type[Schema]) -> str:
    """The schema's name among the components, where it now is."""
    converter = next(p.converter for p in spec.plugins if isinstance(p, ModelPlugin))
    assert converter
    reference = converter.resolve_nested_schema(schema)  # type: ignore[no-untyped-call]
    return str(reference["$ref"].rpartition("/")[2])


def _add_cases(spec: APISpec) -> None:
    schemas, documents, results = spec.components.schemas, {}, {}
    for name, analysis in ANALYSES.items():
        documents[name] = _add(spec, analysis.document_schema)
        results[name] = _add(spec, analysis.result_schema)
        document = schemas[documents[name]]
        document["properties"]["callback_url"] = _CALLBACK
        document["x-hint"] = document["description"]
        document["description"] += " It may also hold the sections of other analyses."
        del document["additionalProperties"]
        document["propertyNames"] = {"enum": [*analysis.loader.fields, "callback_url"]}
    schemas["Case"] = _by_analysis("A document for any analysis.", documents)
    schemas["CaseResult"] = _by_analysis("The result of any analysis.", results)


def _by_analysis(description: str, names: dict[str, str]) -> Node:
    mapping = {analysis: ref(name)["$ref"] for analysis, name in names.items()}
    return {
        "description": description,
        "oneOf": [ref(name) for name in names.values()],
        "discriminator": {"propertyName": "analysis", "mapping": mapping},
    }


def _add_batches(spec: APISpec) -> None:
    schemas, forms = spec.components.schemas, [_add(spec, form) for form in request_schemas()]
    for form in forms:
        schemas[form]["properties"]["callback_url"] = _CALLBACK
    schemas["Batch"] = {"description": "Many cases.", "oneOf": [ref(form) for form in forms]}
    schemas["RowPage"]["properties"]["rows"]["items"] = ref(_add(spec, RowSchema))
    links = ref(_add(spec, schema_for(service.RowLinks)))
    result = schemas[_add(spec, BatchResultSchema)]
    result["properties"]["links"] = {"description": "Where its rows are.", **links}
    result["required"].append("links")


def _add_operation(spec: APISpec, operation: Operation) -> None:
    file_id = {"type": "string", "description": "The id of a file that was posted to /v1/files."}
    files = {
        "type": "object",
        "description": "Its files, by role.",
        "properties": dict.fromkeys(operation.files + operation.optional_files, file_id),
        "required": list(operation.files),
        "additionalProperties": False,
    }
    options = {"description": "Its options.", **ref(_add(spec, operation.options_schema))}
    spec.components.schemas[f"{title_of(operation.name)}Operation"] = {
        "type": "object",
        "description": f"{operation.title}.",
        "properties": {"files": files, "options": options, "callback_url": _CALLBACK},
        "required": ["files"] if operation.files else [],
        "additionalProperties": False,
    }
