import { isWithin, joinPath, nameOf, parentOf, relativePath } from '#core';
import type { Node } from '#languages';
import type { Plugin, RouteReader } from './routing';

/** The functions that `register` calls: the one that it is given, or those in a folder. */
export function fastifyPlugins(reader: RouteReader, call: Node): Plugin[] {
  const { code, text } = reader;
  const [plugin, options] = call.args;
  if (!plugin) return [];
  const prefixIn = (object: Node | undefined): string => {
    const prefix = object && code.valueOf(object).get('prefix');
    return prefix ? text(prefix) : '';
  };
  if (!/^(@fastify\/|fastify-)autoload#/.test(code.origin(plugin)))
    return pluginsIn(reader, plugin, prefixIn(options));

  const dir = code.option(call, 'dir');
  const named = dir?.all('string').map(({ name }) => name) ?? [];
  const folder = joinPath(parentOf(call.file.path), ...named);
  const files = named.length === 0 ? [] : code.files.filter(({ path }) => isWithin(folder, path));
  if (files.length === 0) reader.gap(call, 'which files this loads');
  const isOn = (name: string): string | undefined => code.option(call, name)?.name;
  return files.flatMap((file) => {
    const folders =
      isOn('dirNameRoutePrefix') === 'false' ? '.' : parentOf(relativePath(folder, file.path));
    const byFolder =
      folders === '.'
        ? ''
        : isOn('routeParams') === 'true'
          ? folders.replace(/(^|\/)_/g, '$1:')
          : folders;
    const [stated] = reader.exportsOf(file, /^autoPrefix$/);
    const prefix = `${prefixIn(code.option(call, 'options'))}/${stated ? text(stated.value) : byFolder}`;
    const isHooks = /^[_.]?auto_?hooks\./i.test(nameOf(file.path));
    return reader
      .exportsOf(file, /^default$/)
      .flatMap(({ value }) => (value ? pluginsIn(reader, value, prefix) : []))
      .map((found) => (isHooks ? { ...found, prefix, shares: true } : found));
  });
}

/** `fastify-plugin` takes away a plugin's own scope, and its prefix with it. */
function pluginsIn({ code, items }: RouteReader, plugin: Node, prefix: string): Plugin[] {
  const [wrapper] = items(plugin).filter(
    (value) => value.kind === 'call' && code.callee(value).startsWith('fastify-plugin#'),
  );
  const functions = code.functionsOf(wrapper?.args[0] ?? plugin);
  return functions.map((fn) => ({
    fn,
    prefix: wrapper ? '' : prefix,
    shares: wrapper !== undefined,
  }));
}
