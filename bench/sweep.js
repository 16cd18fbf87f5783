// Times every estimator, test and description of the catalogue on 5,000 units by 20 periods, each in a fresh process.
// Usage: npm run bench:sweep [-- SCALE [REGEX]]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toCsv } from '../test/support/csv.js';
import { CASES, PANELS } from '../test/support/every-method.js';

const [scale = 1, only = ''] = process.argv.slice(3);
const [UNITS, PERIODS, MOST_SECONDS, PATIENCE_SECONDS] = [5000 * scale, 20, 1 * scale, 10 * scale];
const cases = CASES.filter(({ name }) => new RegExp(only).test(name));

/** The seconds that it took after reading, or why there are none. */
function time(folder, { file, analysis }) {
  const path = join(folder, 'analysis.json');
  writeFileSync(path, JSON.stringify({ data: { file }, panel: { unit: 'id', time: 't' }, ...analysis }));
  const options = { timeout: 1000 * PATIENCE_SECONDS, maxBuffer: 2 ** 30 };
  const run = spawnSync(process.execPath, ['dist/cli.js', 'run', path, '--json', '--timing'], options);
  if (run.signal) return `over ${PATIENCE_SECONDS} s`;
  const { timing, error } = JSON.parse(run.stdout);
  return timing?.estimateSeconds ?? `refused: ${error.message.slice(0, 110)}`;
}

const folder = mkdtempSync(join(tmpdir(), 'panelist-sweep-'));
try {
  const rounded = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, value]) => [key, value.toFixed ? Number(value.toFixed(5)) : value]),
    );
  for (const [file, rowsOf] of Object.entries(PANELS))
    writeFileSync(join(folder, file), toCsv(rowsOf(UNITS, PERIODS).map(rounded)));
  const slow = cases.filter((each) => {
    const seconds = time(folder, each);
    const isSlow = seconds > MOST_SECONDS || /^over/.test(seconds);
    console.log(isSlow ? 'SLOW' : '    ', each.name.padEnd(48), seconds.toFixed?.(2) ?? seconds);
    return isSlow;
  });
  console.log(`${slow.length} of ${cases.length} take over ${MOST_SECONDS} s.`);
} finally {
  rmSync(folder, { recursive: true });
}
