import { spanAt } from '#readers/markdown';
import type { SpecPart, Tag } from './document';
import { findIds, parseId, type SpecId } from './ids';
import { compareLayers, LAYER_PATTERN, layerNamed } from './layers';

export type ScannedTag = Omit<Tag, 'part'>;

const TAG = new RegExp(
  String.raw`(?<![\w/@])@(${LAYER_PATTERN}|threshold|ref|discoverability|(?:depends|related)(?:-[a-z]+)?):(?:\*\*)?[ \t]*`,
  'gi',
);
/** What may stand between two values: a note in brackets, then a comma or a semicolon. */
const NEXT_VALUE = /[`*]*(?:\]\([^()\s]*\))?(?: *\((?:[^()\n]|\([^()\n]*\))*\))? *[,;] *(?:and )?/y;
const VALUE = /([`*[]*)([\p{L}\d](?:[\p{L}\d_:.-]*[\p{L}\d])?)/uy;
const PATH = /\[[^\]\n]*\]\(<?([^()\s<>]+)|`?([^\s`|,;()]+)/dy;
const LOOKS_LIKE_ID = new RegExp(String.raw`^(?:${LAYER_PATTERN})[._-]`, 'i');
const THRESHOLD = new RegExp(String.raw`^(${LAYER_PATTERN})[.-](\d{2,4})\.`);

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The tags in any text, such as source code. It needs no parser. */
export function scanTags(text: string): ScannedTag[] {
  const tags: ScannedTag[] = [];
  for (const { 0: opening, 1: written = '', index: tagStart } of text.matchAll(TAG)) {
    const name = written.toLowerCase();
    let offset = tagStart + opening.length;
    if (name === 'ref') {
      const indices = matchAt(PATH, text, offset)?.indices;
      const [start, end] = indices?.[1] ?? indices?.[2] ?? [0, 0];
      if (end > 0) tags.push({ name, value: text.slice(start, end), start, end, tagStart });
      continue;
    }
    for (let first = true; ; first = false) {
      const [, markup = '', value] = matchAt(VALUE, text, offset) ?? [];
      if (value === undefined || !(first || LOOKS_LIKE_ID.test(value))) break;
      const [start, end] = [offset + markup.length, offset + markup.length + value.length];
      tags.push({ name, value, start, end, tagStart, target: targetOf(name, value) });
      const separator = matchAt(NEXT_VALUE, text, end);
      if (!separator) break;
      offset = end + separator[0].length;
    }
  }
  return tags;
}

function targetOf(name: string, value: string): SpecId | undefined {
  const [id] = findIds(value);
  // What follows an ID may be the end of a range, a slug, or the number of a part.
  if (id?.start === 0 && /^(?:$|[_-]|\.\.|\.\d\d?(?:$|[_:]))/.test(value.slice(id.end)))
    return parseId(id.written);
  const [, layer, number = ''] = (name === 'threshold' && THRESHOLD.exec(value)) || [];
  return layer === undefined ? undefined : parseId(`${layer}-${number}`);
}

export function readTags(part: SpecPart): Tag[] {
  const { markdown, text } = part;
  // In `@brd: BRD.NN.TT.SS` or "use `@brd:` tags", a code span explains the notation.
  const isExplanation = ({ tagStart, target, value }: ScannedTag): boolean => {
    const span = markdown && spanAt(markdown.verbatim, tagStart);
    if (!span) return false;
    if (text.startsWith('<!--', span.start)) return !target;
    return (
      /^`(?!``)/.test(text.slice(span.start, span.start + 3)) && (!target || /\bNN\b/.test(value))
    );
  };
  const written = scanTags(text).filter((tag) => !isExplanation(tag));
  const implied = /^(?:ya?ml|json)$/.test(part.extension) ? upstreamValuesIn(part) : [];
  return [...written, ...implied]
    .sort((a, b) => a.start - b.start)
    .map((tag) => ({ ...tag, part }));
}

/** A SPEC in YAML traces by keys, as in `id: BRD.01.07.02`. Each such value counts as a tag. */
function upstreamValuesIn({ text, layer }: SpecPart): ScannedTag[] {
  return findIds(text).flatMap(({ written: value, start, end, ...target }) => {
    const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
    const isValue =
      /^[^#@]*(?:: +|- |[[,] *)["']?$/.test(before) &&
      /^["']? *(?:[,\]#\n]|$)/.test(text.slice(end, end + 4));
    if (!isValue || compareLayers(target.layer, layer) >= 0) return [];
    return { name: target.layer.toLowerCase(), value, start, end, tagStart: start, target };
  });
}

/** Whether it is a tag such as `@brd`, which names a layer. */
export function isLayerTag({ name }: Pick<Tag, 'name'>): boolean {
  return layerNamed(name) !== undefined;
}

/** Whether it is `@depends` or `@depends-req`. */
export function isDependencyTag({ name }: Pick<Tag, 'name'>): boolean {
  return name.startsWith('depends');
}

/** Whether it says that there is nothing to name, as `@bdd: null` does. */
export function isNullTag({ value }: Pick<Tag, 'value'>): boolean {
  return /^(?:null|none|n|na)$/i.test(value);
}

/** The ID that a slip of the separator or the case must have meant, as in `@brd: BRD_01`. */
export function intendedBy({ name, value }: Pick<Tag, 'name' | 'value'>): string | undefined {
  const [, layer = '', digits = ''] = /^([a-z]+)[_.-]?(\d[\d.]*)$/i.exec(value) ?? [];
  const id = `${layer.toUpperCase()}${digits.includes('.') ? '.' : '-'}${digits}`;
  return layer.toLowerCase() === name && parseId(id) ? id : undefined;
}
