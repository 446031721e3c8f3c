import { isRecord, type Location } from '#core';
import type { Key, YamlSource } from './yaml-source';

/** Finds what the `$ref` of a part leads to. */
export type Resolver = (holder: Part) => Part | undefined;

/** A value in a contract that knows where it stands. It may be absent. */
export class Part {
  constructor(
    readonly source: YamlSource,
    private readonly resolver: Resolver,
    readonly path: readonly Key[],
    readonly value: unknown,
  ) {}

  static rootOf(source: YamlSource, resolver: Resolver = () => undefined): Part {
    return new Part(source, resolver, [], source.value);
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  get name(): string {
    return String(this.path.at(-1) ?? '');
  }

  get text(): string | undefined {
    return typeof this.value === 'string' ? this.value : undefined;
  }

  /** The same for the same place in the same file. */
  get id(): string {
    return `${this.source.file}#${pointerOf(this.path)}`;
  }

  get location(): Location {
    return this.source.locate(this.path);
  }

  get reference(): string | undefined {
    return isRecord(this.value) && typeof this.value.$ref === 'string'
      ? this.value.$ref
      : undefined;
  }

  at(...keys: readonly Key[]): Part {
    const value = keys.reduce<unknown>(
      (parent, key) =>
        typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
          ? (parent as Record<Key, unknown>)[key]
          : undefined,
      this.value,
    );
    return new Part(this.source, this.resolver, [...this.path, ...keys], value);
  }

  /** The entries of a map, or the items of a list. */
  children(): Part[] {
    const { value } = this;
    return typeof value === 'object' && value ? Object.keys(value).map((key) => this.at(key)) : [];
  }

  /** What its own `$ref` leads to. */
  target(): Part | undefined {
    return this.reference === undefined ? undefined : this.resolver(this);
  }

  /** The end of its chain of `$ref`s. That still has a `reference` if the chain is broken. */
  resolved(seen = new Set<unknown>()): Part {
    const next = seen.has(this.value) ? undefined : this.target();
    return next ? next.resolved(seen.add(this.value)) : this;
  }
}

export function pointerOf(path: readonly Key[]): string {
  return path.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

export function pathOf(pointer: string): string[] {
  const steps = pointer.split('/').slice(1);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}
