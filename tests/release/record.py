"""Writes the record of a release, which test_release.py holds every later version to.

Run it on the release's own code, from a checkout of that release:

    PYTHONPATH=. python tests/release/record.py tests/release/VERSION
"""

import ast
import csv
import dataclasses
import inspect
import json
import shutil
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules, resolve_name
from tempfile import TemporaryDirectory

import click
import ifcopenshell
from click.testing import CliRunner

import pilework
from api.app import create_app
from cli.main import main
from schemas.packaged import example_names, example_text
from workers.settings import Settings

# Sentences and the written working, which may be reworded, and the solver's own springs.
_UNRECORDED = {
    "warnings", "provenance", "springs", "message", "detail", "reason", "basis", "formula",
    "findings", "capacity_criterion", "x_label", "y_label", "calculation",
}  # fmt: skip
_ANNOTATIONS = {"description", "summary", "title", "example", "examples", "tags", "externalDocs"}
_NAME_TABLES = {"properties", "schemas", "headers"}
_MOST_ITEMS = 12
_ENTRY_POINTS = ("workers.execute:run_case", "api.app:create_app", "cli.main:main")


def run_example(document, scratch):
    """`pilework run` on a document: its result, and the headings of its CSV."""
    rows = scratch / "rows.csv"
    result = _command("run", document, "--json", "--out", rows)
    return {"result": result, "headings": _headings(rows)}


def check_site(site, scratch):
    """`pilework check` on a site: its result, its CSV's headings and its IFC property sets."""
    rows, model = scratch / "rows.csv", scratch / "checked.ifc"
    inputs = ("--ground", site / "ground.csv", "--loads", site / "loads.csv")
    outputs = ("--json", "--results", rows, "--out", model)
    result = _command("check", site / "model.ifc", "--case", site / "case.json", *inputs, *outputs)
    checked, sets = ifcopenshell.open(model), {}
    for found in checked.by_type("IfcPropertySet"):
        measures = {one.Name: one.NominalValue.is_a() for one in found.HasProperties}
        sets.setdefault(found.Name, {}).update(measures)
    return {"result": result, "headings": _headings(rows), "property_sets": sets}


def _command(*arguments):
    ran = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert ran.exit_code in (0, 1), ran.output  # `check` exits with 1 where a pile fails.
    return json.loads(ran.stdout)


