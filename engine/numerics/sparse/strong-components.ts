// The strongly connected components of a directed graph, by Kosaraju's two searches.
import { allRows } from '../algebra/vectors.ts';

/** The arcs that leave a node are a list, from `first[node]` along `next`, which ends in -1. */
function arcsBy(tails: Int32Array, nodes: number): { first: Int32Array; next: Int32Array } {
  const [first, next] = [new Int32Array(nodes).fill(-1), new Int32Array(tails.length)];
  for (let arc = 0; arc < tails.length; arc++) {
    next[arc] = first[tails[arc]];
    first[tails[arc]] = arc;
  }
  return { first, next };
}

/** Searches depth first from each of `roots` in turn. Gives each node's root, and the order in which they were left. */
function search(tails: Int32Array, heads: Int32Array, roots: Int32Array): { rootOf: Int32Array; left: Int32Array } {
  const { first, next } = arcsBy(tails, roots.length);
  const [rootOf, left] = [new Int32Array(roots.length).fill(-1), new Int32Array(roots.length)];
  let count = 0;
  for (const root of roots) {
    if (rootOf[root] >= 0) continue;
    rootOf[root] = root;
    for (const path = [root]; path.length > 0;) {
      const node = path[path.length - 1];
      const arc = first[node];
      if (arc < 0) {
        left[count++] = node;
        path.pop();
        continue;
      }
      first[node] = next[arc];
      if (rootOf[heads[arc]] >= 0) continue;
      rootOf[heads[arc]] = root;
      path.push(heads[arc]);
    }
  }
  return { rootOf, left };
}

/** A label for each node. Two nodes share theirs if each can be reached from the other. */
export function strongComponents(nodes: number, tails: Int32Array, heads: Int32Array): Int32Array {
  const { left } = search(tails, heads, allRows(nodes));
  return search(heads, tails, left.reverse()).rootOf;
}
