// Shows the run. Users' text enters the page only as `textContent`.

const element = (id) => document.getElementById(id);
const articles = [...document.querySelectorAll("article")];
// Only a drawing of the whole machine has the states that the text steps through.
const wholeFigure = articles.length === 1 ? document.querySelector(".minimal figure:has(svg)") : null;
// The list shows this many tokens at a time, since a table is slow to lay out.
const MOST_ROWS = 200;
let [units, pieces, steps, colours] = [[], [], [], new Map()];
// The pieces in which text is marked as read, and the index of the first that has a row.
let [marked, firstRow] = [[], undefined];

function create(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function painted(text, piece) {
  const span = create("span", { textContent: text, title: nameOf(piece), className: piece.rule ? "token" : "token error" });
  if (piece.rule) span.style.background = piece.rule.skips ? "#e6e6e6" : colours.get(piece.rule.name);
  return span;
}

function goTo(index) {
  element("step").value = index;
  showStep();
}

function goToPiece(piece) {
  goTo(steps.indexOf(piece.steps.at(-1)));
}

// Scrolls only `box`, and not the page.
function reveal(box, part) {
  const [outer, inner] = [box.getBoundingClientRect(), part.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - box.clientHeight / 3;
}

// Underlines what the attempt has read, which may pass the end of its own piece.
function showRead(step) {
  for (const piece of marked) piece.span.textContent = textOf(units, piece.start, piece.end);
  marked = [];
  if (!step) return;
  for (let index = step.piece.index; pieces[index]?.start < step.position; index++) {
    const { span, start, end } = pieces[index];
    const stop = Math.min(end, step.position);
    span.replaceChildren(create("span", { className: "read", textContent: textOf(units, start, stop) }), textOf(units, stop, end));
    marked.push(pieces[index]);
  }
  reveal(element("coloured"), step.piece.span);
}

function showStep() {
  const index = Number(element("step").value);
  const step = steps[index];
  element("status").textContent = step ? describe(step, units) : "";
  element("back").disabled = index === 0;
  element("forward").disabled = element("step").disabled = steps.length < 2;
  element("forward").textContent = index > 0 && index === steps.length - 1 ? "Restart" : "Step";
  showRead(step);
  showTokens(step?.piece);
  showMachine(step);
}

function rowOf(piece) {
  const text = create("button", { textContent: quoted(units, piece.start, piece.end) });
  const reason = piece.rule ? matchingRules(piece, units).map((rule) => rule.source).join("\n") : piece.message;
  const cells = [text, painted(nameOf(piece), piece), reason];
  return create("tr", { onclick: () => goToPiece(piece) }, ...cells.map((cell) => create("td", {}, cell)));
}

// The rows lie around the chosen one, so that a click on the first or the last brings more.
function showTokens(chosen) {
  element("tokens").hidden = !machine.isLexer || !chosen;
  if (element("tokens").hidden) return;
  const first = Math.max(Math.min(chosen.index - MOST_ROWS / 2, pieces.length - MOST_ROWS), 0);
  if (firstRow === undefined || Math.abs(first - firstRow) > MOST_ROWS / 4) {
    firstRow = first;
    element("rows").replaceChildren(...pieces.slice(first, first + MOST_ROWS).map(rowOf));
  }
  const rows = [...element("rows").children];
  element("count").textContent = rows.length < pieces.length ? `Tokens ${firstRow + 1} to ${firstRow + rows.length} of ${pieces.length}` : "";
  rows.forEach((row, index) => row.classList.toggle("chosen", firstRow + index === chosen.index));
  reveal(element("tokens"), rows[chosen.index - firstRow]);
}

function showMachine(step) {
  const current = step?.state ?? machine.starts[0];
  if (!wholeFigure) element("machine").replaceChildren(drawPath(step?.piece.steps ?? [{ state: current, label: null }], units));
  for (const state of element("machine").querySelectorAll(".state")) {
    state.classList.toggle("current", Number(state.dataset.state) === current);
  }
  const figure = element("machine").firstChild;
  const place = figure.querySelector(".current")?.getBoundingClientRect();
  if (place) figure.scrollLeft += place.left - figure.getBoundingClientRect().left - figure.clientWidth / 2;

  const rule = step?.piece.rule;
  const option = [...(element("rule")?.options ?? [])].find((option) => option.text === rule?.name);
  if (option && !rule.skips) {
    option.selected = true;
    showRule();
  }
}

function showRule() {
  articles.forEach((article, index) => (article.hidden = index !== element("rule").selectedIndex));
}

function showText() {
  units = unitsOf(element("text").value);
  pieces = machine.isLexer ? lex(units) : [runWhole(units)];
  colours = coloursOf(pieces);
  steps = pieces.flatMap((piece) => piece.steps.map((step) => Object.assign(step, { piece })));
  element("step").max = Math.max(steps.length - 1, 0);
  const used = new Map(pieces.map((piece) => [nameOf(piece), piece]));
  element("legend").replaceChildren(...[...used].map(([name, piece]) => painted(name, piece)));
  const text = document.createDocumentFragment();
  pieces.forEach((piece, index) => {
    piece.index = index;
    piece.span = text.appendChild(painted(textOf(units, piece.start, piece.end), piece));
    piece.span.onclick = () => goToPiece(piece);
  });
  element("coloured").replaceChildren(text);
  [marked, firstRow] = [[], undefined];
  goTo(element("step").max);
}

if (wholeFigure) element("machine").append(wholeFigure.cloneNode(true));
element("text").addEventListener("input", showText);
element("step").addEventListener("input", showStep);
element("back").addEventListener("click", () => goTo(Number(element("step").value) - 1));
element("forward").addEventListener("click", () => goTo((Number(element("step").value) + 1) % steps.length));
element("rule")?.addEventListener("change", showRule);
// After its Back button, a browser puts the typed text back with no `input` event, and may do so just after this one.
addEventListener("pageshow", () => setTimeout(showText));
showText();
