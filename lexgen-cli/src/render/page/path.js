// Draws the states that one attempt passes, for a machine that is too large to draw whole.

const [LETTER_WIDTH, GAP, MIDDLE, RADIUS] = [8.5, 70, 75, 18];

function shape(parent, name, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.textContent = text;
  return parent.appendChild(made);
}

// The states in the order in which they are first reached, each with its caption, centre and half width.
function placeStates(steps) {
  const places = new Map();
  let right = 0;
  for (const { state, label } of steps) {
    if (places.has(state)) continue;
    const rule = label !== null && machine.isLexer ? ` ${machine.rules[label].name}` : "";
    const caption = machine.names[state] + rule;
    const half = Math.max(RADIUS, 0.575 * LETTER_WIDTH * caption.length + 10);
    const x = right + (places.size === 0 ? 30 : GAP) + half;
    places.set(state, { index: places.size, caption, x, half, accepts: label !== null });
    right = x + half;
  }
  return { places, right };
}

// The moves that were made, each with the characters that it read.
function movesOf(steps, units) {
  const moves = new Map();
  for (let index = 1; index < steps.length; index++) {
    const [from, to] = [steps[index - 1].state, steps[index].state];
    const key = `${from} ${to}`;
    if (!moves.has(key)) moves.set(key, { from, to, texts: new Set() });
    const unit = units[steps[index - 1].position];
    const isByte = machine.bytes && unit.value > 0x7f;
    const text = machine.symbols?.[unit.symbol] ?? JSON.stringify(unit.text).slice(1, -1).replace(/^\\(["\\])$/, "$1");
    moves.get(key).texts.add(isByte ? `\\x${unit.value.toString(16)}` : text.replace(" ", "␣"));
  }
  return moves.values();
}

// A straight line to the next state, a loop above a state, or an arc below the row.
function drawMove(drawing, from, to, label) {
  const [top, bottom] = [MIDDLE - RADIUS, MIDDLE + RADIUS];
  const depth = to.index > from.index ? 24 : 42;
  let [d, x, y] = [`M${from.x} ${bottom}C${from.x} ${bottom + 1.3 * depth} ${to.x} ${bottom + 1.3 * depth} ${to.x} ${bottom}`, (from.x + to.x) / 2, bottom + depth];
  if (to === from) [d, y] = [`M${x - 8} ${top + 2}C${x - 24} ${top - 28} ${x + 24} ${top - 28} ${x + 8} ${top + 2}`, top - 31];
  if (to.index === from.index + 1) [d, x, y] = [`M${from.x + from.half} ${MIDDLE}H${to.x - to.half}`, from.x + from.half + GAP / 2, LETTER_WIDTH * label.length > GAP ? top - 10 : MIDDLE - 12];
  shape(drawing, "path", { class: "edge", d, "marker-end": "url(#head)" });
  shape(drawing, "text", { class: "label", x, y }, label);
}

function drawPath(steps, units) {
  const figure = document.createElement("figure");
  const { places, right } = placeStates(steps);
  const drawing = shape(figure, "svg", { width: right + GAP, height: 2 * MIDDLE });
  const head = shape(drawing, "marker", { id: "head", markerWidth: 9, markerHeight: 8, refX: 9, refY: 4, orient: "auto" });
  shape(head, "path", { class: "head", d: "M0 0L9 4L0 8Z" });
  shape(drawing, "path", { class: "edge", d: `M4 ${MIDDLE}H30`, "marker-end": "url(#head)" });
  for (const { from, to, texts } of movesOf(steps, units)) {
    const label = [...texts].slice(0, 4).join(" ") + (texts.size > 4 ? "…" : "");
    drawMove(drawing, places.get(from), places.get(to), label);
  }
  for (const [state, { caption, x, half, accepts }] of places) {
    const group = shape(drawing, "g", { class: "state", "data-state": state });
    for (const inset of accepts ? [0, 4] : [0]) shape(group, "ellipse", { cx: x, cy: MIDDLE, rx: half - inset, ry: RADIUS - inset });
    shape(group, "text", { x, y: MIDDLE }, caption);
  }
  const caption = "The states of the whole machine that this attempt passes.";
  figure.append(Object.assign(document.createElement("figcaption"), { textContent: caption }));
  return figure;
}
