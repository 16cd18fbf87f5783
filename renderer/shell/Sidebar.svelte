<script lang="ts">
  import { NEW_TABLE } from '../../engine/report/tables/terms.ts';
  import { isUnfinished } from '../../engine/analysis/document/unfinished.ts';
  import { descriptionName } from '../state/entry-names.ts';
  import Icon from '../controls/Icon.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Menu from '../controls/Menu.svelte';
  import { readParts } from '../../engine/data/expression/formula-parts.ts';
  import { modelItems, descriptionItems } from '../state/additions.ts';
  import { addEntry, addGuide } from '../state/entry-edits.ts';
  import { useProject, type Place } from '../state/project.svelte.ts';
  import { tableName, tablesOf } from '../state/table-edits.ts';
  import { panels } from '../state/panels.svelte.ts';
  import ModelLinks from './ModelLinks.svelte';

  const project = useProject();
  const { catalogue } = project;
  const { analysis, view } = $derived(project);
  const isStepAtFault = $derived(Boolean(view?.problem && view.steps.length < view.stepWords.length));
  const ready = $derived(Boolean(view?.run));
  const descriptions = descriptionItems(project);

  function modelFailed(index: number): boolean {
    const result = project.resultOf('models', index, view?.run?.results.models);
    return result !== undefined && 'error' in result && !isUnfinished(analysis.models[index], result.error);
  }

  function outcomeOf(formula: unknown): string | undefined {
    const outcome = readParts(String(formula ?? ''))?.outcome;
    return outcome && project.titles()(outcome);
  }
</script>

{#snippet link(page: Place['page'], index: number, label: string, aside = '', failed = false)}
  {@const current = project.place.page === page && project.place.index === index}
  <button
    class="quiet link"
    aria-current={current ? 'page' : undefined}
    title={label}
    onclick={() => (project.place = { page, index })}
  >
    <span class="clipped">{label}</span>
    <span class="hint clipped grow">{aside}</span>
    {#if failed}<span class="failed row" role="img" aria-label="needs attention">
        <Icon name="alert" size={13} />
      </span>{/if}
  </button>
{/snippet}

{#snippet modelLink(index: number, name: string)}
  {@render link('models', index, name, outcomeOf(analysis.models[index].formula), modelFailed(index))}
{/snippet}

<nav aria-label="Analysis" class:folded={panels.widthOf('sidebar') === 0}>
  <div class="heading row"><h2 class="eyebrow">Data</h2></div>
  {@render link('data', 0, 'File and panel', '', Boolean(view?.problem) && !isStepAtFault)}
  {@render link('variables', 0, 'Variables and filter', '', isStepAtFault || Boolean(view?.run?.lateProblems.length))}

  <div class="heading row">
    <h2 class="eyebrow grow">Describe</h2>
    <Menu label="Add a description" icon="plus" disabled={!ready} items={descriptions} />
  </div>
  {#each analysis.summaries as summary, index (index)}
    {@render link('summaries', index, descriptionName(catalogue, summary))}
  {:else}
    <button class="quiet link muted" disabled={!ready} onclick={descriptions[0].choose}>{descriptions[0].label}</button>
  {/each}

  <div class="heading row">
    <h2 class="eyebrow grow">Models</h2>
    <Menu
      label="Add a model"
      icon="plus"
      disabled={!ready}
      items={modelItems(project)}
      search="Search, also by 2SLS, xtreg, plm…"
    />
  </div>
  <ModelLinks link={modelLink} />
  {#each analysis.guides as guide, index (index)}
    {@render link('guides', index, 'Which model?', outcomeOf(guide.formula))}
  {:else}
    <button class="quiet link muted" disabled={!ready} onclick={() => addGuide(project)}>Which model?</button>
  {/each}

  <div class="heading row">
    <h2 class="eyebrow grow">Tables</h2>
    <IconButton
      icon="plus"
      label="Add a table"
      disabled={!ready}
      onclick={() => addEntry(project, 'tables', NEW_TABLE)}
    />
  </div>
  {#each tablesOf(analysis) as table, index (index)}
    {@render link('tables', index, tableName(table, index))}
  {/each}

  <div class="heading row">
    <h2 class="eyebrow grow">Simulation lab</h2>
    <IconButton
      icon="plus"
      label="Add a simulation"
      disabled={!ready}
      onclick={() => addEntry(project, 'simulations', {})}
    />
  </div>
  {#each analysis.simulations.keys() as index (index)}
    {@render link('simulations', index, `Simulation ${index + 1}`)}
  {/each}

  <div class="heading row"><h2 class="eyebrow">Share</h2></div>
  {@render link('report', 0, 'Report and replication')}
</nav>

<style>
  nav {
    padding: 2px 8px 12px;
    overflow-y: auto;
    border-right: 1px solid var(--rule);
    background: var(--frame);
  }

  .folded {
    padding: 0;
    visibility: hidden;
  }

  .heading {
    height: 28px;
    margin-top: 10px;
    padding-left: 8px;
  }

  .link {
    display: flex;
    justify-content: start;
    width: 100%;
    min-height: 28px;
    padding: 0 7px;
    font-weight: 400;
    text-align: left;
    outline-offset: -2px;
  }

  .link[aria-current] {
    background-color: var(--tint);
    color: var(--accent);
    font-weight: 600;
  }

  .hint {
    font-weight: 400;
  }

  .failed {
    color: var(--danger);
  }
</style>
