<script lang="ts">
  import { untrack } from 'svelte';
  import { modelNames } from '../../engine/analysis/document/model-names.ts';
  import { isGiven } from '../../engine/base/fields.ts';
  import type { Problem } from '../../engine/base/refusal.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import Select, { namesAsChoices } from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import ConventionsField from '../forms/ConventionsField.svelte';
  import CovarianceField from '../forms/CovarianceField.svelte';
  import FieldFault from '../forms/FieldFault.svelte';
  import FilterField from '../forms/FilterField.svelte';
  import NeighboursForm from '../forms/NeighboursForm.svelte';
  import OptionsForm from '../forms/OptionsForm.svelte';
  import RolesField from '../forms/RolesField.svelte';
  import { resolutionOf, withResolvedDefaults } from '../state/conventions.ts';
  import {
    duplicateModel,
    changeEstimator,
    changeModel,
    estimatorOf,
    removeModel,
    renameModel,
    vocabularyOf,
  } from '../state/model-edits.ts';
  import type { Options } from '../state/options.ts';
  import { useProject } from '../state/project.svelte.ts';
  import FamilySuggestion from './FamilySuggestion.svelte';
  import { listed } from '../../engine/base/wording.ts';
  import type { ModelResult } from '../../engine/model/results/result.ts';
  import Menu from '../controls/Menu.svelte';
  import { modelItems } from '../state/additions.ts';
  import MethodHelp from '../shell/MethodHelp.svelte';
  import ModelTies from './ModelTies.svelte';
  import RepeatFields from './RepeatFields.svelte';
  import SharedControls from './SharedControls.svelte';

  const { index, problem, result }: { index: number; problem?: Problem; result?: ModelResult } = $props();
  const project = useProject();
  const items = modelItems(project, (id) => changeEstimator(project, index, id));
  const spec = $derived(project.analysis.models[index]);
  const estimator = $derived(estimatorOf(project, spec.estimator));
  const resolution = $derived(resolutionOf(project, 'models', index));
  const fields = $derived(withResolvedDefaults(estimator?.fields ?? {}, resolution));
  const vocabulary = $derived(vocabularyOf(project, index, result));
  const ofErrors = $derived({
    given: resolution.given?.vcov as Options | undefined,
    resolved: resolution.resolved?.vcov as Options | undefined,
  });
  const vcov = $derived(
    spec.vcov ?? { type: String((!ofErrors.given && ofErrors.resolved?.type) || estimator?.covariances[0]) },
  );
  const faultyField = $derived(problem?.field?.split('.')[0]);

  /** Options that change the model are never hidden behind a closed fold. */
  const usesRareOptions = (): boolean =>
    Object.entries(fields).some(
      ([key, field]) =>
        field.advanced &&
        field.control !== 'choice' &&
        key !== 'trend' &&
        key !== 'marginalEffects' &&
        isGiven(spec[key]) &&
        spec[key] !== field.default,
    );
  let unfolded = $state(untrack(() => usesRareOptions() || Boolean(spec.filter)));
  $effect(() => {
    if (faultyField === 'filter' || fields[faultyField ?? '']?.advanced) unfolded = true;
  });

  const change = (changes: Options): void => changeModel(project, index, { ...spec, ...changes });

  /** A preset's `vcov` holds only the parts of the errors in which programs differ. */
  const match = (preset: Options): void => change({ ...preset, vcov: { ...vcov, ...(preset.vcov as Options) } });
  const matches = ({ vcov: parts = {}, ...options }: Options): boolean =>
    Object.entries(parts as Options).every(([key, value]) => (vcov as Options)[key] === value) &&
    Object.entries(options).every(
      ([key, value]) => (spec[key] === undefined ? fields[key].default : spec[key]) === value,
    );
</script>

{#snippet fault(key: string)}
  {#if problem && key === faultyField}<FieldFault {problem} />{/if}
{/snippet}

{#snippet beneath(key: string)}
  {@render fault(key)}
  {#if key === 'formula' && spec.controlSets?.length}<p class="hint">
      And the shared controls: {listed(spec.controlSets)}.
    </p>{/if}
  {#if key === 'formula'}<FamilySuggestion {index} />{/if}
  {#if key === 'formula' && 'predetermined' in fields}<RolesField options={spec} onchange={change} />{/if}
{/snippet}

<div class="top">
  <Menu
    label="Estimator"
    text={estimator?.label ?? spec.estimator}
    look="estimator"
    help={estimator?.help}
    {items}
    search="Search, also by 2SLS, xtreg, plm…"
  />
  <TextInput
    label="Model name"
    value={modelNames(project.analysis)[index]}
    onchange={(name = '') => renameModel(project, index, name)}
  />
  <IconButton icon="copy" label="Duplicate this model" onclick={() => duplicateModel(project, index)} />
  <IconButton icon="bin" label="Remove this model" onclick={() => removeModel(project, index)} />
</div>
<ModelTies {index} />

<OptionsForm
  {fields}
  options={spec}
  show="basic"
  {vocabulary}
  omit={'predetermined' in fields ? ['endogenous', 'predetermined'] : []}
  after={beneath}
  onchange={change}
/>

{#if estimator?.needsNeighbours || problem?.code === 'neighbours'}<NeighboursForm />{/if}

{#if estimator?.presets}
  {@const presets = Object.entries(estimator.presets)}
  <Labelled label="Match another program" help="Sets the options in which programs differ.">
    <Select
      label="Match another program"
      value={presets.find(([, preset]) => matches(preset))?.[0]}
      none="None"
      choices={namesAsChoices(presets.map(([name]) => name))}
      onchange={(name = '') => match(estimator.presets?.[name] ?? {})}
    />
  </Labelled>
{/if}

{#if estimator?.covariances.length !== 0}<Labelled
    label="Standard errors"
    help={project.catalogue.covariances.find(({ id }) => id === vcov.type)?.help}
  >
    <div class="stack tight">
      <CovarianceField
        label="Standard errors"
        {vcov}
        types={estimator?.covariances}
        ownFields={estimator?.errorFields}
        show="basic"
        onchange={(changed) => change({ vcov: changed })}
      />
    </div>
  </Labelled>{/if}
{@render fault('vcov')}

<details class="fold" bind:open={unfolded}>
  <summary>More options</summary>
  <div class="stack">
    {#if estimator}<MethodHelp method={estimator} />{/if}
    <OptionsForm {fields} options={spec} show="advanced" {vocabulary} after={fault} onchange={change} />
    <CovarianceField
      label="Standard errors"
      {vcov}
      ownFields={estimator?.errorFields}
      resolution={ofErrors}
      show="advanced"
      onchange={(changed) => change({ vcov: changed })}
    />
    <ConventionsField />
    <Labelled label="Only rows where" help="Narrows the filter of the analysis, for this model alone.">
      <FilterField label="Filter of this model" filter={spec.filter} onchange={(filter) => change({ filter })} />
    </Labelled>
    {@render fault('filter')}
  </div>
</details>
{#if 'formula' in fields}
  <details class="fold" open={untrack(() => Boolean(spec.repeat))}>
    <summary>Repeat for groups, outcomes or robustness</summary>
    <div class="stack"><RepeatFields {index} />{@render fault('repeat')}</div>
  </details>
  <details class="fold">
    <summary>Shared controls</summary>
    <div class="stack"><SharedControls {index} />{@render fault('controlSets')}</div>
  </details>
{/if}

<style>
  .top {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 76px auto auto;
    align-items: center;
    gap: 5px 4px;
  }

  .top > :global(.estimator) {
    padding-inline: 8px;
    font-weight: 600;
    text-align: left;
  }
</style>
