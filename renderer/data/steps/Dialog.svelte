<script lang="ts">
  import type { Snippet } from 'svelte';
  import FormDialog from '../../controls/FormDialog.svelte';
  import { useDesk } from '../desk.svelte.ts';

  const props: { ready: boolean; onapply: () => Promise<void>; children: Snippet } = $props();
  const desk = useDesk();
</script>

<FormDialog title={desk.task?.title} onclose={() => (desk.task = undefined)} {...props} />
