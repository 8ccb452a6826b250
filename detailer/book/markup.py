"""WordprocessingML text as elements."""

from __future__ import annotations

from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn

_NAMESPACES = (
    nsdecls("w", "m", "r", "wp", "a", "pic")
    + ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
_WORD_2013 = "http://schemas.microsoft.com/office/word/2012/wordml"


def for_word(content: str, otherwise: str = "") -> str:
    """LibreOffice takes `otherwise`."""
    choice = f'<mc:Choice xmlns:w15="{_WORD_2013}" Requires="w15">{content}</mc:Choice>'
    fallback = f"<mc:Fallback>{otherwise}</mc:Fallback>"
    return f"<mc:AlternateContent>{choice}{fallback}</mc:AlternateContent>"


def field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
    return field_mark("begin") + code + field_mark("separate")


def for_persian_too(properties: Any) -> None:
    """Word keeps a run's size, weight and slant apart for right-to-left text."""
    for name in ("w:b", "w:i", "w:sz"):
        latin = properties.find(qn(name))
        if latin is not None and properties.find(qn(f"{name}Cs")) is None:
            latin.addnext(OxmlElement(f"{name}Cs", dict(latin.attrib)))


def parsed(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {_NAMESPACES}>{xml}</w:body>"))
