<script lang="ts">
  import { counted } from '../../../engine/base/wording.ts';
  import type { Step, StepWords } from '../../../engine/data/steps/step.ts';
  import Menu, { type MenuItem } from '../../controls/Menu.svelte';
  import { notices } from '../../state/notices.svelte.ts';
  import { useProject } from '../../state/project.svelte.ts';
  import { stepEntry } from '../../../engine/analysis/requests/catalogue-entries.ts';
  import { swapSteps } from '../../state/step-edits.ts';
  import { useDesk } from '../desk.svelte.ts';
  import { taskFor } from './actions.ts';

  const [project, desk] = [useProject(), useDesk()];
  const { steps } = $derived(desk);
  const shown = $derived(desk.after ?? steps.length);
  /** While a change is being computed, a step keeps the words that it had, and a new one has its kind's name. */
  const known = $derived(
    new Map(project.computed.steps?.map((step, i) => [JSON.stringify(step), project.view?.stepWords[i]])),
  );
  const reached = $derived(project.view?.steps.length ?? 0);

  function wordsOf(step: Step, position: number): StepWords {
    const former = known.get(JSON.stringify(step));
    const words = project.outdated ? former : project.view?.stepWords[position];
    return words ?? { action: stepEntry(project.catalogue, step).label };
  }

  function hasFailed(position: number): boolean {
    const { problem, run } = project.view ?? {};
    return (
      problem?.field === `steps.${position}` || Boolean(run?.lateProblems.some((late) => late.position === position))
    );
  }

  function itemsOf(step: Step, position: number): MenuItem[] {
    const replace = (...added: Step[]): void =>
      void notices.attempt(() => desk.revise({ position, removed: 1, added }));
    const swap = (at: number): void => void notices.attempt(() => swapSteps(project, at));
    const items = [
      !step.off &&
        position <= reached && { label: 'Edit', choose: () => (desk.task = taskFor(project, step, position)) },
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
    {@const { action, effect } = wordsOf(step, position)}
    {@const failed = !project.outdated && hasFailed(position)}
    {@const state = step.off
      ? 'switched off'
      : failed
        ? 'cannot be done'
        : position >= reached && !project.outdated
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
