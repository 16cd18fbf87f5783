<script lang="ts">
  import Callout from '../controls/Callout.svelte';
  import { fetched } from '../state/fetched.svelte.ts';
  import { notices } from '../state/notices.svelte.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { call } from '../state/workspace.ts';

  const { model }: { model: string } = $props();
  const project = useProject();
  const code = fetched(() => call('code', { analysis: project.computed, model }));
  const scripts = $derived(code.value ? Object.entries({ Stata: code.value.stata, R: code.value.r }) : []);

  const copy = (text: string): Promise<void> =>
    notices.attempt(() => navigator.clipboard.writeText(text).then(() => void notices.show('Copied')));
</script>

{#if code.failure}<Callout tone="danger" message={code.failure} />{/if}
{#each scripts as [language, text] (language)}
  <section class="stack tight" aria-label="Code for {language}">
    <div class="row">
      <h2 class="grow">{language}</h2>
      <button class="small quiet" onclick={() => copy(text)}>Copy</button>
    </div>
    <pre class="card">{text}</pre>
  </section>
{/each}
<p class="hint">The data files that these read are in the replication package, under “Report and replication”.</p>

<style>
  pre {
    margin: 0;
    font: 12.5px/1.55 var(--mono);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
