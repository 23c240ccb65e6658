"""Fails if source files import each other, directly or round a circle, or from a later room.

An item counts as coming from the file that defines it, whichever file passes it on.
"""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

REPOSITORY = Path(__file__).parent.parent
CRATES = [
    "src/lib.rs",
    "src/bin/keyglass/main.rs",
    "xtask/src/lib.rs",
    "xtask/src/main.rs",
    "xtask/src/heavy/main.rs",
]
# Each uses only those before it.
ROOMS = [
    "theory",
    "analysis",
    "render",
    "files",
    "sound",
    "fitted",
    "library",
    "audition",
    "editor",
    "app",
    "plugin",
]


def flattened(tree):
    """`a::{b, c::{d}}` as `a::b` and `a::c::d`."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        paths = [group[1] + item.strip() for item in group[2].split(",") if item.strip()]
        tree = tree[: group.start()] + ",".join(paths) + tree[group.end() :]
    return [path.strip() for path in tree.split(",")]


class Module:
    def __init__(self, file, parent=None):
        self.file, self.parent = file, parent
        text = re.sub(r"//.*", "", file.read_text(encoding="utf-8"))
        text = re.split(r"#\[test\]|#\[cfg\(test\)\]\s*mod tests \{", text)[0]
        self.children = {
            name: Module(child, self)
            for name in re.findall(r"\bmod (\w+);", text)
            for child in [file.parent / f"{name}.rs", file.parent / name / "mod.rs"]
            if child.exists() and name != "tests"
        }
        code = re.sub(r"\buse [^;]+;", "", text)
        self.names, self.imports = {}, re.findall(r"\b(?:crate|super)(?:::\w+)+", code)
        for tree in re.findall(r"\buse ([^;]+);", text):
            for item in flattened(tree):
                path = item.split(" as ")[0].removesuffix("::self")
                self.names[re.split(r"::| as ", item.removesuffix("::self"))[-1]] = path
                self.imports.append(path)
        self.imports += [name for name in self.children if re.search(rf"\b{name}::", code)]

    def home_of(self, path):
        """None for another crate's item."""
        first, *rest = path.split("::")
        if first == "crate":
            there = self.parent.home_of("crate") if self.parent else self
        else:
            there = {"self": self, "super": self.parent, **self.children}.get(first)
        for name in rest if there else []:
            if name != "super" and name not in there.children:
                return there.home_of(there.names[name]) if name in there.names else there
            there = there.home_of(name)
        return there

    def with_descendants(self):
        yield self
        for child in self.children.values():
            yield from child.with_descendants()


graph = {}
for crate in CRATES:
    for module in Module(REPOSITORY / crate).with_descendants():
        homes = {module.home_of(path) for path in module.imports} - {None, module}
        graph[module.file] = {home.file for home in homes}
assert REPOSITORY / "src/analysis/reading.rs" in graph[REPOSITORY / "src/editor/scene.rs"]
for file, homes in graph.items():
    for home in homes:
        own, used = (path.relative_to(REPOSITORY).parts[1] for path in (file, home))
        is_later = own in ROOMS and used in ROOMS and ROOMS.index(used) > ROOMS.index(own)
        if is_later or (file.parent.name == "saved" and used == "editor"):
            sys.exit(f"{file.relative_to(REPOSITORY)} must not use {used}")
try:
    TopologicalSorter(graph).prepare()
except CycleError as error:
    sys.exit(" <- ".join(str(file.relative_to(REPOSITORY)) for file in error.args[1]))
