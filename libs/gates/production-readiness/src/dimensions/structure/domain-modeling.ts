import type { Code } from '#analysis';
import { defineRule } from '#core';
import type { Node } from '#languages';
import { RING } from '#models';
import { flag, goFile, inEachLanguage, OPTIONAL, tagOf, tsFile } from '#rules';
import { appliesIf, RING_CONFIG, type Dimension } from '../../dimension';

const hasStoredFields = (type: Node): boolean =>
  type
    .childrenOf('field')
    .some((field) => /\b(gorm|db|bson|bun|pg):"/.test(tagOf(field)) || field.type === 'gorm.Model');

function isStored(type: Node | undefined): boolean {
  if (!type) return false;
  return (
    hasStoredFields(type) ||
    type.childrenOf('decorator').some(({ name }) => /^(Entity|Schema|Table)$/.test(name))
  );
}

/** A tag names a field for JSON. With decorators, every field is sent unless one hides it. */
function isSerialised(field: Node): boolean {
  const decorators = field.childrenOf('decorator');
  if (field.parent && hasStoredFields(field.parent)) return /json:"\w/.test(tagOf(field));
  return !decorators.some(
    (decorator) =>
      /Exclude|Hide/.test(decorator.name) ||
      decorator
        .all('property')
        .some(({ name, last }) =>
          /^(select false|hidden true)$/.test(`${name} ${last?.name ?? ''}`),
        ),
  );
}

/** Whether the code blanks the field, or its file copies the record into a type for output. */
function isKeptOut(code: Code, field: Node): boolean {
  const isEmpty = (value: Node | undefined): boolean =>
    value?.kind === 'object'
      ? value.children.length === 0
      : value?.kind === 'string' && value.name === '';
  return (
    field.file.all('function').some(({ name }) => /^to(dto|response|public|view)/i.test(name)) ||
    code
      .named('assign', '=')
      .some(
        ({ first, last }) => first?.kind === 'member' && first.name === field.name && isEmpty(last),
      )
  );
}

export const domainModeling: Dimension = {
  number: 30,
  title: 'Domain modeling',
  category: 'structure',
  applies: appliesIf(
    ({ code }) => code.all('field').length > 0,
    'It declares no structs or classes with fields.',
  ),
  evidence: ({ code }) => [
    [
      'Stored types are mapped to domain types',
      code.named('function', /^((to|from)(Entity|Domain|Persistence))$/i)[0],
    ],
    ['Types check their own validity', code.named('function', /^(IsValid|Validate)$/)[0]],
  ],
  judgement: 'Whether the types can hold a state that the business forbids.',
  rules: [
    defineRule({
      id: 'readiness/money-as-float',
      severity: 'medium',
      confidence: 'inferred',
      summary: 'An amount of money is stored as a binary floating-point number.',
      why: 'Most decimal amounts have no exact binary form, so sums drift.',
      remedy: 'Store whole minor units, or use a decimal type.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile('type Order struct {\n  Price float64\n}'),
            good: goFile('type Order struct {\n  PriceCents int64\n}'),
          },
          typescript: {
            bad: tsFile("class Order {\n  @Column('float') price: number;\n}"),
            good: tsFile("class Order {\n  @Column('decimal') price: string;\n}"),
          },
          nearMiss: goFile('type Order struct {\n  Weight float64\n}'),
        }),
      needs: ['code'],
      check: ({ code }) =>
        code
          .named('field', /(price|amount|balance|salary)$/i)
          .filter(
            (field) =>
              /^\*?float/.test(field.type) ||
              field
                .all('string')
                .some(({ name }) => /^(float|double( precision)?|real)$/.test(name)),
          )
          // A float that is only shown, or that another service sends, is not summed here.
          .map((field) =>
            flag(field, `${field.name} is a float.`, isStored(field.parent) ? {} : OPTIONAL),
          ),
    }),
    defineRule({
      id: 'readiness/serialised-password',
      severity: 'high',
      confidence: 'inferred',
      summary: 'A stored type would put its password into JSON.',
      why: 'Any handler that returns the record then leaks the hash.',
      remedy: 'Exclude the field from serialisation, and answer with a type of its own.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goFile('type User struct {\n  Password string `db:"password" json:"password"`\n}'),
            good: goFile('type User struct {\n  Password string `db:"password" json:"-"`\n}'),
          },
          typescript: {
            bad: tsFile('@Entity()\nexport class User {\n  @Column() password: string;\n}'),
            good: tsFile(
              '@Entity()\nexport class User {\n  @Column({ select: false }) password: string;\n}',
            ),
          },
          nearMiss: goFile('type Login struct {\n  Password string `json:"password"`\n}'),
        }),
      needs: ['code'],
      *check({ code }) {
        const mapped = code.named('function', /^(toDomain|toJSON|MarshalJSON)$/).length > 0;
        for (const field of mapped
          ? []
          : code.named('field', /^(password(_?hash)?|hashedPassword)$/i)) {
          if (isStored(field.parent) && isSerialised(field))
            yield flag(
              field,
              `${field.parent?.name ?? ''}.${field.name} is both stored and serialised.`,
              isKeptOut(code, field) ? OPTIONAL : {},
            );
        }
      },
    }),
    defineRule({
      id: 'readiness/ring-no-entity-mapping',
      severity: 'high',
      confidence: 'inferred',

      traits: { vetoes: true, ring: true },
      summary: 'A Go project has stored types, and no ToEntity or FromEntity.',
      why: 'The Ring standards keep database models out of the domain.',
      remedy: 'Give each database model ToEntity and FromEntity methods.',
      examples: () => {
        const model = 'type Row struct {\n  ID int `db:"id"`\n}';
        return inEachLanguage({
          go: {
            bad: { ...RING_CONFIG, ...goFile(model) },
            good: {
              ...RING_CONFIG,
              ...goFile(`${model}\n\nfunc (r Row) ToEntity() Order { return Order{r.ID} }`),
            },
          },
          nearMiss: goFile(model),
        });
      },
      needs: ['code'],
      *check({ code }) {
        const model = code.all('class').find((type) => hasStoredFields(type));
        if (model && code.named('function', RING.entityMappers).length === 0)
          yield flag(model, `${model.name} is not mapped to a domain type.`, {
            subject: 'project',
          });
      },
    }),
  ],
};
