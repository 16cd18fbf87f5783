import { catalogue } from '../engine/analysis/requests/catalogue.ts';
import { valuesInWords } from '../engine/base/fields.ts';
import { LIMITS } from '../engine/base/limits.ts';
import { grouped } from '../engine/base/wording.ts';

const plain = (text) => text.replace(/[|*<~]/g, '\\$&');
const table = (header, rows) =>
  rows.length > 0
    ? [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
    : '';

function optionsTable(fields) {
  const condition = ({ when = {} }) =>
    Object.entries(when)
      .map(([key, wanted]) => ` Only if \`${key}\` is ${[wanted].flat().join(' or ')}.`)
      .join('');
  return table(
    ['option', 'values', 'meaning'],
    Object.entries(fields).map(([key, field]) => [
      `\`${key}\``,
      plain(valuesInWords(field)),
      plain(field.help) + condition(field),
    ]),
  );
}

function entry({ id, label, help, citation, fields, covariances, estimators, needsVariable }) {
  const facts = [
    plain(help),
    citation && `${citation}.`,
    covariances?.length > 0 && `Errors: ${covariances.join(', ')}.`,
    estimators && `Takes: ${estimators.join(', ')}.`,
    needsVariable && 'Takes a `variable`.',
  ];
  return [`### ${label}: \`${id}\``, facts.filter(Boolean).join(' '), optionsTable(fields)];
}

export function methodsPage() {
  const {
    estimators,
    covariances,
    tests,
    descriptions,
    steps,
    tableFields,
    figureFields,
    reportFields,
    simulation,
    functions,
  } = catalogue();
  const sections = {
    Estimators: estimators.flatMap(entry),
    'Standard errors': covariances.flatMap(entry),
    Tests: tests.flatMap(entry),
    Descriptions: descriptions.flatMap(entry),
    Steps: steps.flatMap(entry),
    Tables: optionsTable(tableFields),
    Figures: optionsTable(figureFields),
    Report: optionsTable(reportFields),
    Simulations: optionsTable(simulation.fields),
    Functions: table(
      ['function', 'meaning'],
      functions.map(({ usage, help }) => [`\`${usage}\``, help]),
    ),
    Limits: table(
      ['at most', 'of'],
      Object.values(LIMITS).map(({ most, of }) => [grouped(most), of]),
    ),
  };
  const blocks = Object.entries(sections).flatMap(([title, content]) => [`## ${title}`, content].flat());
  return `${['# Methods reference', 'Every method and option, as `npm run docs` writes them from the catalogue.', ...blocks].filter(Boolean).join('\n\n')}\n`;
}
