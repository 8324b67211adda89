# SPDX-License-Identifier: GPL-2.0-only
"""Print each reference in the Markdown files that leads nowhere.

Usage: references.py CHECKOUT LIST-OF-FILES LIST-OF-TESTS
"""
import re
import sys
from fnmatch import filter as matching
from os.path import dirname, join, normpath
from pathlib import Path
from typing import Iterator

FENCED = re.compile(r"^```.*?^```$", re.S | re.M)
LINK = re.compile(r"\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)")
CODE = re.compile(r"`([^`\n]+)`")
PATH = re.compile(r"[\w*-]+(/[\w*.,-]*)+")
SOURCE = re.compile(r"[\w-]+\.(c|h|py|sh|inc|dtsi?)")
RUN = re.compile(r"make check(?:-all)? T='?([\w/*:@,=-]+)")
# These stand for a name of the reader's choosing.
PLACEHOLDER = re.compile(r"\b(DIR|NAME|GUEST|FAMILY)\b")


class Tree:
    def __init__(self, root: Path, files: list[str], tests: list[str]) -> None:
        self.root = root
        self.paths = {*files, *(str(up) for file in files for up in Path(file).parents)}
        self.tests = {re.split("[:@]", test)[0] for test in tests}
        self.tops = {name.split("/")[0] for name in self.paths | self.tests}

    def anchors(self, page: str) -> set[str]:
        """The headings' anchors, as GitHub makes them."""
        prose = FENCED.sub("", (self.root / page).read_text())
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
                for heading in re.findall(r"^#+ (.*)", prose, re.M)}

    def has_test(self, name: str) -> bool:
        name = re.split("[:@]", name)[0]
        return any(matching(self.tests, form) for form in (name, f"{name}/*", f"*/{name}"))

    def has_path(self, path: str) -> bool:
        """The manual leaves out leading directories that its context gives."""
        return any(matching(self.paths, form.rstrip("/")) for form in (path, f"*/{path}"))


def broken_links(tree: Tree, page: str, prose: str) -> Iterator[str]:
    for path, anchor in LINK.findall(prose):
        target = normpath(join(dirname(page), path)) if path else page
        if target not in tree.paths:
            yield f"there is no file {path}"
        elif anchor and anchor not in tree.anchors(target):
            yield f"{target} has no heading #{anchor}"


def broken_names(tree: Tree, prose: str) -> Iterator[str]:
    """A word is ours if it is a source file's name, or starts as our paths and tests do."""
    for word in " ".join(CODE.findall(prose)).split():
        ours = SOURCE.fullmatch(word) or PATH.fullmatch(word) and word.split("/")[0] in tree.tops
        if ours and not (PLACEHOLDER.search(word) or tree.has_path(word) or tree.has_test(word)):
            yield f"{word} is neither a path nor a test"


def broken_commands(tree: Tree, text: str) -> Iterator[str]:
    for name in RUN.findall(text):
        if not (PLACEHOLDER.search(name) or tree.has_test(name)):
            yield f"there is no test {name}"


def main() -> int:
    root, files, tests = map(Path, sys.argv[1:])
    tree = Tree(root, files.read_text().splitlines(), tests.read_text().split())
    faults = []
    for page in sorted(matching(tree.paths, "*.md")):
        text = (root / page).read_text()
        prose = FENCED.sub("", text)
        faults += [f"{page}: {fault}" for fault in (*broken_links(tree, page, prose),
                   *broken_names(tree, prose), *broken_commands(tree, text))]
    print(*faults, sep="\n")
    return bool(faults) or "README.md" not in tree.paths


if __name__ == "__main__":
    sys.exit(main())
