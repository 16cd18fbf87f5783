<script lang="ts">
  import { shapeInWords } from '../../engine/base/shape-wording.ts';
  import { counted, grouped } from '../../engine/base/wording.ts';
  import Callout from '../controls/Callout.svelte';
  import EmptyState from '../results/EmptyState.svelte';
  import ExportMenu from '../results/ExportMenu.svelte';
  import Heading from '../results/Heading.svelte';
  import Warnings from '../results/Warnings.svelte';
  import Page from '../shell/Page.svelte';
  import { addModel } from '../state/model-edits.ts';
  import { applyRemedy } from '../state/options.ts';
  import { useProject } from '../state/project.svelte.ts';
  import DataGrid from './DataGrid.svelte';
  import ReadingCard from './ReadingCard.svelte';
  import SourceForm from './SourceForm.svelte';
  import VariablesForm from './VariablesForm.svelte';

  const project = useProject();
  const { source, problem, run } = $derived(project.view ?? { source: undefined, problem: undefined, run: undefined });
  const { analysis } = $derived(project);
  const layout = $derived(source?.layout?.reshape ? source.layout : undefined);
  const offer = $derived(analysis.models.length === 0 || problem ? source?.offer : undefined);
  /** Until the shape is settled, the index is only a guess. */
  const isUnsettled = $derived(Boolean(layout) || Boolean(offer && !run?.results.data.time));
  const notes = $derived(
    project.place.page === 'data'
      ? [...((!isUnsettled && project.view?.timeNotes) || []), ...(source?.notes ?? [])]
      : [],
  );
  const warnings = $derived(
    ((!isUnsettled && run?.results.data.warnings) || source?.warnings || []).filter(
      (warning) => !notes.some((note) => note.warning === warning),
    ),
  );
  let selected = $state<string>();
  let wantsRepeats = $state(false);
  const showsRepeats = $derived(wantsRepeats && problem?.code === 'repeated-pair');

  const size = $derived.by(() => {
    const total = source?.rowCount ?? 0;
    const kept = run?.results.data.shape.rows ?? total;
    const gaps = run?.results.data.shape.gaps;
    const rows = kept === total ? counted(total, 'row') : `${grouped(kept)} of ${counted(total, 'row')} in use`;
    return [rows, counted(project.columns.length, 'column'), ...(gaps ? [`${counted(gaps, 'gap')} in time`] : [])].join(
      ', ',
    );
  });

  function applyLayout(): void {
    if (!layout) return;
    const { reshape, unit, time } = layout;
    project.edit((draft) => Object.assign(draft, { data: { ...draft.data, reshape }, panel: { unit, time } }));
  }

  function select(name: string): void {
    selected = name;
    project.place = { page: 'variables', index: 0 };
  }
</script>

<Page fills>
  {#snippet form()}
    {#if project.place.page === 'data'}<SourceForm />{:else}<VariablesForm bind:selected />{/if}
  {/snippet}

  <div class="summary stack">
    {#if source}
      <Heading
        title={run && !isUnsettled ? shapeInWords(run.results.data.shape, run.results.data.unit) : 'Not a panel yet'}
        subtitle={size}
      >
        {#if run}<ExportMenu excerpt={{ part: 'data' }} title="data" label="Export data" look="" />{/if}
        {#if run && !isUnsettled && analysis.models.length === 0}<button
            class="primary"
            onclick={() => addModel(project)}
          >
            Build a model
          </button>{/if}
      </Heading>
    {:else if problem}
      <h1>The data cannot be read yet</h1>
    {:else if project.busy}
      <EmptyState title="Reading the file">A large one takes a few seconds.</EmptyState>
    {/if}
    {#if offer}
      <Callout tone="plain" message={offer.message}>
        {#each offer.choices as choice, index (index)}
          <button
            class="small"
            class:primary={index === 0}
            onclick={() => project.edit((draft) => applyRemedy(choice, draft))}
          >
            {choice.label}
          </button>
        {/each}
      </Callout>
    {:else if layout}
      <Callout tone="plain" message="{layout.name}. {layout.description}">
        <button class="small primary" onclick={applyLayout}>Reshape into a panel</button>
      </Callout>
    {:else if problem}
      <Callout
        tone="danger"
        message={problem.message}
        remedies={problem.remedies}
        onremedy={(remedy) => project.edit((draft) => applyRemedy(remedy, draft))}
      >
        {#if problem.code === 'repeated-pair'}
          <button class="small" onclick={() => (wantsRepeats = !wantsRepeats)}>
            {showsRepeats ? 'Show all rows' : 'Show them'}
          </button>
        {/if}
      </Callout>
    {/if}
    <ReadingCard {notes} />
    <Warnings {warnings} />
  </div>
  {#if source}
    <DataGrid
      rows={showsRepeats ? 'repeated' : 'all'}
      selected={project.place.page === 'variables' ? selected : undefined}
      onselect={select}
    />
  {/if}
</Page>

<style>
  .summary {
    flex: none;
    gap: 10px;
    max-height: 50%;
    padding: 16px 20px 14px;
    overflow-y: auto;
  }
</style>
