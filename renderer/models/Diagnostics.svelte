<script lang="ts">
  import type { TestEntry } from '../../engine/analysis/catalogue.ts';
  import type { TestSpec } from '../../engine/analysis/schema.ts';
  import { isGiven } from '../../engine/base/fields.ts';
  import type { ModelResult } from '../../engine/model/result.ts';
  import Menu from '../controls/Menu.svelte';
  import { readParts } from '../forms/formula-parts.ts';
  import ExportMenu from '../results/ExportMenu.svelte';
  import { modelNames } from '../state/model-edits.ts';
  import { useProject } from '../state/project.svelte.ts';
  import TestCard from './TestCard.svelte';

  const { index, result }: { index: number; result: ModelResult } = $props();
  const project = useProject();
  /** From the estimator that assumes least to the one that assumes most, for the order of a pair. */
  const BY_ASSUMPTIONS = ['first-difference', 'within', 'hausman-taylor', 'between', 'random', 'pooled'];
  const { models, tests } = $derived(project.analysis);
  const names = $derived(modelNames(project.analysis));
  const spec = $derived(models[index]);
  const vocabulary = $derived({
    terms: readParts(String(spec.formula ?? ''))?.terms,
    coefficients: result.coefficients.map(({ term }) => term),
  });
  const own = $derived(
    tests.flatMap(({ model = names[0], models: pair, variable }, position) =>
      variable !== undefined || (pair ?? [model]).includes(names[index]) ? [position] : [],
    ),
  );

  function suits({ estimators, instrumented, roles }: TestEntry): boolean {
    return (
      (estimators?.includes(spec.estimator) ?? true) &&
      (spec.estimator === 'gmm'
        ? instrumented !== false
        : (instrumented ?? isGiven(spec.endogenous)) === isGiven(spec.endogenous)) &&
      (!roles || models.length > 1)
    );
  }

  function subjectsFor({ roles, needsVariable }: TestEntry): Partial<TestSpec> {
    if (needsVariable) return { variable: readParts(String(spec.formula ?? ''))?.outcome ?? result.outcome };
    if (!roles) return { model: names[index] };
    const others = models.map((_, position) => position).filter((position) => position !== index);
    const rival =
      others.find((position) => models[position].estimator === (spec.estimator === 'within' ? 'random' : 'within')) ??
      others[0];
    const rank = (position: number): number =>
      BY_ASSUMPTIONS.indexOf(models[position].estimator) - (isGiven(models[position].endogenous) ? 0.5 : 0);
    return { models: [index, rival].sort((a, b) => rank(a) - rank(b)).map((position) => names[position]) };
  }

  const items = $derived(
    project.catalogue.tests.filter(suits).map((test) => ({
      label: test.label,
      group: test.group,
      help: test.help,
      choose: () => project.edit((draft) => draft.tests.push({ test: test.id, ...test.fresh, ...subjectsFor(test) })),
    })),
  );
</script>

<section class="stack tight" aria-label="Diagnostics">
  <div class="row">
    <h2 class="grow">Diagnostics</h2>
    {#if own.length > 0}<ExportMenu
        subject={{ part: 'tests' }}
        title="tests"
        label="Export all tests"
        look="quiet"
      />{/if}
    <Menu label="Add a test" {items} />
  </div>
  {#each own as position (position)}
    <TestCard index={position} {vocabulary} />
  {:else}
    <p class="muted">
      Test for effects, serial correlation or a hypothesis of your own; or let “Which model?” choose the tests.
    </p>
  {/each}
</section>
