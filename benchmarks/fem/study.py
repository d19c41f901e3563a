"""Reads one design of a study file. Lengths stay in the study's own unit."""
import ast
import math
import operator
import pathlib
from dataclasses import dataclass
from types import ModuleType
from typing import Any, Iterable

import yaml

Keys = dict[str, Any]
Span = tuple[float, float]
Box = tuple[Span, Span, Span]

EVERYWHERE: Span = (-math.inf, math.inf)
METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6}
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv, ast.Pow: operator.pow}

# A key that the peer passed over would give a wrong answer without a word, so any key not listed here is refused.
STUDY_KEYS = {"version", "name", "physics", "length_unit", "z_start", "wavenumber", "temperature_change", "stress_free_temperature",
              "parameters", "materials", "layers", "boundaries", "outputs", "solver", "sweep", "surrogate", "objectives", "constraints"}
BLOCK_KEYS = {"name", "x", "y", "material", "power", "source"}
LAYER_KEYS = BLOCK_KEYS | {"thickness", "blocks"}
MATERIAL_KEYS = {"conductivity", "youngs_modulus", "poisson_ratio", "expansion"}
BOUNDARY_KEYS = {"name", "face", "layer", "x", "y", "temperature", "value", "flux", "convection", "ambient"}


class Unsupported(Exception):
    """The study asks for something that the peer cannot do."""


def evaluate(formula: Any, names: Keys, functions: ModuleType = math) -> Any:
    """The value of a study's formula. With UFL as `functions`, the names may stand for coordinates."""
    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id="pi"):
                return math.pi
            case ast.Name(id=name) if name in names:
                return names[name]
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -value(operand)
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in OPERATORS:
                return OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(func=ast.Name(id=name), args=arguments) if hasattr(functions, name):
                return getattr(functions, name)(*map(value, arguments))
        raise Unsupported(f"the peer cannot evaluate '{ast.unparse(node)}' in '{formula}'.")

    try:
        return value(ast.parse(str(formula).replace("^", "**"), mode="eval").body)
    except SyntaxError:
        raise Unsupported(f"the peer cannot read '{formula}'. It takes plain numbers and formulas, with no units.") from None


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def refuse_unknown(keys: Iterable[str], known: set[str], where: str) -> None:
    if unknown := sorted(set(keys) - known):
        raise Unsupported(f"the peer does not know {', '.join(unknown)} in {where}.")


@dataclass(frozen=True)
class Part:
    """A layer or a block. A layer with no footprint has a box that is endless in x and y."""
    names: tuple[str, ...]
    box: Box
    is_solid: bool
    material: Keys
    power: float | None
    source: str | None


class Study:
    def __init__(self, path: pathlib.Path, settings: dict[str, float]) -> None:
        self.keys: Keys = yaml.safe_load(path.read_text(encoding="utf-8"))
        self.physics: list[str] = as_list(self.keys["physics"])
        self.metres = METRES[self.keys.get("length_unit", "m")]
        self.boundaries: list[Keys] = self.keys.get("boundaries", [])
        self.outputs: dict[str, Keys] = self.keys.get("outputs") or self._default_outputs()
        self._check(settings)

        self.parameters: dict[str, float] = {}
        for name, entry in self.keys.get("parameters", {}).items():
            default = entry["default"] if isinstance(entry, dict) else entry
            self.parameters[name] = settings[name] if name in settings else self.number(default)

        self.layers: list[Part] = []
        self.parts: list[Part] = []
        bottom = self.number(self.keys.get("z_start", 0))
        for layer in self.keys["layers"]:
            heights = (bottom, bottom + self.number(layer["thickness"]))
            self.layers.append(self._part(layer, heights))
            self.parts += [self.layers[-1], *(self._part(block, heights, layer.get("name")) for block in layer.get("blocks", []))]
            bottom = heights[1]

    def number(self, formula: Any) -> float:
        return float(evaluate(formula, self.parameters))

    def span(self, keys: Keys, axis: str) -> Span:
        return (self.number(keys[axis][0]), self.number(keys[axis][1])) if axis in keys else EVERYWHERE

    def named(self, name: str) -> Part:
        # A layer comes first, because a block may bear its layer's name.
        for part in self.layers + self.parts:
            if name in part.names:
                return part
        raise Unsupported(f"no layer or block is called '{name}'.")

    def coldest_ambient(self) -> float:
        return min(self.number(side[key]) for side in self.boundaries for key in ("ambient", "temperature") if key in side)

    def _part(self, keys: Keys, heights: Span, layer: str | None = None) -> Part:
        name = keys.get("name")
        names = () if name is None else (name,) if layer is None else (name, f"{layer}.{name}")
        is_solid = "x" in keys and ("material" in keys or self.physics == ["helmholtz"])
        material = self.keys["materials"][keys["material"]] if "material" in keys else {}
        power = self.number(keys["power"]) if "power" in keys else None
        return Part(names, (self.span(keys, "x"), self.span(keys, "y"), heights), is_solid, material, power, keys.get("source"))

    def _default_outputs(self) -> dict[str, Keys]:
        defaults = {"heat": {"t_max": {"max": "temperature"}, "t_mean": {"mean": "temperature"}},
                    "warpage": {"warpage": {"range": "uz"}},
                    "helmholtz": {"u_min": {"min": "u"}, "u_max": {"max": "u"}}}
        return {name: output for physics in self.physics for name, output in defaults.get(physics, {}).items()}

    def _check(self, settings: dict[str, float]) -> None:
        refuse_unknown(self.keys, STUDY_KEYS, "the study")
        refuse_unknown(self.physics, {"heat", "warpage", "helmholtz"}, "physics")
        refuse_unknown(settings, set(self.keys.get("parameters", {})), "--set, which takes the study's parameters")
        for material in self.keys.get("materials", {}).values():
            refuse_unknown(material, MATERIAL_KEYS, "a material")
        for side in self.boundaries:
            refuse_unknown(side, BOUNDARY_KEYS, "a boundary")
        for layer in self.keys["layers"]:
            refuse_unknown(layer, LAYER_KEYS, "a layer")
            for block in layer.get("blocks", []):
                refuse_unknown(block, BLOCK_KEYS, "a block")
