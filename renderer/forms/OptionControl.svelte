<script lang="ts" module>
  import type { Field } from '../../engine/base/fields.ts';
  import { capitalised } from '../../engine/base/wording.ts';

  export const absentInWords = (field: Field): string =>
    capitalised(field.whenAbsent ?? (field.required ? 'choose…' : 'none'));

  /** What the controls may offer besides columns. */
  export interface Vocabulary {
    terms?: string[];
    coefficients?: string[];
  }
</script>

<script lang="ts">
  import { quoteName } from '../../engine/data/expression/print.ts';
  import NameList from '../controls/NameList.svelte';
  import NumberInput from '../controls/NumberInput.svelte';
  import Segments from '../controls/Segments.svelte';
  import Select, { choicesOf, namesAsChoices } from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import EquationsField, { type Equation } from './EquationsField.svelte';
  import HypothesisField from './HypothesisField.svelte';
  import TermsField from './TermsField.svelte';

  const {
    field,
    value,
    vocabulary,
    onchange,
  }: { field: Field; value: unknown; vocabulary: Vocabulary; onchange: (value: unknown) => void } = $props();
  const project = useProject();
  const MOST_SEGMENT_LETTERS = 26;
  const { label, control } = $derived(field);
  const { terms = [], coefficients = [] } = $derived(vocabulary);
  const columns = $derived(project.columns.map(({ name }) => name));
  const text = $derived((value ?? field.default) as string | undefined);
  const list = $derived(Array.isArray(value) ? (value as string[]) : []);
  const absent = $derived(absentInWords(field));
</script>

{#if control === 'choice' && typeof field.default === 'number'}
  <Segments
    {label}
    value={String(text)}
    choices={choicesOf(field.choices ?? {})}
    onchange={(chosen) => onchange(Number(chosen))}
  />
{:else if control === 'choice'}
  {@const choices = choicesOf(field.choices ?? {})}
  {#if text && field.default !== undefined && choices.length > 1 && choices
      .map((choice) => choice.label)
      .join().length <= MOST_SEGMENT_LETTERS}
    <Segments {label} value={text} {choices} {onchange} />
  {:else}
    <Select {label} value={text} {choices} none={field.default === undefined ? absent : undefined} {onchange} />
  {/if}
{:else if control === 'integer' || control === 'number'}
  <NumberInput
    {label}
    value={value as number | undefined}
    placeholder={field.default?.toString() ?? absent}
    {onchange}
  />
{:else if control === 'column' || control === 'own-term' || control === 'coefficient'}
  <Select
    {label}
    value={text}
    choices={namesAsChoices(control === 'column' ? columns : control === 'coefficient' ? coefficients : terms)}
    none={absent}
    {onchange}
  />
{:else if control === 'columns' || control === 'own-terms'}
  <NameList {label} names={list} offered={control === 'columns' ? columns : terms} whenEmpty={absent} {onchange} />
{:else if control === 'clusters'}
  <NameList {label} names={list} offered={columns} whenEmpty={absent} {onchange} />
  {#if list.length > 1}
    <div>
      <button class="small" onclick={() => onchange([list.join('^')])}>Cluster by their combination instead</button>
    </div>
  {/if}
{:else if control === 'expression'}
  <Select
    {label}
    value={text}
    choices={namesAsChoices([...new Set([...columns.map(quoteName), ...(text ? [text] : [])])])}
    none={absent}
    {onchange}
  />
{:else if control === 'lag-order'}
  <Select
    {label}
    value={String(text)}
    choices={[
      ...namesAsChoices([...'012345678']),
      ...choicesOf({ aic: 'By AIC', bic: 'By BIC', hall: 'By Hall’s rule' }),
    ]}
    onchange={(order) => onchange(isNaN(Number(order)) ? order : Number(order))}
  />
{:else if control === 'period'}
  {@const last = project.view?.run?.results.data.shape.periods ?? 1}
  <input
    type="range"
    aria-label={label}
    min="1"
    max={last}
    value={value ?? last}
    oninput={({ currentTarget }) => onchange(currentTarget.valueAsNumber)}
  />
{:else if control === 'limit'}
  <NumberInput
    {label}
    value={((value === undefined ? field.default : value) as number) ?? undefined}
    placeholder="None"
    onchange={(limit) => onchange(limit ?? (field.default === undefined ? undefined : null))}
  />
{:else if control === 'integers'}
  <TextInput
    {label}
    value={[value ?? field.default ?? []].flat().join(', ')}
    placeholder={absent}
    onchange={(typed) =>
      onchange(
        typed
          ?.replaceAll('−', '-')
          .split(/[\s,]+/)
          .filter(Boolean)
          .map((item) => (isNaN(Number(item)) ? item : Number(item))),
      )}
  />
{:else if control === 'paragraphs'}
  <textarea
    class="paragraphs"
    aria-label={label}
    value={text ?? ''}
    onchange={({ currentTarget }) => onchange(currentTarget.value.trim() || undefined)}></textarea>
{:else if control === 'terms'}
  <TermsField {label} terms={list} {onchange} />
{:else if control === 'restrictions'}
  <HypothesisField {label} lines={list} {coefficients} {onchange} />
{:else if control === 'coefficient-expression'}
  <HypothesisField {label} single lines={text ? [text] : []} {coefficients} onchange={([line]) => onchange(line)} />
{:else if control === 'equations'}
  <EquationsField equations={(value ?? []) as Equation[]} {onchange} />
{:else}
  <TextInput {label} value={text} placeholder={absent} {onchange} />
{/if}
