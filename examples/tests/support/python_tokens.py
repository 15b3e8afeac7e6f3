"""Prints a line of JSON for each of some texts: its name, its text, and the tokens that `tokenize`
finds, as [kind, start, end] in bytes.

    files N       every Nth file of the standard library
    mutations N   N random changes to a small program, in which CPython finds no error
"""

import ast
import io
import itertools
import json
import pathlib
import random
import sys
import sysconfig
import tokenize

PROGRAM = """\
def f(a,
      b):
    # note
    if a:
        g([a,
           b], {1: 2})

        while b:
            b = a + \\
                1
    else:
        pass
    return a
c = 1
"""
PIECES = [" ", "    ", "\t", "\f", "\n", "\r\n", "\\\n", "  \\\n", "\\\r\n", "# x", "# x\n", "# \\\n"]


def tokens_of(text):
    lines = io.StringIO(text, newline="").readlines() + [""]
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(row, column):
        return starts[row - 1] + len(lines[row - 1][:column].encode())

    found = []
    for token in tokenize.generate_tokens(iter(lines).__next__):
        if token.type not in (tokenize.NL, tokenize.ENDMARKER):
            found.append([tokenize.tok_name[token.type], offset(*token.start), offset(*token.end)])

    # Our indents and dedents are empty, and stand just before the next token that is no comment.
    ordered, waiting = [], []
    for kind, start, end in [*found, [None, starts[-1], None]]:
        if kind in ("INDENT", "DEDENT"):
            waiting.append(kind)
            continue
        while waiting and kind != "COMMENT":
            ordered.append([waiting.pop(0), start, start])
        ordered.append([kind, start, end])
    return ordered[:-1]


def files(stride):
    root = pathlib.Path(sysconfig.get_path("stdlib"))
    paths = sorted(p for p in root.rglob("*.py") if not {"site-packages", "dist-packages"} & set(p.parts))
    for path in paths[::stride]:
        try:
            data = path.read_bytes()
            text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
            yield {"name": str(path), "text": text, "tokens": tokens_of(text)}
        except (SyntaxError, UnicodeDecodeError, tokenize.TokenError) as error:
            yield {"name": str(path), "refused": str(error)}


def mutate(text, rng):
    line_starts = [0] + [at + 1 for at, character in enumerate(text) if character == "\n"]
    at = rng.choice(line_starts) if rng.random() < 0.5 else rng.randrange(len(text) + 1)
    choice = rng.random()
    if choice < 0.7:
        return text[:at] + rng.choice(PIECES) + text[at:]
    if choice < 0.8:
        return text[:at] + text[at:].replace(" " * rng.choice([1, 4, 8]), rng.choice(["", "\t"]), 1)
    if choice < 0.9:
        return text[:at] + text[at:].replace("a", "(" + rng.choice(PIECES) + "a" + rng.choice(PIECES) + ")", 1)
    return text[:at]


def agrees_with_compiler(text):
    """`tokenize` is written apart from the compiler's own tokenizer, and gives other blocks for some backslashes."""
    layout = (tokenize.NEWLINE, tokenize.INDENT, tokenize.DEDENT)
    both = tokenize.generate_tokens(io.StringIO(text).readline), tokenize._generate_tokens_from_c_tokenizer(text + "\n")
    left_out = (tokenize.NL, tokenize.COMMENT, tokenize.ENDMARKER)
    own, compilers = ([t.type if t.type in layout else t.string for t in side if t.type not in left_out] for side in both)
    return own == compilers


def mutations(count):
    rng = random.Random(1)
    while count:
        text = PROGRAM
        for _ in range(rng.randint(1, 4)):
            text = mutate(text, rng)
        try:
            ast.parse(text)
            if agrees_with_compiler(text):
                yield {"name": repr(text), "text": text, "tokens": tokens_of(text)}
                count -= 1
        except (SyntaxError, tokenize.TokenError):
            pass


for case in {"files": files, "mutations": mutations}[sys.argv[1]](int(sys.argv[2])):
    print(json.dumps(case))
