// Colours texts with VS Code's own engine, and compares the scopes with the lexer's tokens.
//
// Each line of the input is a grammar with samples. A token is a start and an end in bytes, and its variant's name or
// null for an error. Text in no token was skipped. Each line of the output counts the characters that agree.
const fs = require("fs");
const readline = require("readline");
const vm = require("vm");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

// Milliseconds after which the engine counts as hung.
const PATIENCE = Number(process.env.TEXTMATE_PATIENCE ?? 300000);
const SKIPPED = /^(source|comment|punctuation\.separator\.continuation)\./;
const BLANK = /[\s\p{Cc}\u200B]/u;

// A scope ends with its variant's name and the language.
function isScopeOf(variant, scope) {
  const parts = scope.split(".");
  return parts.length > 2 && parts.at(-2).replaceAll("-", "") === variant.replaceAll("_", "").toLowerCase();
}

// Each character with its offset in bytes and its innermost scope. An editor drops a byte-order mark and line breaks.
function* scoped(grammar, text) {
  let stack = textmate.INITIAL;
  let offset = text.startsWith("\uFEFF") ? 3 : 0;
  for (const whole of text.replace(/^\uFEFF/, "").split(/(?<=\n)/)) {
    const line = whole.replace(/\r?\n$/, "");
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    for (const { startIndex, endIndex, scopes } of tokens) {
      for (const character of line.slice(startIndex, endIndex)) {
        yield [character, offset, scopes.at(-1)];
        offset += Buffer.byteLength(character);
      }
    }
    offset += whole.length - line.length;
  }
}

function compare(grammar, { name, text, tokens }, verdict) {
  let next = 0;
  for (const [character, offset, scope] of scoped(grammar, text)) {
    while (next < tokens.length && tokens[next][1] <= offset) next += 1;
    const variant = tokens[next]?.[0] <= offset ? tokens[next][2] : undefined;
    if (variant === null || BLANK.test(character)) continue;
    verdict.characters += 1;
    if (variant === undefined ? SKIPPED.test(scope) : isScopeOf(variant, scope)) {
      verdict.agreeing += 1;
    } else if (!verdict.difference) {
      const rest = Buffer.from(text).subarray(offset, offset + 24).toString();
      verdict.difference = `${name}, byte ${offset}: ${JSON.stringify(rest)} is ${variant ?? "skipped"}, and has ${scope}`;
    }
  }
}

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const onigLib = { createOnigScanner: oniguruma.createOnigScanner, createOnigString: oniguruma.createOnigString };
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const { grammar, samples } = JSON.parse(line);
    const registry = new textmate.Registry({ onigLib, loadGrammar: async () => grammar });
    const verdict = { characters: 0, agreeing: 0, difference: "" };
    try {
      const loaded = await registry.loadGrammar(grammar.scopeName);
      const run = () => samples.forEach((sample) => compare(loaded, sample, verdict));
      vm.runInNewContext("run()", { run }, { timeout: PATIENCE });
    } catch (error) {
      Object.assign(verdict, { agreeing: 0, difference: `${error}` });
    }
    registry.dispose();
    console.log(JSON.stringify(verdict));
  }
}

main();
