// Runs `machine` by the lexer's matching rules, and records each step.

const classCount = machine.sides?.length ?? machine.symbols.length;

const knownClasses = new Map();

function classOf(value) {
  if (!knownClasses.has(value)) knownClasses.set(value, machine.intervals.findLast(([low]) => low <= value)[1]);
  return knownClasses.get(value);
}

// The text as the machine's symbols. Of a character's bytes, the last carries its text.
function unitsOf(text) {
  if (!machine.symbols) {
    return [...text].flatMap((character) => {
      const values = machine.bytes ? [...new TextEncoder().encode(character)] : [character.codePointAt(0)];
      return values.map((value, index) => ({ value, symbol: classOf(value), text: index === values.length - 1 ? character : "" }));
    });
  }
  const units = [];
  for (let rest = text.trimStart(); rest; rest = rest.slice(units.at(-1).text.length)) {
    const name = machine.symbols.filter((name) => rest.startsWith(name)).sort((a, b) => b.length - a.length)[0] ?? [...rest][0];
    units.push({ symbol: machine.symbols.indexOf(name), text: name + rest.slice(name.length).match(/^\s*/)[0] });
  }
  return units;
}

function next(state, unit) {
  return unit && machine.edges[state][unit.symbol];
}

// The character or byte that a look-behind sees in `unit`.
function valueBehind(test, unit) {
  if (!test.ofBytes) return unit?.text.codePointAt(0);
  return machine.bytes || unit?.value < 0x80 ? unit?.value : undefined;
}

// For any test but a look-ahead.
function assertionHolds(test, units, position) {
  if (test.behind) {
    const value = valueBehind(test, units[position - 1]);
    return test.behind.some(([low, high]) => low <= value && value <= high) !== test.negated;
  }
  const side = (unit) => (unit ? machine.sides[unit.symbol] : 0);
  return test.holds[side(units[position - 1])][side(units[position])];
}

// Passes any test states. Their edges come after those of the classes, two for each test.
function resolve(state, units, position) {
  while (state !== undefined) {
    const edges = machine.edges[state];
    const number = machine.tests.findIndex((_, test) => classCount + 2 * test in edges || classCount + 2 * test + 1 in edges);
    if (number < 0) break;
    const test = machine.tests[number];
    const holds = !("start" in test)
      ? assertionHolds(test, units, position)
      : attempt(machine.starts[test.start], units, position).some((step) => step.label !== null) !== test.negated;
    state = edges[classCount + 2 * number + Number(holds)];
  }
  return state;
}

// Each state that the machine is in, from `start` until it is stuck.
function attempt(state, units, start) {
  const steps = [];
  for (let position = start; state !== undefined; position++) {
    const plain = resolve(state, units, position);
    steps.push({ start, position, state: plain ?? state, failsTest: plain === undefined, label: machine.labels[plain] ?? null });
    state = plain === undefined ? undefined : next(plain, units[position]);
  }
  return steps;
}

function balance([open, close], units, position) {
  const fit = (delimiter) => (delimiter.every((value, index) => units[position + index]?.value === value) ? delimiter.length : 0);
  for (let depth = 1; depth > 0; ) {
    if (position >= units.length) return undefined;
    const [opens, closes] = [fit(open), fit(close)];
    depth += opens > closes ? 1 : closes ? -1 : 0;
    position += Math.max(opens, closes, 1);
  }
  return position;
}

// The marks on the most preferred path of an NFA from `state` that accepts, at `end` if that is given.
function firstPath(nfa, units, state, start, end) {
  const seen = new Set();
  const pending = [{ state, position: start, marks: [] }];
  while (pending.length > 0) {
    const { state, position, marks } = pending.pop();
    if (position > end || seen.has(`${state} ${position}`)) continue;
    seen.add(`${state} ${position}`);
    if (nfa.states[state].accepts && position === (end ?? position)) return marks;
    const value = units[position]?.value;
    const holds = (test) => !("start" in test)
      ? assertionHolds(test, units, position)
      : (firstPath(nfa, units, nfa.starts[test.start], position) !== undefined) !== test.negated;
    for (const edge of [...nfa.states[state].edges].reverse()) {
      if (edge.test && !holds(edge.test)) continue;
      if (edge.ranges && !edge.ranges.some(([low, high]) => low <= value && value <= high)) continue;
      const marked = "mark" in edge ? Object.assign([...marks], { [edge.mark]: position }) : marks;
      pending.push({ state: edge.to, position: position + (edge.ranges ? 1 : 0), marks: marked });
    }
  }
  return undefined;
}

// Tells whether `text` stands at a position, as a rule's closer compares it.
function occurrences(rule, text, units) {
  const { folds, pairs } = rule.folding;
  const folded = new Map(pairs);
  const fold = (value) => (folds && value >= 0x41 && value <= 0x5a ? value + 0x20 : folded.get(value) ?? value);
  return (start) => text.every((value, index) => fold(units[start + index]?.value) === fold(value));
}

