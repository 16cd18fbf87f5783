<script lang="ts">
  import { counted } from '../../../engine/base/wording.ts';
  import type { Step } from '../../../engine/data/steps/schema.ts';
  import { stepWords } from '../../../engine/report/prose/steps.ts';
  import Menu, { type MenuItem } from '../../controls/Menu.svelte';
  import { useProject } from '../../state/project.svelte.ts';
  import { swapSteps } from '../../state/step-edits.ts';
  import { useDesk } from '../desk.svelte.ts';
  import { taskFor } from './actions.ts';

  const [project, desk] = [useProject(), useDesk()];
  const { steps } = $derived(desk);
  const shown = $derived(desk.after ?? steps.length);
  /** Older reports belong to older steps, as far as those differ. */
  const current = $derived.by(() => {
    const before = project.shown?.analysis.steps ?? [];
    const differing = steps.findIndex((step, i) => JSON.stringify(step) !== JSON.stringify(before[i]));
    return project.view?.steps.slice(0, differing < 0 ? undefined : differing) ?? [];
  });

  function itemsOf(step: Step, position: number): MenuItem[] {
    const replace = (...others: Step[]): void => desk.change((draft) => desk.splice(draft, position, 1, others));
    const swap = (at: number): void => desk.change((draft) => swapSteps(draft, at));
    const items = [
      !step.off && position <= current.length && { label: 'Edit', choose: () => (desk.task = taskFor(step, position)) },
      position > 0 && { label: 'Move up', choose: () => swap(position - 1) },
      position + 1 < steps.length && { label: 'Move down', choose: () => swap(position) },
      { label: step.off ? 'Switch on' : 'Switch off', choose: () => replace({ ...step, off: !step.off || undefined }) },
      { label: 'Remove', choose: () => replace() },
    ];
    return items.filter((item) => item !== false);
  }
</script>

{#snippet entry(count: number, action: string, effect: string | undefined, tone = '')}
  <button class="quiet grow {tone}" aria-current={count === shown} title={action} onclick={() => (desk.after = count)}>
    <span class="number hint">{count || ''}</span>
    <span class="grow">
      <span class="action">{action}</span>{#if effect}<span class="hint">{effect}</span>{/if}
    </span>
  </button>
{/snippet}

<ol aria-label="Steps">
  <li class="row">
    {@render entry(0, 'The data as read', project.view?.source && counted(project.view.source.rowCount, 'row'))}
  </li>
  {#each steps as step, position (position)}
    {@const { action, effect } = stepWords(step, step.off ? undefined : current[position])}
    {@const failed = !project.outdated && project.view?.problem?.field === `steps.${position}`}
    {@const state = step.off
      ? 'switched off'
      : failed
        ? 'cannot be done'
        : !current[position] && !project.outdated
          ? 'not reached'
          : undefined}
    <li class="row">
      {@render entry(position + 1, action, state ?? effect, failed ? 'failed' : state ? 'idle' : '')}
      <Menu label="Step {position + 1}" icon="down" items={itemsOf(step, position)} />
    </li>
  {/each}
</ol>

<style>
  ol {
    padding: 4px;
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--paper);
  }

  li {
    gap: 0;
    border-radius: 6px;
  }

  li:has([aria-current='true']) {
    background: var(--tint);
  }

  button {
    align-items: baseline;
    padding: 3px 4px;
    font-weight: 400;
    line-height: 1.35;
    text-align: left;
    white-space: normal;
    overflow-wrap: anywhere;
  }

  .number {
    min-width: 16px;
    text-align: right;
  }

  .action {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }

  .idle .action {
    color: var(--muted);
    text-decoration: line-through;
  }

  .failed span {
    color: var(--danger);
  }
</style>
