// The exports of a study with eight models, steps and long names, as a manuscript would take them.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { EngineCache } from '../../../engine/analysis/cache.ts';
import { exportExcerpt } from '../../../engine/analysis/exports.ts';
import { reportOf } from '../../../engine/analysis/report.ts';
import { runAnalysis } from '../../../engine/analysis/run.ts';
import { readAnalysis } from '../../../engine/analysis/schema.ts';
import { canRun, pdfText, run } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { INTERNAL_NAMES, writeThesis } from '../../support/thesis.js';
