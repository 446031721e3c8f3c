import { groupBy } from '#core';
import type { Code } from '#analysis';
import { HOLE, type Node } from '#languages';
import { isList, siteOf, type Frames, type Site, type Sites } from './sites';

export interface Text {
  /** With HOLE for what is not known. */
  text: string;
  frames: Frames;
}

const MOST = 100;
const JOINS = /^(path(\/posix)?#(posix\.)?[jJ]oin|net\/url#JoinPath|url-join#)$/;

/** The texts that a path may have: one for each item of a list, each caller and each round of a loop. */
export function textsAt(code: Code, sites: Sites, start: Site, depth = 0): Text[] {
  const unknown = [{ text: HOLE, frames: start.frames }];
  if (depth > 6) return unknown;

  function filled({ frames }: Site, pieces: readonly string[], parts: readonly Node[]): Text[] {
    return parts.reduce(
      (texts, part, at) =>
        texts
          .flatMap((left) =>
            textsAt(code, sites, siteOf(part, left.frames), depth + 1).map((right) => ({
              text: left.text + right.text + (pieces[at + 1] ?? ''),
              frames: right.frames,
            })),
          )
          .slice(0, MOST),
      [{ text: pieces[0] ?? '', frames }],
    );
  }

  function read(site: Site): Text[] {
    const { node, frames } = site;
    const { kind, name, children, args } = node;
    if (kind === 'string' || kind === 'number')
      return [{ text: kind === 'string' ? name : node.text, frames }];
    if (kind === 'template') return filled(site, name.split(HOLE), children);
    if (kind === 'binary' && name === '+') return filled(site, [], children);
    if (isList(node))
      return children.flatMap((child) => textsAt(code, sites, siteOf(child, frames), depth + 1));
    const callee = kind === 'call' ? code.callee(node) : '';
    if (JOINS.test(callee)) return filled(site, ['', ...args.slice(1).map(() => '/')], args);
    const format = callee === 'fmt#Sprintf' ? code.stringOf(args[0]) : undefined;
    return format === undefined ? [] : filled(site, format.split(/%[sdv]/), args.slice(1));
  }

  // Which method of an interface runs is not known, so neither is its result.
  const isDispatched = (site: Site): Site[] | undefined =>
    site.node.kind === 'call' && code.calleesOf(site.node).length > 1 ? [site] : undefined;
  // Of the values that one way may give, such as a setting and its default, the first known one counts.
  const texts = [
    ...groupBy(sites.sources(start, isDispatched), ({ frames }) => frames).values(),
  ].flatMap((values) => values.map(read).find((each) => each.length > 0) ?? []);
  return texts.length > 0 ? texts.slice(0, MOST) : unknown;
}
