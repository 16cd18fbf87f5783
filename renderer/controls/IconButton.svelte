<script lang="ts">
  import Icon, { type IconName } from './Icon.svelte';

  interface Props {
    icon: IconName;
    label: string;
    disabled?: boolean;
    expanded?: boolean;
    onclick: () => void;
  }

  const { icon, label, disabled, expanded, onclick }: Props = $props();
</script>

<button class="icon" aria-label={label} aria-expanded={expanded} title={label} {disabled} {onclick}>
  <Icon name={icon} />
</button>
