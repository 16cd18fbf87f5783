export const FLAGS = {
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

export function isOwnFlag(argument: string): boolean {
  const [given] = argument.split('=');
  return Object.entries(FLAGS).some(
    ([name, flag]) => given === `--${name}` || ('short' in flag && given === `-${flag.short}`),
  );
}
