<!-- What the form does not show of a model: the model that it follows, and what it has set aside. -->
<script lang="ts">
  import { belongsTo, modelNames, testedModels } from '../../engine/analysis/document/model-names.ts';
  import { setAsideInWords } from '../../engine/analysis/document/switching/set-aside.ts';
  import { listed } from '../../engine/base/wording.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { testName } from '../state/entry-names.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { followModel, variationInWords } from '../state/variations.ts';

  const { index }: { index: number } = $props();
  const project = useProject();
  const { analysis } = $derived(project);
  const following = $derived(variationInWords(project, index));
  const waiting = $derived(
    (analysis.testsSetAside ?? []).filter(({ test }) =>
      testedModels(test).some((name) => belongsTo(analysis, modelNames(analysis)[index], name)),
    ),
  );
  const setAside = $derived([
    ...setAsideInWords(analysis.models[index], project.setting, project.titles()),
    ...new Set(waiting.flatMap(({ test }) => (test.whereSuited ? [] : testName(project.catalogue, test)))),
  ]);

  function forget(): void {
    const others = analysis.testsSetAside?.filter((entry) => !waiting.includes(entry));
    project.edit((draft, tell) => {
      tell.note(`Forgot ${listed(setAside, 4)}.`);
      draft.models[index].setAside = undefined;
      draft.testsSetAside = others?.length ? structuredClone(others) : undefined;
    });
  }
</script>

{#if following}
  <div class="row" role="note">
    <p class="hint grow">{following}</p>
    <IconButton icon="close" label="Stop following" onclick={() => followModel(project, index, undefined)} />
  </div>
{/if}
{#if setAside.length > 0}
  <div class="row" role="note">
    <p class="hint grow">Set aside: {listed(setAside, 5)}.</p>
    {#if !following}<IconButton icon="close" label="Forget what is set aside" onclick={forget} />{/if}
  </div>
{/if}
