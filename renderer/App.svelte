<script lang="ts">
  import type { Command } from '../main/workspace/protocol.ts';
  import DropZone from './shell/DropZone.svelte';
  import NoticeStack from './shell/NoticeStack.svelte';
  import Palette from './shell/Palette.svelte';
  import QuestionDialog from './shell/QuestionDialog.svelte';
  import Welcome from './shell/Welcome.svelte';
  import Workbench from './shell/Workbench.svelte';
  import { app } from './state/app.svelte.ts';
  import { notices } from './state/notices.svelte.ts';
  import { commitTyping, isTyping } from './state/typing.ts';
  import { bridge, call } from './state/workspace.ts';

  const SHORTCUTS: Record<string, Command | undefined> = {
    o: 'open',
    k: 'palette',
    s: 'save',
    S: 'save-as',
    z: 'undo',
    Z: 'redo',
    y: 'redo',
    enter: 'add-model',
  };
  const inBrowser = !bridge.quit;

  /** Heard before the focused field, which would take Ctrl+Enter for Enter. */
  function shortcut(event: KeyboardEvent): void {
    const key = event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase();
    const command = event.key === 'F1' ? 'manual' : (event.ctrlKey || event.metaKey) && SHORTCUTS[key];
    if (!command || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    app.run(command);
  }

  /** The grid takes what is pasted into it. Elsewhere a table is new data, for which no project is closed unasked. */
  function pasteTable({ clipboardData, defaultPrevented }: ClipboardEvent): void {
    const text = clipboardData?.getData('text/plain') ?? '';
    if (defaultPrevented || isTyping() || !/[\t,;].*[\r\n]+.*\S/.test(text)) return;
    const open = (): void => void app.load(() => call('paste', { text }));
    if (!app.project) return open();
    notices.show('To paste into the data, select a cell of the grid first.', 'plain', {
      label: 'Open as new data',
      run: open,
    });
  }

  function guardUnsaved(event: BeforeUnloadEvent): void {
    if (!inBrowser) return;
    const isEditing = app.project?.isBeingEdited;
    commitTyping();
    if (isEditing || app.project?.unsaved) event.preventDefault();
  }

  $effect(() => {
    document.documentElement.dataset.theme = app.welcome?.theme ?? 'system';
    const { project } = app;
    document.title = project ? `${project.name}${project.unsaved ? ' (edited)' : ''} – Panelist` : 'Panelist';
  });

  void app.start();
</script>

<svelte:window onkeydowncapture={shortcut} onpaste={pasteTable} onbeforeunload={guardUnsaved} />

{#if app.project}
  {#key app.project}<Workbench project={app.project} />{/key}
{:else if app.welcome}
  <Welcome welcome={app.welcome} />
{/if}
{#if app.question}{#key app.question}<QuestionDialog question={app.question} />{/key}{/if}
{#if app.overlay === 'palette'}
  <Palette onclose={() => app.overlay === 'palette' && (app.overlay = undefined)} />
{:else if app.overlay === 'manual'}
  {#await import('./shell/Manual.svelte') then { default: Manual }}<Manual
      topic={app.manualTopic}
      onclose={() => (app.overlay = undefined)}
    />{/await}
{/if}
<DropZone ondrop={(files) => app.openFile(files)} />
<NoticeStack />
