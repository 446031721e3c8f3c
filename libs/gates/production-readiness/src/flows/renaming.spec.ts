import fc from 'fast-check';
import { boundNames, parseFiles } from '#languages';
import { holds } from '../../../../../testing/property';
import { audit } from '../testing/audit';
import { FLOW_CASES } from '../testing/flows';

// Names that say something, so that a rule which believes one is caught.
const TELLING =
  `req request res ctx c r w db tx pool query params body password token limit safe escape sanitize
  validate isValid allowed placeholders sql html origin session user id exec cmd client e x`.split(
    /\s+/,
  );

/** The names of a file's variables and parameters. Imports, functions and types keep theirs. */
function variablesOf(file) {
  const declared = [
    ...file
      .all('assign')
      .filter(({ name }) => /^(:=|const|var|range)$/.test(name))
      .flatMap(({ targets }) => targets),
    ...file
      .all('parameter')
      .filter((node) => !node.is('field'))
      .flatMap(({ children }) => (file.semantics.packages ? children : children.slice(0, 1))),
    ...file
      .all('loop')
      .filter((node) => node.is('declares'))
      .map(({ first }) => first),
  ];
  const imported = new Set(file.imports.map(({ local }) => local));
  return [...new Set(declared.flatMap(boundNames).map(({ name }) => name))].filter(
    (name) => name !== '_' && !imported.has(name),
  );
}

function renamed(file, order) {
  const variables = variablesOf(file);
  const taken = new Set(
    [...file.all('name'), ...file.all('function'), ...file.all('class')]
      .map(({ name }) => name)
      .concat(file.imports.map(({ local }) => local)),
  );
  const free = order.filter((name) => variables.includes(name) || !taken.has(name));
  let { text } = file;
  for (const node of file.all('name').toSorted((a, b) => b.start - a.start)) {
    const at = variables.indexOf(node.name);
    if (at < 0) continue;
    const part = node.parent.name === 'default' && node.parent.first === node ? node.parent : node;
    const isKey =
      part.parent.kind === 'pattern' && !part.parent.is('positional') && !part.is('rest');
    const isShorthand =
      isKey || (node.parent.kind === 'property' && node.parent.start === node.start);
    text = `${text.slice(0, node.start)}${isShorthand ? `${node.name}: ` : ''}${free[at] ?? `v${at}`}${text.slice(node.end)}`;
  }
  return text;
}

async function blocks(files) {
  const { findings, notes } = await audit(files);
  expect(notes).toBeUndefined();
  return findings
    .filter(({ blocking }) => blocking)
    .map(({ rule, line, flow = [] }) => [rule, line, flow.map((step) => step.line)]);
}

test.each(FLOW_CASES)(
  'renaming every variable changes no blocking finding: $code',
  async ({ files }) => {
    const [path, text] = Object.entries(files).at(-1);
    const [file] = await parseFiles([{ path, text }]);
    const before = await blocks(files);
    await holds(
      2,
      fc.asyncProperty(
        fc.shuffledSubarray(TELLING, { minLength: TELLING.length }),
        async (order) => {
          const after = renamed(file, order);
          expect(after).not.toBe(text);
          expect(await blocks({ ...files, [path]: after })).toEqual(before);
        },
      ),
    );
  },
);
