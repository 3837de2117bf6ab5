"""The texts that the source can put together, read without running it."""

import ast
from collections import defaultdict
from functools import cache
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PACKAGES = ("pilework", "schemas", "formats", "workers", "api", "cli")
FIGURE = "987"
"""Stands for a value that only a run would give."""
_MOST_WORDINGS = 64


class Text(NamedTuple):
    words: str
    file: str
    line: int
    within: frozenset[str]
    """The names of the calls, keywords, assignments and definitions round it, and "raise".

    A keyword or an assignment ends in "=", and a definition in ":". "looked for" marks a
    string in a comparison, "inlined" a string that
    is also given as part of a longer one, and "noted key" the key of a default or derived value.
    """


@cache
def source_texts(root=ROOT):
    """Every wording of every string but the docstrings and annotations."""
    return [
        text
        for package in PACKAGES
        for path in sorted((root / package).rglob("*.py"))
        for text in texts_of(path.read_text("utf-8"), path.relative_to(root).as_posix())
    ]


def texts_of(source, file=""):
    """A module's texts. A string that goes into another by name is given as part of that one."""
    strings, inlined = [], set()

    def visit(node, names, within):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return
        if isinstance(node, ast.Module | ast.FunctionDef):
            own = _assigned(node.body)
            names = names | own
            for name, values in own.items():
                for value in values:
                    if not hasattr(value, "col_offset"):  # Built up with +=.
                        place = within | {*_names(node), f"{name}="}
                        strings.append((value, _wordings(value, names, inlined), place))
        if _is_string(node):
            strings.append((node, _wordings(node, names, inlined), within))
        within = within.union(_names(node))
        if isinstance(node, ast.Call) and (key := _noted_key(node)):
            strings.append((key, _wordings(key, names, set()), within | {"noted key"}))
        for field, value in ast.iter_fields(node):
            if field not in ("annotation", "returns", "format_spec", "ctx"):
                for child in value if isinstance(value, list) else [value]:
                    if isinstance(child, ast.AST):
                        visit(child, names, within)

    visit(ast.parse(source), {}, frozenset())
    return [
        Text(words, file, node.lineno, within | {"inlined"} if node in inlined else within)
        for node, wordings, within in strings
        for words in wordings
    ]


def _names(node):
    match node:
        case ast.Raise():
            return ["raise"]
        case ast.Compare():
            return ["looked for"]
        case ast.Call(func=ast.Call() as inner):
            return _names(inner)
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            return [name]
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
            return [f"{name}="]
        case ast.Subscript(value=ast.Name(id=name)):
            return [name]
        case ast.keyword(arg=name):
            return [f"{name}="]
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return [f"{name}:"]
    return []


def _noted_key(call):
    """The key under which a call notes a default or a derived value, if it does."""
    place = {"derive": 0, "default": 0, "or_default": 1}.get(getattr(call.func, "attr", ""))
    return None if place is None else call.args[place]


def _is_string(node):
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        return _is_string(node.left) or _is_string(node.right)
    return isinstance(node, ast.JoinedStr) or (
        isinstance(node, ast.Constant) and isinstance(node.value, str)
    )


def _assigned(block, values=None):
    """What each plain name of a module or function can be set to."""
    values, set_here = defaultdict(list) if values is None else values, set()
    for node in block:
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                values[name].append(value)
                set_here.add(name)
            case ast.Assign(targets=[ast.Tuple(elts=targets)], value=ast.Tuple(elts=parts)):
                for target, value in zip(targets, parts, strict=False):
                    values[getattr(target, "id", "")].append(value)
            case ast.AugAssign(target=ast.Name(id=name), op=ast.Add(), value=more):
                kept, grown = values[name], values[name]
                if name in set_here:
                    kept, grown = kept[:-1], kept[-1:]
                longer = [ast.BinOp(start, ast.Add(), more, lineno=node.lineno) for start in grown]
                values[name] = kept + list(filter(_is_string, longer))
            case ast.FunctionDef() | ast.ClassDef():
                pass
            case _:
                for inner in ("body", "orelse"):
                    _assigned(getattr(node, inner, ()), values)
    return values


def _wordings(node, names, inlined):
    def part(child, names=names):
        inlined.add(child)
        return _wordings(child, names, inlined)

    def joined(children):
        choices = product(*map(part, children))
        return list(dict.fromkeys(map("".join, islice(choices, _MOST_WORDINGS))))

    match node:
        case ast.Constant(value=str(words)):
            return [words]
        case ast.JoinedStr(values=values):
            return joined(values)
        case ast.BinOp(left=left, op=ast.Add(), right=right) if _is_string(node):
            return joined([left, right])
        case ast.FormattedValue(value=value, format_spec=None):
            return part(value)
        case ast.IfExp(body=body, orelse=orelse):
            return part(body) + part(orelse)
        case ast.Name(id=name) if name in names:
            others = {key: values for key, values in names.items() if key != name}
            return [words for value in names[name] for words in part(value, others)]
    return [FIGURE]
