<script lang="ts" module>
  import { namesIn } from '../../engine/data/expression/parse.ts';
  import type { TermRecords } from '../../engine/model/declaring/term-records.ts';
  /** Whoever types formulas wants the line in every model. */
  let isTyping = $state(false);
</script>

<script lang="ts">
  import { quoteName } from '../../engine/data/expression/print.ts';
  import Checkbox from '../controls/Checkbox.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { readParts, writeParts, type FormulaParts } from '../../engine/data/expression/formula-parts.ts';
  import { laggedFurther } from './term-edits.ts';
  import TermBox from './TermBox.svelte';
  import VariableList from './VariableList.svelte';

  const {
    formula,
    records,
    onchange,
  }: { formula: string; records?: TermRecords; onchange: (formula: string) => void } = $props();
  const parts = $derived(readParts(formula));
  let selected = $state<string>();

  function change(changes: Partial<FormulaParts>): void {
    if (parts) onchange(writeParts({ ...parts, ...changes }));
  }

  /** The first click names the outcome, and each further click on it adds a lag. Others add or remove a regressor. */
  function pick(name: string): void {
    if (!parts) return;
    const { outcome, terms } = parts;
    const others = terms.filter((term) => term !== quoteName(name));
    if (!outcome) return change({ outcome: quoteName(name), terms: others });
    selected = [quoteName(name), `log(${quoteName(name)})`].includes(outcome) ? `lag(${outcome})` : quoteName(name);
    if (selected !== quoteName(name)) while (terms.includes(selected)) selected = laggedFurther(selected);
    change({ terms: terms.includes(selected) ? terms.filter((term) => term !== selected) : [...terms, selected] });
  }
</script>

{#if parts}
  {@const { outcome, terms } = parts}
  <VariableList marked={[outcome, ...terms].flatMap(namesIn)} onpick={pick} />
  <Labelled label="Outcome">
    <TermBox
      label="Outcome"
      isOutcome
      terms={outcome ? [outcome] : []}
      awaiting={!outcome}
      placeholder="Click a variable above"
      onchange={([term = '']) => change({ outcome: term })}
    />
  </Labelled>
  <div class="regressors stack">
    <div class="row">
      <span class="label grow">Regressors</span><button
        class="quiet toggle"
        aria-expanded={isTyping}
        onclick={() => (isTyping = !isTyping)}
      >
        {isTyping ? 'Hide the formula' : 'Show the formula'}
      </button>
    </div>
    <TermBox
      label="Regressors"
      {terms}
      {records}
      bind:selected
      awaiting={Boolean(outcome) && terms.length === 0}
      placeholder={outcome ? 'Click or drag variables' : 'None yet'}
      onchange={(changed) => change({ terms: changed })}
    />
  </div>
{/if}
{#if isTyping || !parts || !parts.intercept}
  <div class="stack tight">
    <div class="row">
      <span class="label grow">Formula</span>
      {#if parts?.outcome}<span class="hint">
          <Checkbox label="Intercept" checked={parts.intercept} onchange={(intercept) => change({ intercept })} />
        </span>{/if}
    </div>
    <TextInput
      label="Formula"
      code
      value={formula}
      placeholder="y ~ x1 + log(x2)"
      onchange={(text = '') => onchange(text)}
    />
  </div>
{/if}

<style>
  .regressors {
    gap: 4px;
  }

  .toggle {
    min-height: 0;
    margin-block: -3px;
    padding: 3px 4px;
    color: var(--accent);
    font-size: 12px;
    font-weight: 400;
  }
</style>
