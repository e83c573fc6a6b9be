"""Matplotlib's SVG in fewer elements, since WeasyPrint takes about as long over each.

Groups are dissolved, markers are written out, styles become attributes, dots and boxes take their
shortest form, and shapes that look the same whether painted together or in turn become one path.
The web page keeps the original.
"""

import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_SVG = "{http://www.w3.org/2000/svg}"
_HREF = "{http://www.w3.org/1999/xlink}href"
_SHEET = "*{stroke-linejoin: round; stroke-linecap: butt}"
_ENDS = {"stroke-linejoin": "round", "stroke-linecap": "butt"}
_PAIR = re.compile(r"(-?[\d.]+) (-?[\d.]+)")
_CIRCLE = re.compile(r"M 0 ([\d.]+)\s+(?:C [^A-Za-z]+){8}z\s*")
_DISC = re.compile(r"M (\S+) (\S+)\s+(?:C [^A-Za-z]+){8}z\s*")
_BOX = re.compile(r"M (\S+) (\S+)\s+L (\S+) \2\s+L \3 (\S+)\s+L \1 \4\s+z\s*")


class _UnforeseenError(Exception):
    """The picture uses more of SVG than is handled here."""


@dataclass
class _Shape:
    """An element to draw. Shapes of the same `kind`, unless it is None, may be merged."""

    element: Element
    clip: str | None
    kind: tuple[object, ...] | None = None


def simplify_svg(svg: str) -> bytes:
    """The same picture in fewer elements. An SVG that is unlike our figures is left as it is."""
    if _SHEET not in svg:
        return svg.encode()
    try:
        root = ElementTree.fromstring(svg)
        if [sheet.text for sheet in root.iter(f"{_SVG}style")] != [_SHEET]:
            raise _UnforeseenError
        defined = [element for defs in root.iter(f"{_SVG}defs") for element in defs]
        markers = {f"#{e.get('id')}": e for e in defined if e.tag == f"{_SVG}path"}
        shapes = _merged([shape for child in root for shape in _shapes(child, None, markers)])
    except (_UnforeseenError, ElementTree.ParseError):
        return svg.encode()
    out = Element(root.tag, root.attrib | _ENDS)
    defs = ElementTree.SubElement(out, f"{_SVG}defs")
    defs.extend(e for e in defined if e.tag not in (f"{_SVG}path", f"{_SVG}style"))
    for clip, run in itertools.groupby(shapes, lambda shape: shape.clip):
        parent = ElementTree.SubElement(out, f"{_SVG}g", {"clip-path": clip}) if clip else out
        parent.extend(shape.element for shape in run)
    return bytes(ElementTree.tostring(out, "utf-8"))


def _attributes(element: Element) -> dict[str, str]:
    found = {name: value for name, value in element.items() if name not in ("id", "style")}
    rules = (rule.partition(":") for rule in element.get("style", "").split(";") if rule)
    return found | {name.strip(): value.strip() for name, _colon, value in rules}


def _shapes(element: Element, clip: str | None, markers: dict[str, Element]) -> Iterator[_Shape]:
    tag, own = element.tag.removeprefix(_SVG), _attributes(element)
    if tag == "defs":
        return
    if "clip-path" in own:
        if clip or "transform" in own:
            raise _UnforeseenError
        clip = own.pop("clip-path")
    if tag == "g" and not own:
        inner = [shape for child in element for shape in _shapes(child, clip, markers)]
        is_axis = element.get("id", "").startswith("matplotlib.axis")
        is_one_colour = len({shape.element.get("stroke") for shape in inner}) == 1
        are_dots = is_one_colour and all(shape.kind and shape.kind[0] == "dot" for shape in inner)
        yield from _gathered(inner) if is_axis or are_dots else _in_strips(inner)
    elif tag == "use":
        yield _marker(own, clip, markers)
    elif tag == "path":
        # Filled shapes stay apart: a viewer would show seams between merged cells of a heat map.
        outline = "line" if own.get("fill") == "none" else None
        yield _box(own, clip) or _dot(own, clip) or _path(own, clip, outline)
    elif element.find(f".//{_SVG}use") is None:
        if re.fullmatch(r"rotate\(-?0 [^()]*\)", own.get("transform", "")):
            del own["transform"]
        element.attrib = own
        yield _Shape(element, clip)
    else:
        raise _UnforeseenError


