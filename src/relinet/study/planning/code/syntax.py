"""A Python file as its top-level statements: what each says, what it binds and what it uses."""

import ast
import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby

Chain = tuple[str, ...]
"""A name with its attributes: ``("np", "linalg", "norm")``."""
Imported = tuple[int, Chain]
"""What an import leads to, with the number of its leading dots."""

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_SCOPES = (*_FUNCTIONS, ast.ClassDef, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_LAYOUT = ("ctx", "kind", "type_comment")
_NEVER_RUN = ("__name__ == '__main__'", "TYPE_CHECKING", "typing.TYPE_CHECKING")


class Statement:
    """One that binds no names is run for its effects. An import has one name."""

    def __init__(self, node: ast.stmt) -> None:
        self.node = node
        self.binds = _bound_names(node)
        self.is_import = isinstance(node, ast.Import | ast.ImportFrom)
        self.is_variable = isinstance(node, ast.Assign | ast.AnnAssign)

    @cached_property
    def digest(self) -> str:
        """The same on every version of Python, and whatever the comments, docstrings and layout."""
        return hashlib.sha256(" ".join(_words(self.node)).encode()).hexdigest()

    @cached_property
    def uses(self) -> set[Chain]:
        return _free_names([self.node])

    @cached_property
    def imports(self) -> list[Imported]:
        """What it imports, at any depth."""
        found = list[Imported]()
        for node in ast.walk(self.node):
            if isinstance(node, ast.Import):
                found += [(0, tuple(alias.name.split("."))) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                home = node.module.split(".") if node.module else []
                found += [(node.level, (*home, *alias.name.strip("*").split())) for alias in node.names]
        return found

    @property
    def target(self) -> Imported:
        """What the name that an import binds stands for. After ``import a.b`` that is ``a``."""
        level, chain = self.imports[0]
        return (
            (level, chain[:1])
            if isinstance(self.node, ast.Import) and not self.node.names[0].asname
            else (level, chain)
        )

    @cached_property
    def calls(self) -> set[Chain]:
        """What it calls while its file is imported."""
        node = self.node
        if isinstance(node, _DEFINITIONS):
            return _free_names([*node.decorator_list, *getattr(node, "bases", ())])
        return _free_names(part.func for part in ast.walk(node) if isinstance(part, ast.Call))

    @property
    def is_mutable(self) -> bool:
        """Whether it binds a value that other statements could change in place."""
        return self.is_variable and any(
            isinstance(part, ast.Call | ast.List | ast.Dict | ast.Set | ast.comprehension)
            for part in ast.walk(self.node)
        )


class SourceFile:
    def __init__(self, source: bytes) -> None:
        self.statements = [Statement(part) for node in ast.parse(source).body for part in _split(node)]
        self.binding: dict[str, list[Statement]] = defaultdict(list)
        for statement in self.statements:
            for name in statement.binds:
                self.binding[name].append(statement)

    def digests(self, chosen: set[Statement]) -> list[str]:
        """Those of the chosen statements. Where a function or an import stands makes no difference, if it is alone."""
        movable, fixed = list[str](), list[str]()
        for statement in filter(chosen.__contains__, self.statements):
            alone = statement.binds and all(len(self.binding[name]) == 1 for name in statement.binds)
            (movable if alone and not statement.is_variable else fixed).append(statement.digest)
        return [*sorted(movable), *fixed]


def _split(node: ast.stmt) -> Iterator[ast.stmt]:
    """Give each imported name a statement, and leave out what importing the file does not run."""
    if isinstance(node, ast.Import):
        yield from (ast.Import([alias]) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (ast.ImportFrom(node.module, [alias], node.level) for alias in node.names)
    elif isinstance(node, ast.If) and ast.unparse(node.test) in _NEVER_RUN:
        yield from (part for line in node.orelse for part in _split(line))
    elif not _is_remark(node):
        yield node


def _is_remark(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _bound_names(node: ast.stmt) -> list[str]:
    if isinstance(node, _DEFINITIONS):
        return [node.name]
    if isinstance(node, ast.Import | ast.ImportFrom):
        alias = node.names[0]
        has_effects = alias.name == "*" or getattr(node, "module", None) == "__future__"
        return [] if has_effects else [alias.asname or alias.name.partition(".")[0]]
    if isinstance(node, ast.Assign | ast.AnnAssign):
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        parts = [part for target in targets for part in ast.walk(target)]
        if not any(isinstance(part, ast.Attribute | ast.Subscript) for part in parts):
            return [part.id for part in parts if isinstance(part, ast.Name)]
    return []


def _free_names(nodes: Iterable[ast.AST]) -> set[Chain]:
    """The names that may refer to the top level of the file."""
    found, waiting = set[Chain](), list(nodes)
    while waiting:
        node = waiting.pop()
        attributes = list[str]()
        while isinstance(node, ast.Attribute):
            attributes.insert(0, node.attr)
            node = node.value
        if isinstance(node, ast.Name):
            found.add((node.id, *attributes))
        elif isinstance(node, _FUNCTIONS):
            body = node.body if isinstance(node.body, list) else [node.body]
            local = _local_names(node.args, body)
            found |= {chain for chain in _free_names(body) if chain[0] not in local}
            waiting += [part for part in ast.iter_child_nodes(node) if part not in body]
        else:
            waiting += ast.iter_child_nodes(node)
    return found


def _local_names(arguments: ast.arguments, body: Iterable[ast.AST]) -> set[str]:
    local = {part.arg for part in ast.iter_child_nodes(arguments) if isinstance(part, ast.arg)}
    declared, waiting = set[str](), list(body)
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            local.add(node.id)
        elif isinstance(node, ast.Global):
            declared.update(node.names)
        elif not isinstance(node, _SCOPES):
            waiting += ast.iter_child_nodes(node)
    return local - declared


def _words(tree: ast.AST) -> Iterator[str]:
    """Spell a tree out. Empty fields are left out, since newer versions of Python add such."""
    waiting: list[object] = [tree]
    while waiting:
        item = waiting.pop()
        if isinstance(item, ast.Constant):
            yield ascii(item.value)
        elif isinstance(item, ast.AST):
            fields = [("values", _pieces(item))] if isinstance(item, ast.JoinedStr) else sorted(ast.iter_fields(item))
            filled = [(name, value) for name, value in fields if name not in _LAYOUT and value not in (None, [])]
            yield f"{type(item).__name__}({','.join(name for name, _ in filled)})"
            waiting += [value for _, value in filled]
        elif isinstance(item, list):
            members = [member for member in item if not _is_remark(member)]
            yield f"[{len(members)}]"
            waiting += members
        else:
            yield ascii(item)


def _pieces(text: ast.JoinedStr) -> list[ast.expr]:
    """The parts of an f-string, whose plain text the parsers of 3.11 and 3.12 divide differently."""
    pieces = list[ast.expr]()
    for is_plain, run in groupby(text.values, key=lambda piece: isinstance(piece, ast.Constant)):
        if not is_plain:
            pieces += run
        elif plain := "".join(str(ast.literal_eval(piece)) for piece in run):
            pieces.append(ast.Constant(plain))
    return pieces
