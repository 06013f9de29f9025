"""Writes the types, bounds and generics of rustdoc's JSON as Rust that any crate can compile."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """The variant of a serialised enum, and what it holds."""
    if isinstance(value, str):
        return value, None
    [(tag, content)] = value.items()
    return tag, content


def angled(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return f"<{text}>" if text else ""


def named_parameters(generics: Json) -> list[Json]:
    """The generic parameters, less those that stand for an `impl Trait`."""
    return [p for p in generics["params"] if not p["kind"].get("type", {}).get("is_synthetic")]


@dataclass(frozen=True)
class Syntax:
    path_of: Callable[[int], str]
    """The public path of the item with an id."""
    self_type: str = "Self"
    elided: str = "'_"
    """What an elided lifetime becomes."""

    def lifetime(self, name: str | None) -> str:
        return self.elided if name in (None, "'_") else str(name)

    def type(self, value: Json) -> str:
        match tagged(value):
            case "generic", "Self":
                return self.self_type
            case (("generic" | "primitive"), name):
                return str(name)
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", reference:
                mutable = "mut " if reference["is_mutable"] else ""
                target = self.type(reference["type"])
                return f"&{self.lifetime(reference['lifetime'])} {mutable}({target})"
            case "tuple", parts:
                return "(" + "".join(f"{self.type(part)}, " for part in parts) + ")"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dyn:
                parts = [self.path(part["trait"]) for part in dyn["traits"]]
                return "dyn " + " + ".join(filter(None, [*parts, dyn["lifetime"]]))
            case "qualified_path", path:
                owner = self.type(path["self_type"])
                return f"<{owner} as {self.path(path['trait'])}>::{path['name']}"
        raise NotImplementedError(value)

    def path(self, path: Json, constraints: Iterable[str] = ()) -> str:
        name = self.path_of(path["id"])
        match tagged(path["args"] or "none"):
            case "none", _:
                return name + angled(constraints)
            case "parenthesized", call:
                inputs = ", ".join(map(self.type, call["inputs"]))
                return f"{name}({inputs}) -> {self.type(call['output'] or {'tuple': []})}"
            case "angle_bracketed", given:
                arguments = map(self.argument, given["args"])
                own = map(self.constraint, given["constraints"])
                return name + angled([*arguments, *own, *constraints])
        raise NotImplementedError(path)

    def argument(self, value: Json) -> str:
        match tagged(value):
            case "lifetime", name:
                return self.lifetime(name)
            case "type", inner:
                return self.type(inner)
            case "const", constant:
                return str(constant["expr"])
        raise NotImplementedError(value)

    def constraint(self, value: Json) -> str:
        match tagged(value["binding"]):
            case "equality", term:
                return f"{value['name']} = {self.type(term['type'])}"
            case "constraint", bounds:
                return f"{value['name']}: {self.bounds(bounds)}"
        raise NotImplementedError(value)

    def bounds(self, bounds: Json) -> str:
        return " + ".join(map(self.bound, bounds))

    def bound(self, value: Json) -> str:
        match tagged(value):
            case "outlives", name:
                return self.lifetime(name)
            case "trait_bound", bound:
                return ("?" if bound["modifier"] == "maybe" else "") + self.path(bound["trait"])
            case "use", captured:
                return "use<" + ", ".join(tagged(one)[1] for one in captured) + ">"
        raise NotImplementedError(value)

    def parameter(self, value: Json) -> str:
        match tagged(value["kind"]):
            case "lifetime", lifetime:
                return f"{value['name']}: {' + '.join(lifetime['outlives'])}"
            case "type", inner:
                return f"{value['name']}: {self.bounds(inner['bounds'])}"
            case "const", constant:
                return f"const {value['name']}: {self.type(constant['type'])}"
        raise NotImplementedError(value)

    def parameters(self, *generics: Json, first: Iterable[str] = ()) -> str:
        """One list of the parameters of all `generics`, with lifetimes first as Rust demands."""
        own = [self.parameter(p) for one in generics for p in named_parameters(one)]
        return angled(sorted([*first, *own], key=lambda text: not text.startswith("'")))

    def where(self, *generics: Json) -> str:
        predicates = [p["bound_predicate"] for one in generics for p in one["where_predicates"]]
        return "where " + "".join(
            f"{self.type(p['type'])}: {self.bounds(p['bounds'])}, " for p in predicates
        )