def _marker(own: dict[str, str], clip: str | None, markers: dict[str, Element]) -> _Shape:
    name, x, y = own.pop(_HREF, ""), float(own.pop("x", 0)), float(own.pop("y", 0))
    if name not in markers:
        raise _UnforeseenError
    marker = _attributes(markers[name])
    if "transform" in own | marker or "opacity" in own.keys() & marker.keys():
        raise _UnforeseenError
    look = {key: value for key, value in own.items() if key not in _ENDS} | marker
    if (circle := _CIRCLE.fullmatch(look["d"])) and (pen := _round_pen(look, float(circle[1]))):
        return _path(pen | {"d": f"M {x - 0.005:.3f} {y:.2f} h 0.01"}, clip, name)
    moved = _PAIR.sub(lambda at: f"{float(at[1]) + x:.2f} {float(at[2]) + y:.2f}", marker["d"])
    return _path(look | {"d": moved}, clip, name)


def _round_pen(look: dict[str, str], radius: float) -> dict[str, str] | None:
    """The stroke style that draws a dot as a very short line, if the dot is of one colour."""
    colour = look.get("fill", "none")
    is_plain = look.keys() <= {"d", "fill", "stroke", "stroke-width"}
    if not is_plain or colour == "none" or look.get("stroke") != colour:
        return None
    width = f"{2 * radius + float(look.get('stroke-width', 1)):.3f}"
    return {"fill": "none", "stroke": colour, "stroke-width": width, "stroke-linecap": "round"}


def _dot(own: dict[str, str], clip: str | None) -> _Shape | None:
    """A filled circle with no edge, as a very short line. Its width is rounded to 0.05 points."""
    if own.keys() != {"d", "fill"} or own["fill"] == "none" or not _DISC.fullmatch(own["d"]):
        return None
    ends = [(float(x), float(y)) for x, y in _PAIR.findall(own["d"])[::3]]
    (x, bottom), (_x, top) = ends[0], ends[4]
    y, width = (top + bottom) / 2, abs(bottom - top)
    if any(abs(2 * math.dist(end, (x, y)) - width) > 0.001 for end in ends):
        return None
    pen = {"fill": "none", "stroke": own["fill"], "stroke-linecap": "round"}
    pen["stroke-width"] = f"{max(round(20 * width), 1) / 20:.2f}"
    return _path(pen | {"d": f"M {x - 0.005:.3f} {y:.2f} h 0.01"}, clip, "dot")


def _in_strips(shapes: list[_Shape]) -> list[_Shape]:
    """Join each box to the one before it, if it only lengthens that box in the same colour."""
    joined = shapes[:1]
    for shape in shapes[1:]:
        last, box = joined[-1].element, shape.element
        if joined[-1].clip == shape.clip and _lengthens(last, box):
            width = float(last.attrib["width"]) + float(box.attrib["width"])
            last.set("width", f"{width:.6f}")
        else:
            joined.append(shape)
    return joined


def _lengthens(last: Element, box: Element) -> bool:
    if not last.tag == box.tag == f"{_SVG}rect" or any("opacity" in key for key in box.attrib):
        return False
    across = {"x": "", "width": ""}
    is_alike = last.attrib | across == box.attrib | across
    gap = float(box.attrib["x"]) - float(last.attrib["x"]) - float(last.attrib["width"])
    return is_alike and box.get("stroke") == box.get("fill") and abs(gap) < 0.001


def _box(own: dict[str, str], clip: str | None) -> _Shape | None:
    """A path that is an upright rectangle with an unbroken edge, as a `rect`."""
    if not (corners := _BOX.fullmatch(own.get("d", ""))) or "stroke-dasharray" in own:
        return None
    x0, y0, x1, y1 = map(float, corners.groups())
    if min(width := abs(x1 - x0), height := abs(y1 - y0)) < 0.01:
        return None
    place = {"x": min(x0, x1), "y": min(y0, y1), "width": width, "height": height}
    look = {name: value for name, value in own.items() if name != "d"}
    return _Shape(Element(f"{_SVG}rect", look | {k: f"{v:.6f}" for k, v in place.items()}), clip)


def _path(own: dict[str, str], clip: str | None, outline: str | None) -> _Shape:
    paints = {own.get("fill", "black"), own.get("stroke", "none")} - {"none"}
    is_plain = len(paints) == 1 and not any("opacity" in name for name in own)
    look = sorted(item for item in own.items() if item[0] != "d")
    kind = (outline, clip, *look) if outline and is_plain and "d" in own else None
    return _Shape(Element(f"{_SVG}path", own), clip, kind)


def _gathered(shapes: list[_Shape]) -> list[_Shape]:
    """Group shapes by kind. That is safe for an axis's parts, and for dots of one colour."""
    kinds: dict[object, list[_Shape]] = {}
    for shape in shapes:
        kinds.setdefault(shape.kind, []).append(shape)
    return [shape for same in kinds.values() for shape in same]


def _merged(shapes: list[_Shape]) -> list[_Shape]:
    merged = []
    for kind, run in itertools.groupby(shapes, lambda shape: shape.kind):
        same = list(run)
        if kind:
            same[0].element.set("d", " ".join(shape.element.attrib["d"] for shape in same))
        merged += same[:1] if kind else same
    return merged
