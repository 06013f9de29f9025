"""Prints a crate that uses all that some crates make public, given their rustdoc JSON.

Each use is one line, which compiles only if the item still has its path and allows what it did:

    function   a call with the old types, in a `const fn` if it was one
    field      a read as the old type, and a literal if the struct could be written as one
    enum       each variant made and matched, with no wildcard unless one was needed
    impl       the trait still holds, with the same associated types; `Send` and `Sync` too
    trait      its methods, and an impl that has only what was required
    constant   its type and its value
    alias      the type that it stands for

Anything else that is public stops this script, so nothing goes unchecked.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from semver_syntax import Json, Syntax, angled, named_parameters, tagged

NO_GENERICS: Json = {"params": [], "where_predicates": []}
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}

# Where each item is defined, which may be in a private module, and where users find it.
PublicPaths = dict[tuple[str, ...], str]


def foreign_path(defined: tuple[str, ...]) -> str:
    match defined:
        case ("core", "sync", "atomic", name):
            return f"std::sync::atomic::{name}"
        case ("core" | "alloc" | "std", module, *_, name):
            return f"std::{module}::{name}"
        case ("oxidd_core", *rest):
            return "::".join(["oxidd", *rest])
    return "::".join(defined)


def is_exhaustive(item: Json) -> bool:
    return "non_exhaustive" not in item["attrs"]


def names(generics: Json) -> str:
    return angled(parameter["name"] for parameter in named_parameters(generics))


class Crate:
    def __init__(self, file: str, public: PublicPaths) -> None:
        self.json = json.loads(Path(file).read_text())
        self.public = public
        root = self.item(self.json["root"])
        self.name: str = root["name"]
        self.exports = list(self.walk(root, self.name))
        for path, item in self.exports:
            public.setdefault(self.definition(item["id"]), path)
        self.syntax = Syntax(self.path_of)

    def item(self, number: int) -> Json:
        return self.json["index"][str(number)]

    def definition(self, number: int) -> tuple[str, ...]:
        return tuple(self.json["paths"][str(number)]["path"])

    def path_of(self, number: int) -> str:
        defined = self.definition(number)
        return self.public.get(defined) or foreign_path(defined)

    def walk(self, module: Json, prefix: str) -> Iterator[tuple[str, Json]]:
        for item in map(self.item, module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                name = use["name"]
                item = self.json["index"].get(str(use["id"]), {**item, "id": use["id"]})
            if "module" in item["inner"]:
                yield from self.walk(item, f"{prefix}::{name}")
            else:
                yield f"{prefix}::{name}", item

    def uses(self) -> Iterator[str]:
        for path, item in self.exports:
            yield f"use {path} as _;"
            match tagged(item["inner"]):
                case "use", _:
                    pass
                case "function", function:
                    yield call(self.syntax, path, function, NO_GENERICS)
                case "constant", constant:
                    yield f"const _: {self.syntax.type(constant['type'])} = {path};"
                    if value := constant["const"]["value"]:
                        yield f"assert!({path} == {value});"
                case "type_alias", alias:
                    own = path + names(alias["generics"])
                    meant = self.syntax.type(alias["type"])
                    yield self.function(alias["generics"], f"(value: {own}) -> {meant}", "value")
                case "struct", struct:
                    yield from self.struct_uses(path, item)
                    yield from self.impl_uses(struct["impls"])
                case "enum", enum:
                    yield from self.enum_uses(path, item)
                    yield from self.impl_uses(enum["impls"])
                case "trait", trait:
                    yield from self.trait_uses(path, trait)
                    yield from self.impl_uses(trait["implementations"])
                case kind, _:
                    raise NotImplementedError(f"{path} is a {kind}")

    def fields(self, kind: Json) -> tuple[dict[str, str], bool]:
        """The public fields of a struct or a variant with their types, and whether that is all."""
        match tagged(kind):
            case "tuple", numbers:
                is_all = None not in numbers
            case _, None:
                numbers = []
                is_all = True
            case _, named:
                numbers = named["fields"]
                is_all = not named["has_stripped_fields"]
        items = [self.item(number) for number in numbers if number is not None]
        return {f["name"]: self.syntax.type(f["inner"]["struct_field"]) for f in items}, is_all

    def function(self, generics: Json, signature: str, body: str) -> str:
        parameters = self.syntax.parameters(generics)
        return f"fn f{parameters}{signature} {self.syntax.where(generics)} {{ {body} }}"

    def struct_uses(self, path: str, item: Json) -> Iterator[str]:
        struct = item["inner"]["struct"]
        generics = struct["generics"]
        own = path + names(generics)
        fields, is_all = self.fields(struct["kind"])
        for name, field in fields.items():
            yield self.function(generics, f"(value: {own}) -> {field}", f"value.{name}")
        if is_all and is_exhaustive(item):
            yield self.function(generics, f"() -> {own}", literal(path, struct["kind"], fields))

    def enum_uses(self, path: str, item: Json) -> Iterator[str]:
        enum = item["inner"]["enum"]
        generics = enum["generics"]
        own = path + names(generics)
        arms = []
        for variant in map(self.item, enum["variants"]):
            name = f"{path}::{variant['name']}"
            inner = variant["inner"]["variant"]
            fields, _ = self.fields(inner["kind"])
            bindings = "".join(f"{field}: _{field}, " for field in fields)
            reads = "".join(f"let _: {kind} = _{field}; " for field, kind in fields.items())
            arms.append(f"{name} {{ {bindings}.. }} => {{ {reads}}}")
            if is_exhaustive(variant):
                yield self.function(generics, f"() -> {own}", literal(name, inner["kind"], fields))
            if number := inner["discriminant"]:
                yield f"assert!({name} as i128 == {number['value']});"
        if enum["has_stripped_variants"] or not is_exhaustive(item):
            arms.append("_ => {}")
        yield self.function(generics, f"(value: {own})", f"match value {{ {' '.join(arms)} }}")

    def impl_uses(self, numbers: list[int]) -> Iterator[str]:
        for number in numbers:
            impl = self.item(number)["inner"]["impl"]
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            own = replace(self.syntax, elided="'own").type(impl["for"])
            syntax = replace(self.syntax, self_type=own)
            members = [self.item(member) for member in impl["items"]]
            if not impl["trait"]:
                for member in members:
                    yield member_use(syntax, f"<{own}>", member, impl["generics"])
            elif self.can_name(impl["trait"]["id"]):
                yield holds(syntax, impl, members)

    def can_name(self, trait: int) -> bool:
        """Whether a user can name a trait, which rules out unstable ones and our private ones."""
        defined = self.definition(trait)
        is_private = defined[0].startswith("c4_") and defined not in self.public
        return not is_private and defined[-1] not in UNSTABLE_TRAITS

    def trait_uses(self, path: str, trait: Json) -> Iterator[str]:
        syntax = replace(self.syntax, self_type="This")
        members = [self.item(member) for member in trait["items"]]
        for member in members:
            owner = f"<This as {path}>"
            yield member_use(syntax, owner, member, trait["generics"], f"This: {path}")
        # A supertrait is how a trait is sealed.
        if not trait["bounds"]:
            required = " ".join(required_member(self.syntax, member) for member in members)
            yield f"struct Own<T>(T); impl<T: {path}> {path} for Own<T> {{ {required} }}"


def literal(path: str, kind: Json, fields: dict[str, str]) -> str:
    values = {name: f"any::<{field}>()" for name, field in fields.items()}
    match tagged(kind):
        case "tuple", _:
            return f"{path}({', '.join(values.values())})"
        case _, None:
            return path
    return path + " { " + "".join(f"{name}: {value}, " for name, value in values.items()) + "}"


def call(syntax: Syntax, path: str, function: Json, outer: Json, *first: str) -> str:
    """A function of the same signature that calls the one at `path`."""
    inputs = function["sig"]["inputs"]
    types = [syntax.type(kind) for _, kind in inputs]
    returning = syntax
    if inputs and inputs[0][0] == "self" and "borrowed_ref" in inputs[0][1]:
        # Elided lifetimes of the result are that of `self`, which is now a plain argument.
        returning = replace(syntax, elided="'this")
        types[0] = returning.type(inputs[0][1])
    output = returning.type(function["sig"]["output"] or {"tuple": []})
    generics = function["generics"]
    parameters = syntax.parameters(outer, generics, first=["'own", "'this", *first])
    explicit = [p["name"] for p in named_parameters(generics) if "lifetime" not in p["kind"]]
    arguments = [f"a{number}" for number in range(len(types))]
    declared = ", ".join(f"{name}: {kind}" for name, kind in zip(arguments, types, strict=True))
    const = "const " if function["header"]["is_const"] else ""
    return (
        f"{const}fn f{parameters}({declared}) -> {output} {syntax.where(outer, generics)}"
        f"{{ {path}::<{', '.join(explicit)}>({', '.join(arguments)}) }}"
    )


def member_use(syntax: Syntax, owner: str, member: Json, outer: Json, *first: str) -> str:
    path = f"{owner}::{member['name']}"
    parameters = syntax.parameters(outer, first=["'own", *first])
    match tagged(member["inner"]):
        case "function", function:
            return call(syntax, path, function, outer, *first)
        case "assoc_const", constant:
            return f"fn f{parameters}() -> {syntax.type(constant['type'])} {{ {path} }}"
        case "assoc_type", _:
            return f"fn f{parameters}(_: {path}) {{}}"
    raise NotImplementedError(path)


def holds(syntax: Syntax, impl: Json, members: list[Json]) -> str:
    """An impl of a new trait, which compiles only if the type has that trait's supertrait."""
    types = [
        f"{member['name']} = {syntax.type(member['inner']['assoc_type']['type'])}"
        for member in members
        if "assoc_type" in member["inner"]
    ]
    generics = impl["generics"]
    parameters = syntax.parameters(generics, first=["'own"])
    arguments = angled(["'own", *(p["name"] for p in named_parameters(generics))])
    supertrait = replace(syntax, elided="'own").path(impl["trait"], types)
    where = syntax.where(generics)
    return (
        f"trait Has{parameters}: {supertrait} {where}{{}} "
        f"impl{parameters} Has{arguments} for {syntax.self_type} {where}{{}}"
    )


def required_member(syntax: Syntax, member: Json) -> str:
    name = member["name"]
    match tagged(member["inner"]):
        case "assoc_type", _:
            return f"type {name} = T::{name};"
        case "function", function if function["has_body"]:
            return ""
        case "function", function:
            signature = function["sig"]
            inputs = ", ".join(f"{arg}: {syntax.type(kind)}" for arg, kind in signature["inputs"])
            output = syntax.type(signature["output"] or {"tuple": []})
            parameters = syntax.parameters(function["generics"])
            return f"fn {name}{parameters}({inputs}) -> {output} {{ any() }}"
    raise NotImplementedError(name)


def main() -> None:
    public: PublicPaths = {}
    crates = [Crate(file, public) for file in sys.argv[1:]]
    print("#![allow(warnings)]\nfn any<T>() -> T { loop {} }")
    # Array lengths and const arguments name constants without a path.
    for crate in crates:
        print(f"use {crate.name}::*;")
    for use in dict.fromkeys(use for crate in crates for use in crate.uses()):
        print(f"const _: () = {{ {use} }};")


if __name__ == "__main__":
    main()
