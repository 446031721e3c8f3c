import { onLine, wholeNumber, type FileCoverage } from './report';
import { below, type XmlElement } from './xml';

/** A class's own lines include those of its methods. */
export function parseCobertura(root: XmlElement): FileCoverage[] {
  const sources = below(root, 'sources', 'source').map(({ text }) => text.trim());
  const classes = [
    ...below(root, 'packages', 'package', 'classes', 'class'),
    // Istanbul leaves the package out when all files are in one folder.
    ...below(root, 'packages', 'classes', 'class'),
  ];
  return classes.map((element) => {
    const path = element.attributes.filename ?? '';
    const lines = below(element, 'lines', 'line').map(({ attributes }) => ({
      line: wholeNumber(attributes.number, `a line of ${path}`),
      covered: wholeNumber(attributes.hits, `a count of ${path}`) > 0,
      conditions: /\((\d+)\/(\d{1,4})\)/.exec(attributes['condition-coverage'] ?? ''),
    }));
    // The format tells how many of a line's branches were taken, and not which.
    const branches = lines.flatMap(({ line, conditions }) =>
      Array.from({ length: Number(conditions?.[2] ?? 0) }, (_, arm) =>
        onLine(`${line} ${arm}`, line, arm < Number(conditions?.[1])),
      ),
    );
    return {
      path,
      alternatives: sources.map((source) => `${source}/${path}`),
      unit: 'lines',
      regions: lines.map(({ line, covered }) => onLine(String(line), line, covered)),
      ...(branches.length > 0 && { branches }),
    };
  });
}
