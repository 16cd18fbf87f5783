// The names of data files. Their content, not their name, decides how they are read.
export const DATA_EXTENSIONS =
  'csv tsv tab txt dat xlsx xlsm xlsb xls ods dta sav zsav parquet sas7bdat xpt rds rda rdata gz'.split(' ');

/** What tells files apart: sales_2018.csv and sales_2019.csv are 2018 and 2019. */
export function partNames(files: string[]): string[] {
  const words = files.map((file) =>
    file
      .replace(/^.*[\\/]/, '')
      .replace(/\.\w+(\.gz)?$/, '')
      .split(/(?<=[_ ])|(?=[_ ])/),
  );
  const allHave = (at: number): boolean => words.every((own) => own.length > 1 && own.at(at) === words[0].at(at));
  while (allHave(0)) for (const own of words) own.shift();
  while (allHave(-1)) for (const own of words) own.pop();
  const names = words.map((own) => own.join(''));
  // As in sales2018 and sales2019.
  const prefix = /^\D+(?=(19|20)\d\d)/.exec(names[0])?.[0] ?? '';
  const bare =
    prefix.length > 3 && names.every((name) => name.startsWith(prefix))
      ? names.map((name) => name.slice(prefix.length))
      : names;
  return new Set(bare).size === files.length ? bare : files;
}
