<script lang="ts">
  import { namesIn } from '../../engine/data/expression/parse.ts';
  import { unitNameOf } from '../../engine/data/index-columns.ts';
  import Checkbox from '../controls/Checkbox.svelte';
  import FormDialog from '../controls/FormDialog.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import Select, { namesAsChoices } from '../controls/Select.svelte';
  import ColumnChecklist from '../data/steps/ColumnChecklist.svelte';
  import LevelChecklist from '../data/steps/LevelChecklist.svelte';
  import { readParts } from '../../engine/data/expression/formula-parts.ts';
  import { estimatorOf } from '../state/model-edits.ts';
  import { addVariations } from '../state/model-tables.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { variationsOf, type Departures } from '../state/variations.ts';
  import { isShown } from '../../engine/base/fields.ts';

  const { index, onclose }: { index: number; onclose: () => void } = $props();
  const project = useProject();
  const [{ time }, unit] = [project.analysis.panel, unitNameOf(project.analysis.panel)];
  const spec = $derived(project.analysis.models[index]);
  const fields = $derived(estimatorOf(project, spec.estimator)?.fields ?? {});
  const absorbs = $derived(time !== undefined && 'absorb' in fields && isShown('absorb', fields, spec));
  const unused = $derived.by(() => {
    const { outcome = '', terms = [] } = readParts(String(spec.formula)) ?? {};
    const used = [unit, time, ...[outcome, ...terms].flatMap(namesIn)];
    return project.columns.map(({ name }) => name).filter((name) => !used.includes(name));
  });

  const departures = $state<Departures>({ controls: [], hasTrends: false, without: [] });
  const variations = $derived(variationsOf(project, departures));
</script>

<FormDialog
  title="A table of robustness checks"
  ready={Object.keys(variations).length > 0}
  onapply={async () => addVariations(project, index, variations)}
  {onclose}
>
  <p class="hint">
    Each choice adds a column that differs from this model in that one way, and follows it in all others. All start from
    the same rows.
  </p>
  <div class="pair lists">
    <ColumnChecklist label="With controls" names={unused} bind:chosen={departures.controls} />
    <LevelChecklist
      label="Without"
      sheet={{ analysis: project.analysis }}
      column={unit}
      bind:chosen={departures.without}
    />
  </div>
  {#if absorbs}
    <Labelled label="With {time} effects for each" help="Such as region-by-year effects.">
      <Select
        label="With {time} effects for each"
        value={departures.periodsBy}
        none="None"
        choices={namesAsChoices(unused)}
        onchange={(name) => (departures.periodsBy = name)}
      />
    </Labelled>
  {/if}
  {#if absorbs && fields.absorb.control === 'effects-and-slopes'}
    <Checkbox
      label="With a trend for each {unit}"
      checked={departures.hasTrends}
      onchange={(hasTrends) => (departures.hasTrends = hasTrends)}
    />
  {/if}
</FormDialog>

<style>
  .lists > :global(*) {
    align-self: start;
  }
</style>
