import { BUILT_IN, unwrapped, type Node } from '#languages';
import type { Code } from '../code';
import { resultIndex, type Keys } from '../names/keys';
import { argumentsAt, RECEIVER, resultsOf } from '../values/functions';
import { constructorOf, initialValueOf } from '../values/members';
import { operandsOf } from '../values/operands';
import { continued, endAt, merged, NO_ENDS, type End } from './ends';
import { partsOfLiteral } from './literals';
import { keyOf } from './places';
import type { Flow, Part, Question } from './question';
import { Variables } from './variables';

const DEEPEST = 120;
const MOST_KEYS = 5;
/** What one of very many implementations returns proves nothing of a call. */
const MOST_CALLEES = 5;
/** The expressions that one question about one place may visit anew. */
const BUDGET = 10_000;

/**
 * Traces a value back to where it comes from. The trace of a function's result ends at that function's
 * parameters, so it is a summary that every call shares, and that each fills in with its own arguments.
 */
export class Tracer {
  private readonly unguarded: Tracer | undefined;
  private readonly traced = new Map<Node, Map<string, readonly End[]>>();
  private readonly variables: Variables;
  /** Traces that ran out of steps. They are kept, since each would run out again. */
  private readonly cutShort = new Set<object>();
  /** The summaries that are being made, each with whether it has been asked for meanwhile. */
  private readonly unfinished = new Map<readonly End[], boolean>();
  /** The traces that may rest on an unfinished summary. */
  private readonly provisional: { byLabel: Map<string, readonly End[]>; label: string }[] = [];
  private recursions = 0;
  private isCutShort = false;
  private depth = 0;
  private budget = BUDGET;

  constructor(
    private readonly code: Code,
    private readonly question: Question,
  ) {
    this.unguarded = question.judge && new Tracer(code, { ...question, judge: undefined });
    this.variables = new Variables(code, question, this);
  }

  /** The ways from sources, or the ways that `isWanted` picks, into an expression. The surest come first. */
  flowsInto(
    part: Part,
    isWanted: (flow: Flow) => boolean = ({ source }) => source !== undefined,
  ): Flow[] {
    // Judging tests costs most, and hardly any place has a way to judge them on.
    if (this.unguarded?.flowsInto(part, isWanted).length === 0) return [];
    this.budget = BUDGET;
    this.isCutShort = false;
    const ends = this.resolved(this.traceParts([part]));
    if (this.ranOut()) this.code.untraced.add(part.value);
    return ends
      .map(({ node, ...end }): Flow => ({ ...end, source: end.source, start: node }))
      .filter(isWanted);
  }

  trace(written: Node, keys: Keys): readonly End[] {
    const node = unwrapped(written);
    if (/^(string|number|regex|function|class)$/.test(node.kind)) return NO_ENDS;
    if (node.kind === 'name' && BUILT_IN.ambientTypes.test(this.code.foreignOrigin(node)))
      return NO_ENDS;
    if (keys.length > MOST_KEYS) return endAt(node);
    return this.remembered(node, keys.join('.'), () => {
      const verdict = this.question.declared?.(node, keys);
      return verdict === 'safe'
        ? NO_ENDS
        : continued(this.traceAnew(node, keys), [], verdict === 'checked');
    });
  }

  traceParts(parts: readonly Part[]): readonly End[] {
    return merged(
      parts.flatMap(({ value, keys }) =>
        value.kind === 'function' ? this.results(value, keys) : this.trace(value, keys),
      ),
    );
  }

  /** What a function's ends are at one call of it. */
  atCall(ends: readonly End[], fn: Node, call: Node): readonly End[] {
    return ends.flatMap((end) => (end.node === fn && end.parameter ? this.passed(end, call) : end));
  }

  /** The ends of an operand that is joined to other text. */
  joined(whole: Node, operands: readonly Node[]): readonly End[] {
    const counted = operands.filter((operand) => this.question.matters?.(operand) ?? true);
    return continued(merged(counted.flatMap((operand) => this.trace(operand, []))), [
      { node: whole, does: 'joined' },
    ]);
  }

  private ranOut(): boolean {
    return this.budget < 0 || this.isCutShort;
  }

