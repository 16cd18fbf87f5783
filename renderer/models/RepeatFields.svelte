<script lang="ts">
  import Labelled from '../controls/Labelled.svelte';
  import Select from '../controls/Select.svelte';
  import { namesAsChoices } from '../controls/Select.svelte';
  import TermsField from '../forms/TermsField.svelte';
  import { changeRepeat, type Repeat } from '../state/repeat-edits.ts';
  import { followModel, possibleBases } from '../state/variations.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { quoteName } from '../../engine/data/expression/print.ts';
  import VariationsDialog from './VariationsDialog.svelte';
  import TermBox from '../forms/TermBox.svelte';

  const { index }: { index: number } = $props();
  const project = useProject();
  const { by, outcomes = [], blocks = [] } = $derived(project.analysis.models[index].repeat ?? {});
  const columns = $derived(project.columns.map(({ name }) => name));
  const change = (changes: Repeat): void => changeRepeat(project, index, changes);
  const bases = $derived(possibleBases(project, index));
  let isVarying = $state(false);
</script>

<p class="hint">The copies follow this model, and are columns of their own in tables.</p>
<Labelled label="For each group of" help="A copy for each value of this column.">
  <Select
    label="For each group of"
    value={by}
    none="None"
    choices={namesAsChoices(columns)}
    onchange={(name) => change({ by: name })}
  />
</Labelled>
<Labelled label="For other outcomes" help="A copy for each. A lag of the outcome changes with it.">
  {#each outcomes as outcome, position (position)}
    <TermBox
      label="Other outcome {position + 1}"
      isOutcome
      terms={[columns.includes(outcome) ? quoteName(outcome) : outcome]}
      placeholder=""
      onchange={(terms) => change({ outcomes: outcomes.toSpliced(position, 1, ...terms) })}
    />
  {/each}
  <Select
    label="For other outcomes"
    value={undefined}
    none={outcomes.length > 0 ? 'Add…' : 'None'}
    choices={namesAsChoices(columns)}
    onchange={(name) => name && change({ outcomes: [...outcomes, quoteName(name)] })}
  />
</Labelled>
{#each [...blocks, []] as terms, block (block)}
  {@const label = block === 0 ? 'Adding a block of controls' : `Then adding block ${block + 1}`}
  <Labelled {label} help="A copy with these terms, and those of the blocks before.">
    <TermsField
      {label}
      {terms}
      onchange={(changed) => change({ blocks: blocks.toSpliced(block, 1, ...(changed.length > 0 ? [changed] : [])) })}
    />
  </Labelled>
{/each}
<div><button class="small" onclick={() => (isVarying = true)}>Make a table of robustness checks</button></div>
{#if bases.length > 0}
  <Labelled label="A variation of" help="This model then follows that one’s changes, and keeps its own differences.">
    <Select
      label="A variation of"
      value={project.analysis.models[index].variation?.of}
      none="No other model"
      choices={namesAsChoices(bases)}
      onchange={(base) => followModel(project, index, base)}
    />
  </Labelled>
{/if}
{#if isVarying}<VariationsDialog {index} onclose={() => (isVarying = false)} />{/if}
