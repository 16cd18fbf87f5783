<script lang="ts">
  import { captionsOf } from '../../engine/report/document.ts';
  import Callout from '../controls/Callout.svelte';
  import FigureView from '../figures/FigureView.svelte';
  import OptionsForm from '../forms/OptionsForm.svelte';
  import ExportMenu from '../results/ExportMenu.svelte';
  import Heading from '../results/Heading.svelte';
  import Page from '../shell/Page.svelte';
  import { exportAs } from '../state/exporting.ts';
  import { fetched } from '../state/fetched.svelte.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { call } from '../state/workspace.ts';
  import TableView from '../tables/TableView.svelte';

  const project = useProject();
  const report = fetched(() => call('report', { analysis: project.shown?.analysis ?? project.analysis }));
  const captions = $derived(report.value && captionsOf(report.value));
</script>

<Page>
  {#snippet form()}
    <OptionsForm
      fields={project.catalogue.reportFields}
      options={project.analysis.report ?? {}}
      onchange={(options) => project.edit((draft) => (draft.report = options))}
    />
    <div class="card stack tight">
      <h3>Replication package</h3>
      <p class="hint">One zip with the data, the analysis, its tables, and scripts for Stata and R.</p>
      <div>
        <button onclick={() => exportAs(project, { part: 'replication' }, 'zip', 'replication')}>
          Save the package
        </button>
      </div>
    </div>
  {/snippet}

  {#if report.failure}
    <Callout tone="danger" message={report.failure} />
  {:else if report.value}
    <Heading title={report.value.title ?? ''} subtitle="As it will be exported">
      <ExportMenu excerpt={{ part: 'report' }} title="report" />
    </Heading>
    {#each report.value.blocks as block, position (position)}
      {#if block.kind === 'heading'}
        <h2>{block.text}</h2>
      {:else if block.kind === 'paragraph'}
        <p class="prose">{block.text}</p>
      {:else if block.kind === 'equation'}
        <p class="prose equation">
          {#each block.summands as symbols, summand (summand)}
            <span>
              {#each symbols as { text, subscript }, place (place)}{text}<sub>{subscript}</sub>{/each}
            </span>
          {/each}
        </p>
      {:else if block.kind === 'table'}
        <TableView table={{ ...block.table, caption: captions?.get(block) }} />
      {:else}
        <FigureView figure={block.figure}>{captions?.get(block)}</FigureView>
      {/if}
    {/each}
  {/if}
</Page>

<style>
  .equation {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    column-gap: 0.3em;
    font-style: italic;
  }
</style>
