// Titles in what a method has worded with names, since it knows no labels. The window imports this file.
import { own } from '../base/records.ts';
import type { TestResult } from '../diagnostics/result.ts';
import type { Axis, Figure } from '../figures/figure.ts';
import type { Detail } from '../model/findings.ts';
import { titlesOf, type Naming, type TitleOf } from './titles.ts';

/** A quotation, an event time, a call such as lag(log(x), 2), a name in backticks, or a word. */
const MENTION =
  /"([^"]+)"|event=-?\d+|\w+\((?:`[^`]*`|[^()`]|\((?:`[^`]*`|[^()`]|\([^()]*\))*\))*\)|`[^`]+`|[\p{L}\d_]+(?:\.\w+)*/gu;

const patterns = new WeakMap<Naming['labels'], RegExp>();

/** Also finds the labelled names of several words, and the titles themselves, which must not be titled again. */
function patternFor(labels: Naming['labels']): RegExp {
  const phrases = [...Object.keys(labels), ...Object.values(labels)].filter((text) => /\w\W|\W\w/.test(text));
  const escaped = phrases
    .sort((a, b) => b.length - a.length)
    .map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const known = escaped.length > 0 ? `(?<![\\p{L}\\d_])(?:${escaped.join('|')})(?![\\p{L}\\d_])` : '$^';
  return new RegExp(`(${known})|${MENTION.source}`, 'gu');
}

/** A bare name that could be a word of the sentence, such as "value", is left as it is. */
export function withTitles(text: string, naming: Naming): string {
  const { labels } = naming;
  const pattern = patterns.get(labels) ?? patternFor(labels);
  patterns.set(labels, pattern);
  return text.replace(pattern, (mention, phrase?: string, quoted?: string) => {
    if (phrase !== undefined) return own(labels, phrase) ?? phrase;
    if (/^event=/.test(mention)) return titlesOf(naming)(mention);
    if (quoted !== undefined) return `“${own(labels, quoted) ?? withTitles(quoted, naming)}”`;
    if (!/[(`]/.test(mention)) return (/\p{L}.*[_.\d]|^_/u.test(mention) && own(labels, mention)) || mention;
    // AR(1), F(2, 188) and Pr(y) are no terms.
    return /^[a-z`]|^I\(/.test(mention) ? titlesOf(naming)(mention).replaceAll('`', '') : mention;
  });
}

/** For a cell or an axis, which may be a name and nothing else. */
function wholeTitle(naming: Naming): TitleOf {
  const titles = new Set(Object.values(naming.labels));
  return (text) => own(naming.labels, text) ?? (titles.has(text) ? text : withTitles(text, naming));
}

export function titledDetail(detail: Detail, naming: Naming): Detail {
  const titled = wholeTitle(naming);
  return {
    ...detail,
    title: withTitles(detail.title, naming),
    header: detail.header.map((text, j) => (j === 0 ? titled(text) : withTitles(text, naming))),
    rows: detail.rows.map(([first, ...rest]) => [typeof first === 'string' ? titled(first) : first, ...rest]),
    note: detail.note && withTitles(detail.note, naming),
  };
}

export function titledFigure(figure: Figure, naming: Naming): Figure {
  const titled = wholeTitle(naming);
  const onAxis = (axis: Axis): Axis => ({
    ...axis,
    label: axis.label && titled(axis.label),
    names: axis.names?.map(titled),
  });
  return {
    ...figure,
    title: withTitles(figure.title, naming),
    note: withTitles(figure.note, naming),
    alt: withTitles(figure.alt, naming),
    legend: figure.legend.map((key) => ({ ...key, label: withTitles(key.label, naming) })),
    charts: figure.charts.map((chart) => ({
      ...chart,
      title: chart.title && titled(chart.title),
      x: onAxis(chart.x),
      y: onAxis(chart.y),
    })),
  };
}

export function titledTest(test: TestResult, naming: Naming): TestResult {
  const titled = (text: string): string => withTitles(text, naming);
  return {
    ...test,
    hypothesis: titled(test.hypothesis),
    conclusion: titled(test.conclusion),
    warnings: test.warnings.map(titled),
    form: test.form.map((setting) => ({ ...setting, value: titled(setting.value) })),
  };
}
