import { HOLE } from '#languages';

/** Joins parts of a path with one slash between them, and none at the end. */
export function joinPaths(...parts: readonly string[]): string {
  const path = parts.filter((part) => part !== '').join('/');
  const rooted = path.startsWith(HOLE) ? path : `/${path}`;
  return rooted.replace(/\/{2,}/g, '/').replace(/(?<=.)\/$/, '');
}

export interface NormalPath {
  /** Each parameter as `{id}`, or `{id?}` if it may be left out, and `*` for the rest of a path. */
  fullPath: string;
  parameters: string[];
  /** The patterns that its parameters must match. */
  patterns: string[];
}

const REST = /\{\/?\*\w*\}|\{\w+(\.\.\.|:\.[*+])\}|:\w+(\(\.\*\)|[*+]|\{\.[*+]\})|\(\.\*\)|\*\w*/g;
const BRACED = /(?<![$\w])\{([\w-]+)(?::((?:[^{}]|\{[^{}]*\})*))?\}/g;
const COLON =
  /(?<!\\):([A-Za-z_]\w*)(\((?:[^()]|\([^()]*\))*\)|<[^>]*>|\{(?!\/)(?:[^{}]|\{[^{}]*\})*\})?(\?)?/g;

export function normalPath(path: string): NormalPath {
  const patterns: string[] = [];
  const parameter = (_: string, name: string, pattern?: string, optional?: unknown): string => {
    if (pattern) patterns.push(pattern);
    return `{${name}${optional === '?' ? '?' : ''}}`;
  };
  const fullPath = joinPaths(
    path
      .replace('{$}', '')
      .replace(/\{\/:(\w+)\}/g, '/:$1?')
      .replace(REST, (rest) => (rest.startsWith('{/') ? '/*' : '*'))
      .replace(BRACED, parameter)
      .replace(COLON, parameter)
      .replaceAll('\\:', ':'),
  );
  const parameters = Array.from(fullPath.matchAll(/\{([\w-]+)\??\}/g), ([, name = '']) => name);
  return { fullPath, parameters, patterns };
}

/** Whether middleware that is installed under `scope` stands before a route at `path`. */
export function isUnder(scope: string, path: string, exactly = false): boolean {
  const segmentsOf = (text: string): string[] =>
    normalPath(text).fullPath.split('/').filter(Boolean);
  const [wanted, given] = [segmentsOf(scope), segmentsOf(path)];
  const isOpen = wanted.at(-1)?.endsWith('*') === true;
  if (exactly && !isOpen && wanted.length > 0 && wanted.length !== given.length) return false;
  return wanted.every((segment, at) =>
    segment.endsWith('*')
      ? (given[at] ?? '').startsWith(segment.slice(0, -1))
      : segment === given[at] || (segment.startsWith('{') && at < given.length),
  );
}
