// Fits a name into a box.

const LETTER_SIZES = [12, 11, 10, 9];
const LINE_HEIGHT = 1.15;
const ruler = document.createElement("canvas").getContext("2d");

// Returns the largest size of letters at which the name fits, with its lines. Failing that, the name is cut short.
function fittedName(name, width, height) {
  const fits = (line) => ruler.measureText(line).width <= width;
  const family = getComputedStyle(document.body).fontFamily;
  let fitted;
  for (const size of LETTER_SIZES) {
    ruler.font = `${size}px ${family}`;
    const lines = wrappedLines(name, fits);
    const mostLines = Math.max(1, Math.floor(height / (size * LINE_HEIGHT)));
    if (lines.length <= mostLines && lines.every(fits)) return { size, lines };
    const kept = [...lines.slice(0, mostLines - 1), lines.slice(mostLines - 1).join(" ")];
    fitted = { size, lines: kept.filter(Boolean).map((line) => shortenedLine(line, fits)) };
  }
  return fitted;
}

function wrappedLines(name, fits) {
  const [first, ...words] = name.split(" ");
  const lines = [first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function shortenedLine(line, fits) {
  if (fits(line)) return line;
  const letters = [...line].slice(0, 60);
  while (letters.length > 1 && !fits(`${letters.join("")}…`)) letters.pop();
  return `${letters.join("")}…`;
}
