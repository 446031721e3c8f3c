import { memoise } from '#core';
import type { Code } from '#analysis';
import { unwrapped, type Node } from '#languages';
import {
  ADDED_BY_PLUGINS,
  APPLIES_GUARDS,
  AUTHENTICATES,
  AUTHORIZES,
  FRAMEWORKS,
  LETS_ALL_IN,
} from '#models';
import { conductOf, type Conduct } from './conduct';
import { reachedFrom } from './reached-code';
import type { Route } from './route';

/** From the weakest to the strongest. What cannot be read is `unknown`, and may be any of them. */
const GUARDINGS = ['none', 'unknown', 'authenticates', 'authorizes'] as const;
export type Guarding = (typeof GUARDINGS)[number];

export const isGuard = (guarding: Guarding): boolean =>
  guarding === 'authenticates' || guarding === 'authorizes';

const strongest = (found: readonly Guarding[]): Guarding =>
  GUARDINGS.findLast((each) => found.includes(each)) ?? 'none';

const providers = (isWanted: (feature: string) => boolean): RegExp[] =>
  FRAMEWORKS.flatMap(({ provides }) =>
    Object.entries(provides).flatMap(([feature, from]) =>
      isWanted(feature) && from instanceof RegExp ? from : [],
    ),
  );
const AUTHENTICATING = [AUTHENTICATES, ...providers((feature) => feature === 'authentication')];
const HARMLESS = [LETS_ALL_IN, ...providers((feature) => feature !== 'authentication')];
const DEPTH = 3;

/** Tells a guard by what it does: it is a library's authentication, or it reads who is calling and can refuse. */
class Guards {
  private readonly conductOf = memoise((body: Node): Conduct => conductOf(this.code, body));

  /** Of one piece of middleware. */
  readonly of = memoise((middleware: Node): Guarding => this.judge(middleware, 0));

  /** A handler may refuse for many reasons, so only a plain check of its caller counts. */
  readonly ofHandler = memoise((handler: Node): Guarding => {
    const does = this.doneBy([handler]);
    if (!does('verifies') && !(does('readsCaller') && (does('challenges') || does('forbids'))))
      return 'none';
    return does('weighsRights') || does('forbids') ? 'authorizes' : 'authenticates';
  });

  constructor(private readonly code: Code) {}

  ofRoute({ middleware, handler }: Route): Guarding {
    const before = strongest(middleware.map(this.of));
    return isGuard(before) || !handler ? before : strongest([before, this.ofHandler(handler)]);
  }

  readsCaller(handler: Node): boolean {
    const does = this.doneBy([handler], DEPTH + 2);
    return does('readsCaller') || does('verifies');
  }

  private doneBy(functions: readonly Node[], depth = DEPTH): (deed: keyof Conduct) => boolean {
    const bodies = reachedFrom(this.code, functions, depth);
    return (deed) => bodies.some((body) => this.conductOf(body)[deed]);
  }

  private judge(written: Node, depth: number): Guarding {
    const { code } = this;
    const node = unwrapped(written.kind === 'decorator' ? (written.first ?? written) : written);
    if (
      /^(string|template|number|regex)$/.test(node.kind) ||
      /^(nil|undefined|null|true|false)$/.test(node.name)
    )
      return 'none';
    if (depth > 4) return 'unknown';
    const inner = (nodes: readonly Node[]): Guarding[] =>
      nodes.map((each) => this.judge(each, depth + 1));
    if (node.kind === 'array') return strongest(inner(node.children));
    const value = code.valueOf(node);
    const origin = code.foreignOrigin(value);
    if (AUTHORIZES.test(origin)) return 'authorizes';
    if (AUTHENTICATING.some((from) => from.test(origin))) return 'authenticates';

    // A call may put middleware together, and then each that it is given counts.
    const given =
      value.kind === 'call'
        ? inner(value.args.filter((arg) => this.mayBeMiddleware(arg))).filter(isGuard)
        : [];
    const functions = this.functionsBehind(value);
    if (functions.length > 0) return strongest([this.ofFunctions(functions, depth), ...given]);
    if (HARMLESS.some((from) => from.test(origin)) && !ADDED_BY_PLUGINS.test(origin))
      return strongest(given);
    const others = code.valuesOf(value).filter((other) => other !== value);
    return strongest([...(others.length > 0 ? inner(others) : ['unknown' as const]), ...given]);
  }

