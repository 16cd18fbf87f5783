// Rows that a logarithm loses are not missing by chance, so the note on missing values is too quiet for them.
import { type Said, notice, named } from '../../base/notice.ts';
import { counted } from '../../base/wording.ts';
import { evaluate } from '../../data/expression/evaluate.ts';
import type { Expression } from '../../data/expression/parse.ts';
import { printExpression, displayName } from '../../data/expression/print.ts';
import { type Recipes, bare } from '../../data/expression/recipes.ts';
import type { Design } from './design.ts';

const loggedZerosNotice = notice('logged-zeros');

/** What a part is the logarithm of, whether it is written so or was made so. */
function loggedIn(part: Expression, recipes: Recipes): Expression | undefined {
  const expression = bare(part);
  if (expression.type === 'call') return expression.name === 'log' ? expression.args[0] : undefined;
  const recipe = expression.type === 'name' ? recipes.get(expression.name) : undefined;
  return recipe && loggedIn(recipe, recipes);
}

export function loggedZeroWarnings({ dataset, expressions, missingBy, passing, outcome }: Design): Said[] {
  const incomplete = new Set(missingBy.map(([key]) => key));
  return expressions.flatMap((part) => {
    const argument = incomplete.has(printExpression(part)) && loggedIn(part, dataset.recipes);
    const logged = argument && evaluate(argument, dataset);
    if (!logged || logged.kind === 'text') return [];
    const zeros = passing.reduce((count, row) => count + Number(logged.values[row] === 0), 0);
    const name = displayName(part);
    const remedy =
      name === outcome.name
        ? 'Poisson, on the outcome itself, keeps the zeros.'
        : 'To keep them, use the variable itself.';
    return zeros > 0
      ? [loggedZerosNotice`Zero has no logarithm, so ${named(name)} leaves out ${counted(zeros, 'row')}. ${remedy}`]
      : [];
  });
}
