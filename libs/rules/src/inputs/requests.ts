import { parameterAt, positionOf, type Code, type Keys, type Source } from '#analysis';
import { groupBy, memoise, memoiseText, unique } from '#core';
import { nameOfFunction, type Node } from '#languages';
import {
  GRPC_SERVICE,
  INPUT_DECORATORS,
  INPUT_FUNCTIONS,
  PLAIN_REQUEST,
  REQUEST_DECORATOR,
  REQUESTS,
  RESPONSE_DECORATOR,
  type RequestModel,
} from '#models';

/** What data flow needs to know of a route. */
export interface Entry {
  node: Node;
  method: string;
  path: string;
  framework: { name: string };
  handler?: Node;
  middleware: readonly Node[];
  ownMiddleware: readonly Node[];
}

export interface RequestFacts {
  /** The project's production code, where findings go. */
  code: Code;
  /** That, and the libraries that it imports. */
  wide: Code;
  allRoutes: readonly Entry[];
}

export interface Input extends Source {
  /** The code that may hold a schema with a field for it: its route, or its decorators. */
  validators: readonly Node[];
  /** What its parameter's decorator converts or checks it with. */
  pipes: readonly Node[];
  /** Set where it cannot hold a slash. */
  isOneSegment?: boolean;
}

const ANY_NAME = '';
/** How many functions an untyped response is followed through. */
const DEEPEST_HELPER = 2;
const modelsOfType = memoiseText((origin) => REQUESTS.filter(({ types }) => types?.test(origin)));

/** The name that the client gave it: the last key, or a getter's argument. */
function nameIn(keys: Keys): string {
  const names = keys.map((key) => (key.endsWith(')') ? key.slice(key.indexOf('(') + 1, -1) : key));
  return names.findLast((name) => name !== '' && !name.startsWith('[')) ?? ANY_NAME;
}

/** Says which values a client sent. It goes by types, routes and decorators, and never by a variable's name. */
export class Requests {
  private readonly routesOf: Map<Node, Entry[]>;

  constructor(
    readonly code: Code,
    private readonly routes: readonly Entry[],
  ) {
    const served = routes.flatMap((route) =>
      [route.handler ?? [], route.middleware.flatMap((node) => code.functionsOf(node))]
        .flat()
        .map((fn) => ({ fn, route })),
    );
    this.routesOf = new Map(
      [...groupBy(served, ({ fn }) => fn)].map(([fn, all]) => [fn, all.map(({ route }) => route)]),
    );
  }

  inputAt(node: Node, keys: Keys): Input | undefined {
    const called = node.kind === 'call' ? this.code.foreignOrigin(node.first) : '';
    const giver =
      called === '' ? undefined : INPUT_FUNCTIONS.find(({ origin }) => origin.test(called));
    if (giver) {
      const name = nameIn(keys) || (this.code.stringOf(node.last) ?? ANY_NAME);
      return {
        kind: giver.kind,
        name,
        validators: [],
        pipes: [],
        isOneSegment: giver.kind === 'path' && this.isSegment(name),
      };
    }
    const binding = node.kind === 'name' ? this.code.bindingOf(node) : undefined;
    const position = binding && positionOf(binding);
    const asParameter =
      binding && position !== undefined && position >= 0
        ? this.ofParameter(binding.declaration.scope, position, [...binding.keys, ...keys])
        : undefined;
    return asParameter ?? this.read(this.modelsByType(node, keys), keys, []);
  }

  /** A function that nothing calls, and that reads its first argument as Express's handlers do. */
  guessedInput(fn: Node, position: number, keys: Keys): Input | undefined {
    const parameter = parameterAt(fn, position);
    const isUntyped = !parameter?.declared || /^(any|Request)$/.test(parameter.declared.name);
    const input =
      position === 0 && isUntyped && keys.length > 1
        ? this.read([PLAIN_REQUEST], keys, [])
        : undefined;
    return input?.kind === 'url' || input?.name === ANY_NAME ? undefined : input;
  }

