<script lang="ts">
  import { counted, grouped, listed } from '../../engine/base/wording.ts';
  import type { SourceSpec } from '../../engine/data/source-schema.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import NameList from '../controls/NameList.svelte';
  import Select, { namesAsChoices } from '../controls/Select.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import FileRow from './FileRow.svelte';
  import ReadingForm from './ReadingForm.svelte';

  const { join, index }: { join: NonNullable<SourceSpec['join']>[number]; index: number } = $props();
  const project = useProject();
  const report = $derived(project.view?.source?.joins[index]);
  const other = $derived(project.view?.files[index + 1]);
  const there = $derived(other?.columns ?? []);
  const here = $derived(
    project.view?.source?.columns.filter((name) => !report?.columns.includes(name)) ??
      project.view?.files[0]?.columns ??
      [],
  );
  const keys = $derived(Array.isArray(join.on) ? join.on.map((name) => [name, name]) : Object.entries(join.on));

  const change = (changes: object): void =>
    project.edit((draft) => Object.assign(draft.data.join?.[index] ?? {}, changes));
  const setKeys = (pairs: string[][]): void => change({ on: Object.fromEntries(pairs) });
</script>

<div class="card stack">
  <FileRow file={join.file} onchange={change}>
    <IconButton
      icon="bin"
      label="Remove this join"
      onclick={() => project.edit((draft) => draft.data.join?.splice(index, 1))}
    />
  </FileRow>
  <Labelled label="Match on">
    {#each keys as [mine, theirs], position (position)}
      <div class="row">
        <Select
          label="Key here"
          value={mine}
          choices={namesAsChoices(here)}
          onchange={(name = mine) => setKeys(keys.with(position, [name, theirs]))}
        />
        =
        <Select
          label="Key there"
          value={theirs}
          choices={namesAsChoices(there)}
          onchange={(name = theirs) => setKeys(keys.with(position, [mine, name]))}
        />
        <IconButton
          icon="close"
          label="Remove the key {mine}"
          disabled={keys.length < 2}
          onclick={() => setKeys(keys.toSpliced(position, 1))}
        />
      </div>
    {/each}
    <Select
      label="Add a key"
      value={undefined}
      none="Add a key…"
      choices={namesAsChoices(here.filter((name) => !keys.some(([mine]) => mine === name)))}
      onchange={(name) => name && setKeys([...keys, [name, name]])}
    />
  </Labelled>
  <Labelled label="Bring">
    <NameList
      label="Bring"
      names={join.columns ?? []}
      offered={there}
      whenEmpty="All other columns"
      onchange={(names) => change({ columns: names.length > 0 ? names : undefined })}
    />
  </Labelled>
  {#if report}
    <p class="hint" role="status">
      {counted(report.matched, 'row')} matched, {grouped(report.unmatched)} did not{report.examples.length > 0
        ? ` (${listed(report.examples, 3)})`
        : ''}.
      {counted(report.unusedKeys, 'row')} of the second file went unused.
    </p>
  {/if}
  <details class="fold">
    <summary>How it is read</summary>
    <ReadingForm spec={join} detected={other?.detected} columns={there} onchange={change} />
  </details>
</div>

<style>
  .card {
    gap: 10px;
  }
</style>
