<script lang="ts">
  import { untrack } from 'svelte';
  import DataPage from '../data/DataPage.svelte';
  import ModelPage from '../models/ModelPage.svelte';
  import GuidePage from '../pages/GuidePage.svelte';
  import ReportPage from '../pages/ReportPage.svelte';
  import SimulationPage from '../pages/SimulationPage.svelte';
  import DescriptionPage from '../pages/DescriptionPage.svelte';
  import { provideProject, type Project } from '../state/project.svelte.ts';
  import TablePage from '../tables/TablePage.svelte';
  import { panels } from '../state/panels.svelte.ts';
  import Sidebar from './Sidebar.svelte';
  import TitleBar from './TitleBar.svelte';

  const props: { project: Project } = $props();
  const project = provideProject(untrack(() => props.project));
  const PAGES = {
    models: ModelPage,
    guides: GuidePage,
    summaries: DescriptionPage,
    tables: TablePage,
    simulations: SimulationPage,
  };
  const { page, index } = $derived(project.place);

  $effect(() => {
    void project.place;
    untrack(() => project.hurry());
  });
</script>

<div class="workbench" style:--sidebar="{panels.widthOf('sidebar')}px">
  <TitleBar />
  <Sidebar />
  {#if page === 'data' || page === 'variables'}
    <DataPage />
  {:else if page === 'report'}
    <ReportPage />
  {:else}
    {@const Page = PAGES[page]}
    {#key `${page} ${index}`}<Page {index} />{/key}
  {/if}
</div>

<style>
  .workbench {
    display: grid;
    grid-template: 44px minmax(0, 1fr) / var(--sidebar) minmax(0, 1fr);
    height: 100vh;
  }
</style>
