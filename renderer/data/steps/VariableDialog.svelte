<script lang="ts">
  import { madeTitle } from '../../../engine/report/titles.ts';
  import { untrack } from 'svelte';
  import type { ColumnInfo } from '../../../engine/analysis/variables/column-facts.ts';
  import type { SheetSpec } from '../../../engine/analysis/requests/schemas.ts';
  import { listed } from '../../../engine/base/wording.ts';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Labelled from '../../controls/Labelled.svelte';
  import Select, { namesAsChoices } from '../../controls/Select.svelte';
  import { useProject } from '../../state/project.svelte.ts';
  import { useDesk, type Task } from '../desk.svelte.ts';
  import ColumnChecklist from './ColumnChecklist.svelte';
  import ConditionForm from './ConditionForm.svelte';
  import Dialog from './Dialog.svelte';
  import FormulaEditor from './FormulaEditor.svelte';
  import { operationOf, OPERATIONS } from './recipes.ts';
  import { formOf, mayReplace, proposedBy, saveVariables, titlesAt } from './variable-edits.ts';

  const props: { task: Task & { form: 'variable' }; sheet: SheetSpec; columns: ColumnInfo[] } = $props();
  const [project, desk] = [useProject(), useDesk()];
  const { task, sheet, columns } = untrack(() => ({ ...props }));
  const position = task.position ?? desk.position;
  const site = { steps: sheet.analysis.steps ?? [], position, isEdit: task.position !== undefined, columns };
  const names = columns.map(({ name }) => name);
  const numeric = columns.filter(({ kind }) => kind === 'number').map(({ name }) => name);
  const titleOf = titlesAt(project, site);
  const form = $state(formOf(project, site, task.recipe));
  const { recipe } = form;
  const operation = $derived(operationOf(recipe));
  const operations = Object.entries(OPERATIONS[task.recipe.tool]).map(([value, { label }]) => ({ value, label }));
  const inPlace = $derived(mayReplace(recipe) && form.wantsInPlace);
  const made = $derived(proposedBy(project, site, form));

  async function onapply(): Promise<void> {
    const saved = await desk.keepingPlace(() => saveVariables(project, site, $state.snapshot(form)));
    desk.wanted = saved.at(-1);
  }
</script>

<Dialog ready={made.length > 0 && (!site.isEdit || made.length === 1)} {onapply}>
  {#if operation}
    <div class="pair">
      <Labelled label="Operation">
        <Select
          label="Operation"
          value={recipe.operation}
          choices={operations}
          onchange={(chosen = '') =>
            Object.assign(recipe, {
              operation: chosen,
              amount: undefined,
              ...(recipe.tool === 'combine' && { columns: recipe.columns.slice(0, 2) }),
            })}
        />
      </Labelled>
      {#if operation.amount}
        <Labelled label={operation.amount[0]}>
          <input
            type="number"
            step="any"
            min="0"
            aria-label={operation.amount[0]}
            placeholder={String(operation.amount[1])}
            bind:value={recipe.amount}
          />
        </Labelled>
      {:else if recipe.operation === 'bins'}
        <Labelled label="Limits, with spaces between">
          <input aria-label="Limits" placeholder="10 50 250" bind:value={recipe.text} />
        </Labelled>
      {/if}
    </div>
    {#if recipe.operation === '/' || recipe.operation === '-'}
      <div class="pair">
        {#each recipe.operation === '/' ? ['Numerator', 'Denominator'] : ['From', 'Subtract'] as role, side (role)}
          <Labelled label={role}>
            <Select
              label={role}
              value={recipe.columns[side]}
              none={recipe.columns[side] ? undefined : 'Variable…'}
              choices={namesAsChoices(numeric)}
              onchange={(column = '') =>
                (recipe.columns = side
                  ? [recipe.columns[0] ?? numeric[0], column]
                  : [column, ...recipe.columns.slice(1)])}
            />
          </Labelled>
        {/each}
      </div>
    {:else}
      <ColumnChecklist
        label="Variables"
        names={recipe.operation === 'count' ? names : numeric}
        bind:chosen={recipe.columns}
      />
    {/if}
    {#if operation.isGrouped}
      <details class="fold" open={task.recipe.tool === 'statistic' || task.recipe.by.length > 0}>
        <summary>Within groups</summary>
        <ColumnChecklist label="Groups" {names} bind:chosen={recipe.by} />
      </details>
    {/if}
    {#if mayReplace(recipe)}<Checkbox
        label="Replace the originals"
        checked={form.wantsInPlace}
        onchange={(on) => (form.wantsInPlace = on)}
      />{/if}
  {:else if recipe.tool === 'indicator'}
    <p class="hint">1 where this holds and 0 where it does not. Missing values stay missing.</p>
    <ConditionForm {sheet} {columns} keepsMissing bind:text={recipe.text} />
  {:else}
    <FormulaEditor label="Formula" {names} bind:text={recipe.text} />
  {/if}
  {#if made.length > 1 && site.isEdit}
    <p class="hint">A step makes one variable. Choose one, and add a step for the others.</p>
  {:else if made.length > 1 || inPlace}
    <p class="hint">{inPlace ? 'Replaces' : 'Makes'} {listed(made.map((variable) => variable.name))}.</p>
  {:else}
    <div class="pair">
      <Labelled label="Name"><input aria-label="Name" placeholder={made[0]?.name} bind:value={form.name} /></Labelled>
      <Labelled label="Label in tables">
        <input
          aria-label="Label in tables"
          placeholder={made[0] &&
            (made[0].label ?? madeTitle(form.name.trim() || made[0].name, made[0].expression, titleOf))}
          bind:value={form.label}
        />
      </Labelled>
    </div>
  {/if}
</Dialog>
