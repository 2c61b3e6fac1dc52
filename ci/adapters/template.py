"""A template for an adapter: an interpreter of `rebind`, for `semoracle diff`.

    semoracle diff rebind --external 'python3 ci/adapters/template.py'

With --bug, a function sees its caller's variables, and `diff` finds a program that shows it.
"""

import json
import sys
from dataclasses import dataclass
from typing import Any

Term = Any
Value = Any

HAS_BUG = "--bug" in sys.argv

# Some programs nest hundreds of calls, and each takes a few frames here.
sys.setrecursionlimit(3000)


class OutOfFuelError(Exception):
    pass


@dataclass
class Closure:
    param: str
    body: Term
    env: dict[str, Value]


@dataclass
class Interpreter:
    fuel: int

    def eval(self, term: Term, env: dict[str, Value]) -> Value:
        match term:
            case ["var", name]:
                return env[name]
            case ["int", number]:
                return number
            case ["unit"]:
                return ()
            case ["pair", first, second]:
                return (self.eval(first, env), self.eval(second, env))
            case ["fst" | "snd" as side, pair]:
                return self.eval(pair, env)[side == "snd"]
            case ["lambda", param, _, body]:
                return Closure(param, body, env)
            case ["let", name, _, bound, body]:
                return self.eval(body, env | {name: self.eval(bound, env)})
            case ["letrec", name, _, code, body]:
                function = self.eval(code, env)
                function.env = env | {name: function}
                return self.eval(body, function.env)
            case ["app", function, argument]:
                return self.call(self.eval(function, env), self.eval(argument, env), env)
        raise ValueError(f"no such form: {term}")

    def call(self, function: Closure, argument: Value, caller: dict[str, Value]) -> Value:
        self.fuel -= 1
        if self.fuel < 0:
            raise OutOfFuelError
        env = function.env | caller if HAS_BUG else function.env
        return self.eval(function.body, env | {function.param: argument})


def show(value: Value) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(show, value))})"
    return "<function>" if isinstance(value, Closure) else str(value)


def answer(request: dict[str, Any]) -> dict[str, str]:
    try:
        value = Interpreter(request["fuel"]).eval(request["ast"], {})
    except (OutOfFuelError, RecursionError):
        return {"outcome": "unknown"}
    except (KeyError, TypeError, IndexError, AttributeError):
        return {"outcome": "error"}
    return {"outcome": "value", "value": show(value)}


for line in sys.stdin:
    request = json.loads(line)
    # Without the flush the answer waits in a buffer, and the child seems to hang.
    print(json.dumps({"id": request["id"], **answer(request)}), flush=True)
