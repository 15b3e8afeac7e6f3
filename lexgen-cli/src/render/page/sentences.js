// Says in words what a step is, and what comes of the last one.

function textOf(units, start, end) {
  return units.slice(start, end).map((unit) => unit.text).join("");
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
  const text = JSON.stringify(textOf(units, piece.start, piece.end));
  if (piece.rule) return `It can go no further, so the longest match is ${piece.rule.name} ${text}.`;
  const message = piece.message ? ` (${piece.message})` : "";
  return `It can go no further, so ${text} is ${machine.catchAll ?? "an error"}${message}.`;
}

function describe(step, units) {
  const read = step.position === step.start ? "At the start" : `After ${JSON.stringify(textOf(units, step.start, step.position))}`;
  const accepts = step.label === null ? "" : machine.isLexer ? `, which accepts ${machine.rules[step.label].name}` : ", which accepts";
  const here = `${read}: state ${machine.names[step.state]}${accepts}.`;
  return step === step.piece.steps.at(-1) ? `${here} ${conclusion(step, units)}` : here;
}