  private remembered(node: Node, label: string, compute: () => readonly End[]): readonly End[] {
    const byLabel = this.traced.get(node) ?? new Map<string, readonly End[]>();
    const known = byLabel.get(label);
    if (known) {
      this.isCutShort ||= this.cutShort.has(byLabel);
      if (this.unfinished.get(known) === false) {
        this.unfinished.set(known, true);
        this.recursions++;
      }
      return known;
    }
    if (this.depth > DEEPEST) this.budget = -1;
    if (this.budget-- < 0) return endAt(node);
    // A value that depends on itself adds nothing to itself.
    this.traced.set(node, byLabel.set(label, NO_ENDS));
    this.depth++;
    const ends =
      node.kind === 'function' ? this.summarised(byLabel, label, compute) : merged(compute());
    this.depth--;
    byLabel.set(label, ends);
    if (this.recursions > 0) this.provisional.push({ byLabel, label });
    if (this.budget < 0) this.cutShort.add(byLabel);
    return ends;
  }

  /** Functions that call each other are traced twice, since the first round took this one to give nothing. */
  private summarised(
    byLabel: Map<string, readonly End[]>,
    label: string,
    compute: () => readonly End[],
  ): readonly End[] {
    const placeholder: readonly End[] = [];
    byLabel.set(label, placeholder);
    this.unfinished.set(placeholder, false);
    let ends = merged(compute());
    const isRecursive = this.unfinished.get(placeholder) === true;
    this.unfinished.delete(placeholder);
    if (!isRecursive) return ends;
    if (this.recursions === 1 && ends.length > 0 && this.budget > BUDGET / 2) {
      for (const each of this.provisional) each.byLabel.delete(each.label);
      byLabel.set(label, ends);
      ends = merged([...ends, ...compute()]);
    }
    if (--this.recursions === 0) this.provisional.length = 0;
    return ends;
  }

  private traceAnew(node: Node, keys: Keys): readonly End[] {
    const { kind, first, last, children, name } = node;
    const binding = kind === 'name' || kind === 'member' ? this.code.bindingOf(node) : undefined;
    if (binding) return this.variables.read(node, binding, keys);
    const source = this.question.sourceAt(node, keys);
    if (source) return continued(endAt(node, { source }), [{ node, does: 'read' }]);
    if (kind === 'name')
      return /^(true|false|nil|null|undefined|iota)$/.test(name) ? NO_ENDS : endAt(node);
    if (kind === 'call') return this.ofCall(node, keys);
    if (kind === 'object' || kind === 'array')
      return partsOfLiteral(node, keys).flatMap((part) => this.trace(part.value, part.keys));
    if (kind === 'template') return this.joined(node, children);
    if (kind === 'choice') return node.args.flatMap((branch) => this.trace(branch, keys));
    if (!first || !last) return NO_ENDS;
    if (kind === 'member' || kind === 'index') {
      const key = keyOf(this.code, node);
      const picked =
        kind === 'index' && this.question.followsIndexes ? this.trace(last, []) : NO_ENDS;
      if (key === 'length' || resultIndex(keys[0]) > 0) return NO_ENDS;
      return [...this.trace(first, [key, ...keys]), ...picked];
    }
    if (kind === 'assign' || name === 'sequence' || name === '&&') return this.trace(last, keys);
    if (name === 'slice' || name === '...') return this.trace(first, keys);
    if (name === '||' || name === '??') return children.flatMap((side) => this.trace(side, keys));
    if (kind === 'binary' && name === '+') return this.joined(node, operandsOf(node));
    const isArithmetic = this.question.followsNumbers === true && /^([-+*/%|]|~|>>>?)$/.test(name);
    return isArithmetic ? children.flatMap((side) => this.trace(side, [])) : NO_ENDS;
  }

