<script lang="ts">
  import icon from '../../assets/icon.svg';
  import { counted } from '../../engine/base/wording.ts';
  import type { Welcome } from '../../main/workspace/protocol.ts';
  import Callout from '../controls/Callout.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Icon from '../controls/Icon.svelte';
  import { app } from '../state/app.svelte.ts';
  import { call } from '../state/workspace.ts';

  const { welcome }: { welcome: Welcome } = $props();
  let study = $state(true);
  const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

  async function discard(id: string): Promise<void> {
    await app.during('Discarding', () => call('discard', { id }));
    await app.greet();
  }
</script>

<main>
  <div class="stack sheet">
    <header class="row">
      <img src={icon} alt="" width="52" height="52" />
      <div>
        <h1>Panelist</h1>
        <p class="muted">Open a panel, click a model together, export the table.</p>
      </div>
    </header>

    {#each welcome.recoverable as { id, name, savedAt, models } (id)}
      <Callout
        tone="caution"
        message="“{name}” was not saved when Panelist last stopped: {counted(
          models,
          'model',
        )}, last changed {moment.format(savedAt)}."
      >
        <button class="small primary" onclick={() => app.load(() => call('recover', { id }))}>Recover</button>
        <button class="small" onclick={() => discard(id)}>Discard</button>
      </Callout>
    {/each}

    <section class="open stack tight">
      <button class="primary" disabled={Boolean(app.activity)} onclick={() => app.openFile()}>
        <Icon name="upload" />{app.activity ? `${app.activity}…` : 'Open data or a project'}
      </button>
      <p>or drop a file here, or paste cells from a spreadsheet</p>
      <p class="hint">
        Excel, CSV, Stata, SPSS, SAS, R, Parquet and OpenDocument. Your data never leaves this computer.
      </p>
    </section>

    {#if welcome.recent.length > 0}
      <section class="stack tight">
        <h2 class="eyebrow">Recent</h2>
        <div class="row wrap">
          {#each welcome.recent as { path, name } (path)}
            <button class="recent" title={path} onclick={() => app.load(() => call('openRecent', { path }))}>
              <span class="clipped">{name}</span>
            </button>
          {/each}
        </div>
      </section>
    {/if}

    <section class="stack tight">
      <div class="row">
        <h2 class="eyebrow grow">Or open a worked example</h2>
        <span class="hint">
          <Checkbox
            label="Open only its data, to build the models myself"
            checked={!study}
            onchange={(alone) => (study = !alone)}
          />
        </span>
      </div>
      <ul>
        {#each welcome.samples as { name, subject, size, credit } (name)}
          <li>
            <button class="sample" onclick={() => app.load(() => call('openSample', { name, study }))}>
              <strong>{name}</strong>
              <span>{subject}</span>
              <span class="hint">{size}</span>
              <span class="hint">{credit}</span>
            </button>
          </li>
        {/each}
      </ul>
      <div class="row">
        <p class="hint grow">
          The real data are as distributed with the R packages plm and MASS. Panelist {welcome.version}
        </p>
        <button class="small quiet" onclick={() => app.run('manual')}>Manual</button>
      </div>
    </section>
  </div>
</main>

<style>
  main {
    display: grid;
    height: 100vh;
    padding: 20px 28px;
    overflow-y: auto;
    background: var(--panel);
  }

  .sheet {
    gap: 16px;
    width: min(1140px, 100%);
    margin: auto;
  }

  header {
    gap: 14px;
  }

  h1 {
    font: 600 30px/1.15 var(--serif);
  }

  .open {
    justify-items: center;
    padding: 20px 20px 16px;
    border: 1px dashed var(--outline);
    border-radius: 12px;
    background: var(--paper);
  }

  .open button {
    min-height: 38px;
    margin-bottom: 4px;
    padding: 0 18px;
    font-size: 14px;
  }

  .recent {
    max-width: 240px;
    font-weight: 400;
  }

  ul {
    display: grid;
    grid-template-columns: repeat(5, minmax(0, 1fr));
    gap: 10px;
    margin-bottom: 6px;
  }

  .sample {
    display: grid;
    justify-content: start;
    align-content: start;
    gap: 0;
    width: 100%;
    height: 100%;
    padding: 9px 12px;
    border-color: var(--rule);
    border-radius: 9px;
    font-weight: 400;
    text-align: left;
    white-space: normal;
  }

  strong {
    color: var(--accent);
    font: 600 16px/1.4 var(--serif);
  }
</style>
