<script lang="ts" module>
  export interface Equation {
    name: string;
    formula: string;
    endogenous?: string[];
    instruments?: string[];
    withinOnly?: string[];
  }
</script>

<script lang="ts">
  import IconButton from '../controls/IconButton.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import NameList from '../controls/NameList.svelte';
  import Select, { namesAsChoices } from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { freeName } from '../state/options.ts';
  import FormulaBuilder from './FormulaBuilder.svelte';
  import { readParts } from '../../engine/data/expression/formula-parts.ts';
  import TermsField from './TermsField.svelte';

  const { equations, onchange }: { equations: Equation[]; onchange: (equations: Equation[]) => void } = $props();
  let wanted = $state(0);
  const index = $derived(Math.min(wanted, equations.length - 1));
  const names = $derived(equations.map(({ name }) => name));
  const equation = $derived(equations[index] as Equation | undefined);

  function change(changes: Partial<Equation>): void {
    onchange(equations.with(index, { ...equations[index], ...changes }));
  }

  function add(): void {
    wanted = equations.length;
    onchange([
      ...equations,
      { name: freeName(['first', 'second', 'third', 'fourth'][wanted] ?? 'equation', names, ''), formula: '' },
    ]);
  }

  const given = (list: string[]): string[] | undefined => (list.length > 0 ? list : undefined);
</script>

<div class="row">
  <Select
    label="Equation"
    value={equation?.name}
    choices={namesAsChoices([...new Set(names)])}
    onchange={(name = '') => (wanted = names.indexOf(name))}
  />
  <IconButton icon="plus" label="Add an equation" onclick={add} />
  <IconButton
    icon="bin"
    label="Remove this equation"
    disabled={equations.length < 2}
    onclick={() => onchange(equations.toSpliced(index, 1))}
  />
</div>
{#if equation}
  {@const { endogenous = [], instruments = [], withinOnly = [] } = equation}
  {@const terms = readParts(equation.formula)?.terms ?? []}
  <div class="stack">
    <Labelled label="Name of the equation">
      <TextInput label="Name of the equation" value={equation.name} onchange={(name) => name && change({ name })} />
    </Labelled>
    <FormulaBuilder formula={equation.formula} onchange={(formula) => change({ formula })} />
    <Labelled label="Endogenous">
      <NameList
        label="Endogenous"
        names={endogenous}
        offered={terms}
        onchange={(list) => change({ endogenous: given(list) })}
      />
    </Labelled>
    {#if endogenous.length + instruments.length + withinOnly.length > 0}
      <Labelled label="Instruments">
        <TermsField label="Instruments" terms={instruments} onchange={(list) => change({ instruments: given(list) })} />
      </Labelled>
      <Labelled
        label="Correlated with the unit effect"
        help="Exogenous terms of which only the variation within units is used."
      >
        <NameList
          label="Correlated with the unit effect"
          names={withinOnly}
          offered={[...terms, ...instruments]}
          onchange={(list) => change({ withinOnly: given(list) })}
        />
      </Labelled>
    {/if}
  </div>
{/if}
