<script lang="ts">
  import type { Note } from '../../engine/data/note.ts';
  import Icon from '../controls/Icon.svelte';
  import { applyRemedy } from '../state/options.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { notes }: { notes: Note[] } = $props();
  const project = useProject();

  /** Unfolds the form down to the control of that label. */
  function reveal(label: string): void {
    const control = document.querySelector<HTMLElement>(`:is(input, select)[aria-label="${label}"]`);
    const fold = control?.closest('details');
    if (fold) fold.open = true;
    control?.focus();
  }
</script>

{#if notes.length > 0}
  <ul aria-label="What was understood">
    {#each notes as { text, warning, control, remedies = [] }, index (index)}
      <li title={warning}>
        <span class="mark" class:guess={warning}><Icon name={warning ? 'alert' : 'check'} size={13} /></span>
        <div>
          <span>{text}</span>
          {#each remedies as remedy, place (place)}
            <button onclick={() => project.edit((draft) => applyRemedy(remedy, draft))}>{remedy.label}</button>
          {/each}
          {#if control}<button aria-label="Change: {text}" onclick={() => reveal(control)}>Change</button>{/if}
        </div>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    gap: 3px;
    margin: 0;
    padding: 8px 11px;
    border-radius: 7px;
    background: color-mix(in srgb, var(--ink) 4%, var(--paper));
    font: 12.5px/1.45 var(--sans);
    list-style: none;
  }

  li {
    display: flex;
    gap: 8px;
  }

  div {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 12px;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .mark {
    flex: none;
    height: 16px;
    padding-top: 2px;
    color: var(--accent);
  }

  .guess {
    color: var(--caution);
  }

  button {
    height: auto;
    min-height: 0;
    padding: 0;
    border: 0;
    background: none;
    box-shadow: none;
    color: var(--accent);
    font: inherit;
    text-align: left;
    white-space: normal;
  }

  button:hover {
    text-decoration: underline;
  }
</style>
