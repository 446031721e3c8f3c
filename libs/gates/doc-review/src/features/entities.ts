import { anyOf, anyWord } from '#core';
import {
  headingsAbove,
  titleOf,
  type Block,
  type List,
  type MarkdownDocument,
  type Table,
} from '#readers/markdown';
import { shapesInCode, type Shape } from './code-entities';
import { describeField, keyOf, kindOf, type EntityField } from './field';

/** One description of an entity. A document may give several, as a table and as a schema. */
export interface Entity extends Shape {
  start: number;
  name: string;
  /** The same for `Users`, `user` and `Entity 1: User`. */
  key: string;
  /** The key without words such as Create, Request or DTO. */
  stem: string;
}

const NAME_COLUMN = /^(?:(?:field|attribute|column|property|parameter)(?: name)?|name)s?$/i;
const GENERIC_WORD =
  anyWord(String.raw`request response success example input output body payload fields?
  attributes? columns? properties parameters schema definition \d{3} ok created`);
const GENERIC_TITLE = new RegExp(String.raw`^(?:${GENERIC_WORD}\b\W*)+$`, 'i');
const SUFFIX = anyWord(`request response input output dto data definition schema object
  entity model resource record payload table details?`);
const AFFIXES = anyOf(
  [/^(?:create|update|get|list|new|patch)(?=.)/, new RegExp(`(?<=.)${SUFFIX}{1,9}$`)],
  'g',
);

export function readEntities(document: MarkdownDocument): Entity[] {
  const shapes = [
    ...document.tables.map((table) => ({
      ...shapeOf(table, tableFields(table)),
      start: table.start,
    })),
    ...document.lists.map((list) => ({
      ...shapeOf(list, listFields(document, list)),
      start: list.start,
    })),
    ...document.codeBlocks.flatMap((block) =>
      shapesInCode(document, block).map((shape) => ({ ...shape, start: block.start })),
    ),
  ];
  return shapes
    .filter(({ fields }) => fields.length > 0)
    .sort((a, b) => a.start - b.start)
    .map((shape) => {
      const name = shape.name ?? nameAbove(document, shape.start);
      const stem = singular(keyOf(name).replace(AFFIXES, ''));
      return { ...shape, name, key: singular(keyOf(name)), stem };
    });
}

const singular = (key: string): string =>
  key.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh|us)es$|(?<![su])s$/, '');

/** "Integrity fields:" above a list names a part of the entity, not the entity. */
function shapeOf({ previous }: { previous?: Block }, fields: EntityField[]): Shape {
  const label = previous?.kind === 'paragraph' ? previous.text.trim() : '';
  const name = /^([\w ]{2,30}?) (?:fields|attributes|parameters|headers):?$/i.exec(label)?.[1];
  const isOwn =
    name === undefined ||
    GENERIC_TITLE.test(name) ||
    /^(?:required|optional|key|core)$/i.test(name);
  return { fields, name: isOwn ? undefined : name };
}

function nameAbove(document: MarkdownDocument, offset: number): string {
  const title =
    headingsAbove(document, offset)
      .map(titleOf)
      .find((each) => !GENERIC_TITLE.test(each)) ?? '';
  const route = /\b(GET|POST|PUT|PATCH|DELETE) (\/\S+)/.exec(title);
  if (!route) return title.replace(/^[\w ]{1,16}: |\s{0,9}\(.*| [-–—] .*/g, '');
  const resource = route[2]?.split('/').findLast((segment) => /^[a-z][\w-]*$/i.test(segment)) ?? '';
  return `${route[1] === 'PATCH' ? 'patch ' : ''}${resource} payload`;
}

function tableFields({ header, rows }: Table): EntityField[] {
  const titles = header.cells.map(({ text }) => text.trim().toLowerCase());
  if (!NAME_COLUMN.test(titles[0] ?? '')) return [];
  return rows.flatMap(({ start, cells }) => {
    const cell = (title: RegExp): string | undefined =>
      cells[titles.findIndex((each) => title.test(each))]?.text.trim();
    const name = cells[0]?.text.trim() ?? '';
    if (!/^[A-Za-z_]\w*$/.test(name)) return [];
    const limit = cell(/^(?:max(?:imum)? ?)?(?:length|size)$/);
    const notes = [
      ...cells.slice(1).map(({ text }) => text),
      /^\d+$/.test(limit ?? '') ? `maxLength ${limit ?? ''}` : '',
    ];
    const field = describeField(start, name, cell(/\btype$/), `| ${notes.join(' | ')}`);
    const required = answerOf(cell(/^(?:required|mandatory)\??$/));
    return {
      ...field,
      nullable: answerOf(cell(/^null(?:able|s)?\??$/)) ?? field.nullable,
      optional:
        required === undefined ? (answerOf(cell(/^optional\??$/)) ?? field.optional) : !required,
      hasDefault: field.hasDefault || /\w/.test(cell(/^default/) ?? ''),
    };
  });
}

function answerOf(cell = ''): boolean | undefined {
  if (/^(?:yes|y|true|[✓✔✅])$/iu.test(cell)) return true;
  return /^(?:no|n|false|[✗✘❌])$/iu.test(cell) ? false : undefined;
}

const FIELD_ITEM =
  /^([A-Za-z_]\w*(?:, \w+)*)(\??)(?: ?\(([^()]*(?:\([^()]*\)[^()]*)?)\))?(?::| [-–—]|$)\s*(.*)/s;

/** Items such as "`email` (string, required): …" or "email: string — …". */
function listFields({ text }: MarkdownDocument, { items, nested, previous }: List): EntityField[] {
  const label = previous?.kind === 'paragraph' && previous.text.length < 40 ? previous.text : '';
  if (
    nested ||
    /^(?:relation|constraint|index|ownership|validation|error|rule|note)\w*(?: rules)?:/i.test(
      label,
    )
  )
    return [];
  return items.flatMap((item) => {
    const [, names, mark = '', bracket, rest = ''] = FIELD_ITEM.exec(item.text) ?? [];
    const written = /^\w+(?:\(\d+\)|\[\]|<.*?>)?\??/.exec(bracket ?? rest)?.[0] ?? '';
    // "text of the message" is a description. A type is followed by punctuation or a constraint.
    const endsThere = /^(?:\s*$|\s*[,;.(|]| [-–—] | (?:NOT )?NULL)/.test(
      (bracket ?? rest).slice(written.length),
    );
    const type = endsThere && kindOf(written) ? written + mark : undefined;
    const isCode = /^\W+`/.test(text.slice(item.start, item.start + 8));
    if (names === undefined || (!isCode && type === undefined)) return [];
    const notes = bracket === undefined ? rest : `(${bracket}) ${rest}`;
    return names.split(', ').map((name) => describeField(item.start, name, type, notes));
  });
}
