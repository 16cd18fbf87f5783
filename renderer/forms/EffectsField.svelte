<script lang="ts">
  import Menu from '../controls/Menu.svelte';
  import NameList from '../controls/NameList.svelte';

  const {
    label,
    effects,
    columns,
    onchange,
  }: { label: string; effects: string[]; columns: string[]; onchange: (effects: string[]) => void } = $props();
  const last = $derived(effects.at(-1));
  const combinations = $derived(
    columns
      .filter((name) => !last?.split('^').includes(name))
      .map((name) => ({ label: name, choose: () => onchange([...effects.slice(0, -1), `${last}^${name}`]) })),
  );
</script>

<NameList {label} names={effects} offered={columns} {onchange} />
{#if last}<div><Menu label="Combine the last with" look="small" items={combinations} /></div>{/if}
