// Says in words what a step is, and what comes of the last one.

function textOf(units, start, end) {
  return units.slice(start, end).map((unit) => unit.text).join("");
}

// The middle of a long text is left out.
function quoted(units, start, end) {
  return JSON.stringify(end - start > 80 ? `${textOf(units, start, start + 40)}…${textOf(units, end - 30, end)}` : textOf(units, start, end));
}

function nameOf(piece) {
  if (!machine.isLexer) return piece.rule ? "accepted" : "rejected";
  return piece.rule?.name ?? machine.catchAll ?? "error";
}

// Why the run of a pattern or an automaton, whose last step this is, does not accept.
function reasonForRejection(step, units) {
  if (step.failsTest) return "An assertion fails here.";
  if (step.position === units.length) return "The text ends here, and this state does not accept.";
  // Of a character's bytes, only the last has the text.
  const unit = units.slice(step.position).find((unit) => unit.text);
  const text = JSON.stringify(machine.symbols ? unit.text.trim() : unit.text);
  if (unit.symbol < 0) return `${text} is not a symbol of this automaton.`;
  return `No accepted word goes on from here with ${text}.`;
}

function conclusion(step, units) {
  const { piece } = step;
  if (!machine.isLexer) {
    const subject = units.length === 0 ? "The empty word" : "The whole text";
    return piece.rule ? `${subject} is accepted.` : `${reasonForRejection(step, units)} ${subject} is rejected.`;
  }
  const text = quoted(units, piece.start, piece.end);
  const outcome = piece.rule?.name ?? `${machine.catchAll ?? "an error"} (${piece.message})`;
  if (piece.start === piece.end) return `The input ends here, which gives ${outcome}.`;
  const { winner } = piece;
  if (winner?.nested || winner?.until || winner?.untilMatch) {
    const opener = `It can go no further, so the longest match is ${quoted(units, piece.start, piece.matched)}, which opens ${winner.name}.`;
    return `${opener} ${piece.isOpen ? "No closer comes" : "The token runs on to its closer"}, so ${text} is ${outcome}.`;
  }
  if (winner?.stray) return `No rule matches here, so the text up to the next match, ${text}, is ${outcome}.`;
  if (piece.rule) return `It can go no further, so the longest match is ${outcome} ${text}.`;
  if (winner && winner.rejection === null) return `It can go no further. The longest match is ${winner.name} ${text}, which here is ${outcome}.`;
  return `It can go no further, so ${text} is ${outcome}.`;
}

function describe(step, units) {
  const read = step.position === step.start ? "At the start" : `After ${quoted(units, step.start, step.position)}`;
  const accepts = step.label === null ? "" : machine.isLexer ? `, which accepts ${machine.rules[step.label].name}` : ", which accepts";
  const here = `${read}: state ${machine.names[step.state]}${accepts}.`;
  return step === step.piece.steps.at(-1) ? `${here} ${conclusion(step, units)}` : here;
}
