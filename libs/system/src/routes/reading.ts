import { addTo, memoise, once, relativePath } from '#core';
import type { Code } from '#analysis';
import { BUILT_IN, HOLE, type CodeFile, type ModuleResolver, type Node } from '#languages';
import type { Framework, RouteReader, Step } from '#models';
import { exportsOf } from '../facts/exports';
import type { RouteGap } from './route';
import { textsAt, type Text } from './site-text';
import { isList, siteOf, Sites, type Site } from './sites';

/** What every part of the search for routes asks of the code. */
export class Reading implements RouteReader {
  readonly sites: Sites;
  readonly files: RouteReader['files'];
  readonly gaps: RouteGap[] = [];
  readonly exportsOf = exportsOf;

  constructor(
    readonly code: Code,
    readonly frameworks: readonly Framework[],
    own: readonly CodeFile[],
    root: string,
    resolve: ModuleResolver,
  ) {
    this.sites = new Sites(code, {
      callersOf: (fn) => this.callersOf(fn),
      loadedBy({ file, first, args: [specifier] }, name) {
        if (!first || specifier?.kind !== 'string' || !BUILT_IN.loads.test(first.path))
          return undefined;
        const [path] = resolve(file.path, specifier.name);
        const module = code.files.find((each) => each.path === path);
        return module && exportsOf(module, name)[0]?.value;
      },
    });
    this.files = own.map((file) => ({ file, path: relativePath(root, file.path) }));
  }

  readonly text = (node: Node | undefined): string =>
    (node && this.texts(siteOf(node))[0]?.text) ?? HOLE;

  readonly items = (node: Node | undefined): Node[] =>
    node ? this.sites.items(siteOf(node)).map((site) => site.node) : [];

  readonly gap = (node: Node, why: string, hidesRoutes = true): void => {
    if (!this.gaps.some((gap) => gap.node === node)) this.gaps.push({ node, why, hidesRoutes });
  };

  /** The framework whose router a call is made on. Where its origin is lost, the first that has such a method. */
  readonly frameworkOf = memoise((call: Node): Framework | undefined => {
    const knows = ({ routing, verbs }: Framework): boolean =>
      Object.hasOwn(routing?.steps ?? {}, call.name) || verbs?.test(call.name) === true;
    return this.provenFramework(call) ?? this.frameworks.find(knows);
  });

  provenFramework(call: Node): Framework | undefined {
    const callee = this.code.callee(call);
    return this.frameworks.find(({ routing }) => routing?.from.test(callee));
  }

  stepOf(call: Node): Step | undefined {
    const steps =
      call.kind === 'call' && call.receiver ? this.frameworkOf(call)?.routing?.steps : undefined;
    return steps && Object.hasOwn(steps, call.name) ? steps[call.name] : undefined;
  }

  /** The calls that take one of these steps. */
  callsThat(...steps: Step[]): Node[] {
    const names = this.frameworks.flatMap(({ routing }) => Object.entries(routing?.steps ?? {}));
    return [...new Set(names.filter(([, step]) => steps.includes(step)).map(([name]) => name))]
      .flatMap((name) => this.code.named('call', name))
      .filter((call) => steps.some((step) => step === this.stepOf(call)));
  }

  /** The calls that give a router to a function that has no name to be found by, as one in a parameter. */
  private readonly indirectCalls = once(() => {
    const { code, frameworks } = this;
    const isRouter = (arg: Node): boolean =>
      arg.kind === 'name' && frameworks.some(({ routing }) => routing?.from.test(code.origin(arg)));
    const found = new Map<Node, Node[]>();
    for (const call of code.all('call')) {
      const { first, args } = call;
      if (!first || !args.slice(0, 2).some(isRouter)) continue;
      const callees = code.calleesOf(call);
      for (const fn of callees.length > 0
        ? callees
        : code.valuesOf(first).flatMap((value) => code.functionsOf(value)))
        addTo(found, fn, call);
    }
    return found;
  });

  private callersOf(fn: Node): readonly Node[] {
    const direct = this.code.callersOf(fn);
    return direct.length > 0 ? direct : (this.indirectCalls().get(fn) ?? []);
  }

  texts(site: Site): Text[] {
    return textsAt(this.code, this.sites, site);
  }

  /** Whether an argument is a path, as opposed to middleware or a router. */
  isPath(site: Site): boolean {
    const { kind } = site.node;
    if (kind === 'function' || (kind === 'object' && !isList(site.node))) return false;
    if (kind === 'regex' || this.code.typeOf(site.node) === 'string') return true;
    if (this.code.functionsOf(site.node).length > 0) return false;
    return (
      this.texts(site).some(({ text }) => text !== HOLE) ||
      /(prefix|path|url|base|root)$/i.test(site.node.name)
    );
  }
}
