import Module from 'node:module';

/** Jest cannot require an ES module on Node 20, though Node itself can. */
export function requireNatively(name: string): unknown {
  const parent = { id: __filename, filename: __filename, paths: module.paths };
  return Module['_load'](name, parent);
}
