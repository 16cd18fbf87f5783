<script lang="ts">
  const {
    label,
    help,
    checked,
    onchange,
  }: { label: string; help?: string; checked: boolean; onchange: (checked: boolean) => void } = $props();
</script>

<label class="row" title={help}>
  <input type="checkbox" {checked} onchange={({ currentTarget }) => onchange(currentTarget.checked)} />
  <span class="clipped">{label}</span>
</label>
