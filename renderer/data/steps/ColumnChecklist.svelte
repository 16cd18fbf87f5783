<script lang="ts">
  import Checklist from './Checklist.svelte';

  let { label, names, chosen = $bindable() }: { label: string; names: string[]; chosen: string[] } = $props();
</script>

<Checklist
  {label}
  items={names.map((name) => ({ value: name, text: name }))}
  {chosen}
  onchange={(ticked) => (chosen = ticked)}
/>
