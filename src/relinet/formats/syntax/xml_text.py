"""Parsing XML without expanding entities, within the limits on depth and size."""

import io
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from relinet.errors import InputError
from relinet.formats.limits import MAX_DEPTH, MAX_LINKS, check_limit, too_deep


def parse_xml(text: str) -> Element:
    """Parse a document, and drop the namespaces from its tags."""
    check_limit(text.count("<"), 20 * MAX_LINKS, "tags")
    check_limit(text.count("<edge ") + text.count("<link "), MAX_LINKS, "links")
    document = text.lstrip()
    depth = 0
    element: Any = None
    try:
        for event, element in iterparse(io.StringIO(document), ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > MAX_DEPTH:
                raise too_deep()
            element.tag = element.tag.rpartition("}")[2]
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(document))
        fault = str(error).rpartition(": line")[0]
        raise InputError(f"line {line}: the XML is damaged ({fault}). Check that the file is whole.") from None
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are not expanded. Write their text out.") from None
    return element


def text_of(element: Element | None) -> str:
    """The trimmed text in an element and its descendants."""
    return "" if element is None else "".join(element.itertext()).strip()
