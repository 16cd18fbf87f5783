<script lang="ts">
  import { parseTerms } from '../../engine/data/expression/formula.ts';
  import { asLagged } from '../../engine/data/expression/lags.ts';
  import { parseExpression } from '../../engine/data/expression/parse.ts';
  import type { GmmOptions } from '../../engine/estimators/dynamic/options.ts';
  import { rolesOf } from '../../engine/estimators/dynamic/roles.ts';
  import Labelled from '../controls/Labelled.svelte';
  import Segments from '../controls/Segments.svelte';
  import { choicesOf } from '../controls/Select.svelte';
  import type { Options } from '../state/options.ts';
  import { useProject } from '../state/project.svelte.ts';
  import { readParts, writeParts } from '../../engine/data/expression/formula-parts.ts';
  import { termTitle } from './term-edits.ts';

  const { options, onchange }: { options: Options; onchange: (changes: Options) => void } = $props();
  const project = useProject();
  const titleOf = $derived(project.titles());
  const ROLES = { exogenous: 'Exogenous', predetermined: 'Predetermined', endogenous: 'Endogenous' };
  const LISTS = ['predetermined', 'endogenous'];

  const { recipes } = $derived(project);

  function split(term: string): { variable: string; lag: number } {
    const { key, lag } = asLagged(parseTerms([term])[0], recipes);
    return { variable: key, lag };
  }

  /** The variables that are instrumented, whatever is chosen for them, because of what they are made from. */
  const implied = $derived.by(() => {
    try {
      return rolesOf(options as GmmOptions, recipes).implied.map((term) => asLagged(term, recipes).key);
    } catch {
      return [];
    }
  });
  const parts = $derived(readParts(String(options.formula ?? '')));
  /** The most recent lag of each variable, since all its lags share one role. */
  const terms = $derived(
    (parts?.terms ?? []).filter(
      (term, _, all) =>
        !all.some((other) => split(other).variable === split(term).variable && split(other).lag < split(term).lag),
    ),
  );
  const outcome = $derived(parts?.outcome && asLagged([parseExpression(parts.outcome)], recipes).key);
  const entries = (list: string): string[] => (options[list] as string[] | undefined) ?? [];
  const isOf = (term: string) => (entry: string) => split(entry).variable === split(term).variable;

  function mark(term: string, role: string): void {
    const lists = LISTS.map(
      (list) =>
        [list, [...entries(list).filter((entry) => !isOf(term)(entry)), ...(list === role ? [term] : [])]] as const,
    );
    onchange(Object.fromEntries(lists.map(([list, marked]) => [list, marked.length > 0 ? marked : undefined])));
  }
</script>

{#if parts?.outcome && !terms.some((term) => split(term).variable === outcome)}
  {@const lagged = { ...parts, terms: [`lag(${parts.outcome})`, ...parts.terms] }}
  <div class="card stack tight" role="note">
    <p class="hint">The model has no lag of the outcome, so it is not dynamic.</p>
    <div>
      <button class="small" onclick={() => onchange({ formula: writeParts(lagged) })}>Add the lagged outcome</button>
    </div>
  </div>
{/if}
{#each terms as term (term)}
  {#if split(term).variable === outcome}
    <p class="hint">The lagged outcome is instrumented by its own past.</p>
  {:else if implied.includes(split(term).variable)}
    <p class="hint">
      {termTitle(term, titleOf)} is made from an instrumented variable, so its own past instruments it.
    </p>
  {:else}
    <Labelled
      label={termTitle(term, titleOf)}
      help="Exogenous: unrelated to all errors. Predetermined: responds to past errors. Endogenous: to the present one too."
    >
      <Segments
        label="Role of {term}"
        value={LISTS.find((list) => entries(list).some(isOf(term))) ?? 'exogenous'}
        choices={choicesOf(ROLES)}
        onchange={(role) => mark(term, role)}
      />
    </Labelled>
  {/if}
{/each}
