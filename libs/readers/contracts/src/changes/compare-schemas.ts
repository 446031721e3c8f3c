import { isRecord, uniqueBy } from '#core';
import type { Contract, Direction } from '../contract';
import type { Part } from '../source/part';
import { constraintDifferences, typeDifference, type Difference, type Sides } from './constraints';
import { Shape } from './shape';

export interface SchemaChange {
  /** The way to the value, such as `.lines[].sku`. */
  trail: string;
  phrase: string;
  certain: boolean;
  /** In the later schema. Undefined where that has nothing to point at. */
  at: Part | undefined;
}

const MAX_DEPTH = 60;
const MAX_COMPARISONS = 100_000;

/** Compares schemas of two versions of a contract. Each pair is compared once. */
export class SchemaComparer {
  private readonly results = new Map<string, SchemaChange[]>();
  private depth = 0;
  /** Set once some schemas were too deep or too many to compare. */
  gaveUp = false;

  constructor(
    private readonly earlier: Contract,
    private readonly later: Contract,
  ) {}

  changes(before: Part, after: Part, direction: Direction, asText = false): SchemaChange[] {
    const [was, is] = [new Shape(this.earlier, [before]), new Shape(this.later, [after])];
    return this.compare({ before: was, after: is, direction }, asText);
  }

  private compare(sides: Sides, asText: boolean): SchemaChange[] {
    const { before, after, direction } = sides;
    if (before.isUnknown || after.isUnknown || before.parts.length + after.parts.length === 0)
      return [];
    const open = [before, after].map((shape) => shape.alternatives?.length);
    const key = [direction, asText, ...open, before.id, after.id].join('\n');
    const known = this.results.get(key);
    if (known) return known;
    if (this.depth > MAX_DEPTH || this.results.size > MAX_COMPARISONS) {
      this.gaveUp = true;
      return [];
    }
    // A recursive schema meets this entry, and so ends.
    this.results.set(key, []);
    this.depth++;
    const found = open.some(Boolean) ? this.choices(sides, asText) : this.plain(sides, asText);
    this.depth--;
    const changes = uniqueBy(found, causeOf);
    this.results.set(key, changes);
    return changes;
  }

  /** Each alternative that can be sent must fit one that is accepted. */
  private choices({ before, after, direction }: Sides, asText: boolean): SchemaChange[] {
    const [was, is] = [before.alternatives ?? [before], after.alternatives ?? [after]];
    const isRequest = direction === 'request';
    const [sent, accepted] = isRequest ? [was, is] : [is, was];
    return sent.flatMap((one) => {
      const against = (other: Shape): SchemaChange[] =>
        this.compare(
          isRequest
            ? { before: one, after: other, direction }
            : { before: other, after: one, direction },
          asText,
        );
      const name = one.written[0]?.reference;
      const namesake = name && accepted.find(({ written }) => written[0]?.reference === name);
      if (namesake) return against(namesake);
      const [closest = []] = accepted.map(against).sort((a, b) => weightOf(a) - weightOf(b));
      // Where another alternative has its shape, only a discriminator or generated code minds.
      const wasRenamed = name !== undefined && sent.length > 1 && closest.length === 0;
      if (!wasRenamed && (closest.length === 0 || sent.length <= accepted.length)) return closest;
      const certain = !wasRenamed || before.all('discriminator').length > 0;
      const which = name
        ? `the alternative ${name.replace(/^.*\//, '')}`
        : 'one of its alternatives';
      const phrase = isRequest ? `no longer allows ${which}` : `gained ${which}`;
      const keyword = after.all('oneOf')[0] ? 'oneOf' : 'anyOf';
      return [place(after, { phrase, keyword, certain })];
    });
  }

