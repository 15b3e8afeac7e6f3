// Shows the run. Users' text enters the page only as `textContent`.

const element = (id) => document.getElementById(id);
const articles = [...document.querySelectorAll("article")];
// Only a drawing of the whole machine has the states that the text steps through.
const wholeFigure = articles.length === 1 ? document.querySelector(".minimal figure:has(svg)") : null;
let [units, pieces, steps, colours] = [[], [], [], new Map()];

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

// What comes at the end of the input has no steps of its own.
function goToPiece(piece) {
  goTo(piece.steps.length > 0 ? steps.indexOf(piece.steps.at(-1)) : steps.length - 1);
}

function showStep() {
  const index = Number(element("step").value);
  const step = steps[index];
  element("status").textContent = step ? describe(step, units) : "";
  element("back").disabled = index === 0;
  element("forward").disabled = element("step").disabled = steps.length < 2;
  element("forward").textContent = index > 0 && index === steps.length - 1 ? "Restart" : "Step";
  element("coloured").replaceChildren(...pieces.map((piece) => {
    const span = Object.assign(painted("", piece), { onclick: () => goToPiece(piece) });
    for (let position = piece.start; position < piece.end; position++) {
      const isRead = step && position >= step.start && position < step.position;
      span.append(create("span", { textContent: units[position].text, className: isRead ? "read" : "" }));
    }
    return span;
  }));
  [...element("rows").children].forEach((row, index) => row.classList.toggle("chosen", pieces[index] === step?.piece));
  showMachine(step);
}

// Rules that do the same share their states, so the machine cannot tell which of them matched.
function patternsOf(rule) {
  return machine.rules.filter((other) => other.effect === rule.effect).map((other) => other.source).join("\n");
}

function showTokens() {
  element("tokens").hidden = !machine.isLexer || pieces.length === 0;
  element("rows").replaceChildren(...pieces.map((piece) => {
    const text = create("button", { textContent: JSON.stringify(textOf(units, piece.start, piece.end)) });
    const cells = [text, painted(nameOf(piece), piece), piece.rule ? patternsOf(piece.rule) : piece.message || ""];
    return create("tr", { onclick: () => goToPiece(piece) }, ...cells.map((cell) => create("td", {}, cell)));
  }));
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
  showTokens();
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