// The end of the leftmost, longest match of a rule's `until_match` from `from` on, where `\k` stands for `repeated`.
function closeByPattern(rule, repeated, units, from) {
  const first = machine.firstCloser + 2 * machine.rules.filter((other) => other.untilMatch).indexOf(rule);
  const matchEnds = (part, start) => attempt(machine.starts[first + part], units, start).filter((step) => step.label !== null).map((step) => step.position);
  const repeatsAt = occurrences(rule, repeated, units);
  for (let start = from; start <= units.length; start++) {
    const ends = matchEnds(0, start).filter(repeatsAt).flatMap((middle) => matchEnds(1, middle + repeated.length));
    if (ends.length > 0) return ends.reduce((a, b) => Math.max(a, b));
  }
  return undefined;
}

// The end of the first closer after the opener at `start..end`.
function close(rule, units, start, end) {
  const marks = rule.opener ? firstPath(rule.opener, units, rule.opener.starts[0], start, end) : [];
  const group = (index) => units.slice(marks[2 * index] ?? 0, marks[2 * index + 1] ?? 0).map((unit) => unit.value);
  if (rule.untilMatch) return closeByPattern(rule, group(0), units, end);
  const closer = rule.until.flatMap((part) => (Array.isArray(part) ? part : group(part)));
  const closesAt = occurrences(rule, closer, units);
  for (let position = end; position + closer.length <= units.length; position++) {
    if (closesAt(position)) return position + closer.length;
  }
  return undefined;
}

// Makes a rule's move on the stack of modes. Returns whether it could.
function makeMove(move, modes) {
  if (!move) return true;
  if (move.pop) return modes.length > 1 && modes.pop() >= 0;
  if ("push" in move && modes.length > machine.modeDepth) return false;
  if ("switch" in move) modes[modes.length - 1] = move.switch;
  if ("push" in move) modes.push(move.push);
  return true;
}

// The steps of the attempt at `start`, and the rule and the end of its longest match, if it has one.
function longest(units, start, mode, context) {
  const steps = attempt(machine.starts[machine.modes[mode][context]], units, start);
  const match = steps.findLast((step) => step.label !== null && step.position > start);
  return { steps, rule: match && machine.rules[match.label], end: match?.position };
}

// Where the token ends whose rule has won at `start..end`, unless it is left open.
function extend(rule, units, start, end, mode, context) {
  if (rule.nested) return balance(rule.nested, units, end);
  if (rule.until || rule.untilMatch) return close(rule, units, start, end);
  while (rule.stray && longest(units, end, mode, rule.context ?? context).rule === rule) end++;
  return end;
}

// The piece at `start`, whose move is made on `modes`. It has its rule, or else the message of its error.
function nextPiece(units, start, modes, context) {
  const mode = modes.at(-1);
  const { steps, rule: winner, end: matched } = longest(units, start, mode, context);
  const piece = { start, steps, mode, context, winner, matched };
  if (!winner) {
    const stop = steps.at(-1).position;
    return { ...piece, end: Math.max(stop, start + 1), message: stop > start ? machine.causes.unterminated : machine.causes.unexpected };
  }
  const end = extend(winner, units, start, matched, mode, context);
  if (end === undefined) return { ...piece, end: units.length, isOpen: true, message: winner.unterminated ?? machine.causes.unterminated };
  if (!makeMove(winner.move, modes)) return { ...piece, end, message: winner.move.pop ? machine.causes.unmatchedPop : machine.causes.tooDeep };
  return winner.rejection === null ? { ...piece, end, rule: winner } : { ...piece, end, message: winner.rejection };
}

// The pieces of the input, each with the steps that found it. What comes at its end has one step, in a start state.
function lex(units) {
  const pieces = [];
  const modes = [0];
  let context = 0;
  for (let start = 0; start < units.length; start = pieces.at(-1).end) {
    const piece = nextPiece(units, start, modes, context);
    pieces.push(piece);
    context = (piece.rule ? piece.rule.context : machine.afterError) ?? context;
  }
  const end = units.length;
  const state = machine.starts[machine.modes[modes.at(-1)][context]];
  for (const { name, rejection } of machine.ends[modes.at(-1)][context]) {
    pieces.push({ start: end, end, steps: [{ start: end, position: end, state, label: null }], rule: name && { name }, message: rejection });
  }
  return pieces;
}

// The rules that match a token's text, among those that share their states with its own.
function matchingRules({ rule, start, matched, mode, context }, units) {
  if (!rule.own) return [rule];
  const matches = ({ modes, contexts, nfa }) =>
    modes.includes(mode) && contexts.includes(context) && (!nfa || firstPath(nfa, units, nfa.starts[0], start, matched) !== undefined);
  return machine.rules.filter((other) => other.effect === rule.effect && matches(other.own));
}

// The one run of a pattern or an automaton over the whole text, as a single piece.
function runWhole(units) {
  const steps = attempt(machine.starts[0], units, 0);
  const isAccepted = steps.at(-1)?.position === units.length && steps.at(-1).label !== null;
  return { start: 0, end: units.length, steps, rule: isAccepted ? machine.rules[0] : undefined };
}
