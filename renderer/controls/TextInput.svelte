<script lang="ts">
  interface Props {
    label: string;
    value: string | undefined;
    placeholder?: string;
    /** An expression: set in a fixed width, and wrapped when long. */
    code?: boolean;
    /** Called on Enter and on leaving the field, so that half-typed text is never computed. */
    onchange: (value: string | undefined) => void;
    onfocus?: () => void;
  }

  const { label, value, placeholder, code, onchange, onfocus }: Props = $props();

  function commit({ currentTarget }: { currentTarget: HTMLInputElement | HTMLTextAreaElement }): void {
    const text = currentTarget.value.trim();
    if (text !== (value ?? '')) onchange(text || undefined);
    currentTarget.value = value ?? '';
  }

  function commitOnEnter(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    commit(event);
  }
</script>

{#if code}
  <textarea
    class="code"
    rows="1"
    spellcheck="false"
    aria-label={label}
    value={value ?? ''}
    {placeholder}
    {onfocus}
    onchange={commit}
    onkeydown={commitOnEnter}></textarea>
{:else}
  <input
    spellcheck="false"
    autocomplete="off"
    aria-label={label}
    value={value ?? ''}
    {placeholder}
    {onfocus}
    onchange={commit}
  />
{/if}
