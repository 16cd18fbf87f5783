import { resolve } from 'node:path';
import { app } from 'electron';
import { readPurpose } from './arguments.ts';

const purpose = readPurpose(process.argv.slice(1), app.isPackaged);

// Electron opens the display only after this module has loaded, so a command that ends here needs none.
if ('commandLine' in purpose) {
  const { runCommandLine } = await import('../cli/commands.ts');
  const status = await runCommandLine(purpose.commandLine);
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(status);
} else {
  const { startApplication } = await import('./application.ts');
  startApplication(purpose.file && resolve(purpose.file));
}