  /** The origin of what a call calls, where a handler's untyped response has that of its type. */
  calleeOf(call: Node): string {
    const steps: string[] = [];
    let root = call.first;
    for (; root?.kind === 'member' || root?.kind === 'call'; root = root.first)
      steps.unshift(root.kind === 'call' ? '()' : `.${root.name}`);
    const known = this.code.foreignOrigin(call.first);
    const binding =
      root?.kind === 'name' && !known.includes('#') ? this.code.bindingOf(root) : undefined;
    const position = binding && positionOf(binding);
    if (!binding || position === undefined || binding.keys.length > 0) return known;
    const type = this.responseType(binding.declaration.scope, position);
    return type === undefined ? known : type + steps.join('');
  }

  /** Whether a call fills its argument from the request. */
  binds(call: Node): boolean {
    const origin = this.code.foreignOrigin(call.first);
    return this.modelsOfReceiver(origin).some(({ binds }) => binds?.test(call.name));
  }

  /** The models whose type a method's origin starts with. */
  modelsOfReceiver(origin: string): readonly RequestModel[] {
    return modelsOfType(/^[^#]*#\w*/.exec(origin)?.[0] ?? '');
  }

  routesAt(fn: Node): readonly Entry[] {
    return this.routesOf.get(fn) ?? [];
  }

  /** The middleware of the routes whose handler could not be followed, and has the name of this function or of its caller. */
  middlewareByName(fn: Node): Node[] {
    const callers = fn.kind === 'function' ? this.code.callersOf(fn) : [];
    const names = [fn, ...callers.map(({ scope }) => scope)].map((each) => nameOfFunction(each));
    return this.routes.flatMap(({ handler, node, ownMiddleware }) => {
      const written = node.args.at(-1);
      return !handler && written?.kind === 'member' && names.includes(written.name)
        ? ownMiddleware
        : [];
    });
  }

  private responseType(fn: Node, position: number, depth = 0): string | undefined {
    if (this.decoratorsOf(fn, position).some(({ origin }) => RESPONSE_DECORATOR.test(origin)))
      return PLAIN_REQUEST.response?.type;
    const models = this.modelsOfHandler(fn);
    if (models.length === 0 && depth < DEEPEST_HELPER) {
      for (const { args } of this.code.callersOf(fn)) {
        const given = args[position] && this.code.bindingOf(args[position]);
        const at = given?.keys.length === 0 ? positionOf(given) : undefined;
        const type =
          given && at !== undefined && this.responseType(given.declaration.scope, at, depth + 1);
        if (type) return type;
      }
    }
    const isGuessed =
      models.length === 0 && this.code.callersOf(fn).length === 0 && this.answers(fn);
    return (isGuessed ? [PLAIN_REQUEST] : models).find(
      ({ response }) => response?.position === position,
    )?.response?.type;
  }

  /** Whether it uses its second argument as a response. */
  private answers(fn: Node): boolean {
    const second = parameterAt(fn, 1);
    return fn.all('call').some(({ name, receiver }) => {
      const isAnswer =
        /^(json|send(Status|File)?|status|end|render|redirect|download)$/.test(name) &&
        receiver?.kind === 'name';
      return (
        isAnswer && second !== undefined && this.code.bindingOf(receiver)?.declaration === second
      );
    });
  }

  private ofParameter(fn: Node, position: number, keys: Keys): Input | undefined {
    const decorators = this.decoratorsOf(fn, position);
    for (const { origin, call } of decorators) {
      const kind = INPUT_DECORATORS.find((each) => each.origin.test(origin))?.kind;
      const name = nameIn(keys) || (this.code.stringOf(call.args[0]) ?? ANY_NAME);
      const pipes = nameIn(keys) === ANY_NAME ? call.args : [];
      if (kind)
        return { kind, name, validators: [...call.args, ...fn.childrenOf('decorator')], pipes };
      if (REQUEST_DECORATOR.test(origin)) return this.read([PLAIN_REQUEST], keys, []);
    }
    if (position === 1 && this.servesGrpc(fn))
      return { kind: 'body', name: nameIn(keys), validators: [], pipes: [] };
    if (fn.childrenOf('decorator').length > 0) return undefined;
    const models = this.modelsOfHandler(fn).filter((model) => (model.position ?? 0) === position);
    const validators = this.routesAt(fn).flatMap(({ node, ownMiddleware, handler }) =>
      handler === fn ? [node, ...ownMiddleware] : [],
    );
    return this.read(
      models,
      keys,
      validators.filter((node) => node !== fn),
    );
  }

  private decoratorsOf(fn: Node, position: number): { origin: string; call: Node }[] {
    return (parameterAt(fn, position)?.childrenOf('decorator') ?? []).flatMap(({ first: call }) =>
      call?.kind === 'call' ? { origin: this.code.foreignOrigin(call.first), call } : [],
    );
  }

  private modelsOfHandler(fn: Node): readonly RequestModel[] {
    const names = unique(this.routesAt(fn).map(({ framework }) => framework.name));
    return names.length === 0
      ? []
      : REQUESTS.filter(({ frameworks }) => frameworks?.some((name) => names.includes(name)));
  }

  private servesGrpc(fn: Node): boolean {
    const receiver = fn.children.find((node) => node.is('receiver'))?.declared;
    const isExported = /^\p{Lu}/u.test(fn.name);
    const owner = receiver && isExported ? this.code.classOf(receiver) : undefined;
    return (
      owner?.children.some((field) => field.is('embedded') && GRPC_SERVICE.test(field.name)) ??
      false
    );
  }

  private modelsByType(node: Node, [key]: Keys): readonly RequestModel[] {
    if (key === undefined) return [];
    // Asking for the member finds a request that a type of the project embeds or extends, too.
    const member = key.replace(/\(.*/, '');
    const origin = this.code.foreignOrigin(node, [member]);
    return origin.endsWith(`.${member}`) ? modelsOfType(origin.slice(0, -member.length - 1)) : [];
  }

  private read(
    models: readonly RequestModel[],
    keys: Keys,
    validators: readonly Node[],
  ): Input | undefined {
    const way = keys.join('.');
    for (const { inputs, keepsSlashesEncoded } of models) {
      const [kind, pattern] = Object.entries(inputs).find(([, each]) => each.test(way)) ?? [];
      if (kind === undefined || !pattern) continue;
      const start = pattern.exec(way)?.[0] ?? '';
      const own = keys.slice(
        start.split('.').length - (start.includes('(') || keys.length === 1 ? 1 : 0),
      );
      const name = nameIn(own.length === 1 && own[0] === start ? [] : own);
      return {
        kind,
        name,
        validators,
        pipes: [],
        isOneSegment: kind === 'path' && keepsSlashesEncoded && this.isSegment(name),
      };
    }
    return undefined;
  }

  private isSegment(name: string): boolean {
    return (
      !name.startsWith('*') &&
      !this.routes.some(({ path }) => path.includes(`*${name}`) || path.includes(`{${name}:.`))
    );
  }
}

const byCode = memoise((wide: Code) =>
  memoise((routes: readonly Entry[]) => new Requests(wide, routes)),
);

export function requestsOf({ wide, allRoutes }: Omit<RequestFacts, 'code'>): Requests {
  return byCode(wide)(allRoutes);
}

/** As in `The query parameter "sort"`. */
export function describeInput({ kind, name }: Source): string {
  const nouns: Record<string, string> = {
    query: 'query parameter',
    path: 'path parameter',
    body: 'field',
    header: 'header',
    cookie: 'cookie',
  };
  const noun = nouns[kind];
  if (noun && /^[\w.-]{1,40}$/.test(name)) return `The ${noun} "${name}"`;
  return kind === 'body' ? "The request's body" : noun ? `A ${noun}` : "The request's URL";
}