  private mayBeMiddleware(arg: Node): boolean {
    return (
      /^(call|array|function)$/.test(this.code.valueOf(arg).kind) ||
      this.code.functionsOf(arg).length > 0
    );
  }

  /** A function, the factory of one, or the methods of a class. */
  private functionsBehind(value: Node): Node[] {
    const { code } = this;
    if (value.kind === 'function') return [value];
    const made = value.kind === 'call' && !value.is('new') ? code.calleesOf(value) : [];
    const functions = [...made, ...code.functionsOf(value)].filter(
      ({ name }) => name !== 'constructor',
    );
    const owner = functions.length === 0 ? code.classOf(value) : undefined;
    return owner?.kind === 'class' && !owner.file.semantics.packages ? [owner] : functions;
  }

  private ofFunctions(functions: readonly Node[], depth: number): Guarding {
    const [itself, nearby, does] = [
      this.doneBy(functions, 0),
      this.doneBy(functions, 1),
      this.doneBy(functions),
    ];
    if (nearby('objects') && !nearby('challenges') && !does('weighsRights')) return 'none';
    const borrowed = functions.flatMap((fn) => this.borrowedBy(fn, depth));
    const knowsCaller = (within: typeof does): boolean =>
      within('readsCaller') || within('verifies');
    const refusesPlainly = (does('challenges') || does('forbids')) && knowsCaller(does);
    const refusesSomehow =
      (itself('mayStop') && (knowsCaller(nearby) || does('verifies'))) ||
      reachedFrom(this.code, functions, 1)
        .map(this.conductOf)
        .some(({ readsCaller, throws, verifies }) => verifies || (readsCaller && throws));
    if (refusesPlainly || refusesSomehow)
      return strongest([
        does('weighsRights') || does('forbids') ? 'authorizes' : 'authenticates',
        ...borrowed,
      ]);
    if (itself('challenges')) return 'authenticates';
    return strongest([
      itself('delegates') || itself('weighsRights') || itself('forbids') ? 'unknown' : 'none',
      ...borrowed,
    ]);
  }

  /** A class may extend a library's guard, and a function may hand out other guards. */
  private borrowedBy(fn: Node, depth: number): Guarding[] {
    const bases = fn.kind === 'class' ? (fn.declared?.children ?? []) : [];
    return [...bases, ...fn.all('call')].flatMap((part): Guarding[] => {
      const origin = this.code.foreignOrigin(part);
      if (AUTHENTICATING.some((from) => from.test(origin))) return ['authenticates'];
      const applies = APPLIES_GUARDS.test(origin);
      const isHandedOut =
        part.kind === 'call' && (applies || /^(return|array)$/.test(part.parent?.kind ?? ''));
      if (!isHandedOut || depth >= 2) return [];
      return part.args
        .filter((arg) => applies || this.code.functionsOf(arg).length > 0)
        .map((arg) => this.judge(arg, depth + 2));
    });
  }
}

export const guardsIn = memoise((code: Code) => new Guards(code));

/** The handlers that only a signed-in client reaches, on every route that leads to them. */
export function guardedHandlersOf(code: Code, routes: readonly Route[]): Set<Node> {
  const open = new Set(
    routes
      .filter((route) => guardsIn(code).ofRoute(route) === 'none')
      .map(({ handler }) => handler),
  );
  return new Set(routes.flatMap(({ handler }) => (handler && !open.has(handler) ? handler : [])));
}
