// Seeing through the columns that steps have made. The window imports this file.
import { type Term, SHIFTS } from './formula.ts';
import { type Expression, namesOf, nodesOf, withChildren, childrenOf, parseExpression } from './parse.ts';
import { printExpression } from './print.ts';

/** By a column's name, the expression that it was made by. A recipe gives a role, and never the values. */
export type Recipes = ReadonlyMap<string, Expression>;

/** A chain of steps can double an expression at each link. Past this many nodes, a column stands for itself. */
const MOST_NODES = 2000;

/** Those that can be written out in full. */
export function withinReach(recipes: Recipes): Recipes {
  const sizes = new Map<string, number>();
  const sizeOf = (name: string): number => {
    const recipe = recipes.get(name);
    if (!recipe) return 1;
    const size =
      sizes.get(name) ?? namesOf(recipe).reduce((total, input) => total + weightOf(input), nodesOf(recipe).length);
    sizes.set(name, size);
    return size;
  };
  const weightOf = (name: string): number => (sizeOf(name) > MOST_NODES ? 1 : sizeOf(name));
  return new Map([...recipes].filter(([name]) => sizeOf(name) <= MOST_NODES));
}

/** In parentheses, if its operators could mingle with those around it. */
export function enclosed(expression: Expression): Expression {
  return expression.type === 'binary' || expression.type === 'unary'
    ? { type: 'group', inner: expression }
    : expression;
}

/** Without the parentheses and the I() around it. */
export function bare(expression: Expression): Expression {
  if (expression.type === 'group') return bare(expression.inner);
  return expression.type === 'call' && expression.name === 'I' && expression.args.length === 1
    ? bare(expression.args[0])
    : expression;
}

/** With each made column replaced by its recipe, at any depth. */
export function writtenOut(expression: Expression, recipes: Recipes): Expression {
  const recipe = expression.type === 'name' && recipes.get(expression.name);
  return recipe
    ? enclosed(writtenOut(recipe, recipes))
    : withChildren(expression, (child) => writtenOut(child, recipes));
}

export function productOf(term: Term): Expression {
  return term.length === 1
    ? term[0]
    : term.map(enclosed).reduce((left, right) => ({ type: 'binary', operator: '*', left, right }));
}

export function factorsIn(expression: Expression): Expression[] {
  const inner = bare(expression);
  return inner.type === 'binary' && inner.operator === '*' ? [inner.left, inner.right].flatMap(factorsIn) : [inner];
}

/** As a formula would have it: a product of variables is a:b, and other arithmetic stands in I(). */
export function asTerm(expression: Expression): Term {
  const isPart = ({ type }: Expression): boolean => type === 'name' || type === 'call';
  const factors = factorsIn(expression);
  const areDistinct = new Set(factors.map(printExpression)).size === factors.length;
  return factors.every(isPart) && areDistinct ? factors : [{ type: 'call', name: 'I', args: [bare(expression)] }];
}

function spelledKey(given: Expression): string {
  const expression = bare(given);
  switch (expression.type) {
    case 'number':
      return String(expression.value);
    case 'unary':
      return `(${expression.operator}${spelledKey(expression.operand)})`;
    case 'binary':
      return expression.operator === '*'
        ? `(${factorsIn(expression).map(spelledKey).sort().join('*')})`
        : `(${spelledKey(expression.left)}${expression.operator}${spelledKey(expression.right)})`;
    case 'call': {
      const args = expression.args.map(spelledKey);
      const isByOne = SHIFTS.includes(expression.name) && args[1] === '1';
      return `${expression.name}(${isByOne ? args[0] : args.join()})`;
    }
    default:
      return printExpression(expression);
  }
}

/** Equal for expressions that are the same thing, whether it is written in a formula or made in steps. */
export const meaningOf = (expression: Expression, recipes: Recipes): string =>
  spelledKey(writtenOut(expression, recipes));

/**
 * The expression with each outermost piece that has a `replacement` replaced, or nothing if it has none. A made column
 * is opened only if it holds such a piece, and a call only if it `isEntered`.
 */
export function withReplaced(
  expression: Expression,
  recipes: Recipes,
  replacement: (piece: Expression) => Expression | undefined,
  isEntered: (call: string) => boolean,
): Expression | undefined {
  const inside = (piece: Expression): Expression | undefined => withReplaced(piece, recipes, replacement, isEntered);
  const replaced = replacement(expression);
  if (replaced) return enclosed(replaced);
  if (expression.type === 'call' && !isEntered(expression.name)) return undefined;
  if (expression.type === 'name') {
    const recipe = recipes.get(expression.name);
    const opened = recipe && inside(recipe);
    return opened && enclosed(opened);
  }
  const changed = new Map(childrenOf(expression).map((child) => [child, inside(child)]));
  return [...changed.values()].some(Boolean)
    ? withChildren(expression, (child) => changed.get(child) ?? child)
    : undefined;
}

export function recipesOf(columns: readonly { name: string; recipe?: string }[]): Recipes {
  return new Map(columns.flatMap(({ name, recipe }) => (recipe ? [[name, parseExpression(recipe)]] : [])));
}
