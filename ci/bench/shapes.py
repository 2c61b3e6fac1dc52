"""Large programs of each calculus. A shape takes a number of nodes, and gives about that many."""

from collections.abc import Callable

Shapes = dict[str, Callable[[int], str]]


def doublings(n: int) -> int:
    """How often a shared shape doubles its value: far more than could be printed."""
    return n // 1000 + 30


def nested(before: str, inside: str, after: str, times: int) -> str:
    return before * times + inside + after * times


def lets(first: str, bound: str, count: int) -> str:
    """Each `let` binds `bound`, with the variable before it for each `X`."""
    links = (f"let x{i + 1} = {bound.replace('X', f'x{i}')} in " for i in range(count))
    return f"let x0 = {first} in {''.join(links)}x{count}"


def listed(item: str, count: int) -> str:
    """`item` with each number in turn for `#`."""
    return ", ".join(item.replace("#", str(i)) for i in range(count))


def tree(leaves: int, leaf: str) -> str:
    half = leaves // 2
    return f"({tree(half, leaf)}, {tree(leaves - half, leaf)})" if half else leaf


OBJECTS: Shapes = {
    "wide": lambda n: f"[{listed('l# = sigma(s) s', n)}].l{n - 1}",
    "deep": lambda n: nested("clone(", "[]", ")", n),
    "left": lambda n: "[l = sigma(s) s]" + ".l" * n,
    "chain": lambda n: lets("[]", "X", n // 2),
    "shared": lambda n: lets("\\(y) y", "\\(y) X(X(y))", doublings(n)),
}

MARKS: Shapes = {
    "wide": lambda n: f"((lambda (f) (f {'1 ' * n})) (lambda ({'_ ' * n}) 0))",
    "list": lambda n: f"(list {'1 ' * n})",
    "definitions": lambda n: (
        "(define x0 1) " + "".join(f"(define x{i + 1} x{i}) " for i in range(n // 2))
    ),
    "deep": lambda n: nested("(+ 1 ", "0", ")", n // 3),
    "marks": lambda n: nested("(car (list (w-c-m k 1 ", "(c-c-m k)", ")))", n // 5),
    "chain": lambda n: f"(let (x 0) {nested('(let (x x) ', 'x', ')', n // 3)})",
    "shared": lambda n: f"(let (x 0) {nested('(let (x (cons x x)) ', 'x', ')', doublings(n))})",
}

SEC: Shapes = {
    "wide": lambda n: "component {a} λ x. x " * (n // 3),
    "deep": lambda n: nested("{a}[", "test {a} then λ x. x else fail", "]", n),
    "left": lambda n: "(λ x. x) " * (n // 3),
    "chain": lambda n: f"(λ x. {nested('(λ x. ', 'x', ') x', n // 3)}) (λ y. y)",
    "shared": lambda n: f"(λ x. {nested('(λ x. ', 'x', ') (λ f. f x x)', doublings(n))}) (λ y. y)",
}

REBIND: Shapes = {
    "wide": lambda n: tree(n // 5, "fst (1, 2)"),
    "deep": lambda n: nested("(\\x:int. x) (", "1", ")", n // 3),
    "left": lambda n: nested("(", "1", ", 2)", n // 2),
    "chain": lambda n: lets("1", "X", n // 2),
    "shared": lambda n: "untyped " + lets("1", "(X, X)", doublings(n)),
    "shared-code": lambda n: lets("\\y:int. y", "\\y:int. X (X y)", doublings(n)),
}

MARSH: Shapes = {
    "marks": lambda n: "mark M in " * n + "unmarshal M (marshal M 1)",
    "marshals": lambda n: "mark M in " + "unmarshal M " * (n // 2) + "marshal M " * (n // 2) + "1",
}

MULTI: Shapes = {
    "wide": lambda n: "(" + "\\x. " * (n // 3) + "x)" + " 1" * (n // 3),
    "deep": lambda n: nested("(\\x. x) (", "1", ")", n // 3),
    "left": lambda n: "(\\x. x) " * (n // 3) + "1",
    "boundaries": lambda n: nested("NV[nat] (VN[nat] (", "1", "))", n // 2),
    "chain": lambda n: "(\\x. " + nested("(\\x. ", "x", ") x", n // 3) + ") 1",
    "shared": lambda n: (
        "(\\f. " + nested("(\\f. ", "f", ") (\\x. f (f x))", doublings(n)) + ") (\\x. x)"
    ),
}

EFFECTS: Shapes = {
    "wide": lambda n: "threads: let a = ref 0 in " + "spawn (a := 1); " * (n // 5) + "!a",
    "deep": lambda n: "state: " + nested("1 + (", "0", ")", n // 2),
    "chain": lambda n: "state: " + lets("0", "X", n // 2),
    "shared": lambda n: "state: " + lets("\\y:int. y", "\\y:int. X (X y)", doublings(n)),
}

PROXY: Shapes = {
    # A record has at most 1,000 fields, so this is a record of records.
    "wide": lambda n: "{" + listed("#: {" + listed("#: 0", 50) + "}", n // 100) + "}[0][0]",
    "deep": lambda n: nested("1 + (", "0", ")", n // 2),
    "records": lambda n: nested("{a: ", "0", "}", n // 2),
    "chain": lambda n: lets("0", "X", n // 2).replace(" in ", "; "),
    "shared": lambda n: lets("\\y. y", "\\y. X (X y)", doublings(n)).replace(" in ", "; "),
    "shared-string": lambda n: (
        'let s = "a"; '
        + "let s = s + s; " * 20
        + f"letrec go = \\n. if n = 0 then unit else {{s: s, t: go (n - 1)}}; go {n // 10}"
    ),
}

SHAPES: dict[str, Shapes] = {
    "objects": OBJECTS,
    "marks": MARKS,
    "sec": SEC,
    "rebind": REBIND,
    "marsh": REBIND | MARSH,
    "marsh-io": REBIND | {"prints": lambda n: 'let _ = print "a" in ' * (n // 4) + "1"},
    "update": REBIND
    | {
        "offers": lambda n: (
            f"let x = 0 in {'let _ = update in ' * (n // 3)}x updates {listed('{x <= #}', n // 3)}"
        )
    },
    "modules": REBIND
    | {
        "members": lambda n: (
            "modules {"
            + listed("module M^# = {" + listed("z#:int = 0", 100) + "}", n // 100 + 1)
            + "} in M.z99"
        )
    },
    "multi1": MULTI,
    "multi2": MULTI,
    "multi-effects": EFFECTS,
    "proxy": PROXY,
}
