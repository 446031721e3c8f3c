import * as v from 'valibot';
import { derivingFrom, uniqueBy, type CustomView, type Range } from '#core';
import type { Node } from '#languages';
import type { ReadinessFacts, ReadinessTraits } from '../readiness-facts';

const DIMENSION = 'a dimension is a number from 1 to 44';

const from = derivingFrom<ReadinessFacts>();

function placeOf({ file, start, end }: Node): Range {
  const { line: endLine, column: endColumn } = file.locate(end);
  return { ...file.locate(start), endLine, endColumn };
}

export const VIEW: CustomView<ReadinessFacts, Pick<ReadinessTraits, 'dimension'>> = {
  shows: {
    project: from(['project', 'kind', 'frameworks'], ({ project, kind, frameworks }) => ({
      name: project.name,
      root: project.root,
      kind,
      frameworks: frameworks.map(({ name }) => name),
    })),
    // With a line, a rule that spreads one of these would lose its entries in the baseline.
    files: from(['code'], ({ code }) =>
      code.files.map(({ path, language, text }) => ({ file: path, language, text })),
    ),
    imports: from(['code'], ({ code }) =>
      code.files.flatMap(({ imports }) =>
        Array.from(
          new Map(imports.map(({ module, node }) => [module, node])),
          ([module, node]) => ({ ...placeOf(node), module }),
        ),
      ),
    ),
    calls: from(['code'], ({ code }) =>
      code.all('call').map((call) => ({
        ...placeOf(call),
        callee: code.callee(call),
        args: call.args.map((node) => ({ text: node.text, string: code.stringOf(node) })),
      })),
    ),
    strings: from(['code'], ({ code }) =>
      code.all('string').map((node) => ({ ...placeOf(node), value: node.name })),
    ),
    routes: from(['routes'], ({ routes }) =>
      // A route that is mounted twice is declared once.
      uniqueBy(routes, ({ node, method, path }) =>
        [node.file.path, node.start, node.end, method, path].join(' '),
      ).map(({ node, method, path, ownMiddleware }) => ({
        ...placeOf(node),
        method,
        path,
        middleware: ownMiddleware.map(({ text }) => text),
      })),
    ),
  },
  reportable: {
    ...from(['project'], ({ project }) => project.files),
    otherwise: 'not in the project',
  },
  traits: {
    dimension: v.pipe(
      v.number(),
      v.integer(DIMENSION),
      v.minValue(1, DIMENSION),
      v.maxValue(44, DIMENSION),
    ),
  },
};
