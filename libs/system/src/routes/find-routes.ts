import { unwrapped, type Node } from '#languages';
import { type Code } from '#analysis';
import { outboundCalls } from '#rules';
import type { Framework } from '#models';
import { pathText } from './path-text';
import type { Route as WholeRoute } from './route';

type Route = Omit<WholeRoute, 'framework'>;

const METHOD = /^(GET|POST|PUT|PATCH|DELETE)$/;

export function findRoutes(code: Code, frameworks: readonly Framework[]): WholeRoute[] {
  const [first] = frameworks;
  if (!first) return [];
  const clients = new Set(outboundCalls(code));
  const calls = new Set(
    frameworks.flatMap(({ verbs }) => (verbs ? code.named('call', verbs) : [])),
  );
  return [
    ...[...calls].filter((call) => !clients.has(call)).flatMap((call) => fromCall(code, call)),
    ...frameworks
      .flatMap(({ decorators }) => (decorators ? code.callsTo(decorators) : []))
      .flatMap((call) => fromDecorator(code, call)),
    ...code.named('property', /^method$/i).flatMap((property) => fromObject(code, property)),
    ...fromComparisons(code),
    ...fromNamedMethods(code).filter(({ node }) => !calls.has(node)),
  ].map((route) => {
    const origin = route.node.kind === 'call' ? code.callee(route.node) : '';
    const framework =
      frameworks.find(({ module }) => module.test(origin)) ??
      frameworks.find(({ verbs }) => verbs?.test(route.node.name));
    return { ...route, framework: framework ?? first };
  });
}

function methodOf(name: string): string {
  const method = name
    .replace(/^Method/, '')
    .replace(/^del$/, 'delete')
    .toUpperCase();
  return METHOD.test(method) ? method : 'ANY';
}

/** `router.get(path, ...handlers)`, `router.route(path).get(...)` and `mux.Handle("GET /x", h)`. */
function fromCall(code: Code, call: Node): Route[] {
  let chained = call.receiver;
  while (chained?.kind === 'call' && chained.name !== 'route') chained = chained.receiver;
  const shared = chained?.kind === 'call' && chained.args.length === 1 ? chained.args : [];
  const leadingMethod = /^Method[A-Z]/.test(call.args[0]?.name ?? '') ? call.args[0] : undefined;
  const [pathNode, ...handlers] = [...shared, ...call.args.slice(leadingMethod ? 1 : 0)];
  const last = handlers.at(-1);
  const [, written, path] =
    /^(?:([A-Z]+) +)?((?:\$\{\})?\/.*|:.*|\*|)$/.exec(pathText(code, pathNode)) ?? [];
  if (
    !call.receiver ||
    !last ||
    path === undefined ||
    /^(string|template|number)$/.test(last.kind) ||
    last.name === 'nil'
  )
    return [];
  // A client is given data, and its answer is used.
  if (
    (last.kind === 'object' && !last.get('handler')) ||
    call.parent?.name === 'await' ||
    (/client|axios|http$|api$/i.test(call.file.isGo ? '' : call.receiver.name) &&
      last.kind !== 'function' &&
      call.parent?.kind !== 'block' &&
      call.parent?.kind !== 'file')
  )
    return [];
  const gorilla = call.parent?.name === 'Methods' ? call.parent.parent?.args[0] : undefined;
  const method = methodOf(written ?? (leadingMethod ?? gorilla)?.name ?? call.name);
  // Echo takes the handler first. Go's middleware often wraps the handler.
  const handler = call.file.isGo && code.callee(call).includes('labstack') ? handlers[0] : last;
  const wrappers =
    handler?.kind === 'call' && handler.args.length > 0 && handler.first ? [handler.first] : [];
  const inline =
    call.receiver.kind === 'call' && call.receiver.name === 'With' ? call.receiver.args : [];
  return [
    {
      method,
      path,
      node: call,
      middleware: [...inline, ...handlers.filter((each) => each !== handler), ...wrappers],
      handler: handlerOf(code, handler),
    },
  ];
}

