import { defineRule } from '#core';
import type { Node } from '#languages';
import { flag, goFile, inEachLanguage, tagOf, tsFile } from '#rules';
import { appliesIf, type Dimension } from '../../dimension';
import type { ReadinessFacts } from '../../readiness-facts';

/** The fields of types that are sent as JSON, each with the name that it has there. */
function jsonFields({ code }: Pick<ReadinessFacts, 'code'>): { field: Node; name: string }[] {
  return code.all('field').flatMap((field) => {
    const inDto = /(Dto|DTO|Response|Request)$/.test(field.parent?.name ?? '');
    const name =
      /\bjson:"(\w+)/.exec(tagOf(field))?.[1] ??
      (inDto && !field.file.semantics.soundTypes ? field.name : undefined);
    return name ? [{ field, name }] : [];
  });
}

export const naming: Dimension = {
  number: 29,
  title: 'Naming conventions',
  category: 'structure',
  applies: appliesIf((facts) => jsonFields(facts).length > 0, 'It declares no types for JSON.'),
  evidence: (facts) => [['JSON fields are declared in types', jsonFields(facts)[0]?.field]],
  judgement: 'Whether names agree across endpoints, query parameters and columns.',
  rules: [
    defineRule({
      id: 'readiness/mixed-json-naming',
      severity: 'medium',
      standing: 'optional',
      summary: 'One type has both camelCase and snake_case JSON fields.',
      why: 'Clients must guess the spelling of each field.',
      remedy: 'Use one convention. Rename the fields of a public API in a new version.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile(
              'type Order struct {\n  ID int `json:"orderId"`\n  At int `json:"created_at"`\n}',
            ),
            good: goFile(
              'type Order struct {\n  ID int `json:"orderId"`\n  At int `json:"createdAt"`\n}',
            ),
          },
          typescript: {
            bad: tsFile('export class OrderDto {\n  orderId: string;\n  created_at: string;\n}'),
            good: tsFile('export class OrderDto {\n  orderId: string;\n  createdAt: string;\n}'),
          },
          nearMiss: tsFile('export class OrderDto {\n  _id: string;\n  createdAt: string;\n}'),
        }),
      needs: ['code'],
      *check(facts) {
        const fields = jsonFields(facts);
        const camel = new Map(
          fields
            .filter(({ name }) => /^[a-z]+[A-Z]/.test(name))
            .map(({ field, name }) => [field.parent, name]),
        );
        for (const { field, name } of fields) {
          const other = /^[a-z]+_[a-z]/.test(name) && camel.get(field.parent);
          if (!other) continue;
          camel.delete(field.parent);
          yield flag(field, `${field.parent?.name ?? 'This type'} has both ${other} and ${name}.`);
        }
      },
    }),
  ],
};
