import { HOLE, type Node } from '#languages';
import type { DeclaredRoute, RouteReader } from './routing';

const VERBS = /^@nestjs\/common#(Get|Post|Put|Patch|Delete|Head|Options|All|Sse)$/;
const NEUTRAL = '';

export function nestRoutes(reader: RouteReader): DeclaredRoute[] {
  const { code } = reader;
  const [modulePaths, versioning] = [
    pathsOfModules(reader),
    code.named('call', 'enableVersioning')[0],
  ];
  const [globalPrefix] = code.named('call', 'setGlobalPrefix');
  const excluded = patternsOf(reader, globalPrefix && code.option(globalPrefix, 'exclude'));
  const guards = globalGuards(reader);
  const appWide = code
    .callsTo(/^@nestjs\/(core|common|platform-\w+)#.*\.use$/)
    .flatMap(({ args }) => (args[0]?.kind === 'string' ? [] : args));

  return code.callsTo(VERBS).flatMap((node) => {
    const handler = node.parent?.parent;
    const owner = handler?.parent;
    if (handler?.kind !== 'function' || !owner) return [];
    const [controller] = decorator(owner, 'Controller')?.args ?? [];
    const options =
      controller && code.valueOf(controller).kind === 'object'
        ? code.valueOf(controller)
        : undefined;
    if (!decorator(owner, 'Controller'))
      reader.gap(node, 'which controller this route belongs to', false);
    const own = [...owner.childrenOf('decorator'), ...handler.childrenOf('decorator')].filter(
      ({ name }) => !/^(Api|Controller$|HttpCode$)/.test(name) && name !== node.name,
    );
    const version =
      decorator(handler, 'Version')?.args[0] ??
      options?.get('version') ??
      (versioning && code.option(versioning, 'defaultVersion'));
    const method = node.name === 'Sse' ? 'GET' : node.name.toUpperCase().replace('ALL', 'ANY');
    const paths = textsOf(reader, options ? options.get('path') : controller).flatMap((base) =>
      textsOf(reader, node.args[0]).map((path) =>
        `/${base}/${path}`.replace(/\/+/g, '/').replace(/(?<=.)\/$/, ''),
      ),
    );
    return paths.flatMap((path) =>
      textsOf(reader, version).map((number) => {
        const start =
          globalPrefix && !excluded.some((each) => covers(each, path))
            ? reader.text(globalPrefix.args[0])
            : '';
        const prefix = [
          start,
          versionInPath(reader, versioning, number),
          modulePaths.get(owner) ?? '',
        ].join('/');
        const middleware = [
          ...appWide,
          ...appliedTo(reader, owner, path),
          ...guards,
          ...own.flatMap(enhancersOf),
        ];
        return {
          method,
          path,
          prefix,
          node,
          handler,
          own,
          middleware,
          constraints: [number, options?.get('host')?.text].join(''),
        };
      }),
    );
  });
}

function decorator(owner: Node, name: string): Node | undefined {
  return owner.childrenOf('decorator').find((each) => each.name === name)?.first;
}

function enhancersOf(node: Node): readonly Node[] {
  if (/^(Version|Header|Redirect|Render|SetMetadata|UseFilters)$/.test(node.name)) return [];
  return /^Use(Guards|Interceptors|Pipes)$/.test(node.name) ? (node.first?.args ?? []) : [node];
}

function textsOf({ items, text }: RouteReader, node: Node | undefined): string[] {
  return node
    ? items(node).map((item) => (item.name === 'VERSION_NEUTRAL' ? NEUTRAL : text(item)))
    : [''];
}

function versionInPath(
  { code, text }: RouteReader,
  versioning: Node | undefined,
  version: string,
): string {
  if (
    !versioning ||
    version === NEUTRAL ||
    (code.option(versioning, 'type')?.name ?? 'URI') !== 'URI'
  )
    return '';
  const prefix = code.option(versioning, 'prefix');
  return (prefix ? (prefix.name === 'false' ? '' : text(prefix)) : 'v') + version;
}

function patternsOf({ items, text }: RouteReader, list: Node | undefined): string[] {
  return items(list)
    .map((item) => text(item.get('path') ?? item))
    .filter((path) => !path.includes(HOLE));
}

function covers(pattern: string, path: string): boolean {
  const [, fixed = '', wild] = /^\/?([^*({]*?)\/?([*({].*)?$/.exec(pattern) ?? [];
  return (
    path === `/${fixed}` || (wild !== undefined && (fixed === '' || path.startsWith(`/${fixed}/`)))
  );
}

function globalGuards({ code }: RouteReader): Node[] {
  const provided = code
    .uses(/^@nestjs\/core#APP_GUARD$/)
    .flatMap((token) => token.closest('object')?.get(/^use(Class|Existing|Factory|Value)$/) ?? []);
  return [...provided, ...code.named('call', 'useGlobalGuards').flatMap(({ args }) => args)];
}

/** What modules put before a route with `consumer.apply(…).forRoutes(…)`. */
function appliedTo(reader: RouteReader, controller: Node, path: string): Node[] {
  const { code } = reader;
  return code.named('call', 'forRoutes').flatMap(({ args, receiver }) => {
    const exclusions = receiver?.name === 'exclude' ? receiver : undefined;
    const paths = (nodes: readonly Node[]): string[] =>
      nodes.flatMap((node) => patternsOf(reader, node));
    const applies =
      args.some((arg) => code.classOf(arg) === controller) ||
      paths(args).some((pattern) => covers(pattern, path) || covers(`${pattern}/*`, path));
    const isExcluded = paths(exclusions?.args ?? []).some((pattern) => covers(pattern, path));
    return applies && !isExcluded ? ((exclusions?.receiver ?? receiver)?.args ?? []) : [];
  });
}

/** The path that `RouterModule.register` gives each controller, through its module. */
function pathsOfModules({ code, items, text }: RouteReader): Map<Node, string> {
  const paths = new Map<Node, string>();
  const seen = new Set<Node>();
  function visit(entry: Node, above: string): void {
    if (seen.has(entry)) return;
    seen.add(entry);
    const path = entry.kind === 'object' ? `${above}/${text(entry.get('path'))}` : above;
    const module = code.classOf(entry.get('module') ?? entry);
    const declared = module && decorator(module, 'Module');
    for (const listed of items(declared && code.option(declared, 'controllers'))) {
      const controller = code.classOf(listed);
      if (controller) paths.set(controller, path);
    }
    for (const child of items(entry.get('children'))) visit(child, path);
  }
  for (const { args } of code.callsTo(/^@nestjs\/core#RouterModule\.register$/))
    for (const entry of items(args[0])) visit(entry, '');
  return paths;
}
