import { Refusal } from './refusal.ts';
import { listed } from './wording.ts';

const LONGEST_COMPARED = 64;

/** Edits that turn one word into the other; swapping neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const cost = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  for (let j = 0; j <= b.length; j++) cost[0][j] = j;
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replaced = cost[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      cost[i][j] = Math.min(
        replaced,
        cost[i - 1][j] + 1,
        cost[i][j - 1] + 1,
        swapped ? cost[i - 2][j - 2] + 1 : replaced,
      );
    }
  }
  return cost[a.length][b.length];
}

/** The known name that `name` is most likely a slip for. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.slice(0, LONGEST_COMPARED).toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.ceil(fold(name).length / 2));
  for (const candidate of known) {
    const distance = editDistance(fold(name), fold(candidate));
    if (distance < bestDistance || (distance === bestDistance && best === undefined && name.length > 2)) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best;
}

/** The refusal for a name that is not among the `known` ones. `kind` is a singular noun such as "column". */
export function unknownName(kind: string, name: string, known: Iterable<string>, field?: string): Refusal {
  const names = [...known];
  const guess = nearest(name, names);
  const choices = names.length > 0 ? ` Choose from ${listed(names, 12)}.` : '';
  const advice = guess === undefined ? choices : ` Did you mean "${guess}"?`;
  return new Refusal(`unknown-${kind.replaceAll(' ', '-')}`, `There is no ${kind} "${name}".${advice}`, { field });
}
