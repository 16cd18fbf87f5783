import { catalogue, type MethodEntry } from '../../engine/analysis/requests/catalogue.ts';
import { valuesInWords } from '../../engine/base/fields.ts';
import { unknownName } from '../../engine/base/suggest.ts';

export const USAGE = `Panelist: panel-data econometrics

  panelist [FILE]        open the app, with a data file, project or analysis
      --browser          use the browser even if Electron is at hand
      --no-open          only print the browser's address
      --port N           its loopback port, as for an SSH tunnel

  panelist run FILE      compute an analysis (.json) or a project (.panelist)
      --json             print the results as JSON
      --timing           add the seconds spent reading and estimating
      --out FILE         export; may be repeated. The extension picks the format:
                         tex, xlsx, pdf, docx, html, md or csv (data: csv, xlsx or dta)
      --part=PART        what --out exports: tables (default), models, tests,
                         guides, summaries, simulations or data
                         (--part=tables:2 is the second alone);
                         report (pdf, docx, tex, or zip for LaTeX with figures);
                         code (R or do); replication (zip);
                         all (every table and figure, into a folder or a zip)
      --figure ID        one of that part's figures, as svg, pdf or png

  panelist methods [ID]  list the methods, or the options of one
  panelist --help | --version`;

function describe({ id, label, help, citation, fields }: MethodEntry): string {
  const options = Object.entries(fields).map(
    ([key, field]) => `  ${key}: ${valuesInWords(field)}\n      ${field.help}`,
  );
  return [`${id}: ${label}`, citation ? `${help} ${citation}.` : help, ...options].join('\n');
}

export function methodsHelp(id?: string): string {
  const { estimators, covariances, tests, descriptions, steps } = catalogue();
  const lists = Object.entries({
    Estimators: estimators,
    'Standard errors (vcov.type)': covariances,
    Tests: tests,
    'Descriptions (summaries)': descriptions,
    Steps: steps,
  });
  if (id === undefined) {
    return lists
      .map(([title, methods]) =>
        [title, ...methods.map((method) => `  ${method.id.padEnd(30)}${method.label}`)].join('\n'),
      )
      .join('\n\n');
  }
  const methods = lists.flatMap(([, entries]): MethodEntry[] => entries);
  const named = methods.filter((method) => method.id === id);
  if (named.length === 0)
    throw unknownName(
      'method',
      id,
      methods.map((method) => method.id),
    );
  return named.map(describe).join('\n\n');
}