function fromDecorator(code: Code, call: Node): Route[] {
  const handler = call.parent?.parent;
  if (handler?.kind !== 'function') return [];
  const shared = handler.parent?.childrenOf('decorator') ?? [];
  const [controller] = shared.find(({ name }) => name === 'Controller')?.first?.args ?? [];
  const parts = [controller?.get('path') ?? controller, call.args[0]].flatMap((part) =>
    part && part.kind !== 'object' ? pathText(code, part) : [],
  );
  const middleware = [...shared, ...handler.childrenOf('decorator')].filter(
    ({ name }) => !/^(Api|Controller$|HttpCode$)/.test(name) && name !== call.name,
  );
  return [
    {
      method: methodOf(call.name),
      path: `/${parts.join('/')}`.replace(/\/+/g, '/'),
      node: call,
      middleware,
      handler,
    },
  ];
}

/** `fastify.route({ method, url })`, Hono's `createRoute`, and tables of routes. */
function fromObject(code: Code, { parent: object, last }: Node): Route[] {
  const path = pathText(code, object?.get(/^(url|path|pattern)$/i));
  const handler = object?.get(/^handler(Func)?$/i);
  if (
    !object ||
    !last ||
    !path.startsWith('/') ||
    !(handler ?? object.get(/^(responses|OperationID)$/))
  )
    return [];
  const middleware = object.children.filter(({ name }) =>
    /^(preHandler|onRequest|preValidation|middlewares?|security)$/i.test(name),
  );
  return [
    {
      method: methodOf(code.stringOf(last) ?? last.name),
      path,
      node: object,
      middleware,
      handler: handlerOf(code, handler),
    },
  ];
}

/** A router that has no declaration here, called as in `add(http.MethodGet, "/x", handler)`. */
function fromNamedMethods(code: Code): Route[] {
  const methods = [
    ...code.named('member', /^Method(Get|Post|Put|Patch|Delete)$/),
    ...code.named('string', /^(GET|POST|PUT|PATCH|DELETE)(,[A-Z]+)*$/),
  ];
  return methods.flatMap((method) => {
    const call = method.parent;
    if (
      call?.kind !== 'call' ||
      call.args[0] !== method ||
      !/handle|route|^(add|to|on|match|method(func)?)$/i.test(call.name)
    )
      return [];
    const at = call.args.findIndex((arg) => pathText(code, arg).startsWith('/'));
    const [handler, ...middleware] = at < 0 ? [] : call.args.slice(at + 1);
    if (!handler) return [];
    const path = call.args
      .slice(1, at + 1)
      .map((arg) => pathText(code, arg))
      .join('');
    return [
      {
        method: methodOf(method.name.replace(/,.*/, '')),
        path,
        node: call,
        middleware,
        handler: handlerOf(code, handler),
      },
    ];
  });
}

/** A server with no router compares the request's path itself. */
function fromComparisons(code: Code): Route[] {
  const isPath = (node: Node | undefined): boolean =>
    /(^|\.)(pathname|(req|request|ctx)\.(url|path)|URL\.Path)$/.test(node?.path ?? '');
  return code.named('string', /^\/[\w/.-]*$/).flatMap((node) => {
    const { parent } = node;
    const compared =
      parent?.kind === 'binary' && /^[!=]==?$/.test(parent.name) && isPath(parent.first);
    const isCase = parent?.parent?.kind === 'switch' && isPath(parent.parent.first);
    return compared || isCase
      ? [
          {
            method: 'ANY',
            path: node.name,
            node,
            middleware: [],
            handler: node.closest('function'),
          },
        ]
      : [];
  });
}

function handlerOf(code: Code, start: Node | undefined, depth = 0): Node | undefined {
  const node = start && code.valueOf(unwrapped(start));
  if (!node || node.kind === 'function' || depth > 3)
    return node?.kind === 'function' ? node : undefined;
  if (node.kind === 'object') return handlerOf(code, node.get('handler'), depth + 1);
  const wrapped = node.kind === 'call' ? handlerOf(code, node.args.at(-1), depth + 1) : undefined;
  const named = code.functionsNamed(node.name);
  const near = named.length > 1 ? named.filter(({ file }) => file === node.file) : named;
  return wrapped ?? (near.length === 1 ? near[0] : undefined);
}
