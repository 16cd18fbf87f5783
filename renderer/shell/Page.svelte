<script lang="ts">
  import type { Snippet } from 'svelte';
  import { panels } from '../state/panels.svelte.ts';
  import Splitter from './Splitter.svelte';
  import Callout from '../controls/Callout.svelte';
  import { useProject } from '../state/project.svelte.ts';

  /** `fills` is for the data pages: their content takes the whole pane, and shows its own problems. */
  const { form, children, fills }: { form: Snippet; children: Snippet; fills?: boolean } = $props();
  const project = useProject();
  const problem = $derived(fills ? undefined : project.view?.problem);
</script>

<main style:--form="{panels.widthOf('form')}px">
  <Splitter panel="sidebar" label="Width of the sidebar" />
  <section class="form stack" class:folded={panels.widthOf('form') === 0} aria-label="Options">
    {@render form()}
  </section>
  <Splitter panel="form" label="Width of the options" />
  <section class="paper" class:fills aria-label="Results" aria-busy={project.isWaiting}>
    {#if project.interruption}
      <div class="interruption">
        <Callout tone="caution" message="{project.interruption.message} What is shown is out of date.">
          <button class="small" onclick={() => project.refresh()}>Compute again</button>
        </Callout>
      </div>
    {:else if project.isUnconfirmed && project.isWaiting}
      <p class="unconfirmed hint" role="status">As saved with the project; being computed again.</p>
    {/if}
    <div class="content stack" class:outdated={project.isUnconfirmed ? project.outdated : project.isStale}>
      {#if problem}
        <Callout tone="danger" message={problem.message}>
          <button class="small" onclick={() => (project.place = { page: 'data', index: 0 })}>Go to the data</button>
        </Callout>
      {:else}
        {@render children()}
      {/if}
    </div>
  </section>
</main>

<style>
  main {
    display: grid;
    grid-template: minmax(0, 1fr) / 0 var(--form) 0 minmax(0, 1fr);
  }

  .form.folded {
    padding: 0;
    visibility: hidden;
  }

  .form {
    position: relative;
    gap: 12px;
    padding: 16px 16px 28px;
    overflow-y: auto;
    border-right: 1px solid var(--rule);
    background: var(--panel);
  }

  .paper {
    position: relative;
    overflow-y: auto;
  }

  .interruption {
    padding: 12px 20px 0;
  }

  .unconfirmed {
    position: sticky;
    top: 0;
    z-index: 1;
    height: 0;
    padding: 0 32px;
    color: var(--caution);
    line-height: 22px;
  }

  .content {
    gap: 18px;
    max-width: 1100px;
    margin: 0 auto;
    padding: 22px 32px 56px;
  }

  .fills,
  .fills .content {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 0;
    min-height: 0;
    max-width: none;
    margin: 0;
    padding: 0;
    overflow: hidden;
  }
</style>
