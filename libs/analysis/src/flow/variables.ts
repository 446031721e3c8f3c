import { memoise } from '#core';
import type { Node } from '#languages';
import type { Code } from '../code';
import { KEY, TEXT, type Keys } from '../names/keys';
import type { Binding, Given } from '../names/scopes';
import { parametersIn, positionOf, RECEIVER } from '../values/functions';
import { Definitions, type Definition } from './definitions';
import { continued, endAt, NO_ENDS, type End } from './ends';
import { Guards, strongest, testsBefore } from './guards';
import type { Part, Question } from './question';

interface Tracing {
  trace(node: Node, keys: Keys): readonly End[];
  traceParts(parts: readonly Part[]): readonly End[];
  atCall(ends: readonly End[], fn: Node, call: Node): readonly End[];
  joined(whole: Node, operands: readonly Node[]): readonly End[];
}

/** How many functions down a write through a parameter is looked for. */
const DEEPEST_WRITE = 2;
/** With more implementations than this, a method is not one that fills its argument. */
const MOST_WRITERS = 3;

/** Traces variables: the definitions that reach a read, less what the tests before it have proven safe. */
export class Variables {
  private readonly definitions: Definitions;
  private readonly guards: Guards;
  private readonly written = memoise<Node, Map<string, readonly End[]>>(() => new Map());
  private writeDepth = 0;

  constructor(
    private readonly code: Code,
    private readonly question: Question,
    private readonly tracer: Tracing,
  ) {
    this.definitions = new Definitions(code);
    this.guards = new Guards(code, question);
  }

  read(use: Node, binding: Binding, keys: Keys): readonly End[] {
    const source = this.question.sourceAt(use, keys);
    const ends = this.definitions.reaching(binding, keys, use).flatMap((definition) => {
      const isFirst = definition.by === 'declaration';
      // What a request is passed to does not change what the client sent.
      if (source && definition.by === 'call') return NO_ENDS;
      const found =
        source && isFirst
          ? endAt(binding.declaration, { source })
          : this.given(definition, binding, keys);
      const since =
        definition.at.file === use.file && definition.at.end <= use.start ? definition.at.end : 0;
      return continued(found, [
        {
          node: use,
          does: 'read',
          read: { binding, keys: keys.filter((key) => key !== TEXT), since },
        },
      ]);
    });
    return ends.length === 0 || !this.question.judge
      ? ends
      : this.unguarded(ends, use, binding, keys);
  }

  ofParameter(parameter: Node, keys: Keys): readonly End[] {
    const binding = parametersIn(parameter.scope).find(
      ({ declaration }) => declaration === parameter,
    );
    return binding ? this.declared(binding, keys) : NO_ENDS;
  }

  /** What a function stores in a part of its argument, or of its receiver. */
  writtenBy(fn: Node, position: number, keys: Keys): readonly End[] {
    const label = `${position} ${keys.join('.')}`;
    const known = this.written(fn).get(label);
    const binding = parametersIn(fn).find(
      (each) => positionOf(each) === position && each.keys.length === 0,
    );
    if (known || !binding || this.writeDepth >= DEEPEST_WRITE) return known ?? NO_ENDS;
    this.writeDepth++;
    const ends = this.definitions
      .reaching(binding, keys)
      .filter(
        (each) => each.by === 'call' || (each.by === 'assignment' && each.target.kind !== 'name'),
      )
      .flatMap((definition) => this.given(definition, binding, keys));
    this.writeDepth--;
    if (this.writeDepth === 0) this.written(fn).set(label, ends);
    return ends;
  }

  private unguarded(ends: readonly End[], use: Node, binding: Binding, keys: Keys): readonly End[] {
    const conditions = testsBefore(use, this.definitions.replacing(binding, keys));
    if (conditions.length === 0) return ends;
    const verdictOn = memoise((read: NonNullable<End['steps'][number]['read']>) =>
      this.guards.judgeAll(
        conditions.filter(({ test }) => test.start >= read.since),
        read,
      ),
    );
    return ends.flatMap((end) => {
      // A test of any variable that the value went through counts, wherever it is in this function.
      const reads = end.steps.flatMap(({ node, read }) =>
        read && node.scope.contains(use) ? read : [],
      );
      const verdict = strongest(reads.map(verdictOn));
      return verdict === 'safe' ? NO_ENDS : continued([end], [], verdict === 'checked');
    });
  }

  private given(definition: Definition, binding: Binding, keys: Keys): readonly End[] {
    const { at, part } = definition;
    if (definition.by === 'declaration') return this.declared(binding, keys);
    const inner = keys.slice(part.length);
    const { target } = definition;
    if (definition.by === 'call')
      return continued(this.storedByCall(at, target, inner), [{ node: at, does: 'stored' }]);
    if (keys[part.length - 1] === KEY)
      return target.kind === 'index' && target.last ? this.tracer.trace(target.last, []) : NO_ENDS;
    const ends =
      at.name === '+=' ? this.tracer.joined(at, at.values) : this.ofGiven(definition.given, inner);
    return /^(\+|\|\||\?\?)?=$/.test(at.name) || this.question.followsNumbers
      ? continued(ends, [{ node: at, does: 'stored' }])
      : NO_ENDS;
  }

  private declared(binding: Binding, keys: Keys): readonly End[] {
    const { declaration, fallback } = binding;
    const position = positionOf(binding);
    if (position === undefined)
      return declaration.kind === 'catch'
        ? endAt(declaration)
        : continued(this.ofGiven(binding, keys), [{ node: declaration, does: 'stored' }]);
    const fn = declaration.kind === 'parameter' ? declaration.scope : declaration;
    const all = [...binding.keys, ...keys];
    const call =
      position !== RECEIVER && fn.parent?.kind === 'call' && fn.parent.first !== fn
        ? fn.parent
        : undefined;
    const passed =
      call && this.code.calleesOf(call).length === 0
        ? this.question.passedBy(call, position, all)
        : [];
    return [
      ...(passed.length > 0
        ? this.tracer.traceParts(passed)
        : endAt(fn, { parameter: { position, keys: all } })),
      ...(fallback ? this.tracer.trace(fallback, keys) : NO_ENDS),
    ];
  }

  private ofGiven({ value, keys: taken, fallback }: Given, keys: Keys): readonly End[] {
    const owner = value?.kind === 'class' && keys[0] !== undefined ? value : undefined;
    // An enum's member, or a static field.
    if (owner)
      return this.code
        .membersOf(owner, keys[0] ?? '')
        .flatMap(({ last }) => (last ? this.tracer.trace(last, keys.slice(1)) : NO_ENDS));
    return [
      ...(value ? this.tracer.trace(value, [...taken, ...keys]) : NO_ENDS),
      ...(fallback ? this.tracer.trace(fallback, keys) : NO_ENDS),
    ];
  }

  private storedByCall(call: Node, target: Node, keys: Keys): readonly End[] {
    const callees = this.code.calleesOf(call);
    if (callees.length === 0) {
      const parts = this.question.storedBy(call, target, keys);
      return this.tracer.traceParts(
        parts.filter(({ value }) => this.question.matters?.(value) ?? true),
      );
    }
    if (callees.length > MOST_WRITERS) return NO_ENDS;
    const position = call.receiver === target ? RECEIVER : call.args.indexOf(target);
    return callees.flatMap((fn) =>
      this.tracer.atCall(this.writtenBy(fn, position, keys), fn, call),
    );
  }
}
