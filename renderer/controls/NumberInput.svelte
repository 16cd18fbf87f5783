<script lang="ts">
  import { notices } from '../state/notices.svelte.ts';
  import TextInput from './TextInput.svelte';

  interface Props {
    label: string;
    value: number | undefined;
    placeholder?: string;
    /** Admits only whole numbers from 1. */
    counting?: boolean;
    onchange: (value: number | undefined) => void;
  }

  const { label, value, placeholder, counting, onchange }: Props = $props();

  function commit(text: string | undefined): void {
    const number = Number(text);
    if (text === undefined) onchange(undefined);
    else if (counting ? Number.isSafeInteger(number) && number > 0 : Number.isFinite(number)) onchange(number);
    else notices.show(`“${label}” takes ${counting ? 'a whole number from 1' : 'a number'}, not “${text}”.`, 'caution');
  }
</script>

<TextInput {label} {placeholder} value={value?.toString()} onchange={commit} />
