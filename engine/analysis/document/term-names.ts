// The syntax by which an analysis file names a coefficient: `x:year=1980`.

/** The positions of `mark` that no parenthesis or quotation encloses. */
function outerPositions(text: string, mark: string): number[] {
  const positions: number[] = [];
  let [depth, quote] = [0, ''];
  for (let i = 0; i < text.length; i++) {
    const letter = text[i];
    if (quote) quote = letter === quote ? '' : quote;
    else if (letter === '`' || letter === '"') quote = letter;
    else if (letter === mark && depth === 0) positions.push(i);
    else depth += Number(letter === '(') - Number(letter === ')');
  }
  return positions;
}

/** The factors of a product. A colon before a space is part of a name, and one between digits of a level such as 2020:1. */
export function factorsOf(term: string): string[] {
  const cuts = outerPositions(term, ':').filter((i) => !/^[ \d]/.test(term.slice(i + 1)));
  return [-1, ...cuts].map((cut, j) => term.slice(cut + 1, cuts[j]));
}

/** `year=1980` as its factor and its level. */
export function splitLevel(term: string): [factor: string, level: string] | undefined {
  const [at] = outerPositions(term, '=');
  const isComparison = /[<>!]/.test(term[at - 1]) || term[at + 1] === '=';
  return at > 0 && !isComparison ? [term.slice(0, at), term.slice(at + 1)] : undefined;
}
