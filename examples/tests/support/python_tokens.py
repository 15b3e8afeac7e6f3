"""Prints a line of JSON for each file of the standard library: its name, its text, and the tokens
that `tokenize` finds, as [kind, start, end] in bytes. With an argument N, only for every Nth file."""

import io
import itertools
import json
import pathlib
import sys
import sysconfig
import tokenize

root = pathlib.Path(sysconfig.get_path("stdlib"))
paths = sorted(p for p in root.rglob("*.py") if not {"site-packages", "dist-packages"} & set(p.parts))
for path in paths[:: int(sys.argv[1]) if sys.argv[1:] else 1]:
    try:
        data = path.read_bytes()
        text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
        lines = io.StringIO(text, newline="").readlines() + [""]
        tokens = list(tokenize.generate_tokens(iter(lines).__next__))
    except (SyntaxError, UnicodeDecodeError, tokenize.TokenError) as error:
        print(json.dumps({"name": str(path), "refused": str(error)}))
        continue
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(row, column):
        return starts[row - 1] + len(lines[row - 1][:column].encode())

    kept = (t for t in tokens if t.type not in (tokenize.NL, tokenize.ENDMARKER))
    found = [[tokenize.tok_name[t.type], offset(*t.start), offset(*t.end)] for t in kept]
    print(json.dumps({"name": str(path), "text": text, "tokens": found}))
