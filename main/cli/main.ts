#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { Refusal, toProblem } from '../../engine/base/refusal.ts';
import { unknownName } from '../../engine/base/suggest.ts';
import { version } from '../workspace/locations.ts';

const FLAGS = {
  json: { type: 'boolean' },
  timing: { type: 'boolean' },
  out: { type: 'string', multiple: true },
  part: { type: 'string' },
  figure: { type: 'string' },
  browser: { type: 'boolean' },
  'no-open': { type: 'boolean' },
  port: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const RUN_FLAGS = ['json', 'timing', 'out', 'part', 'figure'];
const APP_FLAGS = ['browser', 'no-open', 'port'];

const usage = (complaint: string): Refusal => new Refusal('usage', `${complaint} See panelist --help.`);

function readArguments(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const known = Object.keys(FLAGS).map((flag) => `--${flag}`);
    const stranger = args.map((arg) => arg.split('=')[0]).find((arg) => arg.startsWith('--') && !known.includes(arg));
    throw stranger ? unknownName('flag', stranger, known) : usage(`${(error as Error).message.split(/[.\n]/)[0]}.`);
  }
}

// Each command loads only its own code.
async function main(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args);
  const [command, ...rest] = positionals;
  if (values.version) return console.log(version());
  if (values.help) return console.log((await import('./help.ts')).USAGE);
  if (command === 'methods') return console.log((await import('./help.ts')).methodsHelp(rest[0]));
  const misplaced = Object.keys(values).find((flag) => !(command === 'run' ? RUN_FLAGS : APP_FLAGS).includes(flag));
  if (misplaced) throw usage(`--${misplaced} ${command === 'run' ? 'does not go' : 'goes only'} with "panelist run".`);
  if (command === 'run') {
    if (rest.length !== 1) throw usage('"panelist run" takes one analysis or project file.');
    return (await import('./run.ts')).run(rest[0], values);
  }
  if (rest.length > 0) throw usage(`"${command}" is not a command.`);
  return (await import('./launch.ts')).launch(command, values);
}

const args = process.argv.slice(2);
// A reader such as `head` may leave early.
process.stdout.on('error', () => process.exit());
main(args).catch((error: unknown) => {
  const { code, message } = toProblem(error);
  console.error(message);
  if (args.includes('--json')) console.log(JSON.stringify({ error: { code, message } }));
  process.exitCode = 1;
});