  private plain(sides: Sides, asText: boolean): SchemaChange[] {
    const { before, after, direction } = sides;
    const retyped = typeDifference(sides, asText);
    if (retyped) return [place(after, retyped)];
    if ((direction === 'request' ? before : after).types?.every((type) => type === 'null'))
      return [];
    const below = (step: string, pick: (shape: Shape) => Part[]): SchemaChange[] => {
      const inner = {
        before: before.inner(pick(before)),
        after: after.inner(pick(after)),
        direction,
      };
      return this.compare(inner, asText).map((each) => ({ ...each, trail: step + each.trail }));
    };
    const schemas = (keyword: string) => (shape: Shape) =>
      shape.all(keyword).filter(({ value }) => isRecord(value));
    const tuple = (shape: Shape): Part[] =>
      [...shape.all('prefixItems'), ...shape.all('items')]
        .find(({ value }) => Array.isArray(value))
        ?.children() ?? [];
    const positions = Math.max(tuple(before).length, tuple(after).length);
    const bothOpen = [before, after].every((shape) => !isClosed(shape));
    return [
      ...Array.from(constraintDifferences(sides), (each) => place(after, each)),
      ...this.properties(sides, asText),
      ...below('[]', schemas('items')),
      ...(bothOpen ? below('.*', schemas('additionalProperties')) : []),
      ...Array.from({ length: positions }, (_, index) =>
        below(`[${index}]`, (shape) => tuple(shape).slice(index, index + 1)),
      ).flat(),
    ];
  }

  private *properties(
    { before, after, direction }: Sides,
    asText: boolean,
  ): Generator<SchemaChange> {
    const isRequest = direction === 'request';
    const [was, is] = [travelling(before, direction), travelling(after, direction)];
    const about = (
      name: string,
      phrase: string,
      keyword: string,
      certain = true,
    ): SchemaChange => ({
      ...place(after, { phrase, keyword, certain }),
      trail: `.${name}`,
    });

    if (isRequest && isClosed(after) && !isClosed(before)) {
      const phrase = 'no longer allows other properties';
      yield place(after, { phrase, keyword: 'additionalProperties', certain: true });
    }
    for (const name of isRequest ? is.required : was.required) {
      if (isRequest && !was.required.has(name)) yield about(name, 'is now required', 'required');
      const isKept = is.properties.has(name) || !was.properties.has(name);
      if (!isRequest && isKept && !is.required.has(name)) {
        yield about(name, 'is no longer required', 'required');
      }
    }
    for (const [name, earlier] of was.properties) {
      const later = is.properties.get(name);
      if (!later) {
        yield about(
          name,
          'was removed',
          'properties',
          isRequest ? isClosed(after) : was.required.has(name),
        );
        continue;
      }
      for (const each of this.compare({ before: earlier, after: later, direction }, asText)) {
        yield { ...each, trail: `.${name}${each.trail}` };
      }
    }
  }
}

/** The properties that travel one way: a request has no read-only ones. */
function travelling(
  shape: Shape,
  direction: Direction,
): { properties: Map<string, Shape>; required: Set<string> } {
  const { properties, required } = shape;
  for (const [name, property] of properties) {
    if (!property.flag(direction === 'request' ? 'readOnly' : 'writeOnly')) continue;
    properties.delete(name);
    required.delete(name);
  }
  return { properties, required };
}

function isClosed(shape: Shape): boolean {
  return shape.all('additionalProperties').some(({ value }) => value === false);
}

function place(after: Shape, { phrase, keyword = '', certain }: Difference): SchemaChange {
  return { trail: '', phrase, certain, at: after.all(keyword)[0] ?? after.parts[0] };
}

/** The same for one edit to a shared schema, however many places use it. */
export function causeOf({ at, trail, phrase }: SchemaChange): string {
  const isAboutProperty = /removed$|required$/.test(phrase);
  return `${at?.id ?? trail} ${isAboutProperty ? trail.replace(/^.*\./, '') : ''} ${phrase}`;
}

function weightOf(changes: SchemaChange[]): number {
  const weights = changes.map(({ certain, trail }) => (certain ? (trail ? 100 : 1000) : 1));
  return weights.reduce((sum, weight) => sum + weight, 0);
}
