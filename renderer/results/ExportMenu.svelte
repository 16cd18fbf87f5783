<script lang="ts">
  import type { Subject } from '../../engine/analysis/request-schemas.ts';
  import Menu from '../controls/Menu.svelte';
  import { copyTable, exportAs } from '../state/exporting.ts';
  import { useProject } from '../state/project.svelte.ts';

  /** `title` goes into the file's name. */
  const {
    subject,
    title,
    label = 'Export',
    look = 'primary',
  }: { subject: Subject; title: string; label?: string; look?: string } = $props();
  const project = useProject();
  const kind = $derived(
    subject.figure ? 'figure' : subject.part === 'data' || subject.part === 'report' ? subject.part : 'table',
  );

  const files = $derived(
    Object.entries(project.catalogue.formats[kind]).map(([format, name]) => ({
      label: name,
      group: 'Save as',
      choose: () => exportAs(project, subject, format, title),
    })),
  );
  const copies = [
    { label: 'For Word or Excel', group: 'Copy', choose: () => copyTable(project, subject, 'table') },
    { label: 'For Overleaf', group: 'Copy', choose: () => copyTable(project, subject, 'latex') },
  ];
</script>

<Menu {label} {look} items={kind === 'table' ? [...files, ...copies] : files} />
