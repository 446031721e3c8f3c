import { defineRule, memoise } from '#core';
import { endOfChain, nameOfFunction, type Node } from '#languages';
import { type Code } from '#analysis';
import { flag, goFunc, inEachLanguage, tsFile } from '#rules';
import { appliesIf, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

const PAGE_SIZE =
  /^(limit|take|first|(per|page|items_?per)_?(page|size|limit)|max_?results|size|num|count)$/i;
/** These also mean other things, so they count only as query parameters that a pager reads. */
const AMBIGUOUS = /^(size|first|num|count)$/i;
const isPageSize = (name: string): boolean =>
  (PAGE_SIZE.test(name) && !/^(num|count|first)$/i.test(name)) ||
  /[a-z](Limit|PageSize)$|^limit[A-Z]/.test(name);

/** The places where a page size arrives from the client. */
function pageSizes(facts: Pick<ReadinessFacts, 'code' | 'runsOnServer'>): Node[] {
  const code = facts.code.narrowedTo(facts.code.files.filter(facts.runsOnServer));
  const fromQuery = (node: Node | undefined): boolean =>
    (node !== undefined &&
      /(^|\.)(query|queryParams|querystring|searchParams)(\(\))?$/i.test(
        code.valueOf(node).path,
      )) ||
    /(^|\.)query$/.test(node?.path ?? '');
  const constants = code
    .named('call', /Query|^[gG]et$/)
    .flatMap(({ args }) =>
      args.filter((arg) => arg.kind !== 'string' && PAGE_SIZE.test(code.stringOf(arg) ?? '')),
    );
  const byKey = [...code.named('string', PAGE_SIZE), ...constants].filter(({ parent }) =>
    parent?.kind === 'index'
      ? fromQuery(parent.first)
      : parent?.kind === 'call' &&
        ((/query|FormValue|(read|get|parse)Int|IntParam/i.test(parent.name) &&
          !/^(Api|Set|Add)/.test(parent.name)) ||
          (/^get$/i.test(parent.name) &&
            (fromQuery(parent.receiver) || /Query\(\)|url#Values/.test(code.callee(parent))))),
  );
  const destructured = code
    .all('pattern')
    .filter(({ parent }) => parent?.kind === 'assign' && fromQuery(parent.last))
    .flatMap(({ children }) =>
      children.map((part) => (part.kind === 'assign' ? (part.first ?? part) : part)),
    )
    .filter(({ name }) => PAGE_SIZE.test(name));
  const tagged = code
    .all('field')
    .filter(
      ({ last, file }) =>
        file.isGo &&
        PAGE_SIZE.test(/\b(?:query|form|schema):"(\w+)/.exec(last?.name ?? '')?.[1] ?? ''),
    );
  const declared = code
    .named('field', PAGE_SIZE)
    .filter(
      ({ parent, file }) =>
        !file.isGo &&
        /query|pag|dto|filter|args/i.test(parent?.name ?? '') &&
        !/response|result|meta/i.test(parent?.name ?? ''),
    );
  const inSchema = code
    .named('property', PAGE_SIZE)
    .filter(({ last, file }) => last && isNumberSchema(last) && !/respons/i.test(file.path));
  return [
    ...byKey,
    ...code.named('member', PAGE_SIZE).filter(({ first, file }) => !file.isGo && fromQuery(first)),
    ...destructured,
    ...tagged,
    ...declared,
    ...inSchema.filter((node) =>
      /query|pag/i.test(
        node.closest('assign')?.text.slice(0, 400) ?? node.closest('call')?.text ?? '',
      ),
    ),
  ].filter(
    (node) =>
      !AMBIGUOUS.test(node.name) ||
      /page|offset|skip|cursor/i.test((node.closest('function') ?? node.parent)?.text ?? ''),
  );
}

function isNumberSchema(node: Node): boolean {
  return (
    /\b(number|integer|int)\(\)/i.test(node.path) ||
    (/optional/i.test(node.name) && node.args.some(isNumberSchema)) ||
    /^(number|integer)$/.test(node.get('type')?.name ?? '')
  );
}

/** Declarations that give a page size a maximum, and so bound it before any handler runs. */
const declaredMaxima = memoise(({ wide }: Pick<ReadinessFacts, 'wide'>): Node[] => {
  const fields = wide
    .all('field')
    .filter(
      ({ name, text }) =>
        isPageSize(name) &&
        /@(Max|IsIn)\(|\b(max|lte?|oneof)=|\bmax(imum)?: |query:.{0,300}maximum:"/.test(text),
    );
  const schemas = wide
    .named('property', PAGE_SIZE)
    .filter(
      ({ last }) =>
        last && /\.(max|lte|lt)\(|\b(maximum|max|maxValue)\b/.test(wide.valueOf(last).text),
    );
  const chains = wide
    .named('string', PAGE_SIZE)
    .filter(({ parent }) => parent?.kind === 'call' && /\bmax\b/.test(endOfChain(parent).text));
  return [...fields, ...schemas, ...chains];
});

/** Code that compares a page size with an upper bound, or takes the lesser of the two. */
function clamps(
  { wide }: Pick<ReadinessFacts, 'wide'>,
  within: Pick<Code, 'all'>,
  alias?: string,
): Node[] {
  const isSize = (node: Node | undefined): boolean =>
    node !== undefined &&
    [...node.all('name'), ...node.all('member'), ...node.all('string')].some(
      ({ name }) => (isPageSize(name) && !/^(max|default)/i.test(name)) || name === alias,
    );
  const isBound = (node: Node | undefined): boolean =>
    node?.kind === 'number'
      ? Number(node.name) > 1
      : /max|cap\b/i.test(node?.path ?? '') ||
        (node !== undefined &&
          wide.valueOf(node).kind === 'number' &&
          Number(wide.valueOf(node).name) > 1);
  return [
    ...within
      .all('binary')
      .filter(
        ({ name, first, last }) =>
          /^[<>]=?$/.test(name) &&
          ((isBound(last) && isSize(first)) || (isBound(first) && isSize(last))),
      ),
    ...within
      .all('call')
      .filter((call) => /^(min|Min|clamp)/.test(call.name) && call.args.some(isSize)),
  ];
}

const allClamps = memoise((facts: Pick<ReadinessFacts, 'wide'>) => clamps(facts, facts.wide));

function isBounded(facts: Pick<ReadinessFacts, 'wide'>, source: Node): boolean {
  const { wide } = facts;
  const holder = source.closest('function');
  if (source.kind === 'field' || source.kind === 'property' || !holder)
    return declaredMaxima(facts).includes(source) || allClamps(facts).length > 0;
  const given = source.within('parameter') ?? source.parent;
  if (/max/i.test(given?.text ?? '') || declaredMaxima(facts).length > 0) return true;
  const alias = source.within('assign')?.first?.name;
  const callers = wide
    .named('call', nameOfFunction(holder) || '\0')
    .map(({ scope }) => scope)
    .filter(({ kind }) => kind === 'function');

  const derived = holder
    .all('assign')
    .filter(({ last }) => last?.all('name').some(({ name }) => name === alias))
    .map(({ first }) => first?.name);
  if ([alias, ...derived].some((name) => clamps(facts, holder, name).length > 0)) return true;
  const clamping = new Set(allClamps(facts).map(({ scope }) => scope));
  return [holder, ...callers].some((start) =>
    wide.withCallees(start, 3).some((each) => clamping.has(each)),
  );
}

export const pagination: Dimension = {
  number: 1,
  title: 'Pagination',
  category: 'structure',
  applies: appliesIf(
    (facts) => pageSizes(facts).length > 0,
    'It reads no page size from a request.',
  ),
  evidence: (facts) => [
    ['A page size has a maximum', declaredMaxima(facts)[0] ?? allClamps(facts)[0]],
  ],
  judgement:
    'Whether lists that take no page size can grow, and whether large tables need cursors.',
  rules: [
    defineRule({
      id: 'readiness/unbounded-page-size',
      severity: 'critical',
      confidence: 'inferred',
      summary: 'A client chooses the page size, and no upper bound was detected.',
      why: 'One request for a million rows can exhaust the database and the service.',
      remedy: 'Clamp the size, or give it a maximum in the schema.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFunc(
              'list(r *http.Request)',
              'limit, _ := strconv.Atoi(r.URL.Query().Get("limit"))\nif limit < 1 {\n  limit = 20\n}\nload(limit)',
            ),
            good: goFunc(
              'list(r *http.Request)',
              'limit, _ := strconv.Atoi(r.URL.Query().Get("limit"))\nif limit < 1 || limit > 100 {\n  limit = 20\n}\nload(limit)',
            ),
          },
          typescript: {
            bad: tsFile('export const list = (req) => load(Number(req.query.limit) || 20);'),
            good: tsFile(
              'export const list = (req) => load(Math.min(Number(req.query.limit) || 20, 100));',
            ),
          },
          nearMiss: tsFile('export const list = () => load({ limit: 20 }, settings.limit);'),
        }),
      needs: ['code', 'runsOnServer', 'wide'],
      *check(facts) {
        const seen = new Set<Node>();
        for (const source of pageSizes(facts)) {
          const holder = source.closest('function') ?? source;
          if (!seen.has(holder) && !isBounded(facts, source))
            yield flag(source, `No upper bound was found for ${source.name}.`);
          seen.add(holder);
        }
      },
    }),
  ],
};
