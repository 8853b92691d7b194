// The editor's sentences. Numbers look as they do on the rest of the page.

const MOST_OVERLAPS_NAMED = 3;

function lengthText(length) {
  return length.toLocaleString("en-US", { maximumFractionDigits: 3 });
}

function figureText(figure) {
  const maximumFractionDigits = figure < 100 ? 2 : 0;
  return figure.toLocaleString("en-US", { maximumFractionDigits });
}

// Returns how much a figure is above or below the design's, or nothing if they are the same.
function differenceText(difference) {
  const size = figureText(Math.abs(difference));
  if (size === "0") return "";
  return difference > 0 ? `+${size}` : `−${size}`;
}

function copyName(data, copy) {
  const name = machineOf(data, copy).name;
  return data.copies[copy].bought ? `${name} (bought)` : name;
}

// Says what a copy is and where it stands, for its tooltip and for screen readers.
function copyDescription(data, ground, layout, copy) {
  const { spot, cell } = layout[copy];
  const facts = [copyName(data, copy), cell === null ? "shared" : data.cells[cell].name, ground.describe(spot)];
  if (machineOf(data, copy).fixed) facts.push("fixed");
  return facts.join(", ");
}

// Says what has changed between two layouts.
function changeSentences(data, ground, before, after) {
  const sentences = [];
  for (const [copy, { spot, cell }] of after.entries()) {
    const changes = [];
    if (!sameSpot(spot, before[copy].spot)) changes.push(`stands ${ground.describe(spot)}`);
    if (cell !== before[copy].cell) changes.push(`belongs to ${data.cells[cell].name}`);
    if (changes.length > 0) sentences.push(`${copyName(data, copy)} now ${changes.join(" and ")}.`);
  }
  return sentences.join(" ");
}

function figuresSentence(figures) {
  return `Travel is ${figureText(figures.travel)}, and the relocation cost is ${figureText(figures.relocation)}.`;
}

function overlapSentences(data, pairs) {
  if (pairs.length === 0) return "";
  const named = pairs.slice(0, MOST_OVERLAPS_NAMED);
  const sentences = named.map(([one, other]) => `${copyName(data, one)} overlaps ${copyName(data, other)}.`);
  if (pairs.length > named.length) sentences.push(`There are ${pairs.length} overlaps in all.`);
  sentences.push("Evaluate does not accept machines that overlap.");
  return sentences.join(" ");
}

function fixedSentence(data, copy) {
  return `${copyName(data, copy)} is Fixed on the Machines sheet, so it keeps its place and its cell.`;
}
