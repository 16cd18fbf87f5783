// Runs the steps in order, and keeps their results, so that a change recomputes only the steps from there on.
import { reportProgress } from '../../base/progress.ts';
import { Refusal } from '../../base/refusal.ts';
import type { PanelSpec } from '../panel.ts';
import type { Column, Table } from '../table.ts';
import { editCell } from './cells.ts';
import { collapse } from './collapse.ts';
import { compute, recode, remove, rename, setBase, setType } from './columns.ts';
import type { Outcome, StepContext } from './context.ts';
import { appendFile, joinStep, reshapeStep } from './files.ts';
import { arraysOf, cellsOf, frameOf, sliceOf, tableOf, type Frame, type Slice } from './frame.ts';
import { indexAt } from './names.ts';
import type { StepReport } from './report.ts';
import { selectRows } from './rows.ts';
import { stepTitle, type Step, type StepOf } from './schema.ts';

type Apply<Kind extends Step['step']> = (
  frame: Frame,
  step: StepOf<Kind>,
  context: StepContext,
) => Outcome | Promise<Outcome>;

const APPLY: { [Kind in Step['step']]: Apply<Kind> } = {
  keep: selectRows,
  drop: selectRows,
  compute,
  edit: editCell,
  rename,
  remove,
  recode,
  base: setBase,
  type: setType,
  append: appendFile,
  collapse,
  join: joinStep,
  reshape: reshapeStep,
  index(frame, { unit, time = unit }) {
    for (const name of [unit, time]) sliceOf(frame, name);
    return { frame };
  },
};

export interface Plan extends Pick<StepContext, 'reading' | 'open' | 'mainFile'> {
  steps: readonly Step[];
  panel: PanelSpec;
  /** Where a step's files are, since other files give another result. */
  locationsOf: (step: Step) => string[];
}

export interface Prepared {
  /** After the last step that could be done. */
  table: Table;
  /** One for each step that was reached, including those switched off. */
  reports: StepReport[];
  /** Of the step after those. */
  refusal?: Refusal;
}

interface Stage {
  key: string;
  report: StepReport;
  /** Let go when memory is short, and then made again if it is needed. */
  frame?: Frame;
}

/** Results that only earlier steps hold may take this share of the source's memory, or this many bytes. */
const [SPARE_SHARE, SPARE_BYTES] = [0.25, 32e6];

const bytesOf = (arrays: ArrayBufferView[]): number => arrays.reduce((total, { byteLength }) => total + byteLength, 0);

function blamed({ code, message, context }: Refusal, step: Step, position: number): Refusal {
  const remedies = [...(context.remedies ?? []), { label: 'Switch it off', set: { [`steps.${position}.off`]: true } }];
  return new Refusal(code, `${stepTitle(step.step, position)}: ${message}`, { field: `steps.${position}`, remedies });
}

export class Preparation {
  private readonly start: Frame;
  private readonly stages: Stage[] = [];
  /** The tables last given out: of all the steps, and of fewer. */
  private readonly shown: Partial<Record<'final' | 'earlier', { frame: Frame; table: Table }>> = {};

  constructor(private readonly source: Table) {
    this.start = frameOf(source);
  }

  /** The data after the first `count` steps. */
  async after(plan: Plan, count = plan.steps.length): Promise<Prepared> {
    const { steps, panel } = plan;
    const indexes = steps.map((_, position) => indexAt(steps, position, panel));
    const keys = steps.map((step, position) => JSON.stringify([step, indexes[position], plan.locationsOf(step)]));
    const stale = this.stages.findIndex(({ key }, position) => key !== keys[position]);
    if (stale >= 0) this.stages.length = stale;
    let position = 1 + this.stages.findLastIndex(({ frame }, i) => i < count && frame);
    let frame = this.stages[position - 1]?.frame ?? this.start;
    let refusal: Refusal | undefined;
    for (; position < count; position++) {
      const step = steps[position];
      const context = { ...plan, index: indexes[position], path: `steps.${position}`, warnings: [] };
      reportProgress('Preparing the data', position / count);
      try {
        const apply = APPLY[step.step] as Apply<Step['step']>;
        const { frame: next, ...effect } = step.off ? { frame } : await apply(frame, step, context);
        const report = { ...effect, rowsBefore: frame.rowCount, rows: next.rowCount, warnings: context.warnings };
        this.stages[position] = { key: keys[position], report, frame: (frame = next) };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusal = blamed(error, step, position);
        break;
      }
      this.economise(position);
    }
    const reports = this.stages.slice(0, position).map(({ report }) => report);
    return { table: this.tableFor(frame, count === steps.length ? 'final' : 'earlier'), reports, refusal };
  }

  /** The same table for the same frame, and the same columns where they have not changed. */
  private tableFor(frame: Frame, slot: 'final' | 'earlier'): Table {
    if (frame === this.start) return this.source;
    const known = Object.values(this.shown);
    const same = known.find((entry) => entry.frame === frame);
    const cells = new Map<Slice, Column | undefined>();
    const wanted = new Set(frame.slices.values());
    for (const entry of known)
      for (const [name, slice] of entry.frame.slices)
        if (wanted.has(slice)) cells.set(slice, entry.table.columns.get(name));
    if (slot === 'final' && this.shown.final?.frame !== frame) delete this.shown.earlier;
    this.shown[slot] = same ?? { frame, table: tableOf(frame, (slice) => cells.get(slice) ?? cellsOf(slice)) };
    return this.shown[slot].table;
  }

  /** The latest results are the likeliest to be needed, so the oldest go first. */
  private economise(current: number): void {
    const original = arraysOf(this.start);
    const needed = [this.stages[current], this.stages.at(-1)];
    const held = new Set([...original, ...needed.flatMap((stage) => (stage?.frame ? arraysOf(stage.frame) : []))]);
    let spare = Math.max(SPARE_BYTES, SPARE_SHARE * bytesOf(original));
    for (const stage of this.stages.toReversed()) {
      const extra = [...new Set(stage.frame && arraysOf(stage.frame))].filter((array) => !held.has(array));
      if (bytesOf(extra) > spare) stage.frame = undefined;
      else {
        spare -= bytesOf(extra);
        for (const array of extra) held.add(array);
      }
    }
  }
}
