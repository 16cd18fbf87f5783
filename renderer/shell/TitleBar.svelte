<script lang="ts">
  import icon from '../../assets/icon.svg';
  import IconButton from '../controls/IconButton.svelte';
  import { panels } from '../state/panels.svelte.ts';
  import Menu from '../controls/Menu.svelte';
  import { app } from '../state/app.svelte.ts';
  import { notices } from '../state/notices.svelte.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { call } from '../state/workspace.ts';

  const project = useProject();
  const working = $derived(project.busy ? (project.progress?.stage ?? 'Computing') : app.activity);
  const fileItems = [
    { label: 'Open…', choose: () => app.run('open') },
    { label: 'Save as…', choose: () => app.run('save-as') },
    { label: 'Close', choose: () => app.run('close') },
  ];
  const themeItems = [
    { label: 'As the system', choose: () => app.setTheme('system') },
    { label: 'Light', choose: () => app.setTheme('light') },
    { label: 'Dark', choose: () => app.setTheme('dark') },
  ];
</script>

<header class="row">
  <img src={icon} alt="Panelist" width="22" height="22" />
  <strong class="clipped">{project.name}</strong>
  {#if project.unsaved}<span class="hint">Edited</span>{/if}
  <span class="grow"></span>
  {#if working}
    <div class="working row">
      <span class="hint clipped">{working}…</span>
      {#if project.busy && project.progress?.fraction !== undefined}
        <progress aria-label={working} value={project.progress.fraction}></progress>
      {:else}
        <progress aria-label={working}></progress>
      {/if}
      <button class="small" onclick={() => notices.attempt(() => call('cancel', {}))}>Stop</button>
    </div>
  {/if}
  <IconButton icon="undo" label="Undo" disabled={!project.canUndo} onclick={() => app.run('undo')} />
  <IconButton icon="redo" label="Redo" disabled={!project.canRedo} onclick={() => app.run('redo')} />
  <IconButton
    icon="panels"
    label={panels.areFolded ? 'Show the side panels' : 'Fold the side panels'}
    onclick={() => panels.toggleAll()}
  />
  <IconButton icon="search" label="Commands (Ctrl+K or ⌘K)" onclick={() => app.run('palette')} />
  <IconButton icon="help" label="Manual" onclick={() => app.run('manual')} />
  <Menu label="Theme" icon="theme" items={themeItems} />
  <Menu label="Project" look="quiet" items={fileItems} />
  <button onclick={() => app.run('save')}>Save</button>
</header>

<style>
  header {
    grid-column: 1 / -1;
    gap: 8px;
    padding: 0 12px 0 14px;
    border-bottom: 1px solid var(--rule);
    background: var(--frame);
  }

  strong {
    font-weight: 600;
  }

  /* Quick work ends before this shows, so the bar does not flicker. */
  .working {
    gap: 10px;
    margin-right: 12px;
    animation: appear 0s 0.3s both;
  }

  progress {
    width: 110px;
    accent-color: var(--accent);
  }

  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
</style>
