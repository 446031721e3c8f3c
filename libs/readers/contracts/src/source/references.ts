import {
  describeError,
  joinPath,
  leavesWorkspace,
  nearest,
  parentOf,
  readText,
  type Snapshot,
} from '#core';
import type { Problem } from '../contract';
import { Part, pathOf } from './part';
import { objectsIn } from './walk';
import { parseYamlSource } from './yaml-source';

/** A file, and all that its `$ref`s reach. */
export interface Linked {
  root: Part;
  /** The maps that belong to the contract, in any of its files. */
  objects: Part[];
  /** Every other file that was read or looked for. */
  files: string[];
  problems: Problem[];
}

type Failure = Pick<Problem, 'kind' | 'message'>;

const REMOTE = /^(?!file:)(?:[a-z][a-z\d+.-]+:|\/\/)/i;
const ABSOLUTE = /^(?:file:|[a-z]:|[/\\])/i;

/** Follows `$ref`s through the snapshot alone, so none can reach the network or the disk. */
export async function linkFiles(snapshot: Snapshot, file: string): Promise<Linked> {
  const targets = new Map<unknown, Part>();
  const roots = new Map<string, Part | Failure>();
  /** Schemas by their `$id`, and by their file and `$anchor`. */
  const named = new Map<string, Part>();
  const problems: Problem[] = [];

  function parse(path: string, text: string): Part {
    const root = Part.rootOf(parseYamlSource(path, text), ({ value }) => targets.get(value));
    if (root.source.fault) problems.push({ kind: 'syntax', ...root.source.fault });
    for (const part of objectsIn(root)) {
      const [id, anchor] = [part.at('$id').text, part.at('$anchor').text];
      if (id) named.set(id.startsWith('#') ? path + id : id.replace(/#$/, ''), part);
      if (anchor) named.set(`${path}#${anchor}`, part);
    }
    roots.set(path, root);
    return root;
  }

  async function open(address: string, from: string): Promise<Part | Failure> {
    const known = named.get(address);
    if (known) return known;
    if (REMOTE.test(address)) return { kind: 'remote', message: 'is an address on the network' };
    const path = address === '' ? from : joinPath(parentOf(from), address);
    if (ABSOLUTE.test(address) || leavesWorkspace(path)) return broken('leaves the workspace');
    const opened = roots.get(path);
    if (opened) return opened;
    let failure = broken(`names ${path}, which is not in the ${snapshot.kind}`);
    try {
      if (snapshot.has(path)) return parse(path, await readText(snapshot, path));
    } catch (error) {
      failure = broken(`cannot be read: ${describeError(error).cause.replace(/\.$/, '')}`);
    }
    roots.set(path, failure);
    return failure;
  }

  async function follow(holder: Part, reference: string): Promise<Part | Failure | undefined> {
    const [address = '', fragment = ''] = reference.split(/#(.*)/s).map(decode);
    const base = await open(address, holder.source.file);
    if (!(base instanceof Part)) return base;
    if (base.source.fault) return undefined;
    if (fragment !== '' && !fragment.startsWith('/')) {
      return named.get(`${base.source.file}#${fragment}`) ?? broken('names no anchor');
    }
    const path = pathOf(fragment);
    // Inside a schema that has an `$id`, a bare pointer starts at that schema.
    const scopes = address === '' ? [...named.values()].filter((each) => holds(each, holder)) : [];
    const found = [base, ...scopes].map((each) => each.at(...path)).find(({ exists }) => exists);
    if (found) return found;
    const siblings = base.at(...path.slice(0, -1)).children();
    const meant = nearest(
      path.at(-1) ?? '',
      siblings.map(({ name }) => name),
    );
    return broken(`leads to nothing${meant ? `, though "${meant}" exists` : ''}`);
  }

  const root = parse(file, await readText(snapshot, file));
  const objects = new Map<unknown, Part>();
  const queue = [root];
  for (const start of queue) {
    for (const part of objects.has(start.value) ? [] : objectsIn(start)) {
      if (objects.has(part.value)) continue;
      objects.set(part.value, part);
      const outcome = part.reference === undefined ? undefined : await follow(part, part.reference);
      if (outcome instanceof Part) {
        targets.set(part.value, outcome);
        queue.push(outcome);
      } else if (outcome) problems.push(problemAt(part, outcome));
    }
  }
  return {
    root,
    objects: [...objects.values()],
    files: [...roots.keys()].filter((path) => path !== file),
    problems: [...problems, ...circles(objects.values())],
  };
}

/** A recursive schema is fine. A ring of nothing but `$ref`s never arrives at a value. */
function* circles(objects: Iterable<Part>): Generator<Problem> {
  const settled = new Set<unknown>();
  for (const start of objects) {
    const chain = new Set<unknown>();
    for (let at: Part | undefined = start; at && !settled.has(at.value); at = at.target()) {
      if (chain.has(at.value)) {
        yield problemAt(at, broken('leads back to itself through nothing but other $refs'));
        break;
      }
      chain.add(at.value);
    }
    for (const value of chain) settled.add(value);
  }
}

function problemAt(holder: Part, { kind, message }: Failure): Problem {
  const { location, text = '' } = holder.at('$ref');
  return { ...location, kind, message: `The $ref "${text}" ${message}.` };
}

function broken(message: string): Failure {
  return { kind: 'reference', message };
}

function holds(outer: Part, inner: Part): boolean {
  return inner.id.startsWith(`${outer.id}/`);
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
