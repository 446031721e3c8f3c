import { asRecord, capitalise, isRecord, parseYaml } from '#core';
import {
  headingsAbove,
  interfaceOf,
  titleOf,
  within,
  type CodeBlock,
  type MarkdownDocument,
  type Table,
} from '#readers/markdown';
import { sectionsOf, type SpecDocument } from '#readers/specs';
import { objectOf, pythonModels, typeScriptModels, type Declaration } from './code-models';
import { schemaOfSample, schemaOfType, type Schema } from './schema-of';

/** The models that requirements state: as code, as JSON Schema, as a sample, or as a table of fields. */
export function liftModels(documents: readonly SpecDocument[]): Record<string, Schema> {
  const declared = documents.flatMap((document) => {
    const sections = ['interface', 'schemas'].flatMap((key) => sectionsOf(document, key));
    return sections.flatMap((section) => {
      const { markdown } = section.part;
      if (!markdown) return [];
      const nameAt = (offset: number): string =>
        modelName(markdown, offset) || pascalCase(document.title) || 'Model';
      const isAboutData = ({ start }: CodeBlock | Table): boolean =>
        headingsAbove(markdown, start).some(
          ({ text, depth }) => depth > 1 && /schema|model|format/i.test(text),
        );
      const { examples } = interfaceOf(markdown);
      const blocks = within(markdown.codeBlocks, section).filter(
        (block) => !examples.some(({ start }) => start === block.start),
      );
      return [
        ...blocks.flatMap((block) => inBlock(block, nameAt(block.start), isAboutData(block))),
        ...within(markdown.tables, section)
          .filter(isAboutData)
          .flatMap((table) => inTable(table, nameAt(table.start))),
      ];
    });
  });
  const names = new Set(declared.map(({ name }) => name));
  return Object.fromEntries(declared.map((each) => [each.name, each.schema(names)]));
}

function inBlock(
  { language, value }: CodeBlock,
  name: string,
  isAboutData: boolean,
): Declaration[] {
  if (/^py(?:thon)?$/.test(language)) return pythonModels(value);
  if (!isAboutData) return [];
  if (/^(?:ts|typescript)$/.test(language)) return typeScriptModels(value);
  const data = /^(?:json|ya?ml)$/.test(language) ? parsed(value) : undefined;
  if (!isRecord(data)) return [];
  const isSchema = (each: unknown): boolean =>
    isRecord(asRecord(each).properties) && asRecord(each).type === 'object';
  const declare = (called: string, schema: Schema): Declaration => ({
    name: called,
    schema: () => schema,
  });
  if (isSchema(data)) {
    const keywords = Object.entries(data).filter(([key]) => !/^\$(?:schema|id)$/.test(key));
    return [
      declare(
        pascalCase(typeof data.title === 'string' ? data.title : '') || name,
        Object.fromEntries(keywords),
      ),
    ];
  }
  const named = Object.entries(asRecord(asRecord(data.components).schemas ?? data));
  if (named.length > 0 && named.every(([, each]) => isSchema(each)))
    return named.map(([key, each]) => declare(key, asRecord(each)));
  return [declare(name, schemaOfSample(data))];
}

function inTable({ header, rows }: Table, name: string): Declaration[] {
  const [field = -1, type = -1, required = -1, about = -1] = [
    /^(?:field|name|property|parameter)/i,
    /type/i,
    /required/i,
    /description|meaning/i,
  ].map((title) => header.cells.findIndex(({ text }) => title.test(text)));
  const filled = rows
    .map(({ cells }) => cells.map(({ text }) => text.trim()))
    .filter((cells) => /^[\p{L}_$][\p{L}\d_$-]*$/u.test(cells[field] ?? ''));
  if (type < 0 || filled.length === 0) return [];
  const schema = (models: ReadonlySet<string>): Schema =>
    objectOf(
      filled.map((cells) => {
        const typed = schemaOfType(cells[type] ?? '', models);
        const description = typed.$ref || !cells[about] ? undefined : cells[about];
        return {
          name: cells[field] ?? '',
          required: /^(?:yes|true|required)$/i.test(cells[required] ?? ''),
          schema: { ...typed, description },
        };
      }),
    );
  return [{ name, schema }];
}

function modelName(markdown: MarkdownDocument, offset: number): string {
  const [heading] = headingsAbove(markdown, offset);
  const title = heading ? titleOf(heading).replace(/^[A-Z]+(?:\.\w+){3}:|\(.{0,500}\)/g, '') : '';
  return pascalCase(title.replace(/\b(?:data|json|schemas?|models?|format)\b/gi, ''));
}

/** OpenAPI allows only ASCII in the name of a component. */
function pascalCase(text: string): string {
  const words = text.match(/[A-Za-z\d]+/g) ?? [];
  return words.map(capitalise).join('');
}

function parsed(text: string): unknown {
  const { value } = parseYaml(text);
  // A copy, so that what an alias repeats is not shared.
  return value === undefined ? undefined : JSON.parse(JSON.stringify(value));
}
