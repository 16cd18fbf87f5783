<script lang="ts">
  import type { Excerpt } from '../../engine/analysis/requests/schemas.ts';
  import Menu from '../controls/Menu.svelte';
  import { copyTable, exportAs } from '../state/exporting.ts';
  import { useProject } from '../state/project.svelte.ts';

  /** `title` goes into the file's name. */
  const {
    excerpt,
    title,
    label = 'Export',
    look = 'primary',
  }: { excerpt: Excerpt; title: string; label?: string; look?: string } = $props();
  const project = useProject();
  const kind = $derived(
    excerpt.figure ? 'figure' : excerpt.part === 'data' || excerpt.part === 'report' ? excerpt.part : 'table',
  );

  const files = $derived(
    Object.entries(project.catalogue.formats[kind]).map(([format, name]) => ({
      label: name,
      group: 'Save as',
      choose: () => exportAs(project, excerpt, format, title),
    })),
  );
  const copies = [
    { label: 'For Word or Excel', group: 'Copy', choose: () => copyTable(project, excerpt, 'table') },
    { label: 'For Overleaf', group: 'Copy', choose: () => copyTable(project, excerpt, 'latex') },
  ];
</script>

<Menu {label} {look} items={kind === 'table' ? [...files, ...copies] : files} />
