"""Write XML, and edit it in place without disturbing a byte around the edit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

_START_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_TAG_OPENING = re.compile(r"<(/?)")


def tag(name: str, content: str = "", /, **attributes: object) -> str:
    """An element. Attributes that are None are left out, and `r__id` is written `r:id`."""
    pairs = "".join(
        f" {key.replace('__', ':')}={quoteattr(str(int(value) if value is True else value))}"
        for key, value in attributes.items()
        if value is not None and value is not False
    )
    return f"<{name}{pairs}>{content}</{name}>" if content else f"<{name}{pairs}/>"


@dataclass
class Element:
    qualified_name: str
    attributes: dict[str, str]
    start: int
    content_start: int
    content_end: int = 0
    end: int = 0
    children: list["Element"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.qualified_name.rpartition(":")[2]

    def all(self, name: str) -> Iterator["Element"]:
        return (child for child in self.children if child.name == name)

    def find(self, name: str) -> "Element | None":
        return next(self.all(name), None)

    def meaning(self) -> object:
        """Equal for elements that differ only in prefixes, spacing and the order of attributes."""
        return self.name, frozenset(self.attributes.items()), *(c.meaning() for c in self.children)


class Document:
    """A part's XML. After an edit, find elements again from `root`: the old ones are stale."""

    def __init__(self, data: bytes) -> None:
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            data = (DECLARATION + re.sub(r"^<\?xml.*?\?>", "", data.decode("utf-16"))).encode()
        self.data = data
        self._root: Element | None = None

    @property
    def root(self) -> Element:
        self._root = self._root or _parse(self.data)
        return self._root

    def child(self, name: str, *, after: tuple[str, ...]) -> Element:
        """A child of the root. If it is missing it is made, behind those that come before it."""
        if found := self.root.find(name):
            return found
        earlier = [child.end for child in self.root.children if child.name in after]
        if self.root.children:
            at = max(earlier, default=self.root.content_start)
            self._splice(at, at, self._prefixed(tag(name)))
        else:
            self.append(self.root, tag(name))
        return self.child(name, after=after)

    def append(self, parent: Element, xml: str, **attributes: object) -> None:
        """Add `xml` to the end of `parent`, and set some of `parent`'s attributes."""
        name = parent.qualified_name
        opening = self.data[parent.start : parent.content_start].decode()
        if attributes:
            opening = tag(name, **(parent.attributes | attributes))
        content = self.data[parent.content_start : parent.content_end].decode()
        opening = opening.removesuffix(">").removesuffix("/") + ">"
        self._splice(parent.start, parent.end, f"{opening}{content}{self._prefixed(xml)}</{name}>")

    def remove(self, elements: list[Element]) -> None:
        for element in sorted(elements, key=lambda each: -each.start):
            self._splice(element.start, element.end, "")

    def _prefixed(self, xml: str) -> str:
        """Some programs write `<x:sheet>`, and what goes in among theirs must do so too."""
        prefix = self.root.qualified_name.removesuffix(self.root.name)
        return _TAG_OPENING.sub(rf"<\g<1>{prefix}", xml)

    def _splice(self, start: int, end: int, xml: str) -> None:
        self.data = self.data[:start] + xml.encode() + self.data[end:]
        self._root = None


def _parse(data: bytes) -> Element:
    parser = expat.ParserCreate()
    stack = [Element("", {}, 0, 0)]

    def open_element(name: str, attributes: dict[str, str]) -> None:
        start_tag = _START_TAG.match(data, parser.CurrentByteIndex)
        if start_tag is None:
            raise expat.ExpatError("an element comes from an entity")
        element = Element(name, attributes, *start_tag.span())
        stack[-1].children.append(element)
        stack.append(element)

    def close_element(_: str) -> None:
        element = stack.pop()
        if data.endswith(b"/>", element.start, element.content_start):
            element.content_end = element.end = element.content_start
        else:
            element.content_end = parser.CurrentByteIndex
            element.end = data.index(b">", element.content_end) + 1

    parser.StartElementHandler, parser.EndElementHandler = open_element, close_element
    parser.Parse(data, True)
    return stack[0].children[0]
