// As much XML as a workbook's parts need. Every search moves forward only, so a damaged part cannot stall it.
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export interface Element {
  attributes: string;
  content: string;
}

/** Some writers put a namespace prefix on every element. */
export function withoutPrefixes(xml: string): string {
  return /<\w+:(worksheet|workbook|sst|styleSheet)[ >]/.test(xml.slice(0, 1000))
    ? xml.replace(/<(\/?)\w+:/g, '<$1')
    : xml;
}

/** Calls `visit` for each element of a name that does not nest. */
export function eachElement(xml: string, name: string, visit: (attributes: string, content: string) => void): void {
  const [opening, closing] = [`<${name}`, `</${name}>`];
  for (let at = xml.indexOf(opening); at >= 0; at = xml.indexOf(opening, at)) {
    at += opening.length;
    if (!' >/\n\r\t'.includes(xml[at])) continue;
    const tagEnd = xml.indexOf('>', at);
    const end = xml[tagEnd - 1] === '/' ? tagEnd : xml.indexOf(closing, tagEnd);
    if (tagEnd < 0 || end < 0) throw new Error(`${name} is not closed`);
    visit(xml.slice(at, tagEnd), end > tagEnd ? xml.slice(tagEnd + 1, end) : '');
    at = end;
  }
}

export function elements(xml: string, name: string): Element[] {
  const found: Element[] = [];
  eachElement(xml, name, (attributes, content) => found.push({ attributes, content }));
  return found;
}

export function unescaped(text: string): string {
  if (!/[&_]/.test(text)) return text;
  return text.replace(
    /&(?:(\w+)|#(\d{1,7})|#x([\da-f]{1,6}));|_x([\da-f]{4})_/gi,
    (whole, name, decimal, hex, unit) => {
      if (name) return ENTITIES[name] ?? whole;
      const code = decimal ? Number(decimal) : parseInt(hex ?? unit, 16);
      return code === 0 ? '' : String.fromCodePoint(code);
    },
  );
}

const attributePatterns = new Map<string, RegExp>();

export function attribute(attributes: string, name: string): string | undefined {
  if (!attributePatterns.has(name)) attributePatterns.set(name, new RegExp(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`));
  const match = attributePatterns.get(name)?.exec(attributes);
  return match ? (match[1] ?? match[2]) : undefined;
}
