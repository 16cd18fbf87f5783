<script lang="ts">
  import { toProblem } from '../../engine/base/refusal.ts';
  import { app } from '../state/app.svelte.ts';
  import { notices } from '../state/notices.svelte.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { call, ticketFor } from '../state/workspace.ts';
  import JoinCard from './JoinCard.svelte';

  const project = useProject();

  async function add(): Promise<void> {
    const attached = await app.during('Reading', async () => {
      const ticket = await ticketFor();
      return ticket ? call('attach', { ticket }) : undefined;
    });
    if (!attached) return;
    const { file } = attached;
    // A file that needs a reading option is added all the same, so that its refusal can offer the remedy.
    const proposal = await call('proposeJoin', { analysis: project.analysis, file }).catch((error: unknown) => {
      notices.show(toProblem(error).message, 'caution');
      return { file, on: [project.analysis.panel.unit] };
    });
    project.edit((draft) => (draft.data.join = [...(draft.data.join ?? []), proposal]));
  }
</script>

<div class="stack">
  {#each project.analysis.data.join ?? [] as join, index (index)}
    <JoinCard {join} {index} />
  {:else}
    <p class="hint">
      Brings in columns from a second file, matched on the unit, the time or any other keys. Every row here stays.
    </p>
  {/each}
  <div><button onclick={add}>Choose a file to join</button></div>
</div>
