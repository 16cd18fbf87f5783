// Uses an installed copy as a user would, from a folder of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

const EXPORTS = {
  tables: ['tex', 'xlsx', 'pdf', 'docx', 'html', 'md', 'csv', 'svg', 'png'],
  report: ['pdf', 'docx', 'zip'],
  data: ['csv', 'xlsx', 'dta'],
  replication: ['zip'],
};

/** `command` is a program and its first arguments. */
export async function exercise([program, ...first], root, folder) {
  mkdirSync(folder, { recursive: true });
  const options = {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, PANELIST_HOME: join(folder, 'home'), PANELIST_THREADS: '2' },
  };
  const analysis = {
    data: { file: join(root, 'assets/samples/Grunfeld.csv') },
    panel: { unit: 'firm', time: 'year' },
    models: [{ estimator: 'within', formula: 'inv ~ value + capital' }],
  };
  writeFileSync(join(folder, 'analysis.json'), JSON.stringify(analysis));
  for (const [part, formats] of Object.entries(EXPORTS)) {
    const targets = formats.map((format) => `${part}.${format}`);
    const output = execFileSync(
      program,
      [...first, 'run', 'analysis.json', '--part', part, ...targets.flatMap((target) => ['--out', target])],
      options,
    );
    expect(output).toMatch(/capital\s+0\.310/);
    for (const target of targets) expect(statSync(join(folder, target)).size, target).toBeGreaterThan(200);
  }
  // Large enough to start a worker thread.
  writeFileSync(
    join(folder, 'lab.json'),
    JSON.stringify({ simulations: [{ replications: 450, models: [{ estimator: 'within' }] }] }),
  );
  expect(execFileSync(program, [...first, 'run', 'lab.json'], options)).toContain('Coefficient of x');
  expect(existsSync(join(root, 'dist/kernels.wasm'))).toBe(true);

  const server = spawn(program, [...first, '--no-open', 'analysis.json'], options);
  try {
    const [address] = /http\S+/.exec((await once(server.stdout, 'data'))[0]);
    return await openInBrowser(address);
  } finally {
    server.kill();
  }
}

async function openInBrowser(address) {
  const { findBrowser, launchOptions } = await import('../support/browser.js');
  if (!findBrowser()) return;
  const browser = await (await import('@playwright/test')).chromium.launch(launchOptions);
  try {
    const page = await browser.newPage();
    await page.goto(address);
    expect(await page.getByRole('table', { name: 'Coefficients' }).innerText()).toContain('0.310');
  } finally {
    await browser.close();
  }
}
