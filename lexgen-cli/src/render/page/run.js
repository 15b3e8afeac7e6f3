// Runs `machine` by the lexer's matching rules, and records each step.

const classCount = machine.sides?.length ?? machine.symbols.length;

function classOf(value) {
  return machine.intervals.findLast(([low]) => low <= value)[1];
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

// Passes any test states. Their edges come after those of the classes, two for each test.
function resolve(state, units, position) {
  while (state !== undefined) {
    const edges = machine.edges[state];
    const number = machine.tests.findIndex((_, test) => classCount + 2 * test in edges || classCount + 2 * test + 1 in edges);
    if (number < 0) break;
    const test = machine.tests[number];
    const side = (unit) => (unit ? machine.sides[unit.symbol] : 0);
    const holds = test.holds
      ? test.holds[side(units[position - 1])][side(units[position])]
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
    steps.push({ start, position, state: plain ?? state, label: machine.labels[plain] ?? null });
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

// Makes a rule's move on the stack of modes. Returns whether it could.
function move(step, modes) {
  if (!step) return true;
  if (step.pop) return modes.length > 1 && modes.pop() >= 0;
  if ("push" in step) return modes.length <= machine.modeDepth && modes.push(step.push) > 0;
  modes[modes.length - 1] = step.switch;
  return true;
}

// The pieces of the input, each with its rule unless it is an error, and the steps that found them.
function lex(units) {
  const [pieces, modes] = [[], [0]];
  for (let start = 0; start < units.length; start = pieces.at(-1).end) {
    const steps = attempt(machine.starts[modes.at(-1)], units, start);
    const match = steps.findLast((step) => step.label !== null && step.position > start);
    const rule = match && machine.rules[match.label];
    const end = rule?.nested ? balance(rule.nested, units, match.position) : match?.position;
    const stop = rule ? units.length : Math.max(steps.at(-1).position, start + 1);
    pieces.push({ start, end: end ?? stop, steps, rule: end !== undefined && move(rule.step, modes) ? rule : undefined });
  }
  return pieces;
}