def _headings(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return next(csv.reader(file))


def figures(value):
    """A result without its prose, to 6 figures. A list becomes a sample of its items, by index."""
    if isinstance(value, list):
        last = len(value) - 1
        steps = range(_MOST_ITEMS) if value else ()
        indices = sorted({round(step * last / (_MOST_ITEMS - 1)) for step in steps})
        return {str(index): figures(value[index]) for index in indices}
    if isinstance(value, dict):
        return {key: figures(item) for key, item in value.items() if not _is_prose(key, item)}
    return float(f"{value:.6g}") if isinstance(value, float) else value


def _is_prose(key, value):
    return key in _UNRECORDED or (key == "verdict" and isinstance(value, str) and " " in value)


def openapi():
    """The routes and schemas of the OpenAPI spec, without their descriptions."""
    app = create_app(Settings(redis_url="redis://127.0.0.1:1/0"))  # It is never connected to.
    spec = app.test_client().get("/openapi.json").json
    return _bare({"paths": spec["paths"], "components": spec["components"]})


def _bare(value, parent=""):
    if isinstance(value, list):
        return [_bare(item) for item in value]
    if not isinstance(value, dict):
        return value
    if parent in _NAME_TABLES:
        return {name: _bare(item) for name, item in value.items()}
    kept = (key for key in value if key not in _ANNOTATIONS and not key.startswith("x-"))
    return {key: _bare(value[key], key) for key in kept}


def commands():
    """Each command's arguments, in order, and its flags."""
    context = click.Context(main)
    found = {name: main.get_command(context, name) for name in main.list_commands(context)}
    return {name: _parameters(command) for name, command in {"": main, **found}.items()}


def _parameters(command):
    arguments, flags = [], {}
    for parameter in command.params:
        shape = {
            "type": parameter.type.name,
            "required": parameter.required,
            "multiple": parameter.multiple,
            "choices": list(getattr(parameter.type, "choices", ())),
        }
        if isinstance(parameter, click.Argument):
            arguments.append(shape)
        else:
            flags |= dict.fromkeys((*parameter.opts, *parameter.secondary_opts), shape)
    return {"arguments": arguments, "flags": flags}


def python_names():
    """Each public name, as "module:name", with its `outline`."""
    names = [*_ENTRY_POINTS, *(f"pilework:{name}" for name in dir(pilework))]
    for package in ("pilework.model", "pilework.analyses"):
        for found in iter_modules(import_module(package).__path__, f"{package}."):
            names += (f"{found.name}:{name}" for name in _defined(import_module(found.name)))
    return {name: outline(resolve_name(name)) for name in names}


def _defined(module):
    """The public names that a module defines itself, rather than imports."""
    body = ast.parse(inspect.getsource(module)).body
    names = [node.name for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    for node in body:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            parts = (part for target in targets for part in ast.walk(target))
            names += (part.id for part in parts if isinstance(part, ast.Name))
    return [name for name in names if not name.startswith("_")]


def outline(value):
    """What a caller relies on: parameters, and a class's fields in order and its members."""
    found = {}
    if inspect.isclass(value):
        built_in = {name for base in (Exception, tuple) for name in dir(base)}
        found["members"] = [n for n in dir(value) if not n.startswith("_") and n not in built_in]
        if dataclasses.is_dataclass(value):
            found["fields"] = [field.name for field in dataclasses.fields(value)]
            bases = filter(dataclasses.is_dataclass, value.__bases__)
            found["inherited"] = [one.name for base in bases for one in dataclasses.fields(base)]
    if inspect.isfunction(value) or "fields" in found or hasattr(value, "_fields"):
        found["parameters"] = [
            {"name": one.name, "kind": one.kind.name, "required": _is_required(one)}
            for one in inspect.signature(value).parameters.values()
        ]
    return found


def _is_required(parameter):
    gathers = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    return parameter.default is parameter.empty and not gathers


def modules():
    """The dotted path of every module in the wheel."""
    root = Path(pilework.__file__).parents[1]
    packages = ("api", "cli", "formats", "pilework", "schemas", "workers")
    paths = (path for name in packages for path in (root / name).rglob("*.py"))
    names = (".".join(path.relative_to(root).with_suffix("").parts) for path in paths)
    return sorted(name.removesuffix(".__init__") for name in names if "__main__" not in name)


def write_record(folder, scratch):
    """Copy the release's examples into `folder`, and write what the release makes of them."""
    for part in ("examples", "results"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    shutil.copytree(Path(pilework.__file__).parents[1] / "examples/site", folder / "site")
    runs = {"site": check_site(folder / "site", scratch)}
    for name in example_names():
        document = folder / "examples" / f"{name}.json"
        document.write_text(example_text(name), encoding="utf-8")
        runs[name] = run_example(document, scratch)
    for name, run in runs.items():
        _write(folder / "results" / f"{name}.json", run | {"result": figures(run["result"])}, 2)
    _write(folder / "openapi.json", openapi(), 3)
    _write(folder / "commands.json", commands(), 3)
    _write(folder / "python.json", python_names(), 1)
    (folder / "modules.json").write_text(json.dumps(modules(), indent=1) + "\n", encoding="utf-8")


def _write(path, value, depth):
    path.write_text(_lines(value, depth) + "\n", encoding="utf-8")


def _lines(value, depth):
    """JSON with a line for each key down to `depth`, so that it is small and can be searched."""
    if not (depth and value and isinstance(value, dict)):
        return json.dumps(value, separators=(",", ":"))
    entries = (f"{json.dumps(key)}:{_lines(item, depth - 1)}" for key, item in value.items())
    return "{\n" + ",\n".join(entries) + "\n}"


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        write_record(Path(sys.argv[1]), Path(temporary))
