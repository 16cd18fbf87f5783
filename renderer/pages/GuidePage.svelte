<script lang="ts">
  import { unitNameOf } from '../../engine/data/index-columns.ts';
  import { shapeInWords } from '../../engine/base/shape-wording.ts';
  import { counted } from '../../engine/base/wording.ts';
  import Callout from '../controls/Callout.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Segments from '../controls/Segments.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import FilterField from '../forms/FilterField.svelte';
  import FormulaBuilder from '../forms/FormulaBuilder.svelte';
  import { readParts } from '../../engine/data/expression/formula-parts.ts';
  import DetailView from '../results/DetailView.svelte';
  import EmptyState from '../results/EmptyState.svelte';
  import ExportMenu from '../results/ExportMenu.svelte';
  import Heading from '../results/Heading.svelte';
  import TestFigures from '../results/TestFigures.svelte';
  import Page from '../shell/Page.svelte';
  import { removeEntry, replaceEntry } from '../state/entry-edits.ts';
  import { appendModel } from '../state/model-edits.ts';
  import { addStudy } from '../state/model-tables.ts';
  import { applyRemedy, type Options } from '../state/options.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { index }: { index: number } = $props();
  const project = useProject();
  const spec = $derived(project.analysis.guides[index]);
  const result = $derived(project.resultOf('guides', index, project.view?.run?.results.guides));
  const computed = $derived(readParts(String((project.shown?.analysis.guides[index] ?? spec).formula ?? '')));

  const QUESTIONS = [
    { value: 'effects', label: 'Effects and errors' },
    { value: 'long-run', label: 'Long run' },
  ];
  /** With fewer periods nobody would ask about the long run. */
  const LONG_PANEL = 15;
  const isLongRun = $derived(spec.question === 'long-run');
  const isLong = $derived((project.view?.run?.results.data.shape.periods ?? 0) >= LONG_PANEL);
  const change = (changes: Options): void => replaceEntry(project, 'guides', index, { ...spec, ...changes });
</script>

<Page>
  {#snippet form()}
    <div class="row">
      <p class="hint grow">
        {isLongRun
          ? 'Tests for common shocks, unit roots, cointegration and equal slopes, and recommends an estimator.'
          : 'Fits pooled, fixed and random effects, tests them, and recommends an estimator and standard errors.'}
      </p>
      <IconButton icon="bin" label="Remove this guide" onclick={() => removeEntry(project, 'guides', index)} />
    </div>
    {#if isLong || isLongRun}
      <Labelled label="Question">
        <Segments
          label="Question"
          value={isLongRun ? 'long-run' : 'effects'}
          choices={QUESTIONS}
          onchange={(question) => change({ question })}
        />
      </Labelled>
    {/if}
    <FormulaBuilder formula={String(spec.formula ?? '')} onchange={(formula) => change({ formula })} />
    <Labelled label="Only rows where">
      <FilterField label="Filter of this guide" filter={spec.filter} onchange={(filter) => change({ filter })} />
    </Labelled>
  {/snippet}

  {#if computed && (!computed.outcome || computed.terms.length === 0)}
    <EmptyState title="Which model?">
      Click the outcome and the regressors. Panelist runs the tests and gives its reasons.
    </EmptyState>
  {:else if result && 'error' in result}
    <Callout
      tone="danger"
      message={project.worded(result.error)}
      remedies={result.error.remedies}
      onremedy={(remedy) => project.edit((draft) => applyRemedy(remedy, draft, draft.guides[index]))}
    />
  {:else if result}
    {@const { summary, model, reasons, study, studyInLevels } = result.recommendation}
    <Heading
      title="Which model?"
      subtitle="{counted(result.sample.rows, 'observation')}, {shapeInWords(
        result.sample,
        unitNameOf(project.analysis.panel),
      )}"
    >
      <ExportMenu excerpt={{ part: 'guides', index }} title="which model" look="" />
    </Heading>

    <section class="recommendation stack tight" aria-label="Recommendation">
      <p class="eyebrow">Recommended</p>
      <h2>{summary}</h2>
      <p class="prose">{reasons.join(' ')}</p>
      <div class="row wrap">
        {#if study}
          <button class="primary" disabled={project.isStale} onclick={() => addStudy(project, study, spec.filter)}>
            Add it with its rivals, tests and table
          </button>
        {/if}
        <button
          class:primary={!study}
          disabled={project.isStale}
          onclick={() => appendModel(project, { ...model, filter: spec.filter })}
        >
          Add this model
        </button>
        {#if studyInLevels}
          <button disabled={project.isStale} onclick={() => addStudy(project, studyInLevels, spec.filter)}>
            Add the long-run models anyway
          </button>
        {/if}
      </div>
    </section>

    <ol>
      {#each result.steps as { question, test, finding, unavailable }, step (step)}
        <li>
          <h3>{question}</h3>
          <p class="prose">{finding}</p>
          {#if test}<p class="hint">{test.label}: <TestFigures {test} /></p>{/if}
          {#if unavailable}<p class="hint">{unavailable}</p>{/if}
        </li>
      {/each}
    </ol>
    {#each result.details.slice(2) as detail (detail.title)}<DetailView {detail} />{/each}

    <section class="stack tight">
      <h2>What the tests cannot decide</h2>
      {#each result.caveats as caveat, position (position)}<p class="prose">{caveat}</p>{/each}
    </section>
    <DetailView detail={result.details[0]} />
  {/if}
</Page>

<style>
  .recommendation {
    padding: 16px 20px 18px;
    border-radius: 10px;
    background: var(--tint);
  }

  ol {
    display: grid;
    gap: 12px;
    padding-left: 22px;
    list-style: decimal;
  }

  li {
    padding-left: 4px;
  }

  li::marker {
    color: var(--accent);
    font-weight: 600;
  }

  h3 {
    font-size: 13px;
    font-weight: 600;
  }
</style>
