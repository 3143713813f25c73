"""Cuts the text of a signature into items, and finds the types of its values."""

import re
from dataclasses import dataclass, field

TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'[\w']+|[^\W\d][\w'./]*|->|\[[<>]|\S""")
ITEM_KEYWORDS = {"val", "external", "type", "and", "exception", "module", "sig", "end"}
# The predefined types that a module of the library names too.
TYPES_WITH_MODULES = (
    "int",
    "bool",
    "unit",
    "char",
    "float",
    "string",
    "bytes",
    "list",
    "array",
    "option",
    "lazy_t",
    "exn",
)


def split_items(signature: str) -> list[list[str]]:
    """Cuts a signature at its keywords, whatever the line breaks."""
    items: list[list[str]] = []
    for token in TOKEN.findall(signature):
        names_an_operator = bool(items) and items[-1] in (["val", "("], ["external", "("])
        starts_a_package = token == "module" and bool(items) and items[-1][-1] == "("
        constrains_a_package = (
            token in ("type", "and")
            and bool(items)
            and items[-1][0] == "val"
            and items[-1].count("(") > items[-1].count(")")
        )
        in_package = starts_a_package or constrains_a_package
        continues = names_an_operator or in_package or (bool(items) and items[-1] == ["module"])
        if token in ITEM_KEYWORDS and not continues:
            items.append([])
        items[-1].append(token)
    return items


@dataclass
class Scope:
    """An open signature: the path of its members, and the types and modules that it has declared so far."""

    prefix: str
    declared: set[str] = field(default_factory=set)
    # Whether it gives the file values, and whether its latest module does. A functor or a module type does not.
    has_values: bool = True
    module_has_values: bool = True


def qualify(token: str, scopes: list[Scope], hidden: list[str]) -> str:
    """Spells a type path from the top level. OCaml writes `t/2` for the second nearest `t`."""
    path = re.fullmatch(r"([^\W\d][\w']*)(?:/(\d+))?(\..*)?", token)
    if not path:
        return token
    head, rank, rest = path[1], int(path[2] or 1), path[3] or ""
    prefixes = [scope.prefix for scope in reversed(scopes) if head in scope.declared]
    if rank <= len(prefixes):
        return prefixes[rank - 1] + head + rest
    if head in hidden:
        module = "Printexc" if head == "exn" else head.removesuffix("_t").capitalize()
        return f"Stdlib.{module}.t"
    return ("Stdlib." if prefixes else "") + head + rest


def values_of(signature: str) -> dict[str, str]:
    """Maps each `val` of ocamlc's output to its type, with members flattened to `M.f`."""
    values, scopes, module = {}, [Scope("")], ""
    hidden = [t for t in TYPES_WITH_MODULES if re.search(rf"^ *(type|and) [^=\n]*\b{t} =", signature, re.MULTILINE)]
    for keyword, *rest in split_items(signature):
        scope = scopes[-1]
        if keyword == "module" or (keyword == "and" and rest[0][0].isupper()):
            module = rest[1] if rest[0] in ("type", "rec") else rest[0]
            scope.module_has_values = scope.has_values and rest[0] != "type" and "(" not in rest
            if rest[-1] != ":":
                scope.declared.add(module)
        elif keyword == "sig":
            scopes.append(Scope(f"{scope.prefix}{module}.", has_values=scope.module_has_values))
        elif keyword == "end":
            # A module's name is in scope only after its body.
            scopes.pop()
            scopes[-1].declared.add(scope.prefix.split(".")[-2])
        elif keyword in ("type", "and"):
            scope.declared.add(next(t for t in rest if re.match(r"[a-z]|_\w", t) and t != "nonrec"))
        elif keyword == "val" and scope.has_values:
            colon = rest.index(")") + 1 if rest[0] == "(" else 1
            name = "".join(rest[:colon]).strip("()")
            values[scope.prefix + name] = " ".join(qualify(t, scopes, hidden) for t in rest[colon + 1 :])
    return values
