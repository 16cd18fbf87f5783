<script lang="ts">
  import type { Field } from '../../engine/base/fields.ts';
  import type { NeighboursSpec } from '../../engine/data/spatial/schema.ts';
  import FileRow from '../data/FileRow.svelte';
  import { app } from '../state/app.svelte.ts';
  import type { Options } from '../state/options.ts';
  import { call, ticketFor } from '../state/workspace.ts';
  import PlainOptions from './PlainOptions.svelte';

  interface Props {
    label: string;
    spec: Options;
    /** These are the neighbours that figures show, so a map is of use even where it does not define them. */
    drawn?: boolean;
    onchange: (spec: NeighboursSpec) => void;
  }

  const { label, spec, drawn = false, onchange }: Props = $props();
  const placed = { from: ['nearest', 'band', 'inverse-distance'] };
  const FIELDS: Record<string, Field> = {
    from: {
      label: 'Neighbours from',
      help: 'A file may be a matrix, an edge list, a GAL file or a GeoJSON map.',
      control: 'choice',
      default: 'file',
      choices: {
        file: 'A file, or a map’s borders',
        nearest: 'The k nearest',
        band: 'A distance band',
        'inverse-distance': 'Inverse distance',
        group: 'A common group',
      },
    },
    x: { label: 'Longitude or x', help: 'Constant for each unit.', control: 'column', required: true, when: placed },
    y: { label: 'Latitude or y', help: 'Constant for each unit.', control: 'column', required: true, when: placed },
    sphere: {
      label: 'Degrees on the globe',
      help: 'Distances are then in kilometres along great circles.',
      control: 'flag',
      when: placed,
    },
    k: {
      label: 'Neighbours of each',
      help: 'Units that tie for the last place are all taken.',
      control: 'integer',
      required: true,
      when: { from: ['nearest'] },
    },
    distance: {
      label: 'Up to a distance of',
      help: 'Farther units are no neighbours.',
      control: 'number',
      when: { from: ['band', 'inverse-distance'] },
    },
    group: {
      label: 'Group',
      help: 'Units with the same value are neighbours.',
      control: 'column',
      required: true,
      when: { from: ['group'] },
    },
    property: {
      label: 'Label in the map',
      help: 'The property that names the units.',
      control: 'text',
      whenAbsent: 'detected',
      advanced: true,
      when: { file: 'given' },
    },
    standardise: {
      label: 'Weights',
      help: 'Standardised rows make the spatial lag an average.',
      control: 'choice',
      default: 'row',
      choices: { row: 'Rows sum to 1', none: 'As given' },
      advanced: true,
    },
    symmetric: {
      label: 'Links run both ways',
      help: 'Fills each missing link with its opposite.',
      control: 'flag',
      advanced: true,
    },
  };
  const isFromFile = $derived((spec.from ?? 'file') === 'file');

  const change = (changes: object): void => onchange({ ...spec, ...changes } as NeighboursSpec);

  async function choose(): Promise<void> {
    const attached = await app.during('Reading', async () => {
      const ticket = await ticketFor();
      return ticket ? call('attach', { ticket }) : null;
    });
    if (attached) change(attached);
  }
</script>

<section class="card stack" aria-label={label}>
  <PlainOptions fields={FIELDS} options={spec} show="basic" onchange={change} />
  {#if typeof spec.file === 'string' && (isFromFile || drawn)}
    <FileRow file={spec.file} onchange={(file) => change({ file })} />
  {:else if isFromFile || drawn}
    <div>
      <button onclick={choose}>{isFromFile ? 'Choose the neighbours file' : 'Add a map'}</button>
    </div>
  {/if}
  <details class="fold">
    <summary>Weights and labels</summary>
    <div class="stack"><PlainOptions fields={FIELDS} options={spec} show="advanced" onchange={change} /></div>
  </details>
</section>
