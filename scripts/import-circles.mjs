// Refuses files that import one another in a circle, types included. TypeScript's own scanner finds the imports.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const sourcesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.(ts|svelte)$/.test(name))
    .map((name) => join(folder, name));

function importsOf(file) {
  const text = readFileSync(file, 'utf8');
  const scripts = file.endsWith('.svelte')
    ? [...text.matchAll(/<script.*?>(.*?)<\/script>/gs)].map(([, code]) => code)
    : [text];
  return scripts
    .flatMap((code) => ts.preProcessFile(code).importedFiles)
    .filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(file), fileName));
}

/** A depth-first search: an import of a file that is still being visited closes a circle. */
function circlesIn(graph) {
  const circles = [];
  const finished = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file]);
    if (trail.includes(file) || finished.has(file)) return;
    for (const imported of graph.get(file) ?? []) visit(imported, [...trail, file]);
    finished.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

const files = process.argv.slice(2).flatMap(sourcesUnder);
const circles = circlesIn(new Map(files.map((file) => [file, [...new Set(importsOf(file))]])));
for (const circle of circles) console.error(`An import circle: ${circle.join(' → ')}`);
process.exitCode = circles.length > 0 ? 1 : 0;
