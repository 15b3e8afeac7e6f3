// Prints the class and the span in bytes of each token of a file. Acorn parses it, so each `/` is what it must be.
const acorn = require("/usr/share/nodejs/acorn");
const text = require("fs").readFileSync(process.argv[2], "utf8");

const CLASSES = { name: "name", privateId: "name", num: "number", string: "string", regexp: "regex", template: "text", invalidTemplate: "text" };
const lines = [];
let index = 0;
let offset = 0;

function offsetOf(position) {
  offset += Buffer.byteLength(text.slice(index, position));
  index = position;
  return offset;
}

function onToken({ type, start, end }) {
  const kind = type.keyword ? "name" : CLASSES[type.label] ?? "punctuation";
  if (start < end) lines.push(`${kind} ${offsetOf(start)} ${offsetOf(end)}\n`);
}

acorn.parse(text, { ecmaVersion: "latest", allowHashBang: true, allowReturnOutsideFunction: true, onToken });
process.stdout.write(lines.join(""));
