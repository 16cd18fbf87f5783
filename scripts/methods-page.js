// Writes docs/methods.md from the catalogue. Usage: npm run docs
import { writeFileSync } from 'node:fs';
import { methodsPage } from './methods-text.js';

writeFileSync('docs/methods.md', methodsPage());
