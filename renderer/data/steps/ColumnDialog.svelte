<script lang="ts">
  import { untrack } from 'svelte';
  import type { ColumnInfo } from '../../../engine/analysis/variables/column-facts.ts';
  import type { Analysis } from '../../../engine/analysis/document/schema.ts';
  import { withText } from '../../state/table-edits.ts';
  import { own } from '../../../engine/base/records.ts';
  import { Refusal } from '../../../engine/base/refusal.ts';
  import type { Step } from '../../../engine/data/steps/step.ts';
  import Callout from '../../controls/Callout.svelte';
  import Labelled from '../../controls/Labelled.svelte';
  import Select, { choicesOf } from '../../controls/Select.svelte';
  import { applyRemedy } from '../../state/options.ts';
  import { useProject } from '../../state/project.svelte.ts';
  import { stepEntry } from '../../../engine/analysis/requests/catalogue-entries.ts';
  import { useDesk } from '../desk.svelte.ts';
  import Dialog from './Dialog.svelte';

  const props: { column: ColumnInfo } = $props();
  const [project, desk] = [useProject(), useDesk()];
  const { name: former, kind, problem, label: fromFile } = untrack(() => props.column);
  const [final, { position }] = [desk.finalName(former), desk];
  const { choices: types = {} } = stepEntry(project.catalogue, { step: 'type' }).fields.type;
  const present = kind === 'time' ? 'date' : kind;
  let [name, label] = $state([former, own(project.analysis.labels, final) ?? '']);
  let type = $state<string | undefined>(problem ? undefined : present);

  async function onapply(): Promise<void> {
    const wanted = name.trim();
    const names = [...desk.columns, ...project.columns].map((column) => column.name);
    if (wanted !== former && names.includes(wanted))
      throw new Refusal('name-taken', `There is already a variable “${wanted}”. Choose another name.`);
    const renaming = { [former]: wanted };
    const steps: Step[] = [];
    if (type && (problem || type !== present)) steps.push({ step: 'type', column: former, type });
    if (wanted !== former) steps.push({ step: 'rename', columns: renaming });
    const prepare = (draft: Analysis): void => void (draft.labels = withText(draft.labels, final, label.trim()));
    await desk.revise({ position, added: steps, prepare, mustWork: true });
  }
</script>

<Dialog ready={name.trim() !== ''} {onapply}>
  <Labelled label="Name"><input aria-label="Name" bind:value={name} /></Labelled>
  <div class="pair">
    <Labelled label="Label in tables">
      <input aria-label="Label in tables" placeholder={fromFile ?? name} bind:value={label} />
    </Labelled>
    <Labelled label="Type">
      <Select
        label="Type"
        value={type}
        none={problem && 'As read'}
        choices={choicesOf(types)}
        onchange={(chosen) => (type = chosen)}
      />
    </Labelled>
  </div>
  {#if problem}
    <Callout tone="danger" message={problem.message}>
      {#each problem.remedies ?? [] as remedy, index (index)}
        <button
          type="button"
          class="small"
          onclick={() => (project.edit((draft) => applyRemedy(remedy, draft)), (desk.task = undefined))}
        >
          {remedy.label}
        </button>
      {/each}
    </Callout>
  {/if}
  <p class="hint">A new name carries through every step, model and table.</p>
</Dialog>
