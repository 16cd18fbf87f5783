// What the executable was started for. Its arguments are mixed with Chromium's switches.
import { parseArgs } from 'node:util';
import { FLAGS, isOwnFlag } from '../cli/flags.ts';

const COMMANDS = ['run', 'methods'];

const isSwitch = (argument: string): boolean => argument.startsWith('-');

export type Purpose = { commandLine: string[] } | { file?: string };

/** `args` follow the executable. Unpackaged, the first that is no switch is the app's own folder. */
export function readPurpose(args: string[], isPackaged: boolean): Purpose {
  const given = isPackaged ? args : args.slice(args.findIndex((argument) => !isSwitch(argument)) + 1);
  // Launchers put switches such as --no-sandbox first.
  const start = given.findIndex((argument) => !isSwitch(argument) || isOwnFlag(argument));
  const own = start < 0 ? [] : given.slice(start);
  const { values, positionals } = parseArgs({ args: own, options: FLAGS, strict: false });
  const isCommand = COMMANDS.includes(positionals[0]) || values.help || values.version;
  return isCommand ? { commandLine: own } : { file: positionals[0] };
}
