<script lang="ts">
  import IconButton from '../controls/IconButton.svelte';
  import Menu from '../controls/Menu.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import TermsField from '../forms/TermsField.svelte';
  import { readParts } from '../../engine/data/expression/formula-parts.ts';
  import { termTitle } from '../forms/term-edits.ts';
  import { addControlSet, changeControlSet, moveToControlSet, renameControlSet } from '../state/control-sets.ts';
  import { replaceEntry } from '../state/entry-edits.ts';
  import { useProject } from '../state/project.svelte.ts';

  const { index }: { index: number } = $props();
  const project = useProject();
  const spec = $derived(project.analysis.models[index]);
  const used = $derived(spec.controlSets ?? []);
  const own = $derived(readParts(String(spec.formula ?? ''))?.terms ?? []);

  function use(name: string, isUsed: boolean): void {
    const names = isUsed ? [...used, name] : used.filter((other) => other !== name);
    replaceEntry(project, 'models', index, { ...spec, controlSets: names.length > 0 ? names : undefined });
  }
</script>

<p class="hint">A change to a set reaches every model that has it ticked.</p>
{#each Object.entries(project.analysis.controlSets ?? {}) as [name, terms] (name)}
  <div class="stack tight" role="group" aria-label={name}>
    <div class="row">
      <input
        type="checkbox"
        aria-label="Use {name}"
        checked={used.includes(name)}
        onchange={({ currentTarget }) => use(name, currentTarget.checked)}
      />
      <TextInput
        label="Name of the set"
        value={name}
        onchange={(text) => text && renameControlSet(project, name, text)}
      />
      <IconButton
        icon="bin"
        label="Remove {name} from all models"
        onclick={() => renameControlSet(project, name, undefined)}
      />
    </div>
    {#if used.includes(name)}
      <TermsField label="Terms of {name}" {terms} onchange={(changed) => changeControlSet(project, name, changed)} />
      {#if own.length > 0}
        <div>
          <Menu
            label="Move a regressor here"
            look="small"
            items={own.map((term) => ({
              label: termTitle(term, project.titles()),
              choose: () => moveToControlSet(project, index, name, term),
            }))}
          />
        </div>
      {/if}
    {/if}
  </div>
{/each}
<div><button class="small" onclick={() => addControlSet(project, index)}>New set of controls</button></div>
