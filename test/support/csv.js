export function toCsv(rows) {
  const cell = (value) =>
    typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : Number.isFinite(value) ? value : '';
  const names = Object.keys(rows[0]);
  return [names, ...rows.map((row) => names.map((name) => row[name]))]
    .map((line) => line.map(cell).join(','))
    .join('\n');
}