  private ofCall(call: Node, keys: Keys): readonly End[] {
    const made = call.first && this.code.classOf(call.first);
    const isConversion =
      made !== undefined && call.file.semantics.soundTypes && call.first?.kind !== 'call';
    const callees = this.code.calleesOf(call);
    if (made && call.is('new')) return this.constructed(made, keys, call);
    if (callees.length > MOST_CALLEES) return endAt(call);
    if (callees.length > 0)
      return callees.flatMap((fn) => this.atCall(this.results(fn, keys), fn, call));
    const converted = isConversion ? call.args.map((value) => ({ value, keys })) : undefined;
    const inputs = converted ?? this.question.inputsOf(call, keys);
    if (!inputs) return endAt(call);
    const ends = this.traceParts(
      inputs.filter(({ value }) => this.question.matters?.(value) ?? true),
    );
    const verdict = ends.length > 0 && !converted ? this.question.madeBy?.(call, keys) : undefined;
    const steps = inputs.length > 1 ? [{ node: call, does: 'joined' as const }] : [];
    return verdict === 'safe' ? NO_ENDS : continued(ends, steps, verdict === 'checked');
  }

  private results(fn: Node, keys: Keys): readonly End[] {
    return this.remembered(fn, `results ${keys.join('.')}`, () =>
      resultsOf(fn, keys).flatMap(({ value, keys: inner, at }) =>
        continued(this.trace(value, inner), [{ node: at, does: 'returned' }]),
      ),
    );
  }

  /** A field of a new object. Without `call`, the ends at its constructor's parameters are left open. */
  private constructed(owner: Node, keys: Keys, call?: Node): readonly End[] {
    const [key = '', ...rest] = keys;
    const maker = constructorOf(owner);
    const declared = this.code.membersOf(owner, key).flatMap((member) => {
      const value = member.kind === 'field' ? initialValueOf(member) : undefined;
      if (member.is('getter'))
        return this.results(member, rest).filter(({ node }) => node !== member);
      return value
        ? this.trace(value, rest)
        : member.is('field')
          ? this.variables.ofParameter(member, rest)
          : NO_ENDS;
    });
    const ends = [...declared, ...(maker ? this.variables.writtenBy(maker, RECEIVER, keys) : [])];
    return maker && call ? this.atCall(ends, maker, call) : ends;
  }

  private passed({ node: fn, parameter, steps, isChecked }: End, call: Node): readonly End[] {
    const parts = parameter ? argumentsAt(call, fn, parameter.position, parameter.keys) : [];
    const passing =
      parameter?.position === RECEIVER ? [] : [{ node: call, does: 'passed' as const }];
    return continued(
      parts.flatMap(({ value, keys }) => this.trace(value, keys)),
      [...passing, ...steps],
      isChecked,
    );
  }

  /** Follows the ends at parameters into every caller. */
  private resolved(ends: readonly End[]): readonly End[] {
    return merged(
      ends.flatMap((end) => {
        const { node, parameter, steps, isChecked } = end;
        if (!parameter) return end;
        const label = `callers ${parameter.position} ${parameter.keys.join('.')}`;
        return continued(
          this.remembered(node, label, () => this.fromCallers(node, parameter)),
          steps,
          isChecked,
        );
      }),
    );
  }

  private fromCallers(fn: Node, parameter: NonNullable<End['parameter']>): readonly End[] {
    const { position, keys } = parameter;
    // What stands before an interface's method may be of any of its types, so it says little of this one's fields.
    const callers = this.code
      .callersOf(fn)
      .filter((call) => position !== RECEIVER || this.code.calleesOf(call).length === 1);
    const [start] = endAt(fn, { parameter });
    const isCallback = position !== RECEIVER && !fn.file.semantics.soundTypes;
    const passed = isCallback
      ? this.code.callsGiven(fn).flatMap((call) => this.question.passedBy(call, position, keys))
      : [];
    if (start && callers.length + passed.length > 0)
      return this.resolved([
        ...callers.flatMap((call) => this.passed(start, call)),
        ...this.traceParts(passed),
      ]);
    const owner = fn.kind === 'class' ? fn : fn.parent;
    if (position === RECEIVER && owner?.kind === 'class')
      return this.resolved(this.constructed(owner, keys));
    return endAt(fn, {
      source: this.question.sourceAtEntry?.(fn, position, keys),
      argumentKeys: position === RECEIVER ? undefined : keys,
    });
  }
}
