import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { firstProblem, runStudy } from '../../engine/analysis/run.ts';
import { readAnalysis } from '../../engine/analysis/schema.ts';
import { Session } from '../../engine/analysis/session.ts';
import { Refusal, toProblem } from '../../engine/base/refusal.ts';

const file = process.argv[3];
try {
  const analysis = readAnalysis(JSON.parse(readFileSync(file, 'utf8')));
  const { study, source } = await new Session().study(analysis, (name) => resolve(dirname(file), name));
  const run = runStudy(study, source);
  const problem = firstProblem(run);
  if (problem) throw new Refusal(problem.code, problem.message);
  console.log(JSON.stringify(run.results));
} catch (error) {
  console.log(JSON.stringify({ error: toProblem(error) }));
  process.exitCode = 1;
}
