"""What can be told of a cell's Java without compiling it."""

import re

_COMMENT_OR_STRING = re.compile(
    r'""".*?"""|"(?:\\.|[^"\\\n])*"|\'\\?.\'|//[^\n]*|/\*.*?\*/', re.DOTALL
)
_METHOD_OR_TYPE = re.compile(
    r"\b(?:class|interface|enum|record)\s+(\w+)"
    r"|(?<!\bnew)(?<!\belse)(?<=[\w>\]])\s+(\w+)\s*\(\)\s*(?:\{|throws\b)"
)
_VARIABLE_OR_IMPORT = re.compile(
    r"(?<=[\w>\],])\s+(\w+)\s*(?:=(?!=)|;)|\bimport\b[^;\n]*\.([\w*]+)"
)


def bare(source: str) -> str:
    """The code without its comments and strings."""
    return _COMMENT_OR_STRING.sub(" ", source)


def used(source: str) -> set[str]:
    """The names that stand after no dot."""
    return set(re.findall(r"(?<![.\w])\w+", bare(source)))


def methods(source: str) -> set[str]:
    """The methods and types that the cell leaves for later cells."""
    return {"".join(found) for found in _METHOD_OR_TYPE.findall(_outline(source))}


def declared(source: str) -> set[str]:
    """Those, and its variables and imports."""
    return methods(source) | {
        "".join(each) for each in _VARIABLE_OR_IMPORT.findall(_outline(source))
    }


def _outline(source: str) -> str:
    """The code with nothing inside its brackets."""
    kept, depth = [], 0
    for part in re.split(r"([(){}])", bare(source)):
        depth = max(0, depth - (part in (")", "}")))
        if depth == 0:
            kept.append(part)
        depth += part in ("(", "{")
    return re.sub(r"\s+", " ", "".join(kept))
