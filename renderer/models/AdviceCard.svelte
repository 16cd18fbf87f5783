<!-- The design that the data have, the methods that suit it, and why the others do not. -->
<script lang="ts">
  import type { Advice, Alternative } from '../../engine/model/declaring/advice.ts';
  import { amendModel } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { index, advice }: { index: number; advice: Advice } = $props();
  const project = useProject();
  let explains = $state(false);
</script>

{#snippet choice(alternative: Alternative)}
  <button
    class="small"
    aria-pressed={alternative.isCurrent}
    title={alternative.reason}
    onclick={() => amendModel(project, index, alternative)}
  >
    {alternative.label}
  </button>
{/snippet}

<section class="card stack tight" aria-label="Design">
  <div class="row head">
    <p class="grow"><strong>{advice.title}.</strong> {advice.sentence}</p>
    <button class="small quiet muted" aria-expanded={explains} onclick={() => (explains = !explains)}>
      Why not the others?
    </button>
  </div>
  <div class="row wrap">
    <span class="muted">{advice.suitable.length > 0 ? 'Suits it:' : 'No method suits these rows as they are.'}</span>
    {#each advice.suitable as alternative (alternative.label)}{@render choice(alternative)}{/each}
  </div>
  {#if explains}
    <dl>
      {#each advice.unsuitable as alternative (alternative.label)}
        <dt>{@render choice(alternative)}</dt>
        <dd class="hint">{alternative.reason}</dd>
      {/each}
    </dl>
  {/if}
</section>

<style>
  section {
    padding-block: 10px;
  }
  .head {
    align-items: baseline;
  }
  .head button {
    flex: none;
  }
  button[aria-pressed='true'] {
    border-color: var(--accent);
    color: var(--accent);
    font-weight: 600;
  }
  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    gap: 6px 12px;
    align-items: center;
    margin: 0;
    padding-top: 10px;
    border-top: 1px solid var(--rule);
  }
  dd {
    margin: 0;
  }
</style>
