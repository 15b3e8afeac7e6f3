// Shows the run. Users' text enters the page only as `textContent`.

const element = (id) => document.getElementById(id);
const articles = [...document.querySelectorAll("article")];
// Only a drawing of the whole machine has the states that the text steps through.
const wholeFigure = articles.length === 1 ? document.querySelector(".minimal figure:has(svg)") : null;
let [units, pieces, steps, colours] = [[], [], [], new Map()];

function painted(text, rule) {
  const span = Object.assign(document.createElement("span"), { textContent: text, title: rule?.name ?? machine.catchAll ?? "error" });
  span.className = rule ? "token" : "token error";
  if (rule) span.style.background = rule.skips ? "#e6e6e6" : colours.get(rule.name);
  return span;
}

function textOf(start, end) {
  return units.slice(start, end).map((unit) => unit.text).join("");
}

function describe(step) {
  const read = step.position === step.start ? "At the start" : `After ${JSON.stringify(textOf(step.start, step.position))}`;
  const accepts = step.label === null ? "" : machine.isLexer ? `, which accepts ${machine.rules[step.label].name}` : ", which accepts";
  const here = `${read}: state ${machine.names[step.state]}${accepts}.`;
  if (step !== step.piece.steps.at(-1)) return here;
  const text = JSON.stringify(textOf(step.piece.start, step.piece.end));
  const result = step.piece.rule ? `the longest match is ${step.piece.rule.name} ${text}` : `${text} is ${machine.catchAll ?? "an error"}${step.piece.message ? ` (${step.piece.message})` : ""}`;
  const isWhole = step.start === 0 && step.position === units.length && step.label !== null;
  const verdict = machine.isLexer ? "" : ` The whole text is ${isWhole ? "accepted" : "rejected"}.`;
  return `${here} It can go no further, so ${result}.${verdict}`;
}

function showStep() {
  const step = steps[element("step").value];
  element("status").textContent = step ? describe(step) : "";
  element("coloured").replaceChildren(...pieces.map((piece) => {
    const span = painted("", piece.rule);
    for (let position = piece.start; position < piece.end; position++) {
      const isRead = step && position >= step.start && position < step.position;
      span.append(Object.assign(document.createElement("span"), { textContent: units[position].text, className: isRead ? "read" : "" }));
    }
    return span;
  }));
  showMachine(step);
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
  pieces = lex(units);
  colours = coloursOf(pieces);
  steps = pieces.flatMap((piece) => piece.steps.map((step) => Object.assign(step, { piece })));
  element("step").max = Math.max(steps.length - 1, 0);
  element("step").value = element("step").max;
  const used = new Map(pieces.map((piece) => [piece.rule?.name ?? machine.catchAll ?? "error", piece.rule]));
  element("legend").replaceChildren(...[...used].map(([name, rule]) => painted(name, rule)));
  showStep();
}

if (wholeFigure) element("machine").append(wholeFigure.cloneNode(true));
element("text").addEventListener("input", showText);
element("step").addEventListener("input", showStep);
element("back").addEventListener("click", () => showStep(element("step").stepDown()));
element("forward").addEventListener("click", () => showStep(element("step").stepUp()));
element("rule")?.addEventListener("change", showRule);
showText();
