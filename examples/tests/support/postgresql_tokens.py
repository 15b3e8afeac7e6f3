"""Scans each text of a JSON list with PostgreSQL's own scanner, and prints a line of JSON for each.

A line has the tokens as "class start end" in bytes, or else the error's message and offset.
"""

import json
import sys

from pglast import parser

CLASSES = {
    "IDENT": "Name", "UIDENT": "Name", "SCONST": "String", "USCONST": "String", "BCONST": "Bits", "XCONST": "Bits",
    "ICONST": "Number", "FCONST": "Number", "PARAM": "Parameter", "C_COMMENT": "Comment", "SQL_COMMENT": "Comment",
}


def scan(text):
    # pglast counts characters.
    offsets = [0]
    for character in text:
        offsets.append(offsets[-1] + len(character.encode()))
    try:
        tokens = parser.scan(text)
    except parser.ParseError as error:
        message, place = error.args
        return {"message": message, "place": None if place is None else offsets[place]}
    except UnicodeDecodeError as error:
        # The server's message quotes part of a character, so pglast cannot pass it on.
        return {"message": error.object.decode(errors="replace"), "place": None}
    lines = []
    for token in tokens:
        kind = CLASSES.get(token.name, "Symbol") if token.kind == "NO_KEYWORD" else "Name"
        lines.append(f"{kind} {offsets[token.start]} {offsets[token.end + 1]}\n")
    return {"tokens": "".join(lines)}


with open(sys.argv[1], encoding="utf-8") as texts:
    for text in json.load(texts):
        print(json.dumps(scan(text)))
