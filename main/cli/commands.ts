import { parseArgs } from 'node:util';
import { Refusal, toProblem } from '../../engine/base/refusal.ts';
import { unknownName } from '../../engine/base/suggest.ts';
import { version } from '../workspace/locations.ts';
import { FLAGS } from './flags.ts';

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
async function dispatch(args: string[]): Promise<void> {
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

/** Gives the exit status. */
export async function runCommandLine(args: string[]): Promise<number> {
  // A reader such as `head` may leave early.
  process.stdout.on('error', () => process.exit());
  try {
    await dispatch(args);
    return 0;
  } catch (error) {
    const { code, message } = toProblem(error);
    console.error(message);
    if (args.includes('--json')) console.log(JSON.stringify({ error: { code, message } }));
    return 1;
  }
}
