import { Damaged, onLine, wholeNumber, type FileCoverage } from './report';

export function parseLcov(text: string): FileCoverage[] {
  const files: FileCoverage[] = [];
  let file: FileCoverage | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    const [, tag = line.trim(), value = ''] = /^\s*([A-Z]+):(.*)$/.exec(line) ?? [];
    const fields = value.split(',');
    const number = (field: string | undefined): number =>
      wholeNumber(field, `a field on line ${index + 1}`);

    if (tag === 'SF') files.push((file = { path: value.trim(), unit: 'lines', regions: [] }));
    else if (tag === 'end_of_record') file = undefined;
    else if (tag !== 'DA' && tag !== 'BRDA') continue;
    else if (!file) throw new Damaged(`line ${index + 1} belongs to no source file`);
    else if (tag === 'DA') {
      const at = number(fields[0]);
      file.regions.push(onLine(String(at), at, number(fields[1]) > 0));
    } else {
      // A dash stands for a branch whose condition never ran.
      const taken = Number(fields.at(-1)) > 0;
      (file.branches ??= []).push(onLine(fields.slice(0, -1).join(), number(fields[0]), taken));
    }
  }
  if (file) throw new Damaged('it ends in the middle of a record');
  return files;
}
