<script lang="ts">
  import type { Excerpt } from '../../engine/analysis/requests/schemas.ts';
  import { own } from '../../engine/base/records.ts';
  import { toProblem } from '../../engine/base/refusal.ts';
  import type { Figure } from '../../engine/figures/figure.ts';
  import { lookOf, styled, takesLimits, type FigureSettings } from '../../engine/report/drawing/look.ts';
  import Callout from '../controls/Callout.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Labelled from '../controls/Labelled.svelte';
  import NumberInput from '../controls/NumberInput.svelte';
  import Segments from '../controls/Segments.svelte';
  import { choicesOf } from '../controls/Select.svelte';
  import TextInput from '../controls/TextInput.svelte';
  import OptionControl from '../forms/OptionControl.svelte';
  import ExportMenu from '../results/ExportMenu.svelte';
  import { useProject } from '../state/project.svelte.ts';
  import FigurePrint from './FigurePrint.svelte';

  const { figure, excerpt, onclose }: { figure: Figure; excerpt: Excerpt; onclose: () => void } = $props();
  const project = useProject();
  const id = $props.id();
  const AXES = [
    ['x', 'Horizontal axis'],
    ['y', 'Vertical axis'],
  ] as const;

  let dialog: HTMLDialogElement;
  let scope = $state('one');
  let failure = $state<string>();
  const key = $derived(figure.key ?? figure.id);
  const style = $derived((project.analysis.figureStyle ?? {}) as FigureSettings);
  const settings = $derived((own(project.analysis.figures, key) ?? {}) as FigureSettings);
  const edited = $derived(scope === 'one' ? settings : style);
  const chart = $derived(figure.charts.find(({ isMap }) => !isMap));

  /** What no figure could be drawn with is turned down here, so that the figure stays in view. */
  function set(changes: FigureSettings): void {
    const changed = { ...edited, ...changes };
    const figureStyle = scope === 'one' ? style : changed;
    // A choice for all figures is meant for this one too.
    const overruled = Object.fromEntries(Object.keys(changes).map((name) => [name, undefined]));
    const figures = { ...project.analysis.figures, [key]: scope === 'one' ? changed : { ...settings, ...overruled } };
    try {
      for (const each of [{}, ...Object.values(figures)]) lookOf(figureStyle, each);
      styled(figure, figureStyle, figures[key]);
      failure = undefined;
    } catch (error) {
      return void (failure = toProblem(error).message);
    }
    project.edit((draft) => Object.assign(draft, { figureStyle, figures }));
  }

  function toggle(term: string, isDrawn: boolean): void {
    const others = (settings.hide ?? []).filter((other) => other !== term);
    set({ hide: isDrawn ? others : [...others, term] });
  }
</script>

{#snippet option(name: keyof FigureSettings)}
  {@const field = project.catalogue.figureFields[name]}
  {@const isInherited = scope === 'one' && name !== 'unit' && style[name] !== undefined}
  <Labelled label={field.label} help={field.help}>
    <OptionControl
      field={isInherited ? { ...field, whenAbsent: 'as all figures' } : field}
      value={edited[name]}
      vocabulary={{}}
      onchange={(value) => set({ [name]: value, ...(name === 'size' && { width: undefined }) })}
    />
  </Labelled>
{/snippet}

<dialog bind:this={dialog} aria-labelledby={id} {@attach (element) => element.showModal()} {onclose}>
  <div class="options stack">
    <h2 {id}>Size and style</h2>
    <Segments
      label="For"
      value={scope}
      choices={choicesOf({ one: 'This figure', all: 'All figures' })}
      onchange={(value) => (scope = value)}
    />
    {@render option('size')}
    <div class="triple">{@render option('width')}{@render option('height')}{@render option('unit')}</div>
    <div class="pair">{@render option('colours')}{@render option('fontSize')}</div>
    <div class="pair">{@render option('legend')}{@render option('caption')}</div>
    {#if scope === 'one' && chart}
      {#each AXES as [along, label] (along)}
        <Labelled {label}>
          <div class="axis" class:limited={takesLimits(chart[along])}>
            <TextInput
              {label}
              placeholder={chart[along].label ?? 'Title'}
              value={settings[`${along}Title`]}
              onchange={(text) => set({ [`${along}Title`]: text })}
            />
            {#each takesLimits(chart[along]) ? (['From', 'To'] as const) : [] as end (end)}
              <NumberInput
                label="{label}, {end.toLowerCase()}"
                placeholder={end}
                value={settings[`${along}${end}`]}
                onchange={(limit) => set({ [along + end]: limit })}
              />
            {/each}
          </div>
        </Labelled>
      {/each}
    {/if}
    {#if scope === 'one' && figure.terms?.length}
      <Labelled label="Terms drawn">
        {#each figure.terms as { term, title } (term)}
          <Checkbox
            label={title}
            checked={!settings.hide?.includes(term)}
            onchange={(isDrawn) => toggle(term, isDrawn)}
          />
        {/each}
      </Labelled>
    {/if}
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="preview stack" role="group" aria-label="Preview" tabindex="0">
    <div class="row">
      <span class="grow"></span>
      <ExportMenu {excerpt} title={figure.title} label="Save figure" />
      <button onclick={() => dialog.close()}>Done</button>
    </div>
    {#if failure}<Callout tone="danger" message={failure} />{/if}
    <FigurePrint {figure} />
  </div>
</dialog>

<style>
  dialog[open] {
    display: grid;
    grid-template: minmax(0, 1fr) / 360px minmax(0, 1fr);
    width: min(1120px, 100vw - 48px);
    height: min(640px, 100vh - 48px);
    padding: 0;
    font: 13px/1.45 var(--sans);
  }
  .options,
  .preview {
    align-content: start;
    gap: 12px;
    padding: 16px 18px;
    overflow-y: auto;
  }
  .options {
    border-right: 1px solid var(--rule);
    background: var(--panel);
  }
  dialog h2 {
    font: 600 16px var(--sans);
  }
  .triple,
  .axis {
    display: grid;
    gap: 8px;
  }
  .triple {
    grid-template-columns: 1.1fr 0.8fr 1.3fr;
  }
  .limited {
    grid-template-columns: minmax(0, 1fr) 62px 62px;
  }
</style>
