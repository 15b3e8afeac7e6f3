// Gives each kind of token in a text a colour that its neighbours do not have.

// Light enough for dark text, and told apart at a glance. Skips are grey and errors red.
const PALETTE = ["#a8d4ff", "#ffd27f", "#b5e8a3", "#e0b8ff", "#fff59d", "#8fe3da", "#ffb8d9", "#d9c3a5", "#8fa3e8", "#f5a97f", "#8cc97a", "#d4b83f"];

// The kinds that stand beside each kind, with skips left out, in the order in which they first come.
function neighboursOf(pieces) {
  const kinds = pieces.filter((piece) => piece.rule && !piece.rule.skips).map((piece) => piece.rule.name);
  const neighbours = new Map(kinds.map((kind) => [kind, new Set()]));
  for (let index = 1; index < kinds.length; index++) {
    neighbours.get(kinds[index]).add(kinds[index - 1]);
    neighbours.get(kinds[index - 1]).add(kinds[index]);
  }
  return neighbours;
}

// Each kind takes the least used colour that no neighbour has, or else a new one.
function coloursOf(pieces) {
  const colours = new Map();
  const uses = new Map(PALETTE.map((colour) => [colour, 0]));
  for (const [kind, neighbours] of neighboursOf(pieces)) {
    const taken = new Set([...neighbours].map((neighbour) => colours.get(neighbour)));
    const free = [...uses.keys()].filter((colour) => !taken.has(colour));
    free.sort((a, b) => uses.get(a) - uses.get(b));
    const colour = free[0] ?? `hsl(${137.5 * uses.size} 55% 68%)`;
    colours.set(kind, colour);
    uses.set(colour, (uses.get(colour) ?? 0) + 1);
  }
  return colours;
}
